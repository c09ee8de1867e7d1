"""Whether an order counts pieces or cartons, and how many pieces its cartons hold."""

from itertools import product

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.sheet import is_blank, looks_numeric, text_of
from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.item_master.joining import Matches
from loadplan.formats.packing_list.item_master.messages import LibrarySheet, name_of
from loadplan.formats.packing_list.items.line_checks import are_mostly_part_boxes
from loadplan.formats.packing_list.languages.label_parser import PALLETS, parse_label
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.table.header_roles import COUNTS_BOXES, Role, names_stock
from loadplan.formats.packing_list.values.cargo import CargoTable
from loadplan.formats.packing_list.values.line import Line
from loadplan.formats.packing_list.values.line_reader import means_cartons
from loadplan.model.document import quote

_NO_DIVISION = Remedy("master_column", "", "pieces_per_box", "if it counts boxes")


def count_boxes(matches: Matches, order: CargoTable, master: CargoTable) -> None:
    """Gives each line that counts pieces its article's pieces per box, unless it has its own."""
    count, per_box = order.columns.get("quantity"), master.columns.get("pieces_per_box")
    if count is None or count.numbers_boxes:
        return
    _refuse_other_packaging(count, order, master)
    _check_count_units(count, matches, order, master)
    _refuse_pieces_of_several_boxes(matches, master)
    if count.rank >= COUNTS_BOXES:
        return
    says_pieces = count.words.has("pieces") or (per_box is not None and per_box.is_named)
    if count.is_named and not says_pieces and "pieces_per_box" not in order.columns:
        if per_box:
            message = f"Column {count.label} is taken to count boxes"
            order.log.warn("quantity_assumed", message, _division_by(per_box))
        return
    of_pieces = [each for each in matches if not order.reader.counts_cartons(each[0].row)]
    lacking = [each for each in of_pieces if "pieces_per_box" not in each[0].counts]
    if per_box:
        _divide(lacking, per_box, order, master)
    elif lacking:
        _warn_of_no_division(count, order, master)
    if divided := [line for line, _ in of_pieces if line.counts.get("pieces_per_box", 1) > 1]:
        says_pieces = says_pieces or all(_is_in_pieces(line, order) for line in divided)
        _tell_of_division(count, divided, None if says_pieces else per_box, order.log)


def _tell_of_division(
    count: Column, divided: list[Line], divisor: Column | None, log: ReadingLog
) -> None:
    """Reports that a count is divided. `divisor` is None if the order says it counts pieces."""
    if divisor and are_mostly_part_boxes(divided):
        log.header_fault(
            count.label,
            f"may count boxes or pieces, since it is mostly less than the master's {divisor.label}",
            _NO_DIVISION,
            _division_by(divisor),
        )
    message = f"Column {count.label} is taken to count pieces, and divided by the pieces in a box"
    log.warn("quantity_derived", message, *([_NO_DIVISION] if divisor else []))


def _division_by(per_box: Column) -> Remedy:
    return Remedy("master_column", per_box.name, "pieces_per_box", "if it counts pieces")


def _divide(matches: Matches, per_box: Column, order: CargoTable, master: CargoTable) -> None:
    for line, article in matches:
        if "pieces_per_box" in article.counts:
            line.counts["pieces_per_box"] = article.counts["pieces_per_box"]
        elif isinstance(master.table.sheet, LibrarySheet):
            rule = f"counts pieces, so {quote(line.label)} needs pieces_per_box in the library"
            order.log.fault(order.columns["quantity"].place(line.row.number), f"{rule}, got none")
        elif is_blank(article.row.at(per_box.index)):
            rule = f"is required, since the order counts pieces of {quote(line.label)}"
            master.log.fault(per_box.place(article.row.number), f"{rule}, got an empty cell")


def _warn_of_no_division(count: Column, order: CargoTable, master: CargoTable) -> None:
    rows = [line.row for line in master.lines]
    rivals = [
        column
        for column in master.unused
        if column.is_unknown or column.field == "quantity"
        if not names_stock(column.header)
        if (cells := column.sample(rows)) and all(map(looks_numeric, cells))
    ]
    if rivals or count.words.has("pieces"):
        message = f"Column {count.label} is taken to count boxes, and not what is in them"
        if rivals:
            labels = " or ".join(column.label for column in rivals)
            message += f", though the master's {labels} may give the pieces in a box"
        name = rivals[0].name if len(rivals) == 1 else None
        order.log.warn("quantity_assumed", message, Remedy("master_column", name, "pieces_per_box"))


def _refuse_other_packaging(count: Column, order: CargoTable, master: CargoTable) -> None:
    """Refuses a count of pallets where the master measures cartons, and the reverse."""
    is_of_boxes = count.rank >= COUNTS_BOXES and not count.is_named
    if is_of_boxes and count.words.has(*PALLETS) != _measures_pallets(master):
        rule = f"counts other things than the {name_of(master.table.sheet)} measures"
        remedy = Remedy("column", field="quantity", purpose="to name the count of boxes")
        order.log.header_fault(count.label, rule, remedy)


def _check_count_units(
    count: Column, matches: Matches, order: CargoTable, master: CargoTable
) -> None:
    """Refuses a line in pallets or kilograms, and warns of one in an unknown unit."""
    for line, _ in matches:
        for unit in order.reader.count_units(line.row):
            words, row = parse_label(unit), line.row.number
            if (words.has(*PALLETS) and not _measures_pallets(master)) or words.weight_unit:
                order.log.fault(count.place(row), f"must count pieces or boxes, got {quote(unit)}")
            elif not (words.is_understood or means_cartons(unit)) or words.length_unit:
                message = f"the unit {quote(unit)} is not known, so taken as a piece"
                order.log.warn("quantity_assumed", message, row=row)


def _refuse_pieces_of_several_boxes(matches: Matches, master: CargoTable) -> None:
    columns = [each for each in master.unused if each.role == Role("boxes_per_piece")]
    for (_, article), column in product(matches, columns):
        if text_of(cell := article.row.at(column.index)) not in ("", "0", "1"):
            rule = f"must be 1, since one box is planned for each piece, got {quote(cell)}"
            master.log.fault(column.place(article.row.number), f"{rule}; give each box a code")


def _measures_pallets(master: CargoTable) -> bool:
    return master.size_column is not None and master.size_column.words.has("pallet")


def _is_in_pieces(line: Line, order: CargoTable) -> bool:
    return any(
        parse_label(unit).has("pieces", "per") for unit in order.reader.count_units(line.row)
    )
