"""The steps from a table to a draft of a request, and the account of them."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from decimal import Decimal

from loadplan.formats.draft import Draft, Fields
from loadplan.formats.overrides import Overrides
from loadplan.formats.table.assumptions import warn_of_assumptions, warn_of_rules_in_notes
from loadplan.formats.table.choosing import Table
from loadplan.formats.table.columns import Column, Columns, describe_columns
from loadplan.formats.table.items import draft_of
from loadplan.formats.table.lines import Line, LineReader
from loadplan.formats.table.mapping import choose_columns
from loadplan.formats.table.remarks import Remarks
from loadplan.formats.table.rows import sort_rows
from loadplan.formats.table.sheet import Merge, Row, Sheet
from loadplan.formats.table.totals import Totals, warn_of_dense_boxes
from loadplan.formats.table.volumes import check_volumes
from loadplan.model.reading_report import SkippedRow, UsedColumn


def read_table(table: Table, overrides: Overrides) -> tuple[Draft, Fields]:
    """The draft, and its part of the report. Raises InvalidInputError with every fault."""
    remarks = Remarks(f"row {table.sheet.rows[table.header.rows.start].number}")
    described = describe_columns(table.header.names, table.body)
    columns = choose_columns(
        described, _with_failures(table.body, table.sheet), overrides.columns, remarks
    )
    remarks.raise_faults()
    used = {column.index for column in columns.values()}
    spare = [column for column in described if column.header and column.index not in used]

    body = sort_rows(table, columns, remarks)
    reader = LineReader(columns, spare, body, table.sheet.failures, overrides, remarks)
    lines = [line for row in body.lines if (line := reader.read(row))]
    if not lines and not remarks.faults:
        remarks.fault(remarks.header_place, "must have a line of cargo below it, got none")
    _refuse_weight_of_pieces(columns, spare, remarks)
    remarks.raise_faults()

    if _sums_the_rest(lines):
        body.totals.append(row := lines.pop().row)
        remarks.skipped[row.number] = "total"
    _share_merged_weights(columns, lines, table.sheet.merges)
    totals = Totals(lines, body.totals, reader.numbers)
    if "weight" in columns and totals.weighs_lines(columns["weight"], spare, remarks):
        _take_weights_for_lines(columns, lines)
    remarks.raise_faults()
    totals.check(columns, remarks)
    warn_of_dense_boxes(lines, remarks)
    check_volumes(lines, spare, remarks)
    warn_of_assumptions(table, columns, described, lines, remarks)
    warn_of_rules_in_notes(spare, body, lines, remarks)
    return draft_of(lines, remarks), _findings(table, columns, spare, reader, remarks)


def _with_failures(body: list[Row], sheet: Sheet) -> list[Row]:
    """A column of failed formulas must not pass for an empty one, and lose to a worse column."""
    rows = {row.number: row for row in body}
    for (number, index), text in sheet.failures.items():
        if (row := rows.get(number)) and index < len(row.cells):
            rows[number] = Row(number, [*row.cells[:index], text, *row.cells[index + 1 :]])
    return list(rows.values())


def _sums_the_rest(lines: Sequence[Line]) -> bool:
    """A sum that is dragged across a row adds up the sizes too, and so looks like a line."""
    *rest, last = lines
    if len(rest) < 2 or any(last.names.values()) or not any(rest[-1].names.values()):
        return False
    return all(
        size == sum(line.sizes[side][0] for line in rest) for side, (size, _) in last.sizes.items()
    )


def _share_merged_weights(columns: Columns, lines: Sequence[Line], merges: Sequence[Merge]) -> None:
    column = columns.get("total_weight") or columns.get("weight")
    numbers = [line.row.number for line in lines]
    for index, first, last in merges:
        if column and index == column.index:
            sharers = lines[bisect_left(numbers, first) : bisect_right(numbers, last)]
            boxes = sum(line.boxes for line in sharers)
            for line in sharers:
                line.share = Decimal(line.boxes) / boxes


def _refuse_weight_of_pieces(columns: Columns, spare: Sequence[Column], remarks: Remarks) -> None:
    weight = columns.get("weight")
    if not weight or weight.is_named or weight.words.has("total", "line", "carton", "pallet"):
        return
    holds_several = "pieces_per_box" in columns or any(
        column.role and column.role.field in ("quantity", "pieces_per_box") for column in spare
    )
    if holds_several and weight.words.has("pieces", "item", "inner"):
        remarks.fault(
            f"{remarks.header_place}, column {weight.label}",
            "must weigh a box, got the weight of a piece; name the right column with "
            "--column weight=HEADER, or go without by --column weight=",
        )


def _take_weights_for_lines(columns: Columns, lines: Sequence[Line]) -> None:
    columns["total_weight"] = columns.pop("weight")
    for line in lines:
        if "weight" in line.weights:
            line.weights["total_weight"] = line.weights.pop("weight")


def _field(name: str, column: Column) -> str:
    if column.numbers_boxes:
        return "box_numbers"
    return column.sides[0] if len(column.sides) == 1 else name


def _findings(
    table: Table, columns: Columns, spare: Sequence[Column], reader: LineReader, remarks: Remarks
) -> Fields:
    units: dict[int, Iterable[str]] = {**reader.lengths.used, **reader.weights.used}
    sources = {"length_unit": reader.lengths.column, "weight_unit": reader.weights.column}
    used = columns | {name: column for name, column in sources.items() if column}
    return {
        "format": table.sheet.format,
        "sheet": table.sheet.name,
        "columns": [
            UsedColumn(
                field=_field(name, column),
                header=column.header,
                unit=", ".join(sorted(units.get(column.index, ()))) or None,
            )
            for name, column in sorted(used.items(), key=lambda entry: entry[1].index)
        ],
        "ignored_columns": [column.header for column in spare if column not in sources.values()],
        "skipped_rows": [
            SkippedRow(row=row, reason=reason) for row, reason in sorted(remarks.skipped.items())
        ],
        "warnings": remarks.warnings,
    }
