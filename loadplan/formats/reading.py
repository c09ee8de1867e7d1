"""The entry point for reading: a file's bytes to its requests, whatever its format."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from loadplan.cycle_collection import without_cycle_collection
from loadplan.errors import Fault, InvalidInputError, Remedy
from loadplan.formats.draft import Fields, RequestDraft
from loadplan.formats.form.flawed_list import BadCells, note_rows
from loadplan.formats.overrides import DecimalMark, Overrides
from loadplan.formats.packing_list.cells.workbook import is_workbook
from loadplan.formats.packing_list.pipeline import read_list, read_order
from loadplan.formats.packing_list.table.detection import (
    Purpose,
    Table,
    table_in_text,
    unknown_table_in_text,
)
from loadplan.formats.packing_list.table.sheet_choice import tables_in_workbook
from loadplan.formats.readers import table_files
from loadplan.formats.readers.classic import is_classic, parse_classic
from loadplan.formats.readers.encoding_detection import Decoded
from loadplan.formats.readers.equipment_option import CONTAINER, PALLET
from loadplan.formats.readers.group_options import with_group_rules
from loadplan.formats.readers.json_text import parse_json
from loadplan.formats.readers.thpack import is_thpack, parse_thpack
from loadplan.model.document import quote
from loadplan.model.item import SIDES
from loadplan.model.numbers import plain
from loadplan.model.options import Algorithm
from loadplan.model.reading_report import ReadingReport
from loadplan.model.request import Request
from loadplan.model.units import LengthUnit, Units, WeightUnit

__all__ = ["DecimalMark", "Overrides", "Reading", "read_file", "read_request"]

_JSON_START = re.compile(r"\s*+(?:\{|\[(?![A-Za-z]))")  # "[Draft]" is a title.
_ABOUT_SUMS = ("total_mismatch", "volume_mismatch")
_COLUMN_LETTER = re.compile("[A-Z]")


@dataclass(frozen=True)
class Reading:
    """A file's requests, and the report of how it was read."""

    requests: tuple[Request, ...]
    """One, but for a thpack file, which gives one for each instance."""
    report: ReadingReport


class FileReader:
    """Reads files under the same overrides. Their item master is unpacked only once."""

    def __init__(self, overrides: Overrides) -> None:
        self._overrides = overrides

    @without_cycle_collection()
    def read(self, data: bytes) -> Reading:
        """Reads one file as `read_file` does."""
        table_files.refuse_oversized(data)
        overrides = self._overrides
        drafts, findings = self._drafts(data)
        requests = tuple(
            with_group_rules(_apply_overrides(draft, overrides).validate(), overrides.group_rules)
            for draft in drafts
        )
        return Reading(requests, ReadingReport(**findings, **_totals(requests)))

    def _drafts(self, data: bytes) -> tuple[Iterable[RequestDraft], Fields]:
        """Returns the file's unvalidated requests, and the report's fields on how it was read."""
        if is_workbook(data):
            return self._table_drafts(*tables_in_workbook(data, self._overrides))
        decoded = table_files.decode_table(data, self._overrides.columns.values())
        drafts, findings = self._text_drafts(decoded.text)
        findings["warnings"] = (
            *table_files.encoding_warnings(decoded, "The file"),
            *findings.get("warnings", ()),
        )
        return drafts, findings | {"encoding": decoded.encoding}

    def _text_drafts(self, text: str) -> tuple[Iterable[RequestDraft], Fields]:
        if _JSON_START.match(text):
            document = parse_json(text)
            if not isinstance(document, dict):
                raise InvalidInputError.at("", f"must be an object, got {quote(document)}")
            return [RequestDraft(document)], {"format": "json"}
        if is_thpack(text):
            return parse_thpack(text), {"format": "thpack"}
        named = self._overrides.columns
        purpose = Purpose.LIST if self._overrides.item_master is None else Purpose.ORDER
        table = table_in_text(text, named.values(), purpose)
        is_lettered = any(_COLUMN_LETTER.fullmatch(named.get(side, "")) for side in SIDES)
        if table is None and is_classic(text) and not is_lettered and purpose is Purpose.LIST:
            return [parse_classic(text)], {"format": "classic"}
        if table := table or unknown_table_in_text(text, purpose):
            return self._table_drafts(table._replace(purpose=purpose), None)
        start = text.lstrip()[:80].partition("\n")[0]
        raise InvalidInputError.at(
            "",
            "must be JSON, a workbook, a table, or the classic text format, which begins with "
            f"three sizes, got {quote(start) if start else 'an empty file'}",
        )

    def _table_drafts(
        self, table: Table, master: Table | None
    ) -> tuple[Iterable[RequestDraft], Fields]:
        overrides, faults = self._overrides, []
        is_laff = overrides.options.get("algorithm") == Algorithm.LAFF
        if not (overrides.containers or overrides.pallets or is_laff):
            rule = "is required for a packing list, such as 40hc, unless there is a pallet"
            faults.append(Fault("container", rule, Remedy("container"), option="container"))
        try:
            draft, findings = self._cargo(table, master)
        except InvalidInputError as invalid:
            raise type(invalid)([*invalid.faults, *faults]) from None
        if faults:
            raise InvalidInputError(faults)
        return [draft], findings

    def _cargo(self, table: Table, master: Table | None) -> tuple[RequestDraft, Fields]:
        if master:
            return read_order(table, master, self._overrides)
        if self._master is None:
            return read_list(table, self._overrides)
        master, decoded = self._master
        draft, findings = read_order(table, master, self._overrides)
        if decoded:
            findings["item_master"]["encoding"] = decoded.encoding
            findings["warnings"] += table_files.encoding_warnings(decoded, "The item master")
        return draft, findings

    @cached_property
    def _master(self) -> tuple[Table, Decoded | None] | None:
        data = self._overrides.item_master
        return None if data is None else table_files.read_master_file(data, self._overrides)


class _TolerantReader(FileReader):
    """Reads one file. If its table has bad cells, it reads the rest and notes which they were."""

    draft: RequestDraft | None = None
    flaws: tuple[BadCells, InvalidInputError] | None = None

    def _cargo(self, table: Table, master: Table | None) -> tuple[RequestDraft, Fields]:
        try:
            self.draft, findings = super()._cargo(table, master)
        except InvalidInputError as invalid:
            try:
                bad = BadCells.find(table, invalid.faults, self._overrides)
                self.draft, findings = super()._cargo(bad.table, master)
            except InvalidInputError:
                raise invalid from None
            self.flaws = bad, invalid
        return self.draft, findings


def read_for_editing(
    data: bytes, overrides: Overrides
) -> tuple[Reading, list[Fields], tuple[Fault, ...]]:
    """Reads a file as `read_file` does, but does not refuse a table for its bad cells.

    Returns the reading, its requests as JSON with the bad cells as text, and those cells' faults.
    Where there are such faults, the reading's own requests and totals are not the file's.
    """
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
    volumes = (item.quantity * item.length * item.width * item.height for item in items)
    weights = (item.quantity * item.weight for item in items)
    return {
        "units": requests[0].units,
        "lines": len(items),
        "boxes": sum(item.quantity for item in items),
        "volume": plain(sum(volumes, Decimal(0))),
        # A line's weight shared among its boxes does not add up again in the last places.
        "weight": round(plain(sum(weights, Decimal(0))), 4),
    }


def _apply_overrides(draft: RequestDraft, overrides: Overrides) -> RequestDraft:
    """Applies the user's containers, pallets and options, and units where the draft has none."""
    fields, places = dict(draft.fields), dict(draft.places)
    from_options = {}
    # A part of the wrong shape is left as it is, for the model to refuse.
    if isinstance(units := fields.get("units", {}), dict):
        assumed = {"length": overrides.length_unit, "weight": overrides.weight_unit}
        fields["units"] = {kind: unit for kind, unit in assumed.items() if unit} | units
    if isinstance(options := fields.get("options", {}), dict):
        fields["options"] = options | dict(overrides.options)
    bare = Units(
        length=overrides.length_unit or LengthUnit.MM, weight=overrides.weight_unit or WeightUnit.KG
    )
    faults: list[Fault] = []
    for key, option, texts in (
        ("containers", CONTAINER, overrides.containers),
        ("pallets", PALLET, overrides.pallets),
    ):
        if texts:
            fields[key] = []
        for index, text in enumerate(texts):
            places[f"{key}[{index}]"] = option.place(text)
            from_options[f"{key}[{index}]"] = option.name
            try:
                fields[key].append(option.parse(text, bare, _units(fields)))
            except InvalidInputError as invalid:
                faults += invalid.faults
    if faults:
        raise InvalidInputError(faults)
    return RequestDraft(fields, places, from_options)


def _units(fields: Fields) -> Units:
    """Reads the draft's units. Wrong ones are left for the model to refuse."""
    try:
        return Units.parse(fields["units"])
    except InvalidInputError:
        return Units()
