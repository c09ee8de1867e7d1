"""Reading an item master: the rows of an order's codes, or all of them."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from loadplan.errors import InvalidInputError, Remedy
from loadplan.formats.overrides import Overrides
from loadplan.formats.packing_list.cells.sheet import (
    Cell,
    Row,
    is_blank,
    looks_numeric,
    text_of,
    too_many_lines,
)
from loadplan.formats.packing_list.columns.code_column import ROUNDED, is_rounded
from loadplan.formats.packing_list.columns.column import Column, Columns
from loadplan.formats.packing_list.columns.rule_headers import YES_OR_NO_FIELDS
from loadplan.formats.packing_list.languages.vocabulary import answer_in
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.rows.body import Body, fits_header, refuse_second_table, unmerged
from loadplan.formats.packing_list.rows.row_kinds import kind_of, size_cells
from loadplan.formats.packing_list.table.detection import Table
from loadplan.formats.packing_list.values.cargo import CargoTable, Roles, columns_of, read_lines
from loadplan.formats.packing_list.values.line import Line
from loadplan.model.document import quote

_DIGITS = re.compile(r"'?0*(\d+?)(?:[.,]0)?")
_ROWS_AS_EVIDENCE = 1000
_FOOTNOTES = 10
_LONGEST_NUMBER = 18  # Digits, to which stock systems pad an article's number.


class Articles(NamedTuple):
    """The part of an item master that an order needs."""

    cargo: CargoTable
    by_code: dict[str, Line]
    """By the code as the order writes it. A code that the master lacks is not in it."""


def read_articles(
    master: Table, codes: Collection[str], overrides: Overrides, roles: Roles
) -> Articles:
    """Reads the articles with these codes from the item master.

    Raises InvalidInputError if the columns are in doubt. Other faults are left in the log.
    """
    described, columns, log = columns_of(master, overrides.columns, roles)
    log.raise_faults()
    rows = unmerged(master, columns)[0]
    keys = {_key(code) for code in codes}
    columns["id"], by_key = _index(rows, keys, described, columns, log)
    if sum(row.at(columns["id"].index) != "" for row in rows) > master.purpose.most_lines:
        raise too_many_lines(master.purpose.most_lines)
    size = next(column for column in columns.values() if column.sides)
    _refuse_second_tables(master, rows, size, columns, log)
    found = {code: _rows_of(code, by_key.get(_key(code), []), columns["id"], log) for code in codes}
    wanted = {row.number: row for matches in found.values() for row in matches}
    separator, head = master.sheet.separator, master.head
    lines = [row for _, row in sorted(wanted.items()) if fits_header(row, head, separator, log)]
    notes = [*master.sheet.rows[: master.header.rows.start]]
    notes += [row for row in rows[-_FOOTNOTES:] if len(row.filled) == 1]
    others = _evidence(rows, size, columns)
    cargo = read_lines(master, described, columns, Body(lines, [], notes), overrides, log, others)
    read = {line.row.number: line for line in cargo.lines}
    by_code = {}
    for code, matches in found.items():
        if same := [read[row.number] for row in matches if row.number in read]:
            _refuse_differing(code, same, log)
            by_code[code] = same[0]
    return Articles(cargo, by_code)


def read_every_article(master: Table, overrides: Overrides, roles: Roles) -> CargoTable:
    """Reads a line for each code. Articles without any size, such as services, are skipped."""
    described, columns, log = columns_of(master, overrides.columns, roles)
    log.raise_faults()
    rows = unmerged(master, columns)[0]
    codes = _index(rows, set(), described, columns, log)[0]
    size = next(column for column in columns.values() if column.sides)
    _refuse_second_tables(master, rows, size, columns, log)
    body = Body([], [], [*master.sheet.rows[: master.header.rows.start]])
    head = master.head
    for row, below in pairwise([*rows, Row(0, [])]):
        is_unsized = all(is_blank(cell) or _is_zero(cell) for cell in size_cells(row, columns))
        kind = kind_of(row, below, columns, head)
        if kind in ("total", "repeated header", "blank") or (is_unsized and len(row.filled) == 1):
            log.skipped[row.number] = kind
            body.notes.extend([row] * (kind == "note"))
        elif is_unsized:
            log.skipped[row.number] = "no sizes"
            log.warn("row_skipped", "no sizes, so not imported", row=row.number)
        elif fits_header(row, head, master.sheet.separator, log):
            body.lines.append(row)
    if len(body.lines) > master.purpose.most_lines:
        raise too_many_lines(master.purpose.most_lines)
    cargo = read_lines(master, described, columns, body, overrides, log)
    cargo.lines = _one_for_each_code(cargo.lines, codes, log)
    if not cargo.lines and not log.faults:
        log.fault(log.header_place, "must have an article with sizes below it, got none")
    return cargo


def spellings_of(code: str) -> set[str]:
    """Returns the usual other ways to write a code: in another case, or with leading zeros."""
    key = _key(code)
    if key.isdigit():
        return {key.zfill(width) for width in range(len(key), _LONGEST_NUMBER + 1)}
    return {key, key.upper(), key.title()}


def _is_zero(cell: Cell) -> bool:
    return not text_of(cell).strip("0.,x× ")


def _one_for_each_code(lines: Sequence[Line], codes: Column, log: ReadingLog) -> list[Line]:
    by_code = defaultdict[str, list[Line]](list)
    is_sound = not log.faults  # Otherwise a size may be lacking because its cell is unreadable.
    for line in lines:
        number = line.row.number
        if not line.label or is_rounded(line.label):
            found = f"{quote(line.label)}, which is {ROUNDED}" if line.label else "an empty cell"
            log.fault(codes.place(number), f"must name the article, got {found}")
        elif is_sound and (lacking := line.lacking_sides):
            rule = f"must have the {' and '.join(lacking)} of {quote(line.label)}"
            log.fault(f"row {number}", f"{rule}, got an empty cell")
        else:
            by_code[line.label].append(line)
    for code, same in by_code.items():
        _refuse_differing(code, same, log)
    return [same[0] for same in by_code.values()]


def _key(code: str) -> str:
    """Strips a code of what spreadsheets and typists change: case, width and leading zeros."""
    if not code.isascii():
        code = unicodedata.normalize("NFKC", code).casefold().replace("i\u0307", "i")
    digits = _DIGITS.fullmatch(code) if len(code) < 100 else None
    return digits[1] if digits else code.lower()


def _index(
    rows: Sequence[Row],
    keys: set[str],
    described: Sequence[Column],
    columns: Columns,
    log: ReadingLog,
) -> tuple[Column, dict[str, list[Row]]]:
    """Finds the column of codes, and the rows that have each of the keys in it.

    An order may use another of an article's codes, such as its barcode.
    """
    first = columns.get("id") or columns.get("description")
    found = _rows_by_key(rows, first, keys) if first else {}
    if first and (found or first.is_named):
        return first, found
    measures = {each.index for name, each in columns.items() if name not in ("id", "description")}
    for column in described:
        is_free = column.header and column.index not in measures and column is not first
        others = _rows_by_key(rows, column, keys) if is_free and _is_unique(column, rows) else {}
        if 2 * len(others) > len(keys):
            log.warn("column_assumed", f"The order's codes are found under {column.label}")
            return column, others
    if first is None:
        labels = ", ".join(column.label for column in described if column.header)
        rule = f"must have a column for the id, got {labels}"
        log.fault(log.header_place, rule, Remedy("column", field="id"))
        raise InvalidInputError(log.faults)
    return first, {}


def _is_unique(column: Column, rows: Sequence[Row]) -> bool:
    """Whether a column tells the articles apart, and does more than number the rows."""
    cells = column.sample(rows)
    return len(set(cells)) == len(cells) and not column.numbers_rows(rows)


def _rows_by_key(rows: Sequence[Row], column: Column, keys: set[str]) -> dict[str, list[Row]]:
    found = defaultdict(list)
    for row in rows:
        if (key := _key(text_of(row.at(column.index)))) in keys:
            found[key].append(row)
    return found


def _rows_of(code: str, alike: Sequence[Row], column: Column, log: ReadingLog) -> list[Row]:
    """Picks the rows that a code means, among those whose codes are like it."""
    spellings = defaultdict[str, list[Row]](list)
    for row in alike:
        spellings[text_of(row.at(column.index))].append(row)
    if code.startswith("0"):  # It has kept its zeros, so 007 is not 0007.
        for each in [*spellings]:
            if each != code and each.startswith("0") and each.isdigit():
                del spellings[each]
    others = ", ".join(quote(each) for each in spellings if each != code)
    if code in spellings:
        if code.isdigit() and others and not code.startswith("0"):
            log.warn("id_repeated", f"{quote(code)} is taken as written, and not as {others}")
        return spellings[code]
    if len(spellings) > 1:
        rule = f"must tell which article the order's {quote(code)} is, got {others}"
        log.fault(column.place(alike[0].number), f"{rule}; write the code in full in the order")
    return next(iter(spellings.values()), [])


def _refuse_differing(code: str, lines: Sequence[Line], log: ReadingLog) -> None:
    first, *others = lines
    for line in others:
        if replace(line, row=first.row, names=first.names, said=first.said) != first:
            rule = f"must agree with row {first.row.number}, which also is {quote(code)}"
            mend = f"that is {ROUNDED}" if is_rounded(code) else "delete one of them"
            log.fault(f"row {line.row.number}", f"{rule}, got another box; {mend}")


def _refuse_second_tables(
    master: Table, rows: Sequence[Row], size: Column, columns: Columns, log: ReadingLog
) -> None:
    """Refuses a header further down, which may have other units or another order of columns."""
    head = master.head
    for row, below in pairwise(rows):
        is_worded = not looks_numeric(cell := row.at(size.index)) and not is_blank(cell)
        if is_worded and kind_of(row, below, columns, head) == "another header":
            refuse_second_table(row, log)


def _evidence(rows: Sequence[Row], size: Column, columns: Columns) -> list[Row]:
    """Picks rows that show the decimal marks, and each way in which a rule's column is filled."""
    found = [row for row in rows[:_ROWS_AS_EVIDENCE] if looks_numeric(row.at(size.index))]
    for field in columns.keys() & YES_OR_NO_FIELDS:
        index = columns[field].index
        answered = {row.at(index): row for row in rows}
        found += [row for cell, row in answered.items() if answer_in(text_of(cell)) is not None]
    return found
