"""`POST /v1/form/...`: reads what is typed, pasted or dropped into a form. Nothing is stored."""

from decimal import Decimal
from typing import Annotated, Any, Literal

import fastapi
from fastapi import APIRouter, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import Field, StrictBool, StrictStr

from loadplan.errors import InvalidInputError
from loadplan.formats.form.pasted_text import PastedRows, read_pasted
from loadplan.formats.form.typed_text import KINDS, TextReading, read_text
from loadplan.formats.readers.json_text import read_json
from loadplan.formats.reading import DecimalMark, read_for_editing
from loadplan.jobs.library import OwnedLibrary
from loadplan.model.document import Document, quote, within_limit
from loadplan.model.fields import Identifier
from loadplan.model.fields import text as text_rule
from loadplan.model.item import Item
from loadplan.model.limits import MAX_BODY_BYTES, MAX_ITEM_LINES
from loadplan.model.units import LengthUnit, WeightUnit, convert_length, convert_weight

from ..http.authentication import Owner
from ..http.errors import FieldError
from ..http.remedies import reading_with_form_fields
from ..http.request_body import read_json_body
from ..openapi.description import form_body, responses
from ..state.app_state import State
from .uploads import Form

_MOST_TEXTS = MAX_ITEM_LINES * len(Item.model_fields)
_PROBLEMS = (413, 415, 422)
_TOTALS = {"lines", "boxes", "volume", "weight"}
_UNITS = {
    "length": {str(u): float(convert_length(Decimal(1), u, LengthUnit.M)) for u in LengthUnit},
    "weight": {str(u): float(convert_weight(Decimal(1), u, WeightUnit.KG)) for u in WeightUnit},
}

router = APIRouter(prefix="/v1/form", tags=["jobs"])


class UnitFactors(Document):
    length: dict[str, float]
    weight: dict[str, float]


class TypedTexts(Document):
    texts: dict[str, tuple[StrictStr, ...]] = Field(
        description=f"By what they are to be read as: {', '.join(KINDS)}."
    )
    decimal: Literal["point", "comma"] | None = None
    """The decimal mark that the writer is used to."""


class TextReadings(Document):
    readings: dict[str, list[TextReading]]
    """In the order of the texts."""


class PastedText(Document):
    text: Annotated[str, text_rule(MAX_BODY_BYTES)]
    fields: Annotated[tuple[Identifier, ...], within_limit(len(Item.model_fields))]
    """The columns of the table that it is pasted into, from the cursor on."""
    tabs_only: StrictBool = False
    """True: a line without tabs is one cell."""


class EditableFile(Document):
    requests: list[dict[str, Any]]
    """As from `/v1/convert`, but an item's field may be missing, or hold a bad cell's text.
    An item of a table also has the `row` that it was read from."""
    reading: dict[str, Any]
    """As from `/v1/convert`, without the totals."""
    faults: list[FieldError]
    """What is wrong with those cells."""


def _body(model: type[Document], example: dict[str, Any]) -> dict[str, Any]:
    media = {"schema": model.model_json_schema(), "examples": {"example": {"value": example}}}
    return {"requestBody": {"required": True, "content": {"application/json": media}}}


def _answer(document: Document) -> Response:
    return Response(document.to_json(), media_type="application/json")


@router.get("/units", summary="List the units", responses=responses("The units.", _UNITS))
def list_units() -> UnitFactors:
    """Gives each unit of length in metres, and each unit of weight in kilograms."""
    return UnitFactors(**_UNITS)


@router.post(
    "/texts",
    summary="Read typed figures",
    response_model=TextReadings,
    openapi_extra=_body(TypedTexts, {"texts": {"cm": ["1,2 m"]}, "decimal": "comma"}),
    responses=responses(
        "Each text's reading.", {"readings": {"cm": [{"value": 120}]}}, problems=_PROBLEMS
    ),
)
async def read_typed_texts(http: fastapi.Request) -> Response:
    """Gives each text's value, or the values to choose from, or its fault."""
    return await run_in_threadpool(_read_texts, await read_json_body(http, MAX_BODY_BYTES))


def _read_texts(body: bytes) -> Response:
    given = TypedTexts.parse(read_json(body))
    for kind in given.texts.keys() - {*KINDS}:
        rule = f"must have keys among {', '.join(KINDS)}, got {quote(kind)}"
        raise InvalidInputError.at("texts", rule)
    if (count := sum(map(len, given.texts.values()))) > _MOST_TEXTS:
        raise InvalidInputError.at("texts", f"must hold at most {_MOST_TEXTS:,}, got {count:,}")
    mark = DecimalMark(given.decimal) if given.decimal else None
    readings = {
        kind: [read_text(text, kind, mark) for text in texts] for kind, texts in given.texts.items()
    }
    return _answer(TextReadings(readings=readings))


@router.post(
    "/paste",
    summary="Split pasted rows",
    response_model=PastedRows,
    openapi_extra=_body(PastedText, {"text": "A\t5", "fields": ["id", "description"]}),
    responses=responses(
        "The cells.",
        {"has_header": False, "rows": [["A", "5"]], "fields": ["id", "quantity"], "decimal": None},
        problems=_PROBLEMS,
    ),
)
async def split_pasted_text(http: fastapi.Request) -> Response:
    """Gives the cells, still as text, and the field that each column likely holds."""
    return await run_in_threadpool(_split, await read_json_body(http, MAX_BODY_BYTES))


def _split(body: bytes) -> Response:
    given = PastedText.parse(read_json(body))
    return _answer(read_pasted(given.text, given.fields, tabs_only=given.tabs_only))


@router.post(
    "/file",
    summary="Read a file for editing",
    response_model=EditableFile,
    openapi_extra=form_body(),
    responses=responses(
        "The file was read, but for the cells in `faults`.",
        {
            "requests": [{"items": [{"id": "A", "length": "tbc", "width": 40, "height": 30}]}],
            "reading": {"format": "csv"},
            "faults": [{"field": 'row 2, column "L cm"', "message": 'must be a number, got "tbc"'}],
        },
        problems=_PROBLEMS,
    ),
)
def read_file_for_editing(state: State, owner: Owner, form: Form) -> Response:
    """As `/v1/convert`, but a cell that cannot be read is kept as text, for a person to mend.

    With `split_by`, such a cell refuses the file.
    """
    reading, requests, faults = form.read_with(
        read_for_editing, OwnedLibrary(state.database, owner)
    )
    report = reading_with_form_fields(reading).report.model_dump(mode="json", exclude=_TOTALS)
    errors = [FieldError.of(fault) for fault in faults]
    return _answer(EditableFile(requests=requests, reading=report, faults=errors))
