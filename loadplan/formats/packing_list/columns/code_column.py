"""Finding the articles' codes by their look, where no header says "id"."""

import re
from collections.abc import Sequence

from loadplan.formats.packing_list.cells.number_parser import has_several_sizes
from loadplan.formats.packing_list.cells.sheet import Row, looks_numeric, text_of
from loadplan.formats.packing_list.columns.column import ROWS_SAMPLED, Column
from loadplan.formats.packing_list.languages.vocabulary import answer_in
from loadplan.formats.packing_list.table.header_roles import SIZE_FIELDS, Role
from loadplan.formats.packing_list.table.planner_headers import planner_header

CODES = Role("id", (-1,))
"""The role of a column that only its cells show to hold ids."""

# Letters with digits, or digits that are no amount: with a leading zero, or very many of them.
_CODE = re.compile(r"(?=.*\d)[A-Za-z][\w./-]+|\d+[-./][A-Za-z][\w./-]*|\d+[A-Z]+\d+|0\d+|\d{6,}")

# These may as well be colours or grades, so they count only where no two lines share one.
_WEAK_CODE = re.compile(
    r"[A-Z]+(?:[-_./][A-Z]+)+|[^\W\d_]{1,4}[ -]?\d[\w./-]*"
    r"|\d{3,}-\d{3,}[\w-]*|\d+\.\d{3,}\.\d{1,2}"
)
_ROUNDED = re.compile(r"\d(?:[.,]\d{1,10})?E\+[12]\d", re.IGNORECASE)
ROUNDED = (
    "a long code that a spreadsheet has rounded, so different codes may look alike; "
    "export that column as text"
)


def is_rounded(code: str) -> bool:
    """Whether a code is written as 4.00638E+12, which has lost its last digits."""
    return _ROUNDED.fullmatch(code) is not None


def code_column(columns: Sequence[Column], body: Sequence[Row]) -> Column | None:
    """Finds the first column without a role with a code on every line, and one box to a code."""
    if any(column.field == "id" for column in columns):
        return None
    fields = {column.index: column.role.field for column in columns if column.role}
    sizes = [index for index, field in fields.items() if field in SIZE_FIELDS]
    described = [index for index, field in fields.items() if field == "description"]
    numeric = sizes or [index for index, field in fields.items() if field == "quantity"]
    lines = [
        row
        for row in body[:ROWS_SAMPLED]
        if numeric and all(looks_numeric(row.at(index)) for index in numeric)
    ]
    free = list(filter(_may_hold_codes, columns))
    for column in free:
        coded = [row for row in lines if _is_code(text_of(row.at(column.index)))]
        boxes = {(row.at(column.index), *map(row.at, sizes + described)) for row in coded}
        is_filled = len(coded) >= max(len(lines) - (not sizes), 1)  # An order's total is no line.
        if is_filled and len(boxes) == len({box[0] for box in boxes}):
            return column
    for column in free:
        texts = {text_of(row.at(column.index))[:200] for row in lines}
        are_codes = all(_is_code(text) or _is_weak_code(text, bool(described)) for text in texts)
        if are_codes and len(texts) == len(lines) > 1:
            return column
    return None


def _is_weak_code(text: str, is_described: bool) -> bool:
    """Whether a text may be a code. Without descriptions, a word in capitals may be one too."""
    if _WEAK_CODE.fullmatch(text):
        return not has_several_sizes(text)
    is_word = text.isalpha() and text.isupper() and len(text) > 2 and answer_in(text) is None
    return not is_described and (is_word or is_rounded(text))


def _may_hold_codes(column: Column) -> bool:
    is_numbering = column.role is None and column.words.meanings == ("number",)
    is_free = column.header and not column.run and not planner_header(column.header)
    return bool(is_free) and (column.is_unknown or is_numbering)


def _is_code(text: str) -> bool:
    return _CODE.fullmatch(text[:200]) is not None and not has_several_sizes(text)
