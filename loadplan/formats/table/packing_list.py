"""The steps from a table to a draft of a request, and the account of them."""

from collections.abc import Iterable, Sequence

from loadplan.formats.draft import Draft, Fields
from loadplan.formats.overrides import Overrides
from loadplan.formats.table.appendix import find_appendix
from loadplan.formats.table.assumptions import warn_of_assumptions, warn_of_rules_in_notes
from loadplan.formats.table.choosing import Table
from loadplan.formats.table.columns import Column, Columns, describe_columns
from loadplan.formats.table.items import draft_of
from loadplan.formats.table.lines import Line, LineReader
from loadplan.formats.table.mapping import choose_columns
from loadplan.formats.table.remarks import Remarks
from loadplan.formats.table.rows import body_of, sort_rows
from loadplan.formats.table.sheet import Row, Sheet
from loadplan.formats.table.totals import Totals, warn_of_dense_boxes
from loadplan.formats.table.volumes import check_volumes
from loadplan.formats.table.weights import (
    refuse_weight_of_others,
    share_merged_weights,
    take_weights_for_lines,
)
from loadplan.model.reading_report import SkippedRow, UsedColumn


def read_table(table: Table, overrides: Overrides) -> tuple[Draft, Fields]:
    """The draft, and its part of the report. Raises InvalidInputError with every fault."""
    described, columns, remarks = _columns(table, overrides)
    rows = sort_rows(table, columns)
    if appendix := find_appendix(rows, columns):
        cargo = table.without(appendix)
        before, rows = columns, [entry for entry in rows if entry.row.number not in appendix]
        described, columns, remarks = _columns(cargo, overrides)  # Its cells were evidence too.
        if columns != before:
            rows = sort_rows(cargo, columns)
    remarks.raise_faults()
    used = {column.index for column in columns.values()}
    used.update(*(column.run or () for column in columns.values() if column.numbers_boxes))
    spare = [column for column in described if column.header and column.index not in used]

    body = body_of(table, rows, columns, remarks)
    for number in sorted(appendix):
        remarks.skipped[number] = "below the total"
        remarks.warn("row_skipped", "below the total, so not read; move any cargo above it", number)
    reader = LineReader(columns, spare, body, table.sheet.failures, overrides, remarks)
    lines = [line for row in body.lines if (line := reader.read(row))]
    if not lines and not remarks.faults:
        remarks.fault(remarks.header_place, "must have a line of cargo below it, got none")
    refuse_weight_of_others(columns, spare, remarks)
    remarks.raise_faults()

    _refuse_part_boxes(columns, lines, remarks)
    if _sums_the_rest(lines):
        body.totals.append(row := lines.pop().row)
        remarks.skipped[row.number] = "total"
    share_merged_weights(columns, lines, table.sheet.merges)
    totals = Totals(lines, body.totals, reader.numbers)
    if "weight" in columns and totals.weighs_lines(columns["weight"], spare, remarks):
        take_weights_for_lines(columns, lines)
    remarks.raise_faults()
    totals.check(columns, remarks)
    warn_of_dense_boxes(lines, remarks)
    check_volumes(lines, spare, remarks)
    warn_of_assumptions(table, columns, described, lines, remarks)
    warn_of_rules_in_notes(spare, body, lines, remarks)
    return draft_of(lines, remarks), _findings(table, columns, spare, reader, remarks)


def _columns(table: Table, overrides: Overrides) -> tuple[list[Column], Columns, Remarks]:
    """All of them, those that are used, and the faults of that choice."""
    remarks = Remarks(f"row {table.head[0].number}")
    described = describe_columns(table.header.names, table.body)
    body = _with_failures(table.body, table.sheet)
    return described, choose_columns(described, body, overrides.columns, remarks), remarks


def _with_failures(body: list[Row], sheet: Sheet) -> list[Row]:
    """A column of failed formulas must not pass for an empty one, and lose to a worse column."""
    rows = {row.number: row for row in body}
    for (number, index), text in sheet.failures.items():
        if (row := rows.get(number)) and index < len(row.cells):
            rows[number] = Row(number, [*row.cells[:index], text, *row.cells[index + 1 :]])
    return list(rows.values())


def _refuse_part_boxes(columns: Columns, lines: Sequence[Line], remarks: Remarks) -> None:
    """A "Qty" of 10 beside 24 to a carton more likely counts cartons than pieces."""
    count, per_box = columns.get("quantity"), columns.get("pieces_per_box")
    if not count or not per_box or per_box.is_named or count.words.has("pieces"):
        return
    divided = [line.counts for line in lines if line.counts["pieces_per_box"] > 1]
    if 2 * sum(each["quantity"] < each["pieces_per_box"] for each in divided) > len(divided):
        remarks.fault(
            f"{remarks.header_place}, column {count.label}",
            f"may count boxes or pieces, since it is mostly less than {per_box.label}; settle it "
            "with --column quantity=HEADER for boxes, or --column pieces_per_box=HEADER for pieces",
        )


def _sums_the_rest(lines: Sequence[Line]) -> bool:
    """A sum that is dragged across a row adds up the sizes too, and so looks like a line."""
    *rest, last = lines
    if len(rest) < 2 or any(last.names.values()) or not any(rest[-1].names.values()):
        return False
    return all(
        size == sum(line.sizes[side][0] for line in rest) for side, (size, _) in last.sizes.items()
    )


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
