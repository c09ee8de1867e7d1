"""Which columns hold a row's sizes, in a table that may list boxes and cylinders."""

from collections.abc import Sequence

from loadplan.formats.packing_list.cells.number_parser import Numeral, parse_cylinder
from loadplan.formats.packing_list.cells.sheet import Cell, Row, is_blank, text_of
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.model.item import SIDES


def cylinder_in(column: Column, cell: Cell) -> tuple[Numeral, ...] | None:
    """Reads a cell that marks a diameter itself, as Ø585 x 880 does."""
    if not column.sides or not isinstance(cell, str) or cell.isdecimal():
        return None
    return parse_cylinder(cell, may_say_d=len(column.sides) == len(SIDES))


def size_columns(row: Row, columns: Columns) -> list[Column]:
    """Lists the columns of sizes that count on this row.

    For a cylinder these are the filled ones. A box's leave out the diameter, which is then that
    of what it holds.
    """
    sized = [column for column in columns.values() if column.sides]
    if any(cylinder_in(column, row.at(column.index)) for column in _of_box(sized)):
        return filled_columns(row, sized)
    if "diameter" not in columns:
        return sized
    if is_round(row, columns["diameter"], sized):
        return filled_columns(row, sized)
    return _of_box(sized) if _count(_of_box(sized)) >= len(SIDES) else sized


def is_round(row: Row, diameter: Column, sized: Sequence[Column]) -> bool:
    """Whether a row has a diameter and a further size, but not all of a box's."""
    return bool(filled_columns(row, [diameter])) and 0 < _count(
        filled_columns(row, _of_box(sized))
    ) < len(SIDES)


def _of_box(sized: Sequence[Column]) -> list[Column]:
    return [column for column in sized if column.sides != ("diameter",)]


def filled_columns(row: Row, columns: Sequence[Column]) -> list[Column]:
    """Leaves out the empty cells, and the 0 that stock systems write for no size."""
    cells = ((column, row.at(column.index)) for column in columns)
    return [column for column, cell in cells if not is_blank(cell) and text_of(cell).strip("0.,")]


def _count(columns: Sequence[Column]) -> int:
    return sum(len(column.sides) for column in columns)
