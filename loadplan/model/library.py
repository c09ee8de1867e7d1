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
