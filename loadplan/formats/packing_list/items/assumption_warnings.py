"""Warnings of what a table was taken to mean, where it does not say so itself."""

from collections.abc import Sequence

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.sheet import text_of
from loadplan.formats.packing_list.columns.code_column import ROUNDED, is_rounded
from loadplan.formats.packing_list.columns.column import MOST_OFFERED, Column, Columns, names_money
from loadplan.formats.packing_list.columns.field_mapping import may_weigh_a_piece
from loadplan.formats.packing_list.columns.loose_column import denies_loose, mentions_loose
from loadplan.formats.packing_list.columns.quantity_column import has_pieces_in_boxes
from loadplan.formats.packing_list.columns.size_columns import filled_columns
from loadplan.formats.packing_list.reading_log import ReadingLog, some_of
from loadplan.formats.packing_list.table.detection import Purpose
from loadplan.formats.packing_list.table.header_roles import COUNTS_BOXES, SIZE_FIELDS, Role
from loadplan.formats.packing_list.values.cargo import CargoTable
from loadplan.formats.packing_list.values.column_numbers import gross_and_net
from loadplan.formats.packing_list.values.line import Line
from loadplan.model.document import quote


def warn_of_assumptions(cargo: CargoTable) -> None:
    """Warns of ignored sheets, hidden cells, rounded codes, and guesses about sizes and weights."""
    table, log = cargo.table, cargo.log
    if table.other_sheets:
        names = ", ".join(map(quote, table.other_sheets))
        name = table.other_sheets[0] if len(table.other_sheets) == 1 else None
        remedy = Remedy("sheet", name, purpose="to read another sheet")
        if table.may_be_master:
            remedy = Remedy("master_sheet", table.sheet.name, purpose="if they are an order")
        log.warn("sheet_ignored", f"The lines in {names} are not read", remedy)
    for line in cargo.lines:
        if line.row.number in table.sheet.hidden_rows and table.purpose is not Purpose.MASTER:
            message = "hidden, but read as cargo; delete what is not cargo"
            log.warn("row_hidden", message, row=line.row.number)
        if is_rounded(line.label):
            log.warn("id_rounded", f"the id is {ROUNDED}", row=line.row.number)
    _warn_of_hidden_columns(cargo)
    _warn_of_round_contents(cargo)
    if table.purpose is Purpose.LIST:
        _warn_of_counts(cargo.columns, cargo.described, cargo.lines, log)
    if (size := cargo.size_column) and not size.is_named:
        _warn_of_sizes(size, cargo.described, cargo.lines, log)
    if weight := cargo.weight_column:
        _warn_of_weights(weight, cargo.described, cargo.lines, log)
    for column in () if weight else cargo.described:
        is_known = not (column.role or column.is_unknown or names_money(column.header))
        if column.words.weight_unit and is_known and not column.words.has("other"):
            message = f"No weights are read, though {column.label} may hold them"
            log.warn("weight_missing", message, column.read_as("weight", "if it does"))


def warn_of_part_boxes(lines: Sequence[Line], log: ReadingLog) -> None:
    """Names the lines whose pieces do not fill their last box."""
    sums = [
        f"{quote(line.label or line.row.number)} ({pieces:,} at {per_box:,} a box: {line.boxes:,})"
        for line in lines
        if (pieces := line.counts.get("quantity", 1))
        % (per_box := line.counts.get("pieces_per_box", 1))
    ]
    if sums:
        log.warn("quantity_rounded", f"A part box is rounded up to a whole one for {some_of(sums)}")


def warn_of_palletising(cargo: CargoTable) -> None:
    """Warns of a column that may be meant to keep cargo off the job's pallets."""
    for column in cargo.unused:
        if "loose" not in cargo.columns and mentions_loose(column.header):
            remedies = [column.read_as("loose", "if yes means loose")]
            if denies_loose(column.header):
                remedies = [column.read_as_opposite("loose", "if no means loose")]
            message = f"Column {column.label} is not applied, so every box goes onto a pallet"
            cargo.log.warn("rule_ignored", message, *remedies)


def _warn_of_round_contents(cargo: CargoTable) -> None:
    """Warns of a diameter beside all three sizes of a box. The join warns of an order's."""
    for column in () if cargo.table.purpose is Purpose.ORDER else cargo.described:
        if column.field != "diameter" or ("shape" in cargo.columns and column not in cargo.unused):
            continue
        message = f"a box by its length, width and height, so {column.label} is not read"
        for line in cargo.lines:
            if not line.is_cylinder and filled_columns(line.row, [column]):
                cargo.log.warn("column_ignored", message, row=line.row.number)


def _warn_of_hidden_columns(cargo: CargoTable) -> None:
    hidden = cargo.table.sheet.hidden_columns
    for field, column in cargo.columns.items():
        if column.index in hidden and not column.is_named:
            remedies = [
                other.read_as(field, "to read the visible one")
                for other in cargo.unused
                if other.field == field and other.index not in hidden
            ]
            message = f"Column {column.label} is hidden, but read as the {field.replace('_', ' ')}"
            cargo.log.warn("column_hidden", message, *remedies[:MOST_OFFERED])


def _warn_of_counts(
    columns: Columns, described: Sequence[Column], lines: Sequence[Line], log: ReadingLog
) -> None:
    count, per_box = columns.get("quantity"), columns.get("pieces_per_box")
    if count is None:
        remedy = Remedy("column", field="quantity", purpose="if a column counts them")
        log.warn("quantity_assumed", "Each line is taken as one box", remedy)
    elif count.numbers_boxes:
        log.warn("quantity_derived", f"Boxes are counted by their numbers under {count.label}")
    elif per_box and any(line.counts["pieces_per_box"] > 1 for line in lines):
        message = f"Boxes are the quantity divided by {per_box.label}, rounded up"
        log.warn("quantity_derived", message)
    elif not per_box and not count.is_named and _may_count_contents(count, columns, described):
        message = f"Column {count.label} is taken to count boxes, and not what is in them"
        remedy = Remedy("column", field="quantity", purpose="if another column counts them")
        log.warn("quantity_assumed", message, remedy)


def _may_count_contents(count: Column, columns: Columns, described: Sequence[Column]) -> bool:
    """Whether the quantity may count what is in the boxes."""
    if count.rank >= COUNTS_BOXES:  # Beside "Order Qty", a "Case Qty" is often that of one case.
        is_told = any(column.role == Role("pieces_per_box") for column in described)
        is_either = count.words.meanings == ("carton", "quantity")
        return is_either and not is_told and has_pieces_in_boxes(described)
    if count.words.has("pieces"):
        return any(column.words.has("carton", "pallet") for column in columns.values())
    # A bare "Box" that is not the id numbers the boxes.
    return any(
        column.role == Role("id", (0,)) and column not in columns.values() for column in described
    )


def _warn_of_sizes(
    size: Column, described: Sequence[Column], lines: Sequence[Line], log: ReadingLog
) -> None:
    boxes = (line for line in lines if not line.is_cylinder)
    if not size.words.sides and any("rotation" in line.rules for line in boxes):
        message = f"The sizes under {size.label} are taken as length, width and height"
        log.warn("order_assumed", message)
    if size.rank < (0,) and has_pieces_in_boxes(described):
        message = f"Column {size.label} is taken to measure a box, and not what is in it"
        log.warn("size_basis_assumed", message)
    measures = (each for each in described if each.field in SIZE_FIELDS)
    pallets = next((column for column in measures if column.words.has("pallet")), None)
    if pallets and not size.words.has("pallet"):
        message = f"The boxes are planned, and not the pallets under {pallets.label}"
        log.warn("size_basis_assumed", message)


def _warn_of_weights(
    weight: Column, described: Sequence[Column], lines: Sequence[Line], log: ReadingLog
) -> None:
    is_paired = any("/" in text_of(line.row.at(weight.index)) for line in lines[:1])
    kinds = gross_and_net(weight)
    if weight.words.has("net") and not (kinds and (is_paired or kinds[0] == "gross")):
        log.warn("net_weight", f"Column {weight.label} leaves out the packaging's weight")
    if not weight.is_named and may_weigh_a_piece(weight, described):
        message = f"Column {weight.label} is taken as the weight of each box, and not of a piece"
        log.warn("weight_basis_assumed", message)
