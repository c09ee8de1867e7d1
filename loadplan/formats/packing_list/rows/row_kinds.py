"""Classifying a row by its own cells, before its place in the table is considered."""

import re
from typing import NamedTuple

from loadplan.formats.packing_list.cells.number_parser import has_several_sizes, parse_cylinder
from loadplan.formats.packing_list.cells.sheet import Cell, Row, is_blank, looks_numeric, text_of
from loadplan.formats.packing_list.columns.column import Columns
from loadplan.formats.packing_list.columns.size_columns import size_columns
from loadplan.formats.packing_list.languages.folding import fold, header_key
from loadplan.formats.packing_list.languages.label_parser import ParsedLabel, parse_label
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES, LETTER
from loadplan.formats.packing_list.table.header_roles import are_all_sizes, role_of

CONTINUED = "packed with the row above"

_AMOUNTS = ("quantity", "weight", "total_weight")
_BEFORE, _AFTER, _COMPOUND_START = map(
    LANGUAGES.pattern, ("before_total", "after_total", "total_compound_start")
)
# Words, not patterns: two patterns that match one word would make the repetition exponential.
_TOTAL = f"(?:{_BEFORE})?{LANGUAGES.word_pattern('total')}(?:{_AFTER})?"
_TOTAL_ALONE = re.compile(rf"\W*(?:{_TOTAL}\W*)+")
_TOTAL_WITHIN = re.compile(rf"(?<!{LETTER}){_TOTAL}(?!{LETTER})|^{_COMPOUND_START}")
_UNSPLIT_LINE = re.compile(r"(?:[,;\t|] ?\d[\d.]*+){3}")
_DIGIT = re.compile(r"(?<!m)(?<!ft)\d")  # Not the 3 of m3.
_LONGEST_LABEL = 80


class ClassifiedRow(NamedTuple):
    row: Row
    kind: str


def kind_of(row: Row, following: Row, columns: Columns, head: list[Row]) -> str:
    """Returns "line", "partial", "total", "note", "blank", or a "repeated" or "another header".

    A "partial" row has numbers but not every size. `body` decides from its neighbours what it is.
    """
    sizes = size_cells(row, columns)
    if "" not in sizes and is_sized(sizes):
        names = [name for name in name_cells(row, columns) if name != ""]
        if names and all(_TOTAL_ALONE.fullmatch(_label(name)) for name in names):
            return "total"
        is_uncounted = "quantity" in columns and row.at(columns["quantity"].index) == ""
        if is_uncounted and all(text_of(cell) == "0" for cell in row.filled):
            return "blank"  # A form's unused row, whose formulas give 0.
        return "note" if is_uncounted and names and _label(names[0]).endswith(":") else "line"
    if any(_repeats(row, header) for header in head):
        return "repeated header"
    if _heads_sizes(row, following):
        return "repeated header" if _means_the_same(row, columns) else "another header"
    if len(row.filled) == 1 and not looks_numeric(row.filled[0]):
        return "line" if _UNSPLIT_LINE.search(text_of(row.filled[0])) else "note"
    labels = labels_in(row)
    if any(_TOTAL_ALONE.fullmatch(label) for label in labels):
        return "total"
    if any(label.endswith(":") for label in labels) and not mentions_total(row):
        return "note"
    amounts = [row.at(columns[field].index) for field in _AMOUNTS if field in columns]
    if any(map(looks_numeric, sizes + amounts)):
        return "partial"
    return "note" if sum(not is_blank(size) for size in sizes) < max(len(sizes), 2) else "line"


def kind_in_order(row: Row, columns: Columns, head: list[Row]) -> str:
    """Classifies a row of an order, whose lines need no sizes and so are never "partial"."""
    names = [name for name in name_cells(row, columns) if name != ""]
    count = row.at(columns["quantity"].index) if "quantity" in columns else "1"
    is_counted = "quantity" in columns and looks_numeric(count)
    if not is_counted and any(_repeats(row, header) for header in head):
        return "repeated header"
    if names and not all(_TOTAL_ALONE.fullmatch(_label(name)) for name in names):
        first = _label(names[0])
        is_code = " " not in first and _DIGIT.search(first)
        is_note = first.endswith(":") or (len(row.filled) == 1 and count == "" and not is_code)
        if _UNSPLIT_LINE.search(text_of(names[0])) or not is_note:
            is_sum = mentions_total(row) and not parse_label(" ".join(labels_in(row))).unknown
            return "total" if is_sum else "line"
    elif mentions_total(row) or not labels_in(row):
        return "total"
    return "line" if not names and looks_numeric(count) else "note"


def size_cells(row: Row, columns: Columns) -> list[Cell]:
    return [row.at(column.index) for column in size_columns(row, columns)]


def name_cells(row: Row, columns: Columns) -> list[Cell]:
    return [row.at(columns[field].index) for field in ("id", "description") if field in columns]


def is_sized(sizes: list[Cell]) -> bool:
    """Whether a row's size cells hold numbers."""
    if len(sizes) == 1:
        return has_several_sizes(sizes[0])
    return any(looks_numeric(size) or parse_cylinder(text_of(size)) for size in sizes)


def labels_in(row: Row) -> list[str]:
    """Returns the row's cells that are not numbers, folded."""
    return [_label(cell) for cell in row.filled if not looks_numeric(cell)]


def _label(cell: Cell) -> str:
    return fold(text_of(cell)[:_LONGEST_LABEL])


def mentions_total(row: Row) -> bool:
    return any(map(_TOTAL_WITHIN.search, labels_in(row)))


def says_total(text: str) -> bool:
    """Whether a text has a word for a total, even after a number, as in "81000 Total"."""
    return _TOTAL_WITHIN.search(_label(text)) is not None


def fields_named(row: Row) -> set[str]:
    """Returns the fields that a row would name as a header. A row with digits names none."""
    labels = labels_in(row)
    if len(labels) < max(len(row.filled), 2) or any(map(_DIGIT.search, labels)):
        return set()
    return {role.field for label in labels if (role := role_of(parse_label(label)))}


def _heads_sizes(row: Row, following: Row) -> bool:
    """Whether the row is a header with sizes."""
    fields = fields_named(row)
    if are_all_sizes(fields):
        return True
    # In a footer, "Measurement" stands over a volume.
    return "dimensions" in fields and any(map(has_several_sizes, following.filled))


def _means_the_same(row: Row, columns: Columns) -> bool:
    """Whether a row is the header in another language, or with "continued" added."""
    return all(
        _comparable(column.words) == _comparable(parse_label(text_of(row.at(column.index))))
        for field, column in columns.items()
        if field not in ("id", "description")
    )


def _comparable(words: ParsedLabel) -> tuple[object, ...]:
    return {*words.meanings} - {*words.sides}, words.sides, words.length_unit, words.weight_unit


def _repeats(row: Row, header: Row) -> bool:
    return len(row.filled) == len(header.filled) and all(
        header_key(text_of(cell)) == header_key(text_of(header.at(index)))
        for index, cell in enumerate(row.cells)
    )
