"""The routes under `/v1/library`, which are alike for items, containers and pallets."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Annotated

from fastapi import APIRouter, Depends, Path, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse
from starlette.convertors import PathConvertor, register_url_convertor

from loadplan.errors import InvalidInputError
from loadplan.formats.readers.json_text import read_json
from loadplan.jobs.library import OwnedLibrary
from loadplan.model.document import quote
from loadplan.model.library import MAX_ENTRY_BYTES, Entry, Kind
from loadplan.model.library_answers import EntryPage
from loadplan.model.library_entries import ENTRY_MODELS, parse_entry
from loadplan.model.limits import MAX_TEXT_LENGTH

from ..http.authentication import Owner
from ..http.request_body import read_json_body
from ..openapi.description import json_body, responses
from ..openapi.library import ENTRIES, entry_responses, page_example
from ..state.app_state import State
from .parameters import Cursor

_LARGEST_PAGE = 1000
_USUAL_PAGE = 50


class _AnyText(PathConvertor):
    """Starlette's `path` would drop a final line break, and so name another entry."""

    regex = "(?s:.+)"


register_url_convertor("entry_id", _AnyText())


async def _library_of(state: State, owner: Owner) -> OwnedLibrary:
    return OwnedLibrary(state.database, owner)


OwnLibrary = Annotated[OwnedLibrary, Depends(_library_of)]
EntryId = Annotated[str, Path(alias="id", description="Percent-encoded. It may hold `/`.")]
Search = Annotated[
    str,
    Query(
        max_length=MAX_TEXT_LENGTH,
        description="Only those whose id or description holds this text, in any case.",
    ),
]
Ids = Annotated[
    list[str] | None,
    Query(alias="id", description=f"Only these ids. Repeatable, up to {_LARGEST_PAGE:,} times."),
]
Limit = Annotated[
    int | None,
    Query(
        ge=1,
        le=_LARGEST_PAGE,
        description=f"Entries on a page. By default {_USUAL_PAGE}, or all that `id` names.",
    ),
]

router = APIRouter(prefix="/v1/library", tags=["library"])


def _add_routes(kind: Kind) -> None:
    one, model, example = kind.removesuffix("s"), ENTRY_MODELS[kind], ENTRIES[kind]
    entry_path = f"/{kind}/{{id:entry_id}}"

    @router.get(
        f"/{kind}",
        name=f"list_library_{kind}",
        summary=f"List and search the saved {kind}",
        responses=responses("One page of entries.", page_example(kind), problems=(422, 503)),
    )
    def list_entries(
        library: OwnLibrary,
        q: Search = "",
        ids: Ids = None,
        limit: Limit = None,
        cursor: Cursor = None,
    ) -> EntryPage:
        """Ordered by id."""
        if ids and len(ids) > _LARGEST_PAGE:
            rule = f"must be given at most {_LARGEST_PAGE:,} times"
            raise InvalidInputError.at("id", f"{rule}, got it {len(ids):,} times")
        limit = limit or (len(ids) if ids else _USUAL_PAGE)
        return library.search(kind, limit=limit, text=q, ids=ids or (), cursor=cursor)

    @router.put(
        entry_path,
        name=f"save_library_{one}",
        summary=f"Save one of the {kind}",
        response_model=model,
        openapi_extra=json_body(model, {example["id"]: example}),
        responses=responses("It is saved.", example, problems=(413, 415, 422, 503)),
    )
    async def save_entry(entry_id: EntryId, http: Request, library: OwnLibrary) -> Response:
        """Adds the entry, or replaces the whole of it. No stored job changes."""
        body = await read_json_body(http, MAX_ENTRY_BYTES)
        return JSONResponse(await run_in_threadpool(_save, library, kind, entry_id, body))

    @router.get(
        entry_path,
        name=f"get_library_{one}",
        summary=f"Get a saved {one}",
        response_model=model,
        responses=entry_responses("The entry.", example),
    )
    def get_entry(entry_id: EntryId, library: OwnLibrary) -> Response:
        """As it was saved, in its own units. A preset's figures are not filled in."""
        return JSONResponse(library.get(kind, entry_id))

    @router.delete(
        entry_path,
        name=f"delete_library_{one}",
        summary=f"Delete a saved {one}",
        status_code=HTTPStatus.NO_CONTENT,
        responses=entry_responses("The entry is gone.", None, status=204),
    )
    def delete_entry(entry_id: EntryId, library: OwnLibrary) -> None:
        """Jobs that named it keep its figures."""
        library.delete(kind, entry_id)


def _save(library: OwnedLibrary, kind: Kind, entry_id: str, body: bytes) -> Entry:
    document = read_json(body)
    if isinstance(document, Mapping) and document.get("id") is None:
        document = {**document, "id": entry_id}
    entry = parse_entry(kind, document)
    if entry["id"] != entry_id:
        rule = f"must be left out, or be that of the path, which is {quote(entry_id)}"
        raise InvalidInputError.at("id", f"{rule}, got {quote(entry['id'])}")
    library.save(kind, entry)
    return entry


for _kind in Kind:
    _add_routes(_kind)
