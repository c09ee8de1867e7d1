"""The entry point for reading: a file's bytes to its requests, whatever its format."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from loadplan.cycle_collection import without_cycle_collection
from loadplan.errors import Fault, InvalidInputError, Remedy
from loadplan.formats.draft import Fields, RequestDraft
from loadplan.formats.form.flawed_list import BadCells, note_rows
from loadplan.formats.library_master import master_of
from loadplan.formats.overrides import DecimalMark, Overrides
from loadplan.formats.packing_list.cells.workbook import is_workbook
from loadplan.formats.packing_list.pipeline import Drafts, read_list, read_order
from loadplan.formats.packing_list.rows.shipments import Shipments
from loadplan.formats.packing_list.table.detection import (
    Purpose,
    Table,
    table_in_text,
    unknown_table_in_text,
)
from loadplan.formats.packing_list.table.sheet_choice import tables_in_workbook
from loadplan.formats.packing_list.values.cargo import columns_of
from loadplan.formats.readers import table_files
from loadplan.formats.readers.classic import is_classic, parse_classic
from loadplan.formats.readers.encoding_detection import Decoded
from loadplan.formats.readers.given_fields import GivenFields
from loadplan.formats.readers.group_options import with_group_rules
from loadplan.formats.readers.json_text import parse_json
from loadplan.formats.readers.shipment_requests import shipment_requests
from loadplan.formats.readers.thpack import is_thpack, parse_thpack
from loadplan.model.document import quote
from loadplan.model.item import SIDES
from loadplan.model.numbers import plain, plain_volume
from loadplan.model.reading_report import FileFormat, ReadingReport
from loadplan.model.request import Request

__all__ = ["DecimalMark", "Overrides", "Reading", "read_file", "read_request"]

_JSON_START = re.compile(r"\s*+(?:\{|\[(?![A-Za-z]))")  # "[Draft]" is a title.
_ABOUT_SUMS = ("total_mismatch", "volume_mismatch")
_COLUMN_LETTER = re.compile("[A-Z]")

_Found = tuple[tuple[Request, ...], Fields]
"""A file's requests, and the report's fields on how it was read."""


@dataclass(frozen=True)
class Reading:
    """A file's requests, and the report of how it was read."""

    requests: tuple[Request, ...]
    """One, or one for each instance of a thpack file, or for each shipment of a split table."""
    report: ReadingReport


class FileReader:
    """Reads files under the same overrides. Their item master is unpacked only once."""

    def __init__(self, overrides: Overrides) -> None:
        self._overrides = overrides
        columns = {field: name for field, name in overrides.columns.items() if field != "container"}
        self._of_cargo = replace(overrides, columns=columns)

    @without_cycle_collection()
    def read(self, data: bytes) -> Reading:
        """Reads one file as `read_file` does."""
        table_files.refuse_oversized(data)
        overrides = self._overrides
        if overrides.columns.get("container") and not overrides.split_by:
            rule = "names each shipment's containers, so the file must be split into shipments"
            raise InvalidInputError.at(
                "column container", rule, Remedy("split_by"), option="column"
            )
        if is_workbook(data):
            requests, findings = self._table_requests(*tables_in_workbook(data, overrides))
        else:
            decoded = table_files.decode_table(data, overrides.headers)
            requests, findings = self._text_requests(decoded.text)
            findings["encoding"] = decoded.encoding
            findings["warnings"] = (
                *table_files.encoding_warnings(decoded, "The file"),
                *findings.get("warnings", ()),
            )
        return Reading(requests, ReadingReport(**findings, **_totals(requests)))

    def _text_requests(self, text: str) -> _Found:
        overrides = self._overrides
        if _JSON_START.match(text):
            return self._requests_of("json", lambda: [self._json_draft(text)])
        if is_thpack(text):
            return self._requests_of("thpack", lambda: parse_thpack(text))
        purpose = Purpose.LIST if overrides.item_master is None else Purpose.ORDER
        table = table_in_text(text, overrides.headers, purpose, overrides.most_lines)
        is_lettered = any(
            _COLUMN_LETTER.fullmatch(overrides.columns.get(side, ""))
            for side in (*SIDES, "diameter")
        )
        if table is None and is_classic(text) and not is_lettered and purpose is Purpose.LIST:
            return self._requests_of("classic", lambda: [parse_classic(text)])
        if table := table or unknown_table_in_text(text, purpose, overrides.most_lines):
            return self._table_requests(table._replace(purpose=purpose), None)
        start = text.lstrip()[:80].partition("\n")[0]
        raise InvalidInputError.at(
            "",
            "must be JSON, a workbook, a table, or the classic text format, which begins with "
            f"three sizes, got {quote(start) if start else 'an empty file'}",
        )

    def _json_draft(self, text: str) -> RequestDraft:
        document = parse_json(text)
        if not isinstance(document, dict):
            raise InvalidInputError.at("", f"must be an object, got {quote(document)}")
        return RequestDraft(document)

    def _requests_of(self, kind: FileFormat, parse: Callable[[], Iterable[RequestDraft]]) -> _Found:
        """Reads a file that is no table."""
        if self._overrides.split_by:
            rule = f"needs a table with columns, such as CSV or a workbook, got a {kind} file"
            raise InvalidInputError.at("split_by", rule, option="split_by")
        return self._validated(parse()), {"format": kind}

    def _validated(self, drafts: Iterable[RequestDraft]) -> tuple[Request, ...]:
        given, library = GivenFields(self._overrides), self._overrides.library
        return tuple(
            with_group_rules(given.applied_to(draft).validate(library), self._overrides.group_rules)
            for draft in drafts
        )

    def _table_requests(self, table: Table, master: Table | None) -> _Found:
        overrides, faults = self._overrides, []
        if overrides.lacks_equipment and not overrides.columns.get("container"):
            rule = "is required for a packing list, such as 40hc, unless there is a pallet"
            remedies = [Remedy("container")]
            if overrides.split_by:
                remedies.append(Remedy("column", None, "container", "if a column names them"))
            faults.append(Fault("container", rule, *remedies, option="container"))
        shipments = None
        try:
            shipments = Shipments(table, overrides) if overrides.split_by else None
            drafts, findings = self._cargo(
                shipments.table if shipments else table, master, shipments
            )
        except InvalidInputError as invalid:
            found = map(shipments.placed, invalid.faults) if shipments else invalid.faults
            raise type(invalid)([*found, *faults]) from None
        if faults:
            raise InvalidInputError(faults)
        if shipments is None:
            return self._validated(drafts), findings
        requests = shipment_requests(drafts, shipments, overrides)
        findings["columns"] = [*shipments.used_columns, *findings["columns"]]
        return requests, findings | {"shipments": len(requests)}

    def _cargo(self, table: Table, master: Table | None, shipments: Shipments | None) -> Drafts:
        overrides = self._of_cargo
        if master:
            return read_order(table, master, overrides, shipments)
        if self._master is None:
            return _read_alone(table, overrides, shipments)
        master, decoded = self._master
        drafts, findings = read_order(table, master, overrides, shipments)
        if decoded:
            findings["item_master"]["encoding"] = decoded.encoding
            findings["warnings"] += table_files.encoding_warnings(decoded, "The item master")
        return drafts, findings

    @cached_property
    def _master(self) -> tuple[Table, Decoded | None] | None:
        data = self._overrides.item_master
        return None if data is None else table_files.read_master_file(data, self._overrides)


def _read_alone(table: Table, overrides: Overrides, shipments: Shipments | None) -> Drafts:
    """Reads a table that has no item master: a packing list, or an order of saved articles."""
    if overrides.library is None or not _is_order_without_sizes(table, overrides):
        return read_list(table, overrides, shipments)
    order = table._replace(purpose=Purpose.ORDER, may_be_master=False)
    master = master_of(overrides.library, order, overrides)
    if master.body or not table.has_lines:
        return read_order(order, master, replace(overrides, master_columns={}), shipments)
    try:  # It may as well be a list whose sizes have unknown headers.
        return read_list(table, overrides, shipments)
    except InvalidInputError as invalid:
        rule = "has no sizes that can be read, and the library has none of its articles"
        raise type(invalid)([*invalid.faults, Fault("", rule)]) from None


def _is_order_without_sizes(table: Table, overrides: Overrides) -> bool:
    columns = columns_of(table._replace(purpose=Purpose.ORDER), overrides.columns, {})[1]
    is_named = "id" in columns or "description" in columns
    return is_named and not any(column.sides for column in columns.values())


class _TolerantReader(FileReader):
    """Reads one file. If its table has bad cells, it reads the rest and notes which they were."""

    draft: RequestDraft | None = None
    flaws: tuple[BadCells, InvalidInputError] | None = None

    def _cargo(self, table: Table, master: Table | None, shipments: Shipments | None) -> Drafts:
        try:
            (self.draft,), findings = super()._cargo(table, master, shipments)
        except InvalidInputError as invalid:
            try:
                bad = BadCells.find(table, invalid.faults, self._of_cargo)
                (self.draft,), findings = super()._cargo(bad.table, master, shipments)
            except InvalidInputError:
                raise invalid from None
            self.flaws = bad, invalid
        return [self.draft], findings


def read_for_editing(
    data: bytes, overrides: Overrides
) -> tuple[Reading, list[Fields], tuple[Fault, ...]]:
    """Reads a file as `read_file` does, but does not refuse a table for its bad cells.

    Returns the reading, its requests as JSON with the bad cells as text, and those cells' faults.
    Where there are such faults, the reading's own requests and totals are not the file's.
    A table that is split is not edited, so its bad cells do refuse it.
    """
    if overrides.split_by:
        reading = read_file(data, overrides)
        return reading, [request.to_dict() for request in reading.requests], ()
    reader = _TolerantReader(overrides)
    reading = reader.read(data)
    requests = [request.to_dict() for request in reading.requests]
    if reader.draft:
        note_rows(requests[0]["items"], reader.draft)
    if reader.flaws is None:
        return reading, requests, ()
    bad, invalid = reader.flaws
    weighs_lines = "total_weight" in {column.field for column in reading.report.columns}
    if not bad.put_back(requests[0]["items"], weighs_lines=weighs_lines):
        raise invalid
    # The sums that these warnings compare were made with swapped cells.
    warnings = tuple(each for each in reading.report.warnings if each.code not in _ABOUT_SUMS)
    report = reading.report.model_copy(update={"warnings": warnings})
    return Reading(reading.requests, report), requests, invalid.faults


def read_file(data: bytes, overrides: Overrides | None = None) -> Reading:
    """Reads a file in whichever format its content shows.

    `overrides` holds what the user says beside the file. Raises InvalidInputError with every fault.
    """
    return FileReader(overrides or Overrides()).read(data)


def read_request(data: bytes, overrides: Overrides | None = None) -> Request:
    """Reads the request in a file that holds only one."""
    requests = read_file(data, overrides).requests
    if len(requests) > 1:
        raise InvalidInputError.at("", f"must hold one request, got {len(requests):,} instances")
    return requests[0]


def _totals(requests: tuple[Request, ...]) -> Fields:
    """Returns the fields of the report that add up the cargo."""
    items = [item for request in requests for item in request.items]
    volumes = (item.quantity * item.volume for item in items)
    weights = (item.quantity * item.weight for item in items)
    return {
        "units": requests[0].units,
        "lines": len(items),
        "boxes": sum(item.quantity for item in items),
        "volume": plain_volume(sum(volumes)),
        # A line's weight shared among its boxes does not add up again in the last places.
        "weight": round(plain(sum(weights, Decimal(0))), 4),
    }
