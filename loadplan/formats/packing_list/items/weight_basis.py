"""Weights that are not one box's: a line's, several lines', a piece's or a pallet's."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from decimal import Decimal

from loadplan.errors import Remedy
from loadplan.formats.packing_list.cells.sheet import Merge
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.values.line_reader import Line


def share_merged_weights(columns: Columns, lines: Sequence[Line], merges: Sequence[Merge]) -> None:
    """Set the `share` of each line under a merged weight, in proportion to its boxes."""
    column = columns.get("total_weight") or columns.get("weight")
    numbers = [line.row.number for line in lines]
    for index, first, last in merges:
        if column and index == column.index:
            sharers = lines[bisect_left(numbers, first) : bisect_right(numbers, last)]
            boxes = sum(line.boxes for line in sharers)
            for line in sharers:
                line.share = Decimal(line.boxes) / boxes


def refuse_weight_of_others(columns: Columns, unused: Sequence[Column], log: ReadingLog) -> None:
    """Log a fault if the weight is a piece's or a pallet's while cartons are measured."""
    weight = columns.get("weight")
    if not weight or weight.is_named or weight.words.has("total", "line", "carton"):
        return
    holds_several = "pieces_per_box" in columns or any(
        column.role and column.role.field in ("quantity", "pieces_per_box") for column in unused
    )
    if weight.words.has("pallet"):
        other = "pallet"
        is_of_other = any(each.words.has("carton") for each in columns.values() if each.sides)
    else:
        other = "piece"
        is_of_other = holds_several and weight.words.has("pieces", "item", "inner")
    if is_of_other:
        log.fault(
            f"{log.header_place}, column {weight.label}",
            f"must weigh a box, got the weight of a {other}",
            Remedy("column", field="weight", purpose="to name the right column"),
            Remedy("column", "", "weight", "to read no weights"),
        )


def take_weights_for_lines(columns: Columns, lines: Sequence[Line]) -> None:
    """Turn the `weight` of the columns and of each line into a `total_weight`."""
    columns["total_weight"] = columns.pop("weight")
    for line in lines:
        if "weight" in line.weights:
            line.weights["total_weight"] = line.weights.pop("weight")
