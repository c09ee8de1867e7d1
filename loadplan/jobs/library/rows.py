"""Reads and writes the rows of one kind of one owner's entries.

Many rows pass as one text. SQLite's driver gives up the interpreter lock for every row, and beside
a busy thread it waits 5 ms to get it back.
"""

import json
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from sqlalchemy import ColumnElement, Connection, and_, func, select, text

from loadplan.errors import InvalidInputError
from loadplan.jobs.library.tables import library_entries, library_versions
from loadplan.model.library import MAX_ENTRIES, Entry, Kind

_ROWS_AT_ONCE = 10_000
_Each = TypeVar("_Each")
_encode = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode

_NEXT_VERSION = text("""
    INSERT INTO library_versions (owner, kind, version) VALUES (:owner, :kind, 1)
    ON CONFLICT (owner, kind) DO UPDATE SET version = library_versions.version + 1
""")
_ROWS_OF_JSON = {
    "sqlite": """json_extract(value, '$[0]'), json_extract(value, '$[1]'),
        json_extract(value, '$[2]') FROM json_each(:rows) WHERE true""",
    "postgresql": """value ->> 0, value ->> 1, value ->> 2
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


def folded(words: str) -> str:
    """The same for texts that differ only in case, or in how their accents are encoded."""
    return unicodedata.normalize("NFC", words.casefold())


def in_parts(many: Sequence[_Each]) -> Iterator[Sequence[_Each]]:
    """Yields as many at a time as one statement takes."""
    for start in range(0, len(many), _ROWS_AT_ONCE):
        yield many[start : start + _ROWS_AT_ONCE]


def encode_rows(entries: Sequence[Entry]) -> str:
    """What `Rows.write` takes. It can be made before the transaction begins."""
    return _encode(
        [
            (each["id"], folded(f"{each['id']}\n{each.get('description', '')}"), _encode(each))
            for each in entries
        ]
    )


@dataclass(frozen=True)
class Rows:
    """Every statement on the entries is confined by this to one owner and one kind."""

    connection: Connection
    owner: str
    kind: Kind

    @property
    def are_own(self) -> ColumnElement[bool]:
        return and_(library_entries.c.owner == self.owner, library_entries.c.kind == self.kind)

    def read(self, *conditions: ColumnElement[bool], limit: int | None = None) -> dict[str, Entry]:
        """Returns the entries by id, in its order."""
        chosen = select(library_entries.c.document).where(self.are_own, *conditions)
        rows = chosen.order_by(library_entries.c.id).limit(limit).subquery()
        joined = self.connection.scalar(select(func.aggregate_strings(rows.c.document, ",")))
        return dict(sorted((entry["id"], entry) for entry in json.loads(f"[{joined or ''}]")))

    def count(self) -> int:
        return self.connection.execute(select(func.count()).where(self.are_own)).scalar_one()

    def version(self) -> int:
        """How often the entries have been locked by a transaction that committed, or by this."""
        query = select(library_versions.c.version).filter_by(owner=self.owner, kind=self.kind)
        return self.connection.scalar(query) or 0

    def lock(self) -> None:
        """Waits for other writers, and keeps them out until the transaction ends."""
        self.connection.execute(_NEXT_VERSION, {"owner": self.owner, "kind": self.kind.value})

    def write(self, encoded: str) -> None:
        """Adds or replaces the entries that `encode_rows` was given."""
        values = {"owner": self.owner, "kind": self.kind.value, "rows": encoded}
        self.connection.execute(_UPSERT[self.connection.dialect.name], values)

    def require_room(self, added: int) -> None:
        if added and (total := self.count() + added) > (most := MAX_ENTRIES[self.kind]):
            rule = f"must leave the library with at most {most:,} {self.kind}"
            raise InvalidInputError.at("", f"{rule}, got {total:,}")
