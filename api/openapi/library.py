"""What the OpenAPI description says of the library's routes, and its examples."""

from collections.abc import Iterable
from copy import copy

from fastapi.routing import APIRoute
from starlette.routing import BaseRoute

from loadplan.model.library import Kind

from .description import Json, responses

LIBRARY_TAG = {"name": "library", "description": "An owner's saved articles and equipment."}

_METRIC = {"units": {"length": "mm", "weight": "kg"}}
ENTRIES: dict[Kind, Json] = {
    Kind.ITEMS: {"id": "P-100", "description": "Pump", **_METRIC}
    | {"length": 600, "width": 400, "height": 450, "weight": 32, "rotation": "upright"},
    Kind.CONTAINERS: {"id": "Truck 7", **_METRIC, "preset": "truck-7.5t", "max_weight": 2600},
    Kind.PALLETS: {"id": "Low EUR", **_METRIC, "preset": "eur-pallet", "height": 1050},
}


def page_example(kind: Kind) -> Json:
    return {"entries": [ENTRIES[kind]], "next": None, "total": 1}


def entry_responses(
    meaning: str, example: Json | None, status: int = 200, problems: Iterable[int] = ()
) -> dict[int | str, Json]:
    """The responses of a route whose entry may not exist."""
    answers = responses(meaning, example, status=status, problems=(503, *problems))
    missing = answers["default"] | {"description": "The library has no entry with this id."}
    return answers | {404: missing}


def as_described(route: BaseRoute) -> BaseRoute:
    """The route under the path that the description has for it: `{id}` for `{id:entry_id}`."""
    if isinstance(route, APIRoute):
        route = copy(route)
        route.path = route.path_format
    return route
