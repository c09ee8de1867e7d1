"""Whether a line is a box or a cylinder, once its cells are read."""

from decimal import Decimal

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.sheet import is_blank, text_of
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.values.line import Line
from loadplan.model.item import SIDES, Shape
from loadplan.model.units import LengthUnit, convert_length


def settle_shape(line: Line, columns: Columns, diameters: Column | None, log: ReadingLog) -> None:
    """Leaves a cylinder with its diameter and its height. `diameters` may be an unused column."""
    shape, row = line.planning.pop("shape", None), line.row.number
    if shape == Shape.CYLINDER and not line.is_cylinder and not line.lacking_sides:
        _find_diameter(line, columns, diameters, log)
    if not line.is_cylinder:
        return
    across = millimetres(line, "diameter")
    given = sorted(line.sizes.keys() - {"diameter"})
    along = [side for side in given if millimetres(line, side) != across] or given[:1]
    if shape == Shape.BOX:
        log.fault(f"row {row}", "must have a box's length, width and height, got a diameter")
    elif len(along) != 1:
        found = " and ".join(f"a {side or 'size'} of {line.sizes[side][0]}" for side in along)
        rule = "must have one size beside its diameter, or a box's length, width and height"
        log.fault(f"row {row}", f"{rule}, got {found or 'none'}")
    else:
        line.axis = along[0]
        line.sizes = {"diameter": line.sizes["diameter"], "height": line.sizes[line.axis]}


def millimetres(line: Line, side: str) -> Decimal:
    return convert_length(*line.sizes[side], LengthUnit.MM)


def _find_diameter(line: Line, columns: Columns, diameters: Column | None, log: ReadingLog) -> None:
    """Takes two equal sides for the diameter, unless the shape may be that of a box's contents."""
    sizes = [millimetres(line, side) for side in SIDES]
    side = next((side for side in SIDES if sizes.count(millimetres(line, side)) > 1), None)
    stated = line.row.at(diameters.index) if diameters else ""
    of_box = [each for each in columns.values() if {*each.sides} & {*SIDES}]
    agrees = is_blank(stated) or any(
        text_of(line.row.at(each.index)) == text_of(stated) for each in of_box if side in each.sides
    )
    column, row = columns["shape"], line.row.number
    is_packed = not column.is_named and any(each.words.has("carton", "pallet") for each in of_box)
    if side is None or is_packed or not agrees:
        message = f"taken as a box of round things, though {column.label} says cylinder"
        log.warn("size_basis_assumed", message, row=row)
        return
    line.sizes["diameter"] = line.sizes[side]
    if is_blank(stated) and not column.is_named:
        message = f"a cylinder by {column.label}, so its two equal sides are taken as its diameter"
        remedy = Remedy("column", "", "shape", "if the sizes are a box's")
        log.warn("size_basis_assumed", message, remedy, row=row)
