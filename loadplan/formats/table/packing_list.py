"""The steps from a table to a draft of a request, and the account of them."""

from collections.abc import Iterable, Sequence

from loadplan.formats.draft import Draft, Fields
from loadplan.formats.overrides import Overrides
from loadplan.formats.table.choosing import Table
from loadplan.formats.table.columns import Column, Columns, describe_columns
from loadplan.formats.table.items import draft_of
from loadplan.formats.table.lines import Line, LineReader
from loadplan.formats.table.mapping import choose_columns
from loadplan.formats.table.remarks import Remarks
from loadplan.formats.table.roles import role_of
from loadplan.formats.table.rows import sort_rows
from loadplan.formats.table.sheet import Row
from loadplan.formats.table.totals import Totals, warn_of_dense_boxes
from loadplan.formats.table.wording import wording_of
from loadplan.model.document import quote
from loadplan.model.reading_report import SkippedRow, UsedColumn

_RULES_IN_NOTES = ("unstackable", "upright")


def read_table(table: Table, overrides: Overrides) -> tuple[Draft, Fields]:
    """The draft, and its part of the report. Raises InvalidInputError with every fault."""
    remarks = Remarks(f"row {table.sheet.rows[table.header.rows.start].number}")
    described = describe_columns(table.header.names, table.body)
    columns = choose_columns(described, table.body, overrides.columns, remarks)
    remarks.raise_faults()
    used = {column.index for column in columns.values()}
    spare = [column for column in described if column.header and column.index not in used]

    body = sort_rows(table, columns, remarks)
    reader = LineReader(columns, spare, body, overrides, remarks)
    lines = [line for row in body.lines if (line := reader.read(row))]
    if not lines and not remarks.faults:
        remarks.fault(remarks.header_place, "must have a line of cargo below it, got none")
    _refuse_weight_of_pieces(columns, spare, remarks)
    remarks.raise_faults()

    totals = Totals(lines, body.totals, reader.numbers)
    if "weight" in columns and totals.weighs_lines(columns["weight"], spare, remarks):
        _take_weights_for_lines(columns, lines)
    remarks.raise_faults()
    totals.check(columns, remarks)
    warn_of_dense_boxes(lines, remarks)
    _warn_of_assumptions(table, columns, lines, remarks)
    _warn_of_rules_in_notes(spare, body.lines, remarks)
    return draft_of(lines, remarks), _findings(table, columns, spare, reader, remarks)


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


def _warn_of_assumptions(
    table: Table, columns: Columns, lines: Sequence[Line], remarks: Remarks
) -> None:
    if table.rivals:
        names = ", ".join(map(quote, table.rivals))
        remarks.warn("sheet_ignored", f"Sizes in {names} are not read; choose with --sheet")
    if "quantity" not in columns:
        message = "Each line is taken as one box; if a column counts them, pass"
        remarks.warn("quantity_assumed", f"{message} --column quantity=HEADER")
    if per_box := columns.get("pieces_per_box"):
        message = f"Boxes are the quantity divided by {per_box.label}, rounded up"
        remarks.warn("quantity_derived", message)
    if (weight := columns.get("weight") or columns.get("total_weight")) and weight.words.has("net"):
        remarks.warn("net_weight", f"Column {weight.label} leaves out the packaging's weight")
    unordered = [column for column in columns.values() if column.sides and not column.words.sides]
    if unordered and not unordered[0].is_named and any("rotation" in line.rules for line in lines):
        message = f"The sizes under {unordered[0].label} are taken as length, width and height"
        remarks.warn("order_assumed", message)


def _warn_of_rules_in_notes(spare: Sequence[Column], rows: Sequence[Row], remarks: Remarks) -> None:
    """A remark such as "do not stack" must not be dropped in silence."""
    for column in spare:
        if column.words.has("stackable", "tiltable", "load_on_top"):
            remarks.warn("rule_ignored", f"Column {column.label} is not applied")
        elif column.words.has("remark"):
            for row in rows:
                role = role_of(wording_of(str(row.at(column.index))))
                if role and role.field in _RULES_IN_NOTES:
                    message = f"the rule under {column.label} is not applied; give it a column"
                    remarks.warn("rule_ignored", message, row.number)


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
                field=column.sides[0] if len(column.sides) == 1 else name,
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
