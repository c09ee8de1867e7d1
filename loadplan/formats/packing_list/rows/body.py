"""Splitting the table's body into lines of cargo, totals and notes."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from loadplan.errors import InvalidInputError
from loadplan.formats.packing_list.cells.sheet import Row, looks_numeric, text_of
from loadplan.formats.packing_list.columns.column import Columns
from loadplan.formats.packing_list.languages.label_parser import WEIGHTS, parse_label
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.rows.row_kinds import (
    CONTINUED,
    ClassifiedRow,
    is_sized,
    kind_in_order,
    kind_of,
    labels_in,
    mentions_total,
    name_cells,
    size_cells,
)
from loadplan.formats.packing_list.table.detection import Purpose, Table
from loadplan.model.document import quote
from loadplan.model.limits import MAX_ITEM_LINES, MAX_SPLIT_LINES

_MOST_BLANKS_LISTED = 1000


class Body(NamedTuple):
    lines: list[Row]
    totals: list[Row]
    notes: list[Row]


def classify_rows(table: Table, columns: Columns) -> list[ClassifiedRow]:
    """Gives each row of the body its kind, once merged cells are filled in."""
    rows, continued = unmerged(table, columns)
    head = table.head
    if table.purpose is Purpose.ORDER:
        return list(_rows_of_order(rows, columns, head))
    return [
        ClassifiedRow(
            row, CONTINUED if row.number in continued else kind_of(row, below, columns, head)
        )
        for row, below in pairwise([*rows, Row(0, [])])
    ]


def _rows_of_order(rows: list[Row], columns: Columns, head: list[Row]) -> Iterator[ClassifiedRow]:
    """Rows that differ only in their numbers are of one kind, and a long export has many such."""
    named = [columns[field].index for field in ("id", "description") if field in columns]
    kinds: dict[tuple[object, ...], str] = {}
    for row in rows:
        key = (*map(row.at, named), *(looks_numeric(cell) or cell for cell in row.cells))
        if key not in kinds:
            kinds[key] = kind_in_order(row, columns, head)
        yield ClassifiedRow(row, kinds[key])


def body_of(table: Table, rows: list[ClassifiedRow], columns: Columns, log: ReadingLog) -> Body:
    """Groups the rows by kind, and logs those that are skipped with their reasons."""
    sheet, head = table.sheet, table.head
    body = Body([], [], list(sheet.rows[: table.header.rows.start]))
    log.skipped |= _blank_rows(table) | {row.number: "title" for row in body.notes}
    log.skipped |= {row.number: "units" for row in head[1:] if _holds_units(row)}
    last_line = max((at for at, (_, kind) in enumerate(rows) if kind == "line"), default=-1)
    is_closed = False
    counts = table.header.indexes_of("quantity") if table.purpose is Purpose.LIST else []
    for position, (row, kind) in enumerate(rows):
        is_below = position > last_line
        if kind == "note" and not is_closed and _is_counted_article(row, columns, counts):
            kind = "partial"
        if kind == "partial" and body.lines:
            kind = _partial_kind(row, columns, body, is_below=is_below, is_closed=is_closed)
        if kind == "another header":
            refuse_second_table(row, log)
        if kind in ("line", "partial"):
            if fits_header(row, head, sheet.separator, log):
                body.lines.append(row)
            continue
        log.skipped[row.number] = kind
        if kind == "total":
            body.totals.append(row)
            is_closed = is_below
        elif kind == "note":
            body.notes.append(row)
            if _may_be_cargo(row, columns, is_among_lines=not is_below or _adjoins(row, body)):
                lacking = "quantity" if table.purpose is Purpose.ORDER else "sizes"
                log.warn("row_skipped", f"no {lacking}, so taken for a note", row=row.number)
    most = MAX_ITEM_LINES if table.shipment_rows is None else MAX_SPLIT_LINES
    if len(body.lines) > most:
        rule = f"must have at most {most:,} lines"
        raise InvalidInputError.at("items", f"{rule}, got {len(body.lines):,}")
    return body


def _is_counted_article(row: Row, columns: Columns, counts: list[int]) -> bool:
    """Whether a row has a name and a count, even if only of pieces where boxes are read."""
    is_labelled = any(label.endswith(":") for label in labels_in(row))
    is_counted = any(looks_numeric(cell := row.at(at)) and text_of(cell) != "0" for at in counts)
    return is_counted and any(name_cells(row, columns)) and not is_labelled


def _partial_kind(
    row: Row, columns: Columns, body: Body, *, is_below: bool, is_closed: bool
) -> str:
    """Whether a row that lacks a size is a "note", a "total", or still "partial" cargo.

    `is_below`: it is below the last line. `is_closed`: a total has followed that line too.
    """
    has_size = is_sized(size_cells(row, columns))
    words = parse_label(" ".join(labels_in(row)))
    is_brief = len(row.filled) <= 2
    if is_below and is_brief and words.has(*WEIGHTS, "volume"):
        return "note"  # As "Total gross weight", whose number stands under any column.
    # "Total pallet 2" is a subtotal, but "Total Care shampoo" is cargo.
    if mentions_total(row) and not has_size and (is_below or words.unknown < 2):
        return "total"
    if is_below and is_closed and (is_brief or not has_size):
        return "note"
    names = name_cells(row, columns)
    if names and not any(names) and not has_size and all(map(looks_numeric, row.filled)):
        return "total"  # A row of sums often has no label.
    return "note" if is_below and is_brief and not _adjoins(row, body) else "partial"


def _holds_units(row: Row) -> bool:
    words = [parse_label(text_of(cell)) for cell in row.filled]
    return not any(word.sides or word.has(*WEIGHTS) for word in words)


def _adjoins(row: Row, body: Body) -> bool:
    return bool(body.lines) and body.lines[-1].number + 1 == row.number


def _may_be_cargo(row: Row, columns: Columns, *, is_among_lines: bool) -> bool:
    has_count = "quantity" in columns and looks_numeric(row.at(columns["quantity"].index))
    return has_count or is_among_lines


def refuse_second_table(header: Row, log: ReadingLog) -> None:
    rule = "must be a line of the table above, got the header of another table"
    log.fault(f"row {header.number}", f"{rule}; give both one header, or a file each")
    log.raise_faults()


def fits_header(row: Row, head: list[Row], separator: str | None, log: ReadingLog) -> bool:
    """Whether a row has no more cells than the header. If it has, a fault is logged.

    A separator inside a cell, such as a decimal comma, moves every cell after it.
    """
    width = max(len(header.cells) for header in head)
    if separator == " ":
        fits = len(row.filled) == len(head[-1].filled)
    else:
        fits = separator != "," or not any(row.cells[width:])
    if not fits:
        text = quote((separator or "").join(map(text_of, row.cells)))
        rule = f"must have the header's {width} cells, got {len(row.cells)} in {text}"
        log.fault(f"row {row.number}", f"{rule}; quote each cell that holds {quote(separator)}")
    return fits


def _blank_rows(table: Table) -> dict[int, str]:
    filled = {row.number for row in table.sheet.rows}
    last = min(max(filled), len(filled) + _MOST_BLANKS_LISTED)
    return {number: "blank" for number in range(1, last) if number not in filled}


def unmerged(table: Table, columns: Columns) -> tuple[list[Row], set[int]]:
    """Repeats each merged cell down its rows, and also returns the rows that share a carton.

    A count is not repeated, since it is for all of its rows together.
    """
    rows = table.body
    if not table.sheet.merges:
        return rows, set()
    numbers = [row.number for row in rows]
    fields = {column.index: field for field, column in columns.items()}
    sizes = [column.index for column in columns.values() if column.sides]
    cells = [list(row.cells) for row in rows]
    first_of: dict[int, int] = {}
    for column, first, last in table.sheet.merges:
        top = bisect_left(numbers, first)
        if column not in fields or numbers[top : top + 1] != [first]:
            continue
        for position in range(top + 1, bisect_right(numbers, last)):
            if fields[column] == "quantity":
                first_of[position] = top
            elif column < len(cells[position]):
                cells[position][column] = rows[top].at(column)
    rows = [Row(number, row) for number, row in zip(numbers, cells, strict=True)]
    return rows, {
        numbers[position]
        for position, top in first_of.items()
        if all(rows[position].at(size) in ("", rows[top].at(size)) for size in sizes)
    }
