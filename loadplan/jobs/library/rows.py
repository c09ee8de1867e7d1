"""Reads and writes the rows of one kind of one owner's entries.

Many rows pass as one text. SQLite's driver gives up the interpreter lock for every row, and beside
a busy thread it waits 5 ms to get it back.
"""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from sqlalchemy import ColumnElement, Connection, and_, delete, func, select, text

from loadplan.errors import InvalidInputError
from loadplan.jobs.db.text_search import folded
from loadplan.jobs.library.tables import library_entries, library_versions
from loadplan.model.library import MAX_ENTRIES, Entry, Kind

_ROWS_AT_ONCE = 10_000
_Each = TypeVar("_Each")
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode

_RAISE_VERSION = text("""
    INSERT INTO library_versions (owner, kind, version) VALUES (:owner, :kind, :by)
    ON CONFLICT (owner, kind) DO UPDATE SET version = library_versions.version + :by
""")
_ROWS_OF_JSON = {
    "sqlite": """json_extract(value, '$[0]'), CAST(json_extract(value, '$[1]') AS BLOB),
        json_extract(value, '$[2]') FROM json_each(:rows) WHERE true""",
    "postgresql": """value ->> 0, convert_to(value ->> 1, 'UTF8'), value ->> 2
        FROM jsonb_array_elements(CAST(:rows AS jsonb))""",
}
_UPSERT = {
    dialect: text(f"""
        INSERT INTO library_entries (owner, kind, id, folded, document)
        SELECT :owner, :kind, {rows}
        ON CONFLICT (owner, kind, id)
        DO UPDATE SET folded = excluded.folded, document = excluded.document
    """)
    for dialect, rows in _ROWS_OF_JSON.items()
}


def in_parts(many: Sequence[_Each]) -> Iterator[Sequence[_Each]]:
    """Yields as many at a time as one statement takes."""
    for start in range(0, len(many), _ROWS_AT_ONCE):
        yield many[start : start + _ROWS_AT_ONCE]


def encode_rows(entries: Sequence[Entry]) -> str:
    """What `Rows.write` takes. It can be made before the transaction begins."""
    return _encode([(each["id"], _searched(each), _encode(each)) for each in entries])


def _searched(entry: Entry) -> str:
    return folded(f"{entry['id']}\n{entry.get('description', '')}").decode()


@dataclass(frozen=True)
class Rows:
    """Every statement on the entries is confined by this to one owner and one kind."""

    connection: Connection
    owner: str
    kind: Kind

    @property
    def _are_own(self) -> ColumnElement[bool]:
        return and_(library_entries.c.owner == self.owner, library_entries.c.kind == self.kind)

    def read(self, *conditions: ColumnElement[bool], limit: int | None = None) -> dict[str, Entry]:
        """Returns the entries by id, in its order."""
        chosen = select(library_entries.c.document).where(self._are_own, *conditions)
        rows = chosen.order_by(library_entries.c.id).limit(limit).subquery()
        joined = self.connection.scalar(select(func.aggregate_strings(rows.c.document, ",")))
        return dict(sorted((entry["id"], entry) for entry in json.loads(f"[{joined or ''}]")))

    def count(self) -> int:
        return self.connection.execute(select(func.count()).where(self._are_own)).scalar_one()

    def version(self) -> int:
        """A number that rises whenever the entries change."""
        query = select(library_versions.c.version).filter_by(owner=self.owner, kind=self.kind)
        return self.connection.scalar(query) or 0

    def lock(self) -> None:
        """Waits for other writers, and keeps them out until the transaction ends."""
        self._raise_version(by=0)

    def write(self, encoded: str) -> None:
        """Adds or replaces the entries that `encode_rows` was given."""
        values = {"owner": self.owner, "kind": self.kind.value, "rows": encoded}
        self.connection.execute(_UPSERT[self.connection.dialect.name], values)
        self._raise_version(by=1)

    def delete(self, condition: ColumnElement[bool]) -> int:
        """Returns how many entries are gone."""
        self._raise_version(by=1)
        statement = delete(library_entries).where(self._are_own, condition)
        return self.connection.execute(statement).rowcount

    def require_room(self, added: int) -> None:
        if added and (total := self.count() + added) > (most := MAX_ENTRIES[self.kind]):
            rule = f"must leave the library with at most {most:,} {self.kind}"
            raise InvalidInputError.at("", f"{rule}, got {total:,}")

    def _raise_version(self, by: int) -> None:
        values = {"owner": self.owner, "kind": self.kind.value, "by": by}
        self.connection.execute(_RAISE_VERSION, values)
