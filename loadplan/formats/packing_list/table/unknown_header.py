"""Finding a header by the table's shape alone, where none of its words are known."""

from collections.abc import Sequence

from loadplan.formats.packing_list.cells.number_parser import has_several_sizes
from loadplan.formats.packing_list.cells.sheet import Row, column_letters, looks_numeric
from loadplan.formats.packing_list.table.header_rows import ROWS_SEARCHED

_NARROWEST_WITHOUT_NUMBERS = 3


def header_by_shape(rows: Sequence[Row]) -> range | None:
    """Finds the positions of the rows of words that stand over the first row of numbers.

    The range is empty for a table without a header, and None if the rows are no table.
    """
    rows = rows[:ROWS_SEARCHED]
    counts = list(map(_numbers_in, rows))
    numbered = sorted(filter(None, counts))
    if not numbered:
        widths = {len(row.cells) for row in rows}
        return range(1) if len(widths) == 1 and min(widths) >= _NARROWEST_WITHOUT_NUMBERS else None
    usual = numbered[len(numbered) // 2]
    first = next(at for at, count in enumerate(counts) if 2 * count > usual)
    width = len(rows[first].filled)
    for last in reversed(range(first)):
        if len(rows[last].filled) > 1 and not counts[last]:
            has_gaps = len(rows[last].filled) < width
            has_upper = last > 0 and len(rows[last - 1].filled) > 1 and not counts[last - 1]
            return range(last - (has_gaps and has_upper), last + 1)
    return range(first, first)


def _numbers_in(row: Row) -> int:
    """Counts a row's numbers. A lone one, such as a year in a title, does not count."""
    is_line = len(row.filled) > 1 or any(map(has_several_sizes, row.filled))
    return sum(map(looks_numeric, row.filled)) if is_line else 0


def lettered_header(line: Row) -> Row:
    """Makes a header for a table that has none, to stand above its first line."""
    return Row(line.number - 1, lettered_names(len(line.cells)))


def lettered_names(count: int) -> list[str]:
    return [f"Column {column_letters(index)}" for index in range(count)]
