"""An owner's saved articles and equipment, as those who read files and requests look them up."""

from collections.abc import Collection, Mapping
from enum import StrEnum
from typing import Any, Protocol

Entry = Mapping[str, Any]
"""As JSON: its `id`, its `units`, and the fields that it supplies."""


class Kind(StrEnum):
    """The parts of a library, named as a request names its lists."""

    ITEMS = "items"
    CONTAINERS = "containers"
    PALLETS = "pallets"


class Library(Protocol):
    def find(self, kind: Kind, ids: Collection[str]) -> Mapping[str, Entry]:
        """Returns the entries with exactly these ids, by id. Those it lacks are left out."""


MAX_ENTRIES = {Kind.ITEMS: 500_000, Kind.CONTAINERS: 10_000, Kind.PALLETS: 10_000}
"""In one owner's library."""
MAX_ENTRY_BYTES = 1024 * 1024
MAX_SUPPLIED_BYTES = 50 * 1024 * 1024
"""Of JSON that a library adds to one body, in which a short name may stand for a long entry."""


def describe_reference(schema: dict[str, Any]) -> None:
    """Adds `library` to the JSON schema of an item, a container or a pallet.

    It is no field of their models, since a server replaces it before it validates them. As it
    supplies the sizes, and so may a preset, their author need not give them.
    """
    del schema["required"]
    schema["properties"]["library"] = {
        "type": "string",
        "description": "The id of an entry in the owner's library, which supplies its fields. "
        "Fields written beside it win, and `id` defaults to it.",
    }
