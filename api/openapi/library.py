"""What the OpenAPI description says of the library's routes, and its examples."""

from loadplan.model.library import Kind

from ..http.upload_form import MEDIA_TYPE, FileForm
from .description import Json, responses

LIBRARY_TAG = {"name": "library", "description": "An owner's saved articles and equipment."}

_METRIC = {"units": {"length": "mm", "weight": "kg"}}
ENTRIES: dict[Kind, Json] = {
    Kind.ITEMS: {"id": "P-100", "description": "Pump", **_METRIC}
    | {"length": 600, "width": 400, "height": 450, "weight": 32, "rotation": "upright"},
    Kind.CONTAINERS: {"id": "Truck 7", **_METRIC, "preset": "truck-7.5t", "max_weight": 2600},
    Kind.PALLETS: {"id": "Low EUR", **_METRIC, "preset": "eur-pallet", "height": 1050},
}
IMPORT: Json = {
    "added": 1,
    "changed": 1,
    "unchanged": 0,
    "added_ids": ["P-200"],
    "changes": [{"id": "P-100", "fields": {"weight": [32, 33.5]}}],
    "reading": {"format": "csv", **_METRIC, "lines": 2, "boxes": 2, "volume": 2.16e8, "weight": 67},
}
IMPORT_FIELDS = ("file", "column", "sheet", "length_unit", "weight_unit", "decimal")


def import_body() -> Json:
    """A route's `openapi_extra` for those fields of the upload form that an import takes."""
    whole = FileForm.model_json_schema(ref_template="#/components/schemas/{model}")["properties"]
    fields = {name: whole[name] for name in IMPORT_FIELDS}
    fields["file"]["description"] = "An item master (CSV, TSV, XLSX, XLS, ODS)."
    fields["column"]["description"] = "`FIELD=HEADER`, for a column that is not recognised."
    schema = {"type": "object", "properties": fields, "required": ["file"]}
    return {"requestBody": {"required": True, "content": {MEDIA_TYPE: {"schema": schema}}}}


def page_example(kind: Kind) -> Json:
    return {"entries": [ENTRIES[kind]], "next": None, "total": 1}


def entry_responses(meaning: str, example: Json | None, status: int = 200) -> dict[int | str, Json]:
    """The responses of a route whose entry may not exist."""
    answers = responses(meaning, example, status=status, problems=(404, 503))
    missing = "The library has no entry with this id."
    answers[404]["description"] = missing
    for content in answers[404]["content"].values():
        content["example"]["detail"] = missing
    return answers
