"""The library of a server, for files that a command reads itself."""

from collections.abc import Callable, Collection, Mapping
from http import HTTPStatus

from loadplan.client import Client
from loadplan.errors import ServiceError
from loadplan.model.library import Entry, Kind


class ServerLibrary:
    """Asks for each entry once, so that all files of a command get the same figures.

    `client` is called only if a file needs the library.
    """

    def __init__(self, client: Callable[[], Client]) -> None:
        self._client = client
        self._known: dict[tuple[Kind, str], Entry | None] = {}

    @property
    def is_used(self) -> bool:
        return any(self._known.values())

    def find(self, kind: Kind, ids: Collection[str]) -> Mapping[str, Entry]:
        if new := [each for each in ids if (kind, each) not in self._known]:
            found = self._fetch(kind, new)
            self._known |= {(kind, each): found.get(each) for each in new}
        return {each: entry for each in ids if (entry := self._known[kind, each])}

    def _fetch(self, kind: Kind, ids: Collection[str]) -> Mapping[str, Entry]:
        try:
            return self._client().library.find(kind, ids)
        except ServiceError as error:
            if error.status == HTTPStatus.NOT_FOUND:  # A server of a release without a library.
                return {}
            raise
