"""Lines that read without a fault, but cannot mean what they seem to."""

from collections.abc import Sequence

from loadplan.formats.packing_list.columns.column import Columns
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.table.detection import Table
from loadplan.formats.packing_list.values.line import Line
from loadplan.model.document import quote


def refuse_part_boxes(columns: Columns, lines: Sequence[Line], log: ReadingLog) -> None:
    """Refuses a plain quantity that is mostly less than the pieces in one box.

    A "Qty" of 10 beside 24 to a carton more likely counts cartons than pieces.
    """
    count, per_box = columns.get("quantity"), columns.get("pieces_per_box")
    if not count or not per_box or per_box.is_named or count.words.has("pieces"):
        return
    if are_mostly_part_boxes([line for line in lines if line.counts.get("pieces_per_box", 1) > 1]):
        log.header_fault(
            count.label,
            f"may count boxes or pieces, since it is mostly less than {per_box.label}",
            count.read_as("quantity", "if it counts boxes"),
            per_box.read_as("pieces_per_box", "if it counts pieces"),
        )


def are_mostly_part_boxes(divided: Sequence[Line]) -> bool:
    """Whether most of these lines have fewer pieces than one of their boxes holds."""
    part_boxes = sum(line.counts["quantity"] < line.counts["pieces_per_box"] for line in divided)
    return 2 * part_boxes > len(divided)


def refuse_split_lists(
    table: Table, columns: Columns, lines: Sequence[Line], log: ReadingLog
) -> None:
    """Refuses `tea; coffee` without quotes in a file of semicolons, which would lose the coffee."""
    separator, width = table.sheet.separator, len(table.header.names)
    for line in lines if separator else ():
        if "apart_from" in line.planning and any(line.row.cells[width:]):
            rule = f"must be in quotes if it holds {quote(separator)}"
            place = columns["apart_from"].place(line.row.number)
            log.fault(place, f"{rule}, got more cells than the header's {width}")


def last_line_is_a_sum(lines: Sequence[Line]) -> bool:
    """Whether the last line is an unnamed total row that adds up the sizes too."""
    *rest, last = lines
    if len(rest) < 2 or any(last.names.values()) or not any(rest[-1].names.values()):
        return False
    return bool(last.sizes) and all(
        size == sum(line.sizes[side][0] for line in rest if side in line.sizes)
        for side, (size, _) in last.sizes.items()
    )
