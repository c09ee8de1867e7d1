"""What a column's numbers are, judged by their arithmetic with the rest of the list."""

import math
from collections.abc import Iterator, Sequence
from decimal import Decimal

from loadplan.formats.packing_list.cells.number_parser import UnreadableError
from loadplan.formats.packing_list.cells.sheet import is_blank, looks_numeric
from loadplan.formats.packing_list.columns.column import ROWS_SAMPLED, Column
from loadplan.formats.packing_list.items.total_checks import Totals
from loadplan.formats.packing_list.items.volume_check import LITRES_IN
from loadplan.formats.packing_list.languages.label_parser import BOXES, WEIGHTS
from loadplan.formats.packing_list.languages.vocabulary import WEIGHT_UNITS
from loadplan.formats.packing_list.values.cargo import CargoTable
from loadplan.formats.packing_list.values.column_numbers import ColumnNumbers

# What carriers charge for a litre: 1 kg for 6,000, 5,000, 4,000 or 3,000 cm³, and 1 lb for 166 or
# 139 in³.
_CHARGED_PER_LITRE = (1 / 6, 1 / 5, 1 / 4, 1 / 3, 61.024 / 166, 61.024 / 139)
_ROUNDING = 0.01
_COARSEST_ROUNDING = 0.1

Values = Sequence[float]


class ColumnArithmetic:
    """The numbers that each column has on the first lines. An empty cell counts as 0."""

    def __init__(self, cargo: CargoTable) -> None:
        self._cargo = cargo
        self._lines = cargo.lines[:ROWS_SAMPLED]
        rows = [line.row for line in self._lines]
        others = [column for column in cargo.columns.values() if not column.sides]
        self._columns = [
            column
            for column in (*cargo.unused, *others)
            if (cells := column.sample(rows)) and all(map(looks_numeric, cells))
        ]
        self._numbers = ColumnNumbers(self._columns, [*rows, *cargo.body.totals])
        self._totals = Totals(self._lines, cargo.body.totals, self._numbers)
        self._values = {column.index: self._read(column) for column in self._columns}
        self.boxes = [float(line.boxes) for line in self._lines]
        self._litres = [line.litres for line in self._lines]

    def values(self, column: Column) -> Values:
        """Returns a column's numbers, or nothing unless it holds only numbers."""
        return self._values.get(column.index, ())

    def has_weight_units(self, column: Column) -> bool:
        """Whether its cells say that they are weights, as "13.5 kg" does."""
        return bool(self.values(column)) and {*self._units(column)} <= WEIGHT_UNITS.keys()

    def may_count(self, column: Column) -> bool:
        """Whether every line has a whole number in it, which is no weight."""
        values = self.values(column)
        is_whole = all(value >= 1 and value.is_integer() for value in values)
        is_weight = column.words.weight_unit or self.has_weight_units(column)
        return bool(values) and is_whole and not (is_weight or column.words.length_unit)

    def counts_boxes(self, column: Column) -> bool:
        """Whether the list's own volumes, weights or total show that a column counts the boxes."""
        counts = self.values(column)
        if not self.may_count(column) or counts == self.boxes:
            return False
        others = [other for other in self._columns if other.index != column.index]
        if any(self._is_volume(other, counts) for other in others):
            return True
        weights = [each for each in others if each.words.has(*WEIGHTS) or each.words.weight_unit]
        for one in (each for each in weights if each.words.has(*BOXES) and self.values(each)):
            totals = (each for each in weights if each is not one)
            if any(self._equals(total, _times(self.values(one), counts)) for total in totals):
                return True
        # Pieces per box divide the pieces too, but nobody adds them up.
        divides = all(pieces % count == 0 for pieces, count in zip(self.boxes, counts, strict=True))
        return divides and self._totals.agree_with(column, [*map(Decimal, counts)], is_exact=True)

    def is_volumetric(self, column: Column) -> bool:
        """Whether a column holds what carriers charge for the volume, of a box or of a line."""
        stated = self.values(column)
        return self._varies(column) and any(
            all(map(_is_charged, stated, (rate * litres for litres in volumes)))
            for rate in _CHARGED_PER_LITRE
            for volumes in (self._litres, _times(self._litres, self.boxes))
        )

    def is_total_of(self, total: Column, one: Column) -> bool:
        """Whether `total` is the boxes times `one`, and so says nothing more."""
        values = self.values(one)
        is_several = any(boxes > 1 for boxes in self.boxes)
        return bool(values) and is_several and self._equals(total, _times(values, self.boxes))

    def repeats_the_list(self, column: Column) -> bool:
        """Whether a column only holds volumes or total weights that follow from what is read."""
        if not self._varies(column):
            return False
        weight = self._cargo.columns.get("weight")
        is_fractional = not all(value.is_integer() for value in self.values(column))
        ways = (self.boxes, [1.0] * len(self.boxes)) if is_fractional else ()
        is_volume = any(self._is_volume(column, counts) for counts in ways)
        return is_volume or (weight is not None and self.is_total_of(column, weight))

    def _varies(self, column: Column) -> bool:
        """Whether a column has different numbers. A single one may agree by chance."""
        return len(set(self.values(column))) > 1

    def _is_volume(self, column: Column, counts: Values) -> bool:
        litres = _times(self._litres, counts)
        return any(
            self._equals(column, [each / unit for each in litres]) for unit in LITRES_IN.values()
        )

    def _equals(self, column: Column, expected: Values) -> bool:
        stated = self.values(column)
        return bool(stated) and all(map(_is_rounded, stated, expected))

    def _units(self, column: Column) -> Iterator[str]:
        for cell in column.sample([line.row for line in self._lines]):
            try:
                yield self._numbers.numerals(column, cell)[0].unit
            except UnreadableError:
                yield ""

    def _read(self, column: Column) -> Values:
        found = [
            0 if is_blank(line.row.at(column.index)) else self._totals.number_in(column, line.row)
            for line in self._lines
        ]
        return () if None in found else [float(number or 0) for number in found]


def _times(first: Values, second: Values) -> Values:
    return [one * other for one, other in zip(first, second, strict=True)]


def _is_rounded(stated: float, exact: float) -> bool:
    """Whether `stated` is `exact` to the digits that it shows, where those are enough to tell."""
    digits = len(f"{stated:f}".rstrip("0").partition(".")[2])
    slack = min(max(10.0**-digits / 2, exact * _ROUNDING), exact * _COARSEST_ROUNDING)
    return abs(stated - exact) <= slack


def _is_charged(stated: float, exact: float) -> bool:
    """Whether `stated` is `exact`, perhaps rounded up to a half or a whole as carriers do."""
    rounded_up = (math.ceil(exact), math.ceil(2 * exact) / 2)
    return _is_rounded(stated, exact) or (stated in rounded_up and stated <= 1.25 * exact)
