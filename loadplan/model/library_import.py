"""What importing an item master does to each article."""

from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import Any

from loadplan.errors import Fault, InvalidInputError
from loadplan.model.document import quote
from loadplan.model.library import Entry, Kind
from loadplan.model.library_entries import ItemEntry, parse_entry
from loadplan.model.library_units import converted
from loadplan.model.limits import MAX_FAULTS
from loadplan.model.numbers import plain
from loadplan.model.reading_report import ReadingReport
from loadplan.model.units import Units

# Columns that give a field of another name.
_FIELD_OF_COLUMN = {
    "total_weight": "weight",
    "upright": "rotation",
    "tiltable": "rotation",
    "fixed": "rotation",
    "unstackable": "stackable",
}
_OF_THE_SHAPE = ("shape", "diameter", "length", "width")  # A file always gives them together.
_DEFAULTS = {
    name: plain(field.default) if isinstance(field.default, Decimal) else field.default
    for name, field in ItemEntry.model_fields.items()
    if not field.is_required() and name != "units"
}


def fields_with_columns(report: ReadingReport) -> set[str]:
    return {_FIELD_OF_COLUMN.get(column.field, column.field) for column in report.columns}


def parse_articles(articles: Iterable[Entry], with_columns: Collection[str]) -> list[Entry]:
    """Validates a file's articles, and drops the defaults that the file does not state.

    Raises InvalidInputError with the faults of all of them.
    """
    entries: dict[str, Entry] = {}
    faults: list[Fault] = []
    for article in articles:
        stated = {
            name: list(value) if type(value) is tuple else value
            for name, value in article.items()
            if name in with_columns or value != _default(article, name)
        }
        try:
            entry = parse_entry(Kind.ITEMS, stated)
            if entries.setdefault(entry["id"], entry) is not entry:
                raise InvalidInputError.at("id", "must be unique, got it again")
        except InvalidInputError as invalid:
            place = f"article {quote(article.get('id'))}"
            faults += (fault.moved_to(f"{place}, {fault.field}") for fault in invalid.faults)
            if len(faults) >= MAX_FAULTS:
                break
    if faults:
        raise InvalidInputError(faults)
    return list(entries.values())


def updated(
    old: Entry, article: Entry, with_columns: Collection[str]
) -> tuple[Entry, dict[str, tuple[Any, Any]]]:
    """Returns the saved article as the file changes it, and each change's old and new value.

    A field for which the file has no column stays, since a person may have set it.
    """
    if old == article:
        return old, {}
    same_units = old["units"] == article["units"]
    before = old if same_units else converted(Kind.ITEMS, old, Units.parse(article["units"]))
    replaced = {*with_columns, *_OF_THE_SHAPE}
    if ("diameter" in old) != ("diameter" in article):
        replaced.add("rotation")  # A box's may not suit a cylinder.
    new = {**article} | {
        name: value
        for name, value in before.items()
        if name not in replaced and name not in article
    }
    changes = {
        name: (_value(old, name), _value(new, name))
        for name in {**new, **before}
        if _value(before, name) != _value(new, name)
    }
    if changes and not same_units:
        changes["units"] = old["units"], new["units"]
    return new, changes


def _value(article: Entry, name: str) -> Any:
    return article[name] if name in article else _default(article, name)


def _default(article: Entry, name: str) -> Any:
    stands = article.get("forklift") or article.get("diameter")
    return "upright" if name == "rotation" and stands else _DEFAULTS.get(name)
