"""Giving each column a role, from its header and a sample of its cells."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from loadplan.formats.packing_list.cells.box_numbers import (
    are_consecutive,
    joined_range,
    numbers_in,
)
from loadplan.formats.packing_list.cells.number_parser import (
    TIMES_SIGNS,
    for_one_box,
    has_several_sizes,
)
from loadplan.formats.packing_list.cells.sheet import Cell, Row, looks_numeric, text_of
from loadplan.formats.packing_list.columns.code_column import CODES, code_column
from loadplan.formats.packing_list.columns.column import ROWS_SAMPLED, Column, names_money
from loadplan.formats.packing_list.columns.loose_column import marks_loose
from loadplan.formats.packing_list.columns.rule_headers import (
    YES_OR_NO_FIELDS,
    rule_header,
    says_of,
)
from loadplan.formats.packing_list.columns.side_initials import with_sides_of_initials
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.label_parser import PACKAGING, WEIGHTS, parse_label
from loadplan.formats.packing_list.languages.vocabulary import LENGTH_UNITS, WEIGHT_UNITS, answer_in
from loadplan.formats.packing_list.table.header_roles import (
    COUNTS_BOXES,
    SIZE_FIELDS,
    Role,
    may_head_range,
    range_end,
    role_of,
    size_rank,
    without_range_ends,
)
from loadplan.formats.packing_list.table.planner_headers import heads_handling, heads_stack_classes
from loadplan.model.item import SIDES

_THREE_SIZES = re.compile(rf"(?:\d[^{TIMES_SIGNS}]{{0,12}}[{TIMES_SIGNS}] ?){{2}}\d", re.IGNORECASE)
_FRACTION = re.compile(r"\d+[.,]0*[1-9]\d*")
_RANGE = re.compile(r"\d\s*[-~\u2013]\s*\D{0,4}\d")


def describe_columns(names: Sequence[str], body: Sequence[Row]) -> list[Column]:
    """Makes a column for each of `names`, with its header's role unless its cells deny that."""
    uses = Counter(names)
    columns = [
        Column(index, name, _role_in_header(name), shares_header=uses[name] > 1)
        for index, name in enumerate(names)
    ]
    columns += [Column(len(names) + extra, "") for extra in range(4)]  # Under a merged header.
    columns = with_sides_of_initials(columns)
    for column in columns[:]:
        cells = column.sample(body)
        if (
            (column.role and _names_units(cells))
            or _is_garment_size(column, names)
            or _holds_stack_classes(column, cells)
            or heads_handling(column.header)
            or _has_other_sense(column, cells)
            or _contradicts_role(column, cells)
        ):
            columns[column.index] = replace(column, role=None)
        elif marks_loose(column, cells, columns):
            columns[column.index] = replace(column, role=Role("loose"))
        elif role := _role_in_cells(column, cells):
            columns[column.index] = replace(column, role=role)
        elif column.role and column.role.field == "dimensions":
            for part in _size_columns(column, column.role, columns, body):
                columns[part.index] = part
        elif column.role == Role("quantity", COUNTS_BOXES) and _labels_boxes(cells):
            role = Role("box_numbers") if _has_ranges(cells) else Role("id", (0,))
            columns[column.index] = replace(column, role=role)
    for first in columns[: len(names)]:
        if not columns[first.index].run and (last := _range_end_column(first, columns, body)):
            run = first.index, last.index
            columns[first.index] = replace(first, role=Role("box_numbers"), run=run)
            columns[last.index] = replace(last, role=None, run=run)
    if codes := code_column(columns, body):
        columns[codes.index] = replace(codes, role=CODES)
    return columns


def _role_in_header(header: str) -> Role | None:
    words = parse_label(header)
    role = None if names_money(header) and not words.has(*WEIGHTS) else role_of(words)
    may_be_answered = role is None or role.field in YES_OR_NO_FIELDS
    is_measure = words.has("limit", "height", "load_on_top") and role is None
    return (_answered_role(header) if may_be_answered and not is_measure else None) or role


def _answered_role(header: str) -> Role | None:
    """Returns the role of a column of yes and no. A header that leaves no doubt ranks first."""
    rule = rule_header(header)
    return rule and Role(rule.field, (rule.is_sure, parse_label(header).plainness))


def _contradicts_role(column: Column, cells: Sequence[Cell]) -> bool:
    """Whether "Heavy cargo" stands over yes and no, or "Fragile" over grades."""
    if column.role is None or not cells:
        return False
    field, texts = column.role.field, {text_of(cell) for cell in cells}
    if column.says_only_fragile:
        return any(says_of(text, field) is None for text in texts)
    is_named_or_sized = field in ("description", *SIZE_FIELDS) and not column.words.is_understood
    return is_named_or_sized and _are_answers(cells)


def _range_end_column(
    first: Column, columns: Sequence[Column], body: Sequence[Row]
) -> Column | None:
    """Finds the column with the last box numbers, if `first` holds the first ones.

    It is a "To" beside a "From", or the other column under one merged "Carton No.".
    """
    if not first.header or not may_head_range(first.header):
        return None
    last, beyond = columns[first.index + 1 : first.index + 3]
    if last.header in ("", first.header, "-", "~") and not _has_box_numbers(last, body):
        last = beyond  # Past a column of dashes.
    is_headed = range_end(last.header) == "last"
    if not (is_headed or last.header in ("", first.header)) or not _has_box_numbers(last, body):
        return None
    words = without_range_ends(f"{first.header} {last.header}")
    if is_headed and range_end(first.header) == "first" and words.meanings and not words.unknown:
        return last
    if not is_headed and words.meanings == ("number",):
        return None
    # Under lesser headers they may be anything, such as warehouses, or two counts.
    cells = [joined_range(row.at(first.index), row.at(last.index)) for row in body[:ROWS_SAMPLED]]
    runs = [run for run in map(numbers_in, cells) if run]
    is_numbered = first.role == Role("box_numbers") and 2 * len(runs) > len(first.sample(body))
    is_chain = are_consecutive(runs[:3]) and (is_headed or len(runs) > 1)
    return last if is_numbered or is_chain else None


def _has_box_numbers(column: Column, body: Sequence[Row]) -> bool:
    return any(map(numbers_in, column.sample(body)))


def _role_in_cells(column: Column, cells: Sequence[Cell]) -> Role | None:
    """Returns the role that the cells show, under a vague header such as "Master carton"."""
    words = column.words
    is_amount = column.field in ("max_load_on_top", "max_stack")
    if is_amount and _are_answers(cells) and not words.weight_unit:
        return _answered_role(column.header)  # "Stackable (N = top load only)"
    # The Russian "in" of "Sizes in cm" is also the initial of the height.
    is_lettered = words.has("dimensions") and len(words.sides) == 1 and not words.has(*SIDES)
    if column.role and is_lettered and any(_THREE_SIZES.match(text_of(cell)) for cell in cells):
        return Role("dimensions", size_rank(words))
    if not words.meanings or not {*words.meanings} <= PACKAGING or words.sides:
        return None
    if 2 * sum(bool(_THREE_SIZES.match(text_of(cell))) for cell in cells) > len(cells):
        return Role("dimensions", size_rank(words))
    if 2 * sum(_is_pieces_per_box(cell) for cell in cells) > len(cells) and not words.has("inner"):
        return Role("pieces_per_box")
    return None


def _are_answers(cells: Sequence[Cell]) -> bool:
    texts = {text_of(cell) for cell in cells}
    return bool(texts - {"1"}) and all(answer_in(text) is not None for text in texts)


def _is_pieces_per_box(cell: Cell) -> bool:
    amount = for_one_box(text_of(cell))
    return amount is not None and parse_label(amount).meanings == ("pieces",)


def _holds_stack_classes(column: Column, cells: Sequence[Cell]) -> bool:
    """Whether a "Stack class" holds classes, and not the yes or no of `stackable`."""
    is_answered = bool(cells) and not any(
        looks_numeric(cell) and answer_in(text_of(cell)) is None for cell in cells
    )
    return heads_stack_classes(column.header) and not is_answered


def _has_other_sense(column: Column, cells: Sequence[Cell]) -> bool:
    """Whether a vague word for a count stands over fractions, as an English "Volumes" does."""
    if not (column.field == "quantity" and column.words.is_vague):
        return False
    return 2 * sum(bool(_FRACTION.fullmatch(text_of(cell))) for cell in cells) > len(cells)


def _is_garment_size(column: Column, names: Sequence[str]) -> bool:
    """Whether this is the L of S, M, L, XL, and so no length."""
    before = names[column.index - 1 : column.index]
    return column.header.upper() == "L" and [name.upper() for name in before] == ["M"]


def _size_columns(
    column: Column, role: Role, columns: Sequence[Column], body: Sequence[Row]
) -> list[Column]:
    """Returns the columns that a header such as "Size" stands over, with their roles.

    That is one column of 60x40x30, a column for each side, or one of "XL", which has no role.
    """
    cells = column.sample(body)
    if any(map(has_several_sizes, cells)):
        return [column]
    parts = [column]
    for following in columns[column.index + 1 : column.index + 5]:
        if following.header not in ("", column.header):
            break
        if any(map(looks_numeric, following.sample(body))):
            parts.append(following)
    sides = column.words.sides or SIDES
    if len(parts) != len(sides):
        is_spelled = len(column.words.sides) > 2 or column.words.has(*SIZE_FIELDS[:-1])
        is_sure = column.words.sides and (is_spelled or column.words.length_unit)  # Unlike "B/L".
        return [column if is_sure else replace(column, role=None)]
    return [
        Column(part.index, column.header, role._replace(field=side))
        for part, side in zip(parts, sides, strict=True)
    ]


def _names_units(cells: Sequence[Cell]) -> bool:
    words = {fold(text_of(cell)) for cell in cells}
    return bool(words) and words <= LENGTH_UNITS.keys() | WEIGHT_UNITS.keys()


def _labels_boxes(cells: Sequence[Cell]) -> bool:
    """Whether cells under a bare "Box" name the boxes, as A, B or 1, 2, 3 do."""
    texts = [text_of(cell) for cell in cells]
    counts_up = len(texts) > 1 and texts[:4] == ["1", "2", "3", "4"][: len(texts)]
    return counts_up or _has_ranges(cells) or 2 * sum(map(looks_numeric, cells)) < len(cells)


def _has_ranges(cells: Sequence[Cell]) -> bool:
    return any(_RANGE.search(text_of(cell)[:200]) for cell in cells)
