"""Reading a column's numbers with the decimal mark that the file shows."""

import re
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal

from loadplan.formats.overrides import DecimalMark
from loadplan.formats.packing_list.cells.number_parser import (
    Numeral,
    UnreadableError,
    for_one_box,
    marks_shown,
    parse_numeral,
    parse_sizes,
)
from loadplan.formats.packing_list.cells.sheet import Cell, Row, is_blank
from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.columns.packaging import says_pallets
from loadplan.formats.packing_list.columns.size_columns import cylinder_in
from loadplan.formats.packing_list.languages.label_parser import BOXES
from loadplan.formats.packing_list.languages.vocabulary import HEADER_WORDS

_COUNT_AND_WORDS = re.compile(r"\s*(\d+)(\D{1,40})")
_COUNTED = (*BOXES, "pieces", "per", "number", "filler")


class ColumnNumbers:
    """The numbers of some columns. A column's own cells decide its decimal mark, else all do.

    `mark` overrules the cells, and `fallback` holds only where they show none.
    """

    def __init__(
        self,
        columns: Sequence[Column],
        rows: Sequence[Row],
        mark: DecimalMark | None = None,
        fallback: DecimalMark | None = None,
    ) -> None:
        self._parsed = {column.index: self._parse(column, rows) for column in columns}
        shown = {
            index: marks_shown(numeral for numerals in cells.values() for numeral in numerals)
            for index, cells in self._parsed.items()
        }
        anywhere = {each for marks in shown.values() for each in marks}
        self._marks = {index: mark or _only(marks or anywhere) for index, marks in shown.items()}
        self._fallback = fallback
        self._counts: dict[tuple[int, Cell], int] = {}

    def numerals(self, column: Column, cell: Cell) -> tuple[Numeral, ...]:
        """Reads the numbers in a cell: one, or one for each side. Raises UnreadableError."""
        return self._parsed[column.index].get(cell) or _numerals(column, cell)

    def value(self, column: Column, numeral: Numeral) -> Decimal:
        return numeral.value(self._marks[column.index] or self._fallback)

    def count(self, column: Column, cell: Cell) -> int:
        """Reads the whole number in a cell. Raises UnreadableError."""
        if (key := (column.index, cell)) not in self._counts:
            self._counts[key] = self._count(column, cell)
        return self._counts[key]

    def _count(self, column: Column, cell: Cell) -> int:
        numeral = self.numerals(column, cell)[0]
        if numeral.unit and HEADER_WORDS.get(numeral.unit) not in _COUNTED:
            raise UnreadableError("must be a whole number")
        readings = {numeral.with_point, numeral.with_comma}
        whole = [each for each in readings if each is not None and each == int(each)]
        # A count of 1,200 can only be twelve hundred, unless the file has decimal commas.
        is_plain = len(whole) == 1 and self._marks[column.index] is None
        value = whole[0] if is_plain else self.value(column, numeral)
        if value != int(value) or value < 0:
            raise UnreadableError("must be a whole number, and not negative")
        return int(value)

    @staticmethod
    def _parse(column: Column, rows: Sequence[Row]) -> dict[Cell, tuple[Numeral, ...]]:
        parsed = {}
        for cell in {row.at(column.index) for row in rows}:
            with suppress(UnreadableError):  # It is told when its row is read.
                parsed[cell] = _numerals(column, cell)
        return parsed


def gross_and_net(column: Column) -> list[str]:
    """Gives "gross" and "net" in their order under a header such as "N.W./G.W.", else nothing."""
    kinds = dict.fromkeys(each for each in column.words.meanings if each in ("gross", "net"))
    return list(kinds) if len(kinds) == 2 else []


def _numerals(column: Column, cell: Cell) -> tuple[Numeral, ...]:
    if is_blank(cell):
        raise UnreadableError("is required", "fill it in, or delete the row")
    if cylinder := cylinder_in(column, cell):
        return cylinder
    if column.field == "quantity" and isinstance(cell, str):
        counted = _COUNT_AND_WORDS.fullmatch(cell)
        cell = counted[1] if counted and says_pallets(counted[2]) else cell  # "4 EUR pallets"
    if isinstance(cell, str) and ("/" in cell or " " in cell):
        if (amount := for_one_box(cell)) and _is_of_one_box(column):
            cell = amount
        if "/" in cell and (kinds := gross_and_net(column)) and not column.sides:
            return (parse_sizes(cell, 2)[kinds.index("gross")],)
    count = len(column.sides)
    return parse_sizes(cell, count) if count > 1 else (parse_numeral(cell),)


def _is_of_one_box(column: Column) -> bool:
    is_weight = column.field == "weight" and not column.words.has("total", "line")
    return is_weight or column.field == "pieces_per_box" or bool(column.sides)


def _only(marks: set[DecimalMark]) -> DecimalMark | None:
    return next(iter(marks)) if len(marks) == 1 else None
