"""Words a library's entries, and what an import did to them, for the terminal."""

import json
from collections.abc import Sequence

from loadplan.cli.tables import show_table
from loadplan.cli.terminal import show
from loadplan.model.item import SIDES
from loadplan.model.library import Entry, Kind
from loadplan.model.library_answers import ImportOutcome


def show_entries(kind: Kind, entries: Sequence[Entry]) -> None:
    weight, header = ("weight", "Weight") if kind is Kind.ITEMS else ("max_weight", "Payload")
    rows = (_row(entry, weight) for entry in entries)
    show_table(("Id", "Description", "Sizes", header), rows, text_columns=2)


def show_entry(entry: Entry) -> None:
    width = max(map(len, entry))
    for name, value in entry.items():
        text = ", ".join(value.values()) if name == "units" else value
        if name in ("rate", "out_of_gauge") and value:
            text = ", ".join(f"{part} {_as_text(figure)}" for part, figure in value.items())
        show(f"{name:<{width}}  {text if isinstance(text, str) else _as_text(text)}")


def show_import(result: ImportOutcome) -> None:
    show(f"Added {result.added:,}, changed {result.changed:,}, unchanged {result.unchanged:,}.")
    if result.added:
        more = result.added - len(result.added_ids)
        show(f"Added: {', '.join(result.added_ids)}{f', and {more:,} more' if more else ''}")
    for change in result.changes:
        fields = (
            f"{name} {_as_text(old)} to {_as_text(new)}"
            for name, (old, new) in change.fields.items()
        )
        show(f"Changed {change.id}: {', '.join(fields)}")
    if more := result.changed - len(result.changes):
        show(f"Changed {more:,} more.")


def _row(entry: Entry, weight: str) -> tuple[str, ...]:
    units = entry["units"]
    given = {side: _as_text(entry[side]) for side in SIDES if side in entry}
    if entry.get("diameter"):
        sizes = [f"Ø{_as_text(entry['diameter'])}x{given['height']} {units['length']}"]
    elif len(given) == len(SIDES):
        sizes = [f"{'x'.join(given.values())} {units['length']}"]
    else:  # A preset gives the others.
        sizes = [f"{side} {size} {units['length']}" for side, size in given.items()]
    return (
        entry["id"],
        entry.get("description") or "",
        ", ".join(filter(None, (entry.get("preset"), *sizes))),
        "" if entry.get(weight) is None else f"{_as_text(entry[weight])} {units['weight']}",
    )


def _as_text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "none" if value is None else json.dumps(value, ensure_ascii=False)
