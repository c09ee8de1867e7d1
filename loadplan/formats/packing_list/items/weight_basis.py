"""Decides what a column of weights is for: one box, a line, several lines, a piece or a pallet."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from decimal import Decimal

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.number_parser import for_one_box
from loadplan.formats.packing_list.cells.sheet import Merge, text_of
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.formats.packing_list.items.total_checks import Totals, stated_weight
from loadplan.formats.packing_list.languages.label_parser import WEIGHTS
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.values.cargo import CargoTable
from loadplan.formats.packing_list.values.line import Line
from loadplan.model.units import WeightUnit, convert_weight

_DENSER_THAN_STEEL = 8  # Kilograms a litre.
_KILOGRAMS = {unit: float(convert_weight(Decimal(1), unit, WeightUnit.KG)) for unit in WeightUnit}
_OF_A_BOX = ("per", "carton", "pallet", "pieces", "item")


def weighs_lines(cargo: CargoTable, totals: Totals, *, is_like_lines: bool) -> bool:
    """Whether the column of weights is for whole lines, where a bare "G.W." may be either.

    `is_like_lines`: an item master's weights show that it is. Logs a warning for a guess, and a
    fault where the totals fit both readings.
    """
    column, lines, log = cargo.columns["weight"], cargo.lines, cargo.log
    words = column.words
    if column.is_named or words.has("total", "line", *_OF_A_BOX):
        return not column.is_named and words.has("total", "line")
    if all(line.boxes == 1 for line in lines):
        return False
    if for_one_box(text_of(lines[0].row.at(column.index))):
        return False
    as_boxes = totals.agree_with(column, [line.boxes * stated_weight(line) for line in lines])
    as_lines = totals.agree_with(column, [line.share * stated_weight(line) for line in lines])
    is_multiple = is_like_lines or any(
        _is_multiple_of(each, lines, totals) for each in cargo.unused
    )
    is_too_heavy = words.has("gross", "net") and _only_lines_can_weigh(lines)
    is_total = not as_boxes and (as_lines or is_multiple or is_too_heavy)
    if is_total and not is_multiple and not words.has("gross", "net"):
        # People also add up the weights of single boxes, for want of a better formula.
        log.header_fault(
            column.label,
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


def share_merged_weights(columns: Columns, lines: Sequence[Line], merges: Sequence[Merge]) -> None:
    """Sets the `share` of each line under a merged weight, in proportion to its boxes."""
    column = columns.get("total_weight") or columns.get("weight")
    numbers = [line.row.number for line in lines]
    for index, first, last in merges:
        if column and index == column.index:
            sharers = lines[bisect_left(numbers, first) : bisect_right(numbers, last)]
            boxes = sum(line.boxes for line in sharers)
            for line in sharers:
                line.share = Decimal(line.boxes) / boxes


def refuse_piece_or_pallet_weight(
    columns: Columns, unused: Sequence[Column], log: ReadingLog
) -> None:
    """Logs a fault if the weight is a piece's or a pallet's while cartons are measured."""
    weight = columns.get("weight")
    if not weight or weight.is_named or weight.words.has("total", "line", "carton"):
        return
    holds_several = "pieces_per_box" in columns or any(
        column.field in ("quantity", "pieces_per_box") for column in unused
    )
    if weight.words.has("pallet"):
        other = "pallet"
        is_of_other = any(each.words.has("carton") for each in columns.values() if each.sides)
    else:
        other = "piece"
        is_of_other = holds_several and weight.words.has("pieces", "item", "inner")
    if is_of_other:
        log.header_fault(
            weight.label,
            f"must weigh a box, got the weight of a {other}",
            Remedy("column", field="weight", purpose="to name the right column"),
            Remedy("column", "", "weight", "to read no weights"),
        )


def take_weights_for_lines(columns: Columns, lines: Sequence[Line]) -> None:
    """Turns the `weight` of the columns and of each line into a `total_weight`."""
    columns["total_weight"] = columns.pop("weight")
    for line in lines:
        if "weight" in line.weights:
            line.weights["total_weight"] = line.weights.pop("weight")


def warn_of_dense_boxes(lines: Sequence[Line], log: ReadingLog) -> None:
    """Warns of boxes denser than steel: the sign of a wrong unit, or of a line's weight."""
    for line in lines:
        boxes = 1 if "weight" in line.weights else line.boxes / line.share
        if _density(line) > _DENSER_THAN_STEEL * boxes:
            message = "denser than steel; check the units, and that the weight is one box's"
            log.warn("improbable_weight", message, row=line.row.number)


def _is_multiple_of(other: Column, lines: Sequence[Line], totals: Totals) -> bool:
    """Whether the weights are near the boxes times another column's weight of one box."""
    if not (other.words.has(*WEIGHTS) and other.words.has("per", "carton")):
        return False
    pairs = [(line, totals.number_in(other, line.row)) for line in lines if line.boxes > 1]
    return all(one and 1 <= stated_weight(line) / (one * line.boxes) < 2 for line, one in pairs)


def _only_lines_can_weigh(lines: Sequence[Line]) -> bool:
    """Whether the weights are impossible for single boxes, but possible for lines."""
    densities = [(_density(line), line.boxes) for line in lines]
    return any(density > _DENSER_THAN_STEEL for density, _ in densities) and all(
        density <= _DENSER_THAN_STEEL * boxes for density, boxes in densities
    )


def _density(line: Line) -> float:
    """Returns the kilograms a litre if one box had the whole of the stated weight."""
    stated = line.stated_weight
    return float(stated[0]) * _KILOGRAMS[stated[1]] / line.true_litres if stated else 0
