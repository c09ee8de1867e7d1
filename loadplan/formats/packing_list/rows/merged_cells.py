"""Cells that are merged down several rows."""

from bisect import bisect_left, bisect_right

from loadplan.formats.packing_list.cells.sheet import Row
from loadplan.formats.packing_list.columns.column import Columns
from loadplan.formats.packing_list.table.detection import Table


def unmerged(table: Table, columns: Columns) -> tuple[list[Row], set[int]]:
    """Repeats each merged cell down its rows, and also returns the rows that share a carton.

    A count is not repeated, since it is for all of its rows together.
    """
    rows = table.body
    if not table.sheet.merges:
        return rows, set()
    numbers = [row.number for row in rows]
    fields = {column.index: field for field, column in columns.items()}
    sizes = [column.index for column in columns.values() if column.sides]
    cells = [list(row.cells) for row in rows]
    first_of: dict[int, int] = {}
    for column, first, last in table.sheet.merges:
        top = bisect_left(numbers, first)
        if column not in fields or numbers[top : top + 1] != [first]:
            continue
        for position in range(top + 1, bisect_right(numbers, last)):
            if fields[column] == "quantity":
                first_of[position] = top
            elif column < len(cells[position]):
                cells[position][column] = rows[top].at(column)
    rows = [Row(number, row) for number, row in zip(numbers, cells, strict=True)]
    return rows, {
        numbers[position]
        for position, top in first_of.items()
        if all(rows[position].at(size) in ("", rows[top].at(size)) for size in sizes)
    }
