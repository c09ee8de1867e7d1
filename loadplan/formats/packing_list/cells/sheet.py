"""A grid of cells, from whichever kind of file."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple, Self

from loadplan.errors import InvalidInputError
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.model.reading_report import FileFormat

Cell = str | Decimal
"""Trimmed text, or a number that the workbook stores as one."""

MOST_CELLS = 3_000_000

_ROWS_BESIDE_LINES = 20_000  # Subtotals and notes.
_STARTS_AS_NUMBER = re.compile(r"[-+~≈<>('@]?\s*[.,]?[\d¼-¾⅛-⅞]")
_NOTHING = {"", "-", "--", "\u2013", "\u2014", "/", *LANGUAGES.words("empty")}


class NumberWithUnit(str):
    """A stored number whose format shows a unit. Unlike typed text, it reads only one way."""

    __slots__ = ("unit", "value")
    unit: str
    value: Decimal

    def __new__(cls, value: Decimal, unit: str) -> Self:
        shown = super().__new__(cls, f"{value:f} {unit}")
        shown.value, shown.unit = value, unit
        return shown


class Row(NamedTuple):
    number: int
    """Counted from 1, as a spreadsheet shows it."""
    cells: Sequence[Cell]

    def at(self, index: int) -> Cell:
        try:
            return self.cells[index]
        except IndexError:
            return ""

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell != ""]


class Merge(NamedTuple):
    """One cell that spans several rows."""

    column: int
    first_row: int
    last_row: int


@dataclass(frozen=True)
class Sheet:
    format: FileFormat
    rows: Sequence[Row]
    """Only the rows that hold something."""
    name: str | None = None
    separator: str | None = None
    merges: Sequence[Merge] = ()
    is_hidden: bool = False
    hidden_rows: Collection[int] = ()
    failures: Mapping[tuple[int, int], str] = field(default_factory=dict)
    """By row number and column: the error, or the formula, of a cell that has no value."""
    hidden_columns: Collection[int] = ()


def is_overlong(filled_rows: int, most_lines: int) -> bool:
    """Whether a sheet has so many rows that it is refused before its lines are counted."""
    return filled_rows > most_lines + _ROWS_BESIDE_LINES


def too_many_lines(most_lines: int) -> InvalidInputError:
    rule = f"must have at most {most_lines:,} lines and {MOST_CELLS:,} cells"
    return InvalidInputError.at("items", f"{rule}, got more")


def is_blank(cell: Cell) -> bool:
    """Whether a cell is empty, or holds a mark such as "-" or "n/a"."""
    return isinstance(cell, str) and cell.lower() in _NOTHING


def looks_numeric(cell: Cell) -> bool:
    """Whether a cell starts as a number does."""
    return isinstance(cell, Decimal) or _STARTS_AS_NUMBER.match(cell) is not None


def text_of(cell: Cell) -> str:
    """Returns a cell as text, with single spaces."""
    return format(cell, "f") if isinstance(cell, Decimal) else " ".join(cell.split())


def column_letters(index: int) -> str:
    """Returns a spreadsheet's name for a column: A for 0, AA for 26."""
    before, last = divmod(index, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)
