"""An owner's library on a server. The handle keeps no state: every method asks the server."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import quote as escape

from pydantic import ConfigDict

from loadplan.client.connection import Connection, path_of
from loadplan.client.submitting import JSON_HEADERS, json_body
from loadplan.client.uploading import FileSource, form_of
from loadplan.errors import InvalidInputError
from loadplan.model.document import quote
from loadplan.model.job import Answer
from loadplan.model.library import Entry, Kind
from loadplan.model.library_answers import EntryPage, ImportReport
from loadplan.model.limits import MAX_ID_LENGTH

_PAGE_SIZE = 100
_LONGEST_QUERY = 4_000  # Proxies refuse an address of 8 kB.


@dataclass(frozen=True)
class LibraryHandle:
    """The saved articles and equipment of the key's owner, as `Client.library`.

    A `kind` is "items", "containers" or "pallets". An entry is a dict with its `id`, its `units`,
    and the fields of a request's line of that kind.
    """

    _connection: Connection = field(repr=False)

    def entries(self, kind: Kind | str, search: str | None = None) -> Iterator[Entry]:
        """Lists entries in the order of their ids, fetching pages as they are needed.

        Args:
            kind: The part of the library.
            search: Only entries whose id or description holds this text, in any case.
        """
        return self._listed(kind, {"q": search or None})

    def get(self, kind: Kind | str, entry_id: str) -> Entry:
        """Fetches one entry. An unknown id raises ServiceError (404)."""
        return self._connection.call(_AnyEntry, "GET", _path(kind, entry_id)).model_dump()

    def find(self, kind: Kind | str, ids: Collection[str]) -> Mapping[str, Entry]:
        """Fetches the entries with exactly these ids, by id. Unknown ids are left out."""
        pages = (self._listed(kind, {"id": some}) for some in _in_short_queries(ids))
        return {entry["id"]: entry for page in pages for entry in page}

    def put(self, kind: Kind | str, entry_id: str, fields: Mapping[str, Any]) -> Entry:
        """Saves an entry in place of any with that id, and returns it as it is stored.

        Raises:
            InvalidInputError: The fields break a rule. It lists every fault.
        """
        stored = self._connection.call(
            _AnyEntry, "PUT", _path(kind, entry_id), body=json_body(fields), headers=JSON_HEADERS
        )
        return stored.model_dump()

    def delete(self, kind: Kind | str, entry_id: str) -> None:
        """Removes an entry. Jobs that were made with it keep their figures."""
        self._connection.send("DELETE", _path(kind, entry_id), repeatable=False)

    def import_items(
        self, file: FileSource, *, columns: Mapping[str, str] | None = None, **fields: object
    ) -> ImportReport:
        """Saves every article of an item master or, if any has a fault, none.

        Args:
            file: The item master's path, or its content.
            columns: The header of the column that holds each of these fields.
            fields: Any of `sheet`, `length_unit`, `weight_unit` and `decimal`.

        Returns:
            How many articles were `added`, `changed` and `unchanged`, and the first of them.
        """
        body, headers = form_of({"file": file}, fields | {"column": columns})
        # A repeat would do no harm, but would report that nothing had changed.
        return self._connection.call(
            ImportReport,
            "POST",
            f"{_path(Kind.ITEMS)}/upload",
            body=body,
            headers=headers,
            repeatable=False,
        )

    def _listed(self, kind: Kind | str, filters: Mapping[str, object]) -> Iterator[Entry]:
        query = {"limit": _PAGE_SIZE, **filters}
        while True:
            page = self._connection.call(EntryPage, "GET", _path(kind), query=query)
            yield from page.entries
            if page.next is None:
                return
            query["cursor"] = page.next


class _AnyEntry(Answer):
    model_config = ConfigDict(extra="allow")

    id: str


def _path(kind: Kind | str, entry_id: str | None = None) -> str:
    if kind not in tuple(Kind):
        raise InvalidInputError.at("kind", f"must be {' or '.join(Kind)}, got {quote(kind)}")
    if entry_id == "":
        raise InvalidInputError.at("id", 'must be the name of an entry, got ""')
    return f"/v1/library/{kind}" if entry_id is None else path_of(f"library/{kind}", entry_id)


def _in_short_queries(ids: Iterable[str]) -> Iterator[list[str]]:
    some: list[str] = []
    length = 0
    for each in ids:
        if len(each) > MAX_ID_LENGTH:  # No entry has it.
            continue
        escaped = len(f"&id={escape(each, safe='', errors='replace')}")
        if length + escaped > _LONGEST_QUERY or len(some) == _PAGE_SIZE:
            yield some
            some, length = [], 0
        some.append(each)
        length += escaped
    if some:
        yield some
