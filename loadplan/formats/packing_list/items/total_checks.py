"""Compares a list's lines with its total rows, to notice a line that was lost or misread."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import accumulate

from loadplan.formats.packing_list.cells.number_parser import UnreadableError
from loadplan.formats.packing_list.cells.sheet import Row
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.values.column_numbers import ColumnNumbers
from loadplan.formats.packing_list.values.line import Line
from loadplan.model.numbers import plain

_ROUNDING = Decimal("0.002")


class Totals:
    """Compares the lines with the total rows, each of which may be a subtotal."""

    def __init__(self, lines: Sequence[Line], rows: Sequence[Row], numbers: ColumnNumbers) -> None:
        self._lines, self._rows, self._numbers = lines, rows, numbers

    def check(self, columns: Columns, log: ReadingLog) -> None:
        """Warns of each total that the lines do not add up to, and of lines below the last."""
        if not self._rows:
            return
        lines = self._lines
        weights = [stated_weight(line) for line in lines]
        sums = {
            "quantity": [[Decimal(line.counts.get("quantity", 1)) for line in lines]],
            "total_weight": [[line.share * stated_weight(line) for line in lines]],
            "weight": [[line.boxes * stated_weight(line) for line in lines], weights],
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
        last_total = self._rows[-1].number
        for line in lines:
            if lines[0].row.number < last_total < line.row.number:
                message = "read as cargo, though below the last total; delete what is not cargo"
                log.warn("total_mismatch", message, row=line.row.number)

    def agree_with(self, column: Column, values: list[Decimal], is_exact: bool = False) -> bool:
        return any(agrees for *_, agrees in self._compare(column, values, is_exact))

    def _compare(
        self, column: Column, values: list[Decimal], is_exact: bool
    ) -> Iterator[tuple[Row, Decimal, Decimal, bool]]:
        """Yields each total row with its number, the lines' sum, and whether the two agree.

        `values` has one number for each line. A total may be of all lines above it, or of those
        since the last total.
        """
        numbers = [line.row.number for line in self._lines]
        running = [Decimal(0), *accumulate(values)]
        start = end = 0
        for row in self._rows:
            if (stated := self.number_in(column, row)) is None:
                continue
            if (above := bisect_left(numbers, row.number)) != end:
                start, end = end, above
            sums = (running[end or -1], running[end] - running[start])
            slack = 0 if is_exact else max(stated * _ROUNDING, Decimal("0.5"))
            yield row, stated, sums[0], any(abs(stated - added) <= slack for added in sums)

    def number_in(self, column: Column, row: Row) -> Decimal | None:
        try:
            numeral = self._numbers.numerals(column, row.at(column.index))[0]
        except UnreadableError:
            return None
        try:
            return self._numbers.value(column, numeral)
        except UnreadableError:  # A sum such as 1,200 is far likelier to be the larger.
            return max(numeral.with_point or Decimal(0), numeral.with_comma or Decimal(0))


def stated_weight(line: Line) -> Decimal:
    """Returns the number in the line's weight cell, or 0."""
    stated = line.stated_weight
    return stated[0] if stated else Decimal(0)
