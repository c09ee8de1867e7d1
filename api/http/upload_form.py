"""Parses the multipart form of an upload. Its fields are the flags of `loadplan submit`."""

from collections.abc import AsyncGenerator, Callable
from contextlib import suppress
from decimal import Decimal, InvalidOperation
from http import HTTPStatus
from typing import Annotated, Any, TypeVar

from fastapi import HTTPException, Request
from starlette.datastructures import FormData, UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser

from loadplan.errors import Fault, InvalidInputError
from loadplan.formats.readers.column_option import parse_columns
from loadplan.formats.readers.setting_values import ANSWERS
from loadplan.formats.reading import DecimalMark, Overrides, Reading, read_file
from loadplan.model.document import quote, refusal
from loadplan.model.fields import Rule, Text
from loadplan.model.library import Library
from loadplan.model.limits import (
    MAX_BODY_BYTES,
    MAX_CONTAINER_TYPES,
    MAX_PALLET_KINDS,
    MAX_TEXT_LENGTH,
)
from loadplan.model.options import Options
from loadplan.model.submission import Moment, Schedule
from loadplan.model.units import LengthUnit, WeightUnit
from loadplan.rewording import faults_reworded

from .remedies import reading_with_form_fields
from .request_body import read_bytes, refuse_dense_json

MEDIA_TYPE = "multipart/form-data"

_Read = TypeVar("_Read")

_MOST_FIELDS = MAX_CONTAINER_TYPES + MAX_PALLET_KINDS + 100
_REPEATABLE = ("container", "pallet", "column", "master_column")
_WORDED_OPTIONS = ("algorithm", "arrangement", "mixed_pallets")
_CASELESS = (*_WORDED_OPTIONS, "priority", "length_unit", "weight_unit", "decimal")
_NUMERIC = Options.model_fields.keys() - {*_WORDED_OPTIONS}
_SWITCH_WORDS = ANSWERS | {"1": True, "0": False, "on": True}  # A checkbox sends "on".
_BEFORE_JSON = b" \t\r\n\0\xef\xbb\xbf\xfe\xff"  # Blanks and byte order marks, in any UTF.


def _file(value: object) -> UploadFile:
    if not isinstance(value, UploadFile):
        raise refusal(f"must be a file with a name, as in curl -F file=@PATH, got {quote(value)}")
    return value


def _switch(value: object) -> bool:
    answer = _SWITCH_WORDS.get(value.lower()) if isinstance(value, str) else None
    if answer is None:
        raise refusal(f"must be true or false, got {quote(value)}")
    return answer


Switch = Annotated[bool, Rule(_switch, type="boolean")]


class FileForm(Schedule, Options):
    """An uploaded file and the form's other fields. An empty field counts as not given."""

    file: Annotated[Any, Rule(_file, type="string", format="binary")]
    """A packing list (CSV, TSV, XLSX, XLS, ODS), a JSON request, classic text or thpack."""
    container: tuple[Text, ...] = ()
    """A preset, a name in the library, or sizes as in `120x80x150cm`, then any settings,
    as in `40hc,quantity=2,cost=1800,payload=24t,clearance=10x0x5cm` or
    `trailer-13.6m,body=curtain,vehicle=eu-semi,max_gross=44t,max_line_load=3t`. Groupage is
    `40ft,per_m3=85,per_tonne=60,per_floor_metre=90`, and an allowance out of gauge
    `40fr,out_of_gauge_width=30cm,out_of_gauge_height=1.3m`. Replaces the file's containers.
    Repeatable."""
    pallet: tuple[Text, ...] = ()
    """A pallet's preset, a name in the library, or the deck's length and width and the load's
    height, then any settings, as in `eur-pallet,height=1.4m,stackable` or `80x72x160cm,cage`.
    Replaces the file's pallets. Repeatable. With it, `container` may be left out."""
    length_unit: LengthUnit | None = None
    """For sizes that state no unit."""
    weight_unit: WeightUnit | None = None
    """For weights that state no unit."""
    column: tuple[Text, ...] = ()
    """`FIELD=HEADER`, for a column that is not recognised. With `split_by`, `container=HEADER`
    names each shipment's containers. Repeatable."""
    split_by: Text | None = None
    """The header of the column that names shipments. The file becomes a batch, with a job each."""
    name: Text | None = None
    """Of the batch, or of the one job. It defaults to the file's name."""
    finish_by: Moment | None = None
    """For a batch: searches are shortened so that every job has a plan by then."""
    sheet: Text | None = None
    """The sheet of a workbook to read."""
    item_master: Annotated[Any, Rule(_file, type="string", format="binary")] = None
    """A table with the sizes, weights, pieces per carton and rules of an order's articles."""
    master_sheet: Text | None = None
    """As `sheet`, for the item master."""
    master_column: tuple[Text, ...] = ()
    """As `column`, for the item master."""
    decimal: DecimalMark | None = None
    """The decimal mark of numbers that read two ways, such as 1.200."""
    together: Switch = False
    """Keeps each group in one container. `column` can name the groups, as in `group=Order no.`."""
    complete: Switch = False
    """Loads all of each group, or none of it."""

    @property
    def file_name(self) -> str | None:
        name: str = self.file.filename
        return "".join(filter(str.isprintable, name[:MAX_TEXT_LENGTH])) or None

    @property
    def schedule(self) -> Schedule:
        return Schedule(priority=self.priority, not_before=self.not_before)

    def read(self, library: Library) -> Reading:
        return reading_with_form_fields(self.read_with(read_file, library))

    def read_with(self, reader: Callable[[bytes, Overrides], _Read], library: Library) -> _Read:
        """Calls `reader` with the file and the other fields, and returns its result."""
        given = self.model_fields_set.intersection(Options.model_fields)
        overrides = Overrides(
            containers=self.container,
            pallets=self.pallet,
            length_unit=self.length_unit,
            weight_unit=self.weight_unit,
            options={name: getattr(self, name) for name in given},
            columns=_columns(self.column, "column"),
            sheet=self.sheet,
            decimal=self.decimal,
            together=self.together,
            complete=self.complete,
            item_master=self.item_master and self.item_master.file.read(),
            master_sheet=self.master_sheet,
            master_columns=_columns(self.master_column, "master_column"),
            split_by=self.split_by,
            library=library,
        )
        data: bytes = self.file.file.read()
        if data.lstrip(_BEFORE_JSON).startswith((b"{", b"[")):
            refuse_dense_json(data, MAX_BODY_BYTES)
        with faults_reworded(placed_in_file):
            return reader(data, overrides)


def placed_in_file(fault: Fault) -> Fault:
    """A fault without a place is one of the whole file."""
    return fault.moved_to(fault.field or "file")


def _columns(texts: tuple[str, ...], field: str) -> dict[str, str]:
    """Parses the FIELD=HEADER texts. A malformed one is reported under the form's field."""
    try:
        return parse_columns(texts, field)
    except InvalidInputError as invalid:
        raise InvalidInputError(Fault(*fault) for fault in invalid.faults) from None


async def received_form(http: Request) -> AsyncGenerator[FileForm]:
    """Yields the request's form, and closes its files after the request."""
    parts = await _parts(http)
    try:
        yield _validated(parts)
    finally:
        await parts.close()


async def _parts(http: Request) -> FormData:
    media_type = http.headers.get("Content-Type", "").partition(";")[0].strip()
    if media_type.lower() != MEDIA_TYPE:
        raise HTTPException(
            HTTPStatus.UNSUPPORTED_MEDIA_TYPE,
            f"Content-Type: must be {MEDIA_TYPE}, got {quote(media_type)}",
        )

    async def body() -> AsyncGenerator[bytes]:
        yield await read_bytes(http, MAX_BODY_BYTES)

    parser = MultiPartParser(http.headers, body(), max_files=2, max_fields=_MOST_FIELDS)
    try:
        return await parser.parse()
    except MultiPartException as error:
        raise InvalidInputError.at(
            "", f"must be a form with one file, and at most an item master. {error.message}"
        ) from None


def _validated(parts: FormData) -> FileForm:
    given: dict[str, list[object]] = {}
    for key, value in parts.multi_items():
        # A browser sends a file field that was left empty as a file without a name.
        if value != "" and (key == "file" or getattr(value, "filename", None) != ""):
            name = key.replace("-", "_")
            given.setdefault(name, []).append(_typed(name, value))
    faults = [
        Fault(name, f"must be given once, got it {len(values):,} times")
        for name, values in given.items()
        if len(values) > 1 and name in FileForm.model_fields and name not in _REPEATABLE
    ]
    fields = {name: values if name in _REPEATABLE else values[0] for name, values in given.items()}
    try:
        form = FileForm.parse(fields)
    except InvalidInputError as invalid:
        faults += invalid.faults
    if faults:
        raise InvalidInputError(faults)
    return form


def _typed(name: str, value: object) -> object:
    """Converts a field's text to its type. A bad number stays text, for the model to refuse."""
    if isinstance(value, str) and name in _CASELESS:
        return value.lower()
    if isinstance(value, str) and name in _NUMERIC:
        with suppress(InvalidOperation):
            return Decimal(value)
    return value
