"""The parts of the OpenAPI description that FastAPI cannot infer.

The routes read their own bodies, to enforce limits and word the faults, so the schemas of
bodies and of problems are added here.
"""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import Any

from fastapi import FastAPI
from fastapi.routing import APIRoute
from pydantic import BaseModel
from pydantic.json_schema import models_json_schema
from starlette.routing import BaseRoute

from loadplan.errors import Fault
from loadplan.model.limits import MAX_BODY_BYTES, MAX_BOXES, MAX_CHECK_BYTES, MAX_ITEM_LINES
from loadplan.model.numbers import plain
from loadplan.model.revision import Revision, Ticks
from loadplan.model.submission import BatchSubmission
from loadplan.reviewing.review import PlanToReview

from ..http import upload_form
from ..http.errors import MEDIA_TYPE, Problem, problem_document
from ..schemas import CrewTicks, PlanToCheck

Json = dict[str, Any]

INTRODUCTION = f"""\
Plans how to load boxes into containers. Submit a job, poll it with `?wait=`, then fetch its plan.
With `pallets`, the boxes go onto pallets and the pallets into the containers, if there are any.

`x` runs along the length, from the front wall to the door; `y` runs across; `z` is up.

A job holds up to {MAX_BOXES:,} boxes on {MAX_ITEM_LINES:,} item lines. A body holds up to
{MAX_BODY_BYTES >> 20} MB, or {MAX_CHECK_BYTES >> 20} MB for `/v1/check`. Every error is an
RFC 9457 problem document that lists all faults at once.

Where the server has keys, send one as `Authorization: Bearer KEY`. An owner sees only its own jobs.
"""

TAGS = [
    {"name": "jobs", "description": "Submit loads and collect their plans."},
    {"name": "revisions", "description": "Change a plan, also while it is being loaded."},
    {"name": "crew", "description": "What the crew's link opens, without a key."},
    {"name": "plans", "description": "Judge a plan against a request."},
    {"name": "presets", "description": "Containers, pallets and vehicles known by name."},
    {"name": "health", "description": "For supervisors and load balancers."},
]

_BODIES = BatchSubmission, PlanToCheck, PlanToReview, Revision, Ticks, CrewTicks
_REFERENCE = "#/components/schemas/{model}"
_PROBLEMS: dict[int, tuple[str, list[Fault]]] = {
    401: ("The key is missing or wrong.", []),
    403: ("This owner may not use the priority `high`.", []),
    404: ("There is no job or batch with this id.", []),
    409: ("The job's status does not allow this.", []),
    413: ("The body has too many bytes.", []),
    415: ("The body is compressed, or not of the route's media type.", []),
    422: ("The input breaks a rule.", [Fault("items[0].length", "must be greater than 0, got 0")]),
    429: ("The owner has too many jobs waiting.", []),
    503: ("A part of the service is unavailable.", []),
}
_LOCATION = {"Location": {"description": "The path to poll.", "schema": {"type": "string"}}}
_RETRY_AFTER = {"description": "Seconds until the next try.", "schema": {"type": "integer"}}


def json_body(model: type[BaseModel], examples: Mapping[str, Json]) -> Json:
    """A route's `openapi_extra` for a JSON body of this model, with examples by name."""
    named = {name: {"value": example} for name, example in examples.items()}
    content = {"application/json": {"schema": _reference(model), "examples": named}}
    return {"requestBody": {"required": True, "content": content}}


def form_body() -> Json:
    """A route's `openapi_extra` for the upload form."""
    content = {upload_form.MEDIA_TYPE: {"schema": _reference(upload_form.FileForm)}}
    return {"requestBody": {"required": True, "content": content}}


def responses(
    meaning: str,
    example: Json | str | None,
    *,
    status: int = 200,
    headers: Json | None = None,
    problems: Iterable[int] = (),
) -> dict[int | str, Json]:
    """A route's `responses`: its success, and the error statuses listed in `problems`."""
    media_type = "text/plain" if isinstance(example, str) else "application/json"
    good = {
        "description": meaning,
        "headers": headers,
        "content": {} if example is None else {media_type: {"example": example}},
    }
    return {
        status: good,
        **{problem: _problem_response(problem) for problem in problems},
        "default": {"description": "Any other error.", "content": _problem_content()},
    }


def accepted_responses(
    meaning: str, example: Json, problems: Iterable[int] = ()
) -> dict[int | str, Json]:
    """The responses of a route that stores work: 202 with a `Location`, or a refusal."""
    return responses(
        meaning,
        example,
        status=202,
        headers=_LOCATION,
        problems=(403, 413, 415, 422, 429, 503, *problems),
    )


def file_responses(meaning: str, media_type: str, problems: Iterable[int]) -> dict[int | str, Json]:
    """The responses of a route that serves a file."""
    content = {media_type: {"schema": {"type": "string", "format": "binary"}}}
    file = {"description": meaning, "content": content}
    return responses(meaning, None, problems=problems) | {200: file}


def authentication_responses() -> dict[int | str, Json]:
    """The responses of the checks that run before every route that needs a key."""
    return {status: _problem_response(status) for status in (401, 422)}


def complete_description(app: FastAPI, routes: Iterable[BaseRoute]) -> None:
    """Adds the bodies' schemas and mends the examples. Call it after the last route is added."""
    description = app.openapi()
    _, schemas = models_json_schema(
        [(model, "validation") for model in (*_BODIES, upload_form.FileForm, Problem)],
        ref_template=_REFERENCE,
    )
    description["components"]["schemas"] |= schemas["$defs"]
    _mend_defaults(description["components"]["schemas"])
    # FastAPI drops every null from the description, so examples get theirs back.
    for route in routes:
        if isinstance(route, APIRoute):
            _restore_examples(route, description["paths"][route.path_format])


def _mend_defaults(schemas: Json) -> None:
    """Makes each default obey its own schema, as validators demand."""
    for schema in schemas.values():
        for field in schema.get("properties", {}).values():
            default = field.get("default")
            if default == "" and field.get("minLength"):  # An id that is yet to be numbered.
                del field["default"]
            elif isinstance(default, str) and field.get("type") == "number":
                field["default"] = plain(Decimal(default))  # Pydantic writes a Decimal as text.


def _restore_examples(route: APIRoute, operations: Json) -> None:
    (method,) = route.methods or set[str]()
    operation = operations[method.lower()]
    operation |= route.openapi_extra or {}
    for status, answer in route.responses.items():
        for media_type, content in answer["content"].items():
            operation["responses"][str(status)]["content"][media_type] |= content


def _reference(model: type[BaseModel]) -> Json:
    return {"$ref": _REFERENCE.format(model=model.__name__)}


def _problem_content(**extra: Json) -> Json:
    return {MEDIA_TYPE: {"schema": _reference(Problem), **extra}}


def _problem_response(status: int) -> Json:
    meaning, faults = _PROBLEMS[status]
    return {
        "description": meaning,
        "headers": {"Retry-After": _RETRY_AFTER} if status in (429, 503) else None,
        "content": _problem_content(example=problem_document(status, meaning, faults).model_dump()),
    }
