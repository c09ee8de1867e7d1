"""Using a list's totals to tell a box's weight from a line's, and to notice a lost line."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate

from loadplan.formats.packing_list.cells.number_parser import UnreadableError, for_one_box
from loadplan.formats.packing_list.cells.sheet import Row, text_of
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.formats.packing_list.languages.label_parser import WEIGHTS
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.values.column_numbers import ColumnNumbers
from loadplan.formats.packing_list.values.line_reader import Line
from loadplan.model.numbers import plain
from loadplan.model.units import WeightUnit, convert_weight

_ROUNDING = Decimal("0.002")
_DENSER_THAN_STEEL = 8  # Kilograms a litre.
_KILOGRAMS = {unit: float(convert_weight(Decimal(1), unit, WeightUnit.KG)) for unit in WeightUnit}
_OF_A_BOX = ("per", "carton", "pallet", "pieces", "item")


class Totals:
    """Compares the lines with the total rows, each of which may be a subtotal."""

    def __init__(self, lines: Sequence[Line], rows: Sequence[Row], numbers: ColumnNumbers) -> None:
        self._lines, self._rows, self._numbers = lines, rows, numbers

    def weighs_lines(self, column: Column, unused: Sequence[Column], log: ReadingLog) -> bool:
        """Whether a column of weights is for whole lines, where a bare "G.W." may be either.

        Logs a warning for a guess, and a fault where the totals fit both readings.
        """
        words = column.words
        if column.is_named or words.has("total", "line", *_OF_A_BOX):
            return not column.is_named and words.has("total", "line")
        if all(line.boxes == 1 for line in self._lines):
            return False
        if for_one_box(text_of(self._lines[0].row.at(column.index))):
            return False
        as_boxes = self._agree(column, [line.boxes * _weight(line) for line in self._lines])
        as_lines = self._agree(column, [line.share * _weight(line) for line in self._lines])
        is_multiple = any(map(self._is_multiple_of, unused))
        is_too_heavy = words.has("gross", "net") and _only_lines_can_weigh(self._lines)
        is_total = not as_boxes and (as_lines or is_multiple or is_too_heavy)
        if is_total and not is_multiple and not words.has("gross", "net"):
            # People also add up the weights of single boxes, for want of a better formula.
            log.fault(
                f"{log.header_place}, column {column.label}",
                "may weigh a box or a whole line, since the total row is its plain sum",
                column.read_as("weight", "for a box"),
                column.read_as("total_weight", "for a line"),
            )
        if is_total or (not as_boxes and words.has("gross", "net")):
            taken, other = ("line", "weight") if is_total else ("box", "total_weight")
            reason = ", as a box would be denser than steel" if is_total and is_too_heavy else ""
            log.warn(
                "weight_basis_assumed",
                f"Column {column.label} is taken as the weight of each {taken}{reason}",
                column.read_as(other, "if it is not"),
            )
        return is_total

    def check(self, columns: Columns, log: ReadingLog) -> None:
        """Warn of each total that the lines do not add up to, and of lines below the last."""
        lines = self._lines
        weights = [_weight(line) for line in lines]
        sums = {
            "quantity": [[Decimal(line.counts.get("quantity", 1)) for line in lines]],
            "total_weight": [[line.share * _weight(line) for line in lines]],
            "weight": [[line.boxes * _weight(line) for line in lines], weights],
        }
        for name in filter(columns.__contains__, sums):
            ways = [
                self._compare(columns[name], values, name == "quantity") for values in sums[name]
            ]
            for outcomes in zip(*ways, strict=True):
                if not any(agrees for *_, agrees in outcomes):
                    row, stated, added, _ = outcomes[0]
                    log.warn(
                        "total_mismatch",
                        f"the total under {columns[name].label} is {plain(stated):,}, but the "
                        f"lines add up to {plain(added):,}",
                        row=row.number,
                    )
        last_total = self._rows[-1].number if self._rows else 0
        for line in lines:
            if lines[0].row.number < last_total < line.row.number:
                message = "read as cargo, though below the last total; delete what is not cargo"
                log.warn("total_mismatch", message, row=line.row.number)

    def _agree(self, column: Column, values: list[Decimal]) -> bool:
        return any(agrees for *_, agrees in self._compare(column, values, is_exact=False))

    def _compare(
        self, column: Column, values: list[Decimal], is_exact: bool
    ) -> Iterator[tuple[Row, Decimal, Decimal, bool]]:
        """For each total row: the row, its number, the lines' sum, and whether they agree.

        `values` has one number for each line. A total may be of all lines above it, or of those
        since the last total.
        """
        numbers = [line.row.number for line in self._lines]
        running = [Decimal(0), *accumulate(values)]
        start = end = 0
        for row in self._rows:
            if (stated := self._number(column, row)) is None:
                continue
            if (above := bisect_left(numbers, row.number)) != end:
                start, end = end, above
            sums = (running[end or -1], running[end] - running[start])
            slack = 0 if is_exact else max(stated * _ROUNDING, Decimal("0.5"))
            yield row, stated, sums[0], any(abs(stated - added) <= slack for added in sums)

    def _number(self, column: Column, row: Row) -> Decimal | None:
        try:
            numeral = self._numbers.numerals(column, row.at(column.index))[0]
        except UnreadableError:
            return None
        try:
            return self._numbers.value(column, numeral)
        except UnreadableError:  # A sum such as 1,200 is far likelier to be the larger.
            return max(numeral.with_point or Decimal(0), numeral.with_comma or Decimal(0))

    def _is_multiple_of(self, other: Column) -> bool:
        """Whether the weights are near the boxes times another column's weight of one box."""
        if not (other.words.has(*WEIGHTS) and other.words.has("per", "carton")):
            return False
        pairs = [(line, self._number(other, line.row)) for line in self._lines if line.boxes > 1]
        return all(one and 1 <= _weight(line) / (one * line.boxes) < 2 for line, one in pairs)


def warn_of_dense_boxes(lines: Sequence[Line], log: ReadingLog) -> None:
    """Warn of boxes denser than steel: the sign of a wrong unit, or of a line's weight."""
    for line in lines:
        boxes = 1 if "weight" in line.weights else line.boxes / line.share
        if _density(line) > _DENSER_THAN_STEEL * boxes:
            message = "denser than steel; check the units, and that the weight is one box's"
            log.warn("improbable_weight", message, row=line.row.number)


def _only_lines_can_weigh(lines: Sequence[Line]) -> bool:
    """Whether the weights are impossible for single boxes, but possible for lines."""
    densities = [(_density(line), line.boxes) for line in lines]
    return any(density > _DENSER_THAN_STEEL for density, _ in densities) and all(
        density <= _DENSER_THAN_STEEL * boxes for density, boxes in densities
    )


def _density(line: Line) -> float:
    """Kilograms a litre, if one box had the whole of the stated weight."""
    stated = line.stated_weight
    return float(stated[0]) * _KILOGRAMS[stated[1]] / line.litres if stated else 0


def _weight(line: Line) -> Decimal:
    stated = line.stated_weight
    return stated[0] if stated else Decimal(0)
