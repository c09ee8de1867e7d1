"""Runs the stages from `columns` to `values` on a table."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.cells.sheet import Row, Sheet
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.formats.packing_list.columns.column_roles import describe_columns
from loadplan.formats.packing_list.columns.field_mapping import choose_columns
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.rows.body import Body, body_of, classify_rows, unmerged
from loadplan.formats.packing_list.rows.footer import find_footer
from loadplan.formats.packing_list.table.detection import Purpose, Table
from loadplan.formats.packing_list.table.header_roles import Role
from loadplan.formats.packing_list.values.line import Line
from loadplan.formats.packing_list.values.line_reader import LineReader
from loadplan.formats.packing_list.values.planner_columns import PlannerColumns

Roles = Mapping[int, Role | None]
"""By a column's index: the role that it has, whatever its header says."""


@dataclass
class CargoTable:
    """A table's lines, with all that was found out on the way to them."""

    table: Table
    described: list[Column]
    """Every column."""
    columns: Columns
    unused: list[Column]
    body: Body
    reader: LineReader
    lines: list[Line]
    log: ReadingLog

    @property
    def weight_column(self) -> Column | None:
        return self.columns.get("weight") or self.columns.get("total_weight")

    @property
    def size_column(self) -> Column | None:
        """The first column with a size. An order may have none."""
        return next((column for column in self.columns.values() if column.sides), None)


def read_cargo(table: Table, overrides: Overrides, roles: Roles) -> CargoTable:
    """Reads a table's lines, logging faults in cells. Doubtful columns raise InvalidInputError."""
    described, columns, log = columns_of(table, overrides.columns, roles)
    rows = classify_rows(table, columns)
    footer = find_footer(rows, columns) if table.purpose is Purpose.LIST else set()
    if footer and (named := table.shipment_rows):  # A later shipment may well be of pallets.
        last = max(
            (row.number for row, kind in rows if kind == "line" and row.number in named), default=0
        )
        footer = {number for number in footer if number > last}
    if footer:
        rest = table.without(footer)
        before, rows = columns, [entry for entry in rows if entry.row.number not in footer]
        described, columns, log = columns_of(rest, overrides.columns, roles)  # It was evidence too.
        if columns != before:
            rows = classify_rows(rest, columns)
    log.raise_faults()

    body = body_of(table, rows, columns, log)
    for number in sorted(footer):
        log.skip_below_total(number)
    cargo = read_lines(table, described, columns, body, overrides, log)
    if not cargo.lines and not log.faults:
        log.fault(log.header_place, "must have a line of cargo below it, got none")
    return cargo


def columns_of(
    table: Table, named: Mapping[str, str], roles: Roles
) -> tuple[list[Column], Columns, ReadingLog]:
    """Returns every column, the used ones by field, and a log with the faults of that choice."""
    log = ReadingLog(f"row {max(table.head[0].number, 1)}")
    described = describe_columns(table.header.names, table.body)
    for index, role in roles.items():
        described[index] = replace(described[index], role=role)
    body = _with_failures(table.body, table.sheet)
    return described, choose_columns(described, body, named, table.purpose, log), log


def read_lines(
    table: Table,
    described: list[Column],
    columns: Columns,
    body: Body,
    overrides: Overrides,
    log: ReadingLog,
    others: Sequence[Row] = (),
) -> CargoTable:
    """Reads the lines of `body`. The `others` are not read, but show how the table is written."""
    planner = PlannerColumns(body.lines, table.sheet.failures, log)
    columns = planner.added_to(columns, unused_of(described, columns), overrides)
    if table.sheet.merges:  # Those of the planner's columns are not filled in yet.
        rows = {row.number: row for row in unmerged(table, columns)[0]}
        body = body._replace(lines=[rows[row.number] for row in body.lines])
    unused = unused_of(described, columns)
    evidence = body._replace(lines=[*body.lines, *others])
    reader = LineReader(columns, unused, evidence, table, overrides, log)
    lines = [line for row in body.lines if (line := reader.read(row))]
    return CargoTable(table, described, columns, unused, body, reader, lines, log)


def unused_of(described: Sequence[Column], columns: Columns) -> list[Column]:
    used = {column.index for column in columns.values()}
    used.update(*(column.run or () for column in columns.values() if column.numbers_boxes))
    return [column for column in described if column.header and column.index not in used]


def _with_failures(body: list[Row], sheet: Sheet) -> list[Row]:
    """Puts each failed formula's text into its cell.

    Otherwise a column of them would look empty, and a worse column would be chosen.
    """
    if not sheet.failures:
        return body
    rows = {row.number: row for row in body}
    for (number, index), text in sheet.failures.items():
        if (row := rows.get(number)) and index < len(row.cells):
            rows[number] = Row(number, [*row.cells[:index], text, *row.cells[index + 1 :]])
    return list(rows.values())
