"""Finding the lines that are loaded pallets: a forklift sets them down, and on no other pallet."""

from math import prod

from loadplan.formats.packing_list.cells.sheet import text_of
from loadplan.formats.packing_list.columns.column import Columns
from loadplan.formats.packing_list.columns.packaging import (
    heads_package_types,
    names_cartons,
    says_pallets,
)
from loadplan.formats.packing_list.languages.label_parser import CARTONS, PALLETS
from loadplan.formats.packing_list.values.cargo import CargoTable
from loadplan.formats.packing_list.values.line import Line
from loadplan.model.units import LengthUnit, convert_length

# In square metres: just under a quarter pallet, which is also a common carton, and a half pallet.
_LEAST_BASE, _LEAST_BASE_IN_DOUBT = 0.2, 0.4


def mark_pallets(cargo: CargoTable, columns: Columns) -> None:
    """Marks each such line, and reports it. `columns` include an item master's."""
    sizes = [column for column in columns.values() if column.sides]
    count, log = cargo.columns.get("quantity"), cargo.log
    if any(column.words.has("carton") for column in sizes):
        return
    is_measured = bool(sizes) and all(column.words.has(*PALLETS) for column in sizes)
    is_counted = count is not None and count.words.has(*PALLETS) and not count.words.has(*CARTONS)
    if count and names_cartons(count.header) and not is_measured:
        return
    rivals = [each for each in cargo.unused if each.field == "quantity" and is_counted]
    types = list(filter(heads_package_types, cargo.unused))
    for line in cargo.lines:
        row = line.row
        in_pallets = is_counted or any(map(says_pallets, cargo.reader.count_units(row)))
        is_packed = any(says_pallets(text_of(row.at(column.index))) for column in types)
        if not (is_measured or in_pallets or is_packed):
            continue
        # The sizes may be those of the cartons that a pallet carries.
        least = (
            _LEAST_BASE if in_pallets and not (rivals or line.is_cylinder) else _LEAST_BASE_IN_DOUBT
        )
        if is_measured or _base(line) >= least:
            _mark(line, cargo)
        elif count and in_pallets:
            message = f"{count.label} counts pallets, but the sizes look like a carton's"
            remedies = (each.read_as("quantity", "if it counts the cartons") for each in rivals)
            log.warn("size_basis_assumed", message, *remedies, row=row.number)


def _mark(line: Line, cargo: CargoTable) -> None:
    line.rules["loose"] = True
    if "forklift" not in line.planning:
        line.planning["forklift"] = True
        message = (
            "taken as loaded pallets: set down by forklift, upright unless the list says "
            "otherwise, and put on no other pallet"
        )
        cargo.log.warn("pallets_assumed", message, row=line.row.number)


def _base(line: Line) -> float:
    """Returns the square metres that it stands on."""
    sides = [size for side, size in line.sizes.items() if side != "height"] * (1 + line.is_cylinder)
    return prod(float(convert_length(*size, LengthUnit.M)) for size in sides)
