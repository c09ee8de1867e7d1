"""Finds, searches, saves and deletes the entries of one owner's library."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass

from sqlalchemy import ColumnElement

from loadplan.errors import InvalidInputError
from loadplan.jobs.db.database import Database
from loadplan.jobs.db.text_search import holds
from loadplan.jobs.errors import NotFoundError
from loadplan.jobs.library.rows import Rows, encode_rows, in_parts
from loadplan.jobs.library.tables import library_entries
from loadplan.model.document import quote
from loadplan.model.fields import UNSTORABLE
from loadplan.model.library import Entry, Kind
from loadplan.model.library_answers import EntryPage

_ID = library_entries.c.id


class EntryNotFoundError(NotFoundError):
    def __init__(self, kind: Kind, entry_id: str) -> None:
        super().__init__(f"None of the library's {kind} has the id {quote(entry_id)}.")


@dataclass(frozen=True)
class OwnedLibrary:
    """The `Library` of one owner. It reaches no other's entries."""

    database: Database
    owner: str

    def find(self, kind: Kind, ids: Collection[str]) -> Mapping[str, Entry]:
        """Returns the entries with exactly these ids, by id. Those it lacks are left out."""
        parts = list(in_parts(_storable(ids)))
        with self.database.read() as connection:
            rows = Rows(connection, self.owner, kind)
            while True:
                version = rows.version() if len(parts) > 1 else None
                found: dict[str, Entry] = {}
                for part in parts:
                    found |= rows.read(_ID.in_(part))
                # Between two statements, an import may have ended.
                if version is None or version == rows.version():
                    return found

    def get(self, kind: Kind, entry_id: str) -> Entry:
        if entry := self.find(kind, [entry_id]).get(entry_id):
            return entry
        raise EntryNotFoundError(kind, entry_id)

    def search(
        self,
        kind: Kind,
        *,
        limit: int,
        text: str = "",
        ids: Collection[str] = (),
        cursor: str | None = None,
    ) -> EntryPage:
        """One page of the entries whose id or description holds `text`, in any case.

        With `ids`, it has only those. `cursor` is the `next` of the page before.
        """
        conditions: list[ColumnElement[bool]] = [_ID.in_(_storable(ids))] if ids else []
        if text:
            conditions.append(holds(library_entries.c.folded, text))
        if cursor and UNSTORABLE.search(cursor):
            raise InvalidInputError.at("cursor", f"must be a page's `next`, got {quote(cursor)}")
        if cursor:
            conditions.append(cursor < _ID)
        with self.database.read() as connection:
            rows = Rows(connection, self.owner, kind)
            found, total = list(rows.read(*conditions, limit=limit + 1).values()), rows.count()
        last = found[limit - 1]["id"] if len(found) > limit else None
        return EntryPage(entries=tuple(map(dict, found[:limit])), next=last, total=total)

    def save(self, kind: Kind, entry: Entry) -> None:
        """Adds or replaces an entry that `parse_entry` gave."""
        with self.database.write() as transaction:
            rows = Rows(transaction.connection, self.owner, kind)
            rows.lock()
            rows.require_room(added=not rows.read(_ID.in_([entry["id"]])))
            rows.write(encode_rows([entry]))

    def delete(self, kind: Kind, entry_id: str) -> None:
        with self.database.write() as transaction:
            rows = Rows(transaction.connection, self.owner, kind)
            rows.lock()
            if not rows.delete(_ID.in_(_storable([entry_id]))):
                raise EntryNotFoundError(kind, entry_id)


def _storable(ids: Collection[str]) -> list[str]:
    return sorted({each for each in ids if not UNSTORABLE.search(each)})
