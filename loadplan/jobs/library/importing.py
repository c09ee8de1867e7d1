"""Adds and changes many articles in one transaction."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from loadplan.jobs.library.owned import OwnedLibrary
from loadplan.jobs.library.rows import Rows, encode_rows, in_parts
from loadplan.jobs.library.tables import library_entries
from loadplan.model.library import Entry, Kind
from loadplan.model.library_answers import MOST_LISTED, EntryChange, ImportOutcome
from loadplan.model.library_import import updated

_TRIES_WITHOUT_LOCK = 3


@dataclass
class _Difference:
    """What must be written to one version of the library."""

    version: int
    encoded: list[str] = field(default_factory=list)
    added_ids: list[str] = field(default_factory=list)
    changed: int = 0
    changes: list[EntryChange] = field(default_factory=list)


def import_articles(
    library: OwnedLibrary, articles: Sequence[Entry], with_columns: Collection[str]
) -> ImportOutcome:
    """Saves all of the articles that `parse_articles` gave, or none. It deletes no other.

    They are compared outside the transaction, which on SQLite keeps every other writer waiting. If
    the library changes meanwhile, they are compared again: in the end, under the lock.
    """
    articles = sorted(articles, key=lambda article: article["id"])  # As the rows are stored.
    tries = 0
    while True:
        tries += 1
        with library.database.read() as connection:
            difference = _compare(
                Rows(connection, library.owner, Kind.ITEMS), articles, with_columns
            )
        with library.database.write() as transaction:
            rows = Rows(transaction.connection, library.owner, Kind.ITEMS)
            rows.lock()
            if rows.version() != difference.version:
                if tries < _TRIES_WITHOUT_LOCK:
                    continue
                difference = _compare(rows, articles, with_columns)
            rows.require_room(added := len(difference.added_ids))
            for encoded in difference.encoded:
                rows.write(encoded)
        return ImportOutcome(
            added=added,
            changed=difference.changed,
            unchanged=len(articles) - added - difference.changed,
            added_ids=tuple(difference.added_ids[:MOST_LISTED]),
            changes=tuple(difference.changes),
        )


def _compare(rows: Rows, articles: Sequence[Entry], with_columns: Collection[str]) -> _Difference:
    difference = _Difference(rows.version())
    for part in in_parts(articles):
        saved = rows.read(library_entries.c.id.in_([article["id"] for article in part]))
        to_write = []
        for article in part:
            if (old := saved.get(article["id"])) is None:
                difference.added_ids.append(article["id"])
                to_write.append(article)
                continue
            new, changes = updated(old, article, with_columns)
            if changes:
                difference.changed += 1
                to_write.append(new)
                if difference.changed <= MOST_LISTED:
                    difference.changes.append(EntryChange(id=new["id"], fields=changes))
        if to_write:
            difference.encoded.append(encode_rows(to_write))
    return difference
