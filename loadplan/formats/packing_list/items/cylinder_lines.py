"""Whether a list's cylinders stand or lie, and warnings of what is assumed about them."""

from collections.abc import Sequence

from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.languages.cylinders import is_slender
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.values.line import Line
from loadplan.formats.packing_list.values.shapes import millimetres


def settle_rotations(lines: Sequence[Line], log: ReadingLog) -> None:
    """Gives each cylinder one of its three rotations, and a lying box the sides that point up."""
    for line in lines:
        if line.is_cylinder:
            line.rules["rotation"] = _rotation(line, log)
        elif line.rules.get("rotation") == "lying":
            line.rules["rotation"] = ("length", "width")


def _rotation(line: Line, log: ReadingLog) -> str:
    stated, row = line.rules.get("rotation"), line.row.number
    if isinstance(stated, tuple):  # The sides that may point up.
        axis = line.axis or "height"
        return "lying" if axis not in stated else "upright" if len(stated) == 1 else "any"
    if stated in ("upright", "lying"):
        return str(stated)
    if stated is None and line.speaks_of_tipping:
        return "any"
    sizes = millimetres(line, "diameter"), millimetres(line, "height")
    if line.axis in ("length", "") and is_slender(*sizes):
        is_held = stated == "fixed" or line.planning.get("forklift")
        taken = "is taken to lie" if is_held else "may lie or stand"
        message = f"a cylinder far longer than wide, so it {taken}; a rotation settles this"
        log.warn("rule_assumed", message, row=row)
        return "lying" if is_held else "any"
    if line.axis not in ("height", ""):
        message = f"a cylinder, taken to stand with its {line.axis} as its height"
        log.warn("rule_assumed", f"{message}; the rotation lying lays it down", row=row)
    return "upright"


def check_discs(lines: Sequence[Line], unused: Sequence[Column], log: ReadingLog) -> None:
    """Questions a very flat cylinder, since pipes are sold by diameter and wall: Ø60.3 x 3.2."""
    lengths = [column for column in unused if column.field == "length"]
    for line in (line for line in lines if line.is_cylinder and not line.axis):
        if not is_slender(millimetres(line, "height"), millimetres(line, "diameter")):
            continue
        row = line.row
        if length := next((each for each in lengths if each.sample([row])), None):
            found = f"got what may be a wall's thickness beside {length.label}"
            edit = "give the diameter a column of its own"
            log.fault(f"row {row.number}", f"must have a diameter x a height, {found}; {edit}")
        else:
            message = "the size beside the diameter is taken as its height, and not as its wall"
            log.warn("size_basis_assumed", message, row=row.number)
