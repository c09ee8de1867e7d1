"""Reading columns of numbers, with the decimal mark and the units that the file shows."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Generic, TypeVar

from loadplan.formats.overrides import DecimalMark
from loadplan.formats.table.columns import Column
from loadplan.formats.table.numerals import (
    Numeral,
    UnreadableError,
    for_one_box,
    marks_shown,
    parse_numeral,
    parse_sizes,
)
from loadplan.formats.table.remarks import Remarks
from loadplan.formats.table.sheet import Cell, Row, is_blank, text_of
from loadplan.formats.table.vocabulary import HEADER_WORDS
from loadplan.formats.table.wording import fold, wording_of
from loadplan.model.document import quote
from loadplan.model.units import LengthUnit, WeightUnit

Unit = TypeVar("Unit", LengthUnit, WeightUnit)

_COUNTED = ("carton", "cartons", "pallet", "pallets", "pieces", "per", "number", "filler")
_IMPERIAL = (LengthUnit.IN, LengthUnit.FT, WeightUnit.LB, WeightUnit.OZ)


class Numbers:
    """The numbers of some columns. A column's own cells decide its decimal mark, else all do."""

    def __init__(self, columns: Sequence[Column], rows: Sequence[Row], mark: DecimalMark | None):
        self._parsed = {column.index: self._parse(column, rows) for column in columns}
        shown = {
            index: marks_shown(numeral for numerals in cells.values() for numeral in numerals)
            for index, cells in self._parsed.items()
        }
        anywhere = {each for marks in shown.values() for each in marks}
        self._marks = {index: mark or _only(marks or anywhere) for index, marks in shown.items()}
        self._counts: dict[tuple[int, Cell], int] = {}

    def numerals(self, column: Column, cell: Cell) -> tuple[Numeral, ...]:
        return self._parsed[column.index].get(cell) or _numerals(column, cell)

    def value(self, column: Column, numeral: Numeral) -> Decimal:
        return numeral.value(self._marks[column.index])

    def count(self, column: Column, cell: Cell) -> int:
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


class UnitSources(Generic[Unit]):
    """Where a number's unit may be stated: its cell, its header, a column, a note or a flag."""

    def __init__(self, words: Mapping[str, Unit], kind: str, flagged: Unit | None) -> None:
        self._words: Mapping[str, Unit] = words
        self._kind = kind
        self._flagged: Unit | None = flagged
        self._noted: Unit | None = None
        self._of_header: dict[int, Unit | None] = {}
        self._siblings: set[Unit] = set()
        self._refused: set[int] = set()
        self.column: Column | None = None
        self.used: dict[int, set[Unit]] = {}

    def look_in(
        self,
        measured: Sequence[Column],
        spare: Sequence[Column],
        lines: Sequence[Row],
        notes: Sequence[Row],
    ) -> None:
        self._of_header = {column.index: self._unit_in(column.header) for column in measured}
        self._siblings = {unit for unit in self._of_header.values() if unit}
        if None in self._of_header.values():
            self.column = next((each for each in spare if self._lists_units(each, lines)), None)
            texts = (" ".join(map(text_of, row.filled)) for row in notes)
            noted = {self._unit_in(text) for text in texts if _speaks_of_units(text)} - {None}
            self._noted = noted.pop() if len(noted) == 1 else None

    def unit(self, column: Column, row: Row, numeral: Numeral, remarks: Remarks) -> Unit | None:
        """None if it is stated nowhere, which is a fault of the column and is told once."""
        if numeral.unit and numeral.unit not in self._words:
            known = ", ".join(dict.fromkeys(self._words.values()))
            raise UnreadableError(f"must be a number, with one of the units {known} or none")
        unit = self._words.get(numeral.unit) or self._stated(column, row)
        if unit is None and len(self._siblings) == 1 and not column.words.unknown:
            (unit,) = self._siblings
            remarks.warn(
                "unit_assumed", f"Column {column.label} is taken in {unit}, as its fellows"
            )
        if unit is None:
            if column.index not in self._refused:
                self._refused.add(column.index)
                remarks.fault(
                    column.place(row.number),
                    f"must have a unit, got {quote(row.at(column.index))}; state it in the header "
                    f"or with --{self._kind}-unit",
                )
            return None
        if numeral.is_fraction and unit not in _IMPERIAL:
            raise UnreadableError(f"must be one number, since {unit} are not written in fractions")
        self.used.setdefault(column.index, set()).add(unit)
        return unit

    def _stated(self, column: Column, row: Row) -> Unit | None:
        beside = self._named_by(row.at(self.column.index)) if self.column else None
        return self._of_header[column.index] or beside or self._noted or self._flagged

    def _unit_in(self, text: str) -> Unit | None:
        words = wording_of(text)
        return self._words.get(
            (words.length_unit if self._kind == "length" else words.weight_unit) or ""
        )

    def _named_by(self, cell: Cell) -> Unit | None:
        return self._words.get(fold(text_of(cell)).rstrip("."))

    def _lists_units(self, column: Column, lines: Sequence[Row]) -> bool:
        """The header counts too: M under "Size" is no metre."""
        words = column.words
        is_headed = words.has("per", "pieces", "other") or "einheit" in fold(column.header)
        cells = column.sample(lines)
        return is_headed and bool(cells) and all(map(self._named_by, cells))


def gross_and_net(column: Column) -> list[str]:
    """Their order under a header such as "N.W./G.W.", and nothing under any other."""
    kinds = dict.fromkeys(each for each in column.words.meanings if each in ("gross", "net"))
    return list(kinds) if len(kinds) == 2 else []


def _speaks_of_units(note: str) -> bool:
    """As "All dimensions in cm" does, and "Total weight 4520 kg" or "M. Dupont" do not."""
    words = wording_of(note)
    is_about = words.has("dimensions", "weight", "per", "pieces") or "einheit" in fold(note)
    return is_about and not any(letter.isdigit() for letter in note)


def _numerals(column: Column, cell: Cell) -> tuple[Numeral, ...]:
    if is_blank(cell):
        raise UnreadableError("is required", "fill it in, or delete the row")
    if isinstance(cell, str) and ("/" in cell or " " in cell):
        if (amount := for_one_box(cell)) and _is_of_one_box(column):
            cell = amount
        if "/" in cell and (kinds := gross_and_net(column)) and not column.sides:
            return (parse_sizes(cell, 2)[kinds.index("gross")],)
    count = len(column.sides)
    return parse_sizes(cell, count) if count > 1 else (parse_numeral(cell),)


def _is_of_one_box(column: Column) -> bool:
    field = column.role.field if column.role else None
    is_weight = field == "weight" and not column.words.has("total", "line")
    return is_weight or field == "pieces_per_box" or bool(column.sides)


def _only(marks: set[DecimalMark]) -> DecimalMark | None:
    return next(iter(marks)) if len(marks) == 1 else None
