"""Telling the lines of cargo from the titles, totals and notes around them."""

import re
from bisect import bisect_left, bisect_right
from typing import NamedTuple

from loadplan.errors import InvalidInputError
from loadplan.formats.table.choosing import Table
from loadplan.formats.table.columns import Columns, has_several_sizes
from loadplan.formats.table.remarks import Remarks
from loadplan.formats.table.sheet import Cell, Row, is_blank, looks_numeric, text_of
from loadplan.formats.table.wording import fold, key_of, wording_of
from loadplan.model.document import quote
from loadplan.model.limits import MAX_ITEM_LINES

_AMOUNTS = ("quantity", "weight", "total_weight")
_TOTAL = (
    r"(?:grand |sub.?|sous.?|say )?(?:total(?:s|e|es)?|totaux|ttl|sum|somme|suma|gesamt|insgesamt"
    r"|(?:gesamt|zwischen|end)?summe|合计|总计|小计|(?:carried|brought) (?:forward|over)|ubertrag"
    r"|a reporter|suma y sigue)(?: general)?"
)
_TOTAL_ALONE = re.compile(rf"\W*(?:{_TOTAL}\W*)+")
_TOTAL_WITHIN = re.compile(rf"(?<![a-z]){_TOTAL}(?![a-z])|^gesamt")
_UNSPLIT_LINE = re.compile(r"(?:[,;\t|] ?\d[\d.]*+){3}")
_LONGEST_LABEL = 80
_MOST_BLANKS_LISTED = 1000


class Body(NamedTuple):
    lines: list[Row]
    totals: list[Row]
    notes: list[Row]


def sort_rows(table: Table, columns: Columns, remarks: Remarks) -> Body:
    sheet = table.sheet
    head = list(sheet.rows[table.header.rows.start : table.header.rows.stop])
    body = Body([], [], list(sheet.rows[: table.header.rows.start]))
    remarks.skipped |= _blank_rows(table) | {row.number: "title" for row in body.notes}
    remarks.skipped |= {row.number: "units" for row in head[1:] if _holds_units(row)}
    rows, continued = _unmerged(table, columns)
    kinds = [_kind(row, columns, head) for row in rows]
    last_line = max((at for at, kind in enumerate(kinds) if kind == "line"), default=-1)
    is_closed = False
    for position, (row, kind) in enumerate(zip(rows, kinds, strict=True)):
        is_below = position > last_line
        if row.number in continued:
            kind = "packed with the row above"
        elif kind == "partial" and body.lines:
            kind = _partial_kind(row, columns, body, is_below=is_below, is_closed=is_closed)
        if kind == "another header":
            rule = "must be a line of the table above, got the header of another table"
            remarks.fault(f"row {row.number}", f"{rule}; give both one header, or a file each")
            remarks.raise_faults()
        if kind in ("line", "partial"):
            if _fits_header(row, head, sheet.separator, remarks):
                body.lines.append(row)
            continue
        remarks.skipped[row.number] = kind
        if kind == "total":
            body.totals.append(row)
            is_closed = is_below
        elif kind == "note":
            body.notes.append(row)
            if _may_be_cargo(row, columns, is_among_lines=not is_below or _adjoins(row, body)):
                remarks.warn("row_skipped", "no sizes, so taken for a note", row.number)
    if len(body.lines) > MAX_ITEM_LINES:
        rule = f"must have at most {MAX_ITEM_LINES:,} lines"
        raise InvalidInputError.at("items", f"{rule}, got {len(body.lines):,}")
    return body


def _kind(row: Row, columns: Columns, head: list[Row]) -> str:
    """A "partial" row has numbers but not every size; what is around it tells what it is."""
    sizes = _size_cells(row, columns)
    if "" not in sizes and _is_sized(sizes):
        names = [
            fold(text_of(name)[:_LONGEST_LABEL]) for name in _name_cells(row, columns) if name != ""
        ]
        if names and all(map(_TOTAL_ALONE.fullmatch, names)):
            return "total"
        is_uncounted = "quantity" in columns and row.at(columns["quantity"].index) == ""
        if is_uncounted and all(text_of(cell) == "0" for cell in row.filled):
            return "blank"  # A form's unused row, whose formulas give 0.
        return "note" if is_uncounted and names and names[0].endswith(":") else "line"
    if any(_repeats(row, header) for header in head):
        return "repeated header"
    if len(row.filled) == 1 and not looks_numeric(row.filled[0]):
        return "line" if _UNSPLIT_LINE.search(text_of(row.filled[0])) else "note"
    labels = _labels(row)
    if any(_TOTAL_ALONE.fullmatch(label) for label in labels):
        return "total"
    if any(label.endswith(":") for label in labels) and not _mentions_total(row):
        return "note"
    amounts = [row.at(columns[field].index) for field in _AMOUNTS if field in columns]
    if any(map(looks_numeric, sizes + amounts)):
        return "partial"
    if sum(not is_blank(size) for size in sizes) < max(len(sizes), 2):
        return "note"
    return (
        "another header" if sum(bool(wording_of(label).sides) for label in labels) > 2 else "line"
    )


def _partial_kind(
    row: Row, columns: Columns, body: Body, *, is_below: bool, is_closed: bool
) -> str:
    has_size = _is_sized(_size_cells(row, columns))
    words = wording_of(" ".join(_labels(row)))
    is_brief = len(row.filled) <= 2
    if is_below and is_brief and words.has("weight", "gross", "net", "volume"):
        return "note"  # As "Total gross weight", whose number stands under any column.
    # "Total pallet 2" is a subtotal, but "Total Care shampoo" is cargo.
    if _mentions_total(row) and not has_size and (is_below or words.unknown < 2):
        return "total"
    if is_below and is_closed and (is_brief or not has_size):
        return "note"
    names = _name_cells(row, columns)
    if names and not any(names) and not has_size and all(map(looks_numeric, row.filled)):
        return "total"  # A row of sums often has no label.
    return "note" if is_below and is_brief and not _adjoins(row, body) else "partial"


def _size_cells(row: Row, columns: Columns) -> list[Cell]:
    return [row.at(column.index) for column in columns.values() if column.sides]


def _name_cells(row: Row, columns: Columns) -> list[Cell]:
    return [row.at(columns[field].index) for field in ("id", "description") if field in columns]


def _is_sized(sizes: list[Cell]) -> bool:
    return has_several_sizes(sizes[0]) if len(sizes) == 1 else any(map(looks_numeric, sizes))


def _labels(row: Row) -> list[str]:
    return [fold(text_of(cell)[:_LONGEST_LABEL]) for cell in row.filled if not looks_numeric(cell)]


def _mentions_total(row: Row) -> bool:
    return any(map(_TOTAL_WITHIN.search, _labels(row)))


def _repeats(row: Row, header: Row) -> bool:
    return len(row.filled) == len(header.filled) and all(
        key_of(text_of(cell)) == key_of(text_of(header.at(index)))
        for index, cell in enumerate(row.cells)
    )


def _holds_units(row: Row) -> bool:
    words = [wording_of(text_of(cell)) for cell in row.filled]
    return not any(word.sides or word.has("weight", "gross", "net") for word in words)


def _adjoins(row: Row, body: Body) -> bool:
    return bool(body.lines) and body.lines[-1].number + 1 == row.number


def _may_be_cargo(row: Row, columns: Columns, *, is_among_lines: bool) -> bool:
    has_count = "quantity" in columns and looks_numeric(row.at(columns["quantity"].index))
    return has_count or is_among_lines


def _fits_header(row: Row, head: list[Row], separator: str | None, remarks: Remarks) -> bool:
    """A separator inside a cell, such as a decimal comma, moves every cell after it."""
    width = max(len(header.cells) for header in head)
    if separator == " ":
        fits = len(row.filled) == len(head[-1].filled)
    else:
        fits = separator != "," or not any(row.cells[width:])
    if not fits:
        text = quote((separator or "").join(map(text_of, row.cells)))
        rule = f"must have the header's {width} cells, got {len(row.cells)} in {text}"
        remarks.fault(f"row {row.number}", f"{rule}; quote each cell that holds {quote(separator)}")
    return fits


def _blank_rows(table: Table) -> dict[int, str]:
    filled = {row.number for row in table.sheet.rows}
    last = min(max(filled), len(filled) + _MOST_BLANKS_LISTED)
    return {number: "blank" for number in range(1, last) if number not in filled}


def _unmerged(table: Table, columns: Columns) -> tuple[list[Row], set[int]]:
    """The body with each merged cell repeated down its rows, and the rows that share a carton.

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
