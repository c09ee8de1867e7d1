"""Splits pasted text into cells, and guesses what its columns hold where it has no header."""

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import takewhile, zip_longest

from loadplan.errors import InvalidInputError
from loadplan.formats.overrides import DecimalMark
from loadplan.formats.packing_list.cells.delimited_text import SEPARATORS, read_delimited
from loadplan.formats.packing_list.cells.number_parser import (
    Numeral,
    UnreadableError,
    marks_shown,
    parse_cylinder,
    parse_numeral,
    parse_sizes,
)
from loadplan.formats.packing_list.cells.sheet import is_blank
from loadplan.formats.packing_list.languages.vocabulary import (
    HEADER_WORDS,
    LENGTH_UNITS,
    WEIGHT_UNITS,
)
from loadplan.model.document import Document
from loadplan.model.item import SIDES
from loadplan.model.limits import MAX_ITEM_LINES

Rows = list[list[str]]

_NAMES = ("id", "description")
_TEXT_FIELDS = (*_NAMES, "group", "hazard_class", "un_number")
_AMOUNTS = ("quantity", "weight")
_ROWS_SAMPLED = 50
_MOST_COLUMNS = 100


class PastedRows(Document):
    """Pasted text as cells."""

    has_header: bool = False
    """It is a packing list, to be read as a file. The other fields are then empty."""
    rows: Sequence[Sequence[str]] = ()
    fields: tuple[str | None, ...] = ()
    """For each column, the field that it likely holds."""
    decimal: DecimalMark | None = None
    """The decimal mark, if its figures show one."""


def read_pasted(text: str, fields: Sequence[str], *, tabs_only: bool = False) -> PastedRows:
    """Split a text that was pasted into a table, whose columns from there on are `fields`.

    With `tabs_only`, a line without tabs is one cell. Raises InvalidInputError if it is too large.
    """
    text = re.sub(r"\r\n?", "\n", text)
    rows = _split(text, "\t" if tabs_only or "\t" in text else _separator(text))
    is_whole_lines = tuple(fields[: len(_NAMES)]) == _NAMES
    if is_whole_lines and _has_header(rows):
        return PastedRows(has_header=True)
    if (width := max(map(len, rows), default=0)) > _MOST_COLUMNS:
        rule = f"must have at most {_MOST_COLUMNS} columns, got {width:,}"
        raise InvalidInputError.at("text", rule)
    columns = [list(column) for column in zip_longest(*rows, fillvalue="")]
    at, diameters = 0, list[str]()
    if width > 1 or not tabs_only:
        columns, at, diameters = _with_sizes_apart(columns)
    likely = _fields_of_lines(columns, fields) if is_whole_lines else fields
    named = [*likely, *[None] * len(columns)][: len(columns)]
    if any(diameters):
        for across in columns[at : at + 2]:
            across[:] = ["" if own else cell for cell, own in zip(across, diameters, strict=True)]
        if named[at] == "diameter":  # Pasted into that column, which the height follows.
            named[at:] = ["length", "width", *named[at + 1 :]][: len(named) - at]
        columns, named = [*columns, diameters], [*named, "diameter"]
    figures = {
        cell
        for field, column in zip(named, columns, strict=True)
        if field not in _TEXT_FIELDS
        for cell in column
    }
    marks = marks_shown(filter(None, map(_numeral, figures)))
    return PastedRows(
        rows=[list(row) for row in zip(*columns, strict=True)],
        fields=tuple(named),
        decimal=marks.pop() if len(marks) == 1 else None,
    )


def _split(text: str, separator: str) -> Rows:
    """Empty lines are kept, or the cells below them would go to the wrong lines."""
    found = read_delimited(text, separator, MAX_ITEM_LINES).rows
    if found and found[-1].number > 2 * MAX_ITEM_LINES:
        raise InvalidInputError.at("text", f"must have at most {MAX_ITEM_LINES:,} lines, got more")
    rows: Rows = [[] for _ in range(found[-1].number if found else 0)]
    for row in found:
        cells = list(map(str, row.cells))
        rows[row.number - 1] = _with_words_joined(cells) if separator == " " else cells
    return rows


def _with_words_joined(cells: list[str]) -> list[str]:
    """The words before the first figure are one name."""
    words = list(takewhile(lambda cell: not _is_figure(cell), cells))
    return [" ".join(words), *cells[len(words) :]] if 0 < len(words) < len(cells) else cells


def _separator(text: str) -> str:
    """The first that sets a figure apart in most lines. A tab leaves the lines whole."""
    lines = [line for line in text.split("\n", _ROWS_SAMPLED)[:_ROWS_SAMPLED] if line.strip()]
    if all(map(_is_figure, lines)):
        return "\t"
    is_spaced = ", " not in text and all(sum(map(_is_figure, it.split())) > 2 for it in lines)
    for separator in SEPARATORS:
        rows = _split("\n".join(lines), separator)
        # In "A 60 40 12,5" the comma sets a figure apart too, but spaces set more apart.
        is_decimal = separator == "," and is_spaced
        split = sum(len(row) > 1 and any(map(_is_figure, row)) for row in rows)
        if 2 * split >= len(rows) > 0 and not is_decimal:
            return separator
    return "\t"


def _has_header(rows: Rows) -> bool:
    """Whether the rows start with words and go on with figures."""
    wide = [row for row in rows[:_ROWS_SAMPLED] if sum(map(bool, row)) > 1]
    has_figures = [any(map(_is_figure, row)) for row in wide]
    return any(has_figures) and not has_figures[0]


def _numeral(cell: str) -> Numeral | None:
    """None for an article such as "12B", whose letters are no unit."""
    with suppress(UnreadableError):
        numeral = parse_numeral(cell)
        known = ("",), LENGTH_UNITS, WEIGHT_UNITS, HEADER_WORDS
        return numeral if any(numeral.unit in words for words in known) else None
    return None


def _sizes(cell: str) -> list[str] | None:
    """The three texts in a cell such as 60x40x30 cm, each with its unit.

    A cylinder's are those of the box around it.
    """
    if cylinder := _cylinder(cell):
        return [cylinder[0], *cylinder]
    with suppress(UnreadableError):
        sizes = parse_sizes(cell, len(SIDES))
        in_order = sorted(
            sizes, key=lambda size: SIDES.index(size.side) if size.side in SIDES else 0
        )
        return list(map(_written, in_order if all(size.side for size in sizes) else sizes))
    return None


def _cylinder(cell: str) -> list[str] | None:
    """The diameter and the height in a cell such as Ø585 x 880."""
    sizes = sorted(parse_cylinder(cell, may_say_d=True) or (), key=lambda it: it.side != "diameter")
    return list(map(_written, sizes)) if len(sizes) == 2 else None


def _written(size: Numeral) -> str:
    """A text that reads as this numeral does, so in two ways if it did."""
    point, comma = size.with_point, size.with_comma
    if point is None or (comma is not None and comma < point):
        return f"{comma:f} {size.unit}".replace(".", ",").strip()
    return f"{point:f} {size.unit}".strip()


def _is_figure(cell: str) -> bool:
    return bool(_numeral(cell) or _sizes(cell))


def _is_mostly(is_such: Sequence[object]) -> bool:
    """One bad cell does not change what a column holds."""
    return 2 * sum(map(bool, is_such)) >= len(is_such) > 0


def _sample(column: list[str]) -> list[str]:
    return [cell for cell in column if not is_blank(cell)][:_ROWS_SAMPLED]


def _holds_numbers(column: list[str]) -> bool:
    return _is_mostly([_numeral(cell) for cell in _sample(column)])


def _with_sizes_apart(columns: Rows) -> tuple[Rows, int, list[str]]:
    """A column such as 60x40x30 becomes three, unless it describes the three that follow.

    Also returns where the three start, and each row's diameter if it has one.
    """
    for at, column in enumerate(columns):
        following = sum(map(_holds_numbers, columns[at + 1 : at + 1 + len(SIDES)]))
        if following < len(SIDES) and _is_mostly([_sizes(cell) for cell in _sample(column)]):
            apart = {cell: _sizes(cell) or [cell, "", ""] for cell in set(column)}
            sides = [[apart[cell][side] for cell in column] for side in range(len(SIDES))]
            diameters = [(_cylinder(cell) or [""])[0] for cell in column]
            return [*columns[:at], *sides, *columns[at + 1 :]], at, diameters
    return columns, 0, []


def _fields_of_lines(columns: Rows, fields: Sequence[str]) -> Sequence[str]:
    """Whole lines may lack their names. An order has quantities, and no sizes."""
    numeric = list(map(_holds_numbers, columns))
    if not any(numeric[1:]):
        return fields
    if not numeric[1]:
        names = len(_NAMES)
    else:  # A first column of numbers holds articles if it is one too many, or too few for sizes.
        names = int(not (numeric[0] and len(SIDES) <= len(columns) <= len(SIDES + _AMOUNTS)))
    figures = sum(numeric[names:])
    is_order = figures < len(SIDES) and all(numeric[names : names + figures])
    return [*_NAMES[:names], *(_AMOUNTS[:figures] if is_order else fields[len(_NAMES) :])]
