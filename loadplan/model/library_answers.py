"""What the service says about a library. The API writes these documents."""

from typing import Any

from loadplan.model.job import Answer
from loadplan.model.reading_report import ReadingReport

MOST_LISTED = 100


class EntryPage(Answer):
    """Entries of one kind, ordered by id."""

    entries: tuple[dict[str, Any], ...]
    next: str | None
    """The `cursor` of the next page. Null on the last."""
    total: int
    """How many of this kind the library holds, whatever was searched for."""


class EntryChange(Answer):
    """How an import changed one entry."""

    id: str
    fields: dict[str, tuple[Any, Any]]
    """Each field's old and new value. With `units`, they are in different units."""


class ImportOutcome(Answer):
    """What an import did to the library."""

    added: int
    changed: int
    unchanged: int
    added_ids: tuple[str, ...]
    """The first 100."""
    changes: tuple[EntryChange, ...]
    """The first 100."""


class ImportReport(ImportOutcome):
    """What an import did to the library, and how its file was read."""

    reading: ReadingReport
