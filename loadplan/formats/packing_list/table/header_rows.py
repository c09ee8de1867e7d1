"""Finding a sheet's header, which may follow titles and take several rows."""

import re
from collections.abc import Collection, Sequence
from functools import reduce
from typing import NamedTuple

from loadplan.formats.packing_list.cells.number_parser import has_several_sizes, parse_cylinder
from loadplan.formats.packing_list.cells.sheet import Cell, Row, is_blank, looks_numeric, text_of
from loadplan.formats.packing_list.languages.folding import header_key
from loadplan.formats.packing_list.languages.label_parser import WEIGHTS, ParsedLabel, parse_label
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.table.header_roles import (
    SIZE_FIELDS,
    are_all_sizes,
    may_head_range,
    range_end,
    role_of,
    without_range_ends,
)

ROWS_SEARCHED = 100
_MOST_COLUMNS = 500
_MOST_ROWS_BELOW = 2
_NO_NUMBER = re.compile(rf"#[a-z/0]+[!?]|#?{LANGUAGES.word_pattern('empty')}")
_CODE = re.compile(r"(?=(?:\D*\d){3})[\w-]+")  # one word, with three digits or more
_GROUPS = (*WEIGHTS, "dimensions", "quantity", "total", "carton", "pallet", "outer", "inner")


class Header(NamedTuple):
    rows: range
    """Positions among the sheet's filled rows."""
    names: list[str]
    """For each column, its cells in those rows, joined."""
    fields: frozenset[str]

    @property
    def score(self) -> tuple[bool, int]:
        """The header's rank: first whether it names a size, then how many fields it names."""
        return self.has_sizes, len(self.fields)

    @property
    def has_sizes(self) -> bool:
        return not self.fields.isdisjoint(SIZE_FIELDS)

    def indexes_of(self, *fields: str) -> list[int]:
        """Lists the columns whose names claim one of these fields."""
        roles = (role_of(parse_label(name)) for name in self.names)
        return [index for index, role in enumerate(roles) if role and role.field in fields]

    @property
    def has_every_size(self) -> bool:
        return "dimensions" in self.fields or are_all_sizes(self.fields)


def find_header(rows: Sequence[Row], named: Collection[str]) -> Header | None:
    """Finds the rows that name the most fields. `named` are headers that the user gave."""
    keys = {header_key(name) for name in named} - {""}
    found = [
        (header.score, len(own), -position, header)
        for position, row in enumerate(rows[:ROWS_SEARCHED])
        if _is_mostly_text(row) and (own := _fields(_texts(row), keys))
        if (header := _header_at(rows, position, keys))
    ]
    # A second table further down does not hide the first: its header is refused as a line.
    whole = [entry for entry in found if entry[3].has_every_size and len(entry[3].fields) > 2]
    if whole:
        found = [entry for entry in found if entry[3].rows.start < whole[0][3].rows.stop]
    best = max(found, default=None)
    return best[3] if best and (len(best[3].fields) > 1 or "dimensions" in best[3].fields) else None


def header_of(rows: Sequence[Row], positions: range) -> Header:
    """Makes a header of these rows, whatever their words."""
    names = reduce(_join_labels, (_texts(rows[position]) for position in positions))
    return Header(positions, names, _fields(names, set()))


def _texts(row: Row) -> list[str]:
    return [text_of(cell) for cell in row.cells[:_MOST_COLUMNS]]


def _fields(names: Sequence[str], keys: set[str]) -> frozenset[str]:
    labels = (name for name in names if name and not (looks_numeric(name) or _is_code(name)))
    roles = (role_of(parse_label(name)) for name in labels)
    pointed_to = {f"named {key}" for key in keys & set(map(header_key, names))} if keys else set()
    return frozenset({role.field for role in roles if role} | pointed_to)


def _is_code(name: str) -> bool:
    """Whether it is a code such as "A-566069d8", whose lone letters are no initials of sides."""
    if not _CODE.fullmatch(name):
        return False
    role = role_of(parse_label(name))
    return bool(role and role.field in SIZE_FIELDS)


def _is_mostly_text(row: Row) -> bool:
    return 2 * sum(map(_is_value, row.filled)) < len(row.filled)


def _is_value(cell: Cell) -> bool:
    """Whether a cell is a number or a cylinder, or stands for one as "n/a" and "#REF!" do."""
    if looks_numeric(cell) or _NO_NUMBER.fullmatch(str(cell).lower()):
        return True
    return len(parse_cylinder(str(cell), may_say_d=True) or ()) > 1


def _header_at(rows: Sequence[Row], position: int, keys: set[str]) -> Header:
    """Makes a header of this row, a row of group labels above, and continuations below."""
    start, stop = position, position + 1
    names = _texts(rows[position])
    if position and _is_grouping(rows[position - 1], rows[position]):
        start -= 1
        upper = _texts(rows[start])
        for index, name in enumerate(names[: len(upper)]):
            if name and not _is_group(upper[index], name):
                upper[index] = ""
        names = _join_labels(upper, names)
    for row in rows[stop : stop + _MOST_ROWS_BELOW]:
        below = _without_dashes(row)
        if not _continues_header(below, rows[position]):
            break
        names = _join_labels(names, _texts(below))
        stop += 1
    return Header(range(start, stop), names, _fields(names, keys))


def _without_dashes(row: Row) -> Row:
    """Clears a row of units of the "-" or "n/a" in the columns that have none."""
    labels = (parse_label(text) for text in _texts(row) if text)
    if not any((each.length_unit or each.weight_unit) and not each.unknown for each in labels):
        return row
    return Row(row.number, ["" if is_blank(cell) or cell == "[-]" else cell for cell in row.cells])


def _is_group(upper: str, lower: str) -> bool:
    """Whether the upper label belongs to the header below it."""
    words = parse_label(upper)
    if _bare_end(lower):
        return True
    is_unit = words.length_unit or words.weight_unit
    if words.has("item") and _applies_to(words, parse_label(lower)):
        return True
    return bool(words.has(*_GROUPS) or is_unit) and not words.has("other", "order")


def _is_grouping(upper: Row, lower: Row) -> bool:
    """Whether a row holds labels over the header's columns, and not a title."""
    if upper.number + 1 != lower.number or any(map(looks_numeric, upper.filled)):
        return False
    if any(looks_numeric(cell) and has_several_sizes(cell) for cell in lower.filled):
        return False  # A line of cargo, though a word in it, such as "High", may read as a header.
    starts = (index for index, name in enumerate(_texts(lower)) if _bare_end(name) == "first")
    if any(_names_boxes(text_of(upper.at(index))) for index in starts):
        return True
    return any(
        _applies_to(parse_label(label), parse_label(text_of(lower.at(index))))
        or (lower.at(index) == "" and role_of(parse_label(label)) and len(upper.filled) > 1)
        for index, label in enumerate(_texts(upper))
        if label and not parse_label(label).unknown
    )


def _bare_end(header: str) -> str | None:
    """Gives "first" or "last" for a header that is only "From" or "To", else None."""
    return None if parse_label(header).meanings else range_end(header)


def _names_boxes(label: str) -> bool:
    return may_head_range(label) and bool(without_range_ends(label).meanings)


def _continues_header(row: Row, header: Row) -> bool:
    """Whether a row holds units, subheadings, or the header in a second language."""
    if any(map(_is_value, row.filled)) or row.cells == header.cells:
        return False
    words = [parse_label(text) for text in _texts(row) if text]
    if len(words) == 1:
        return bool(words[0].length_unit or words[0].weight_unit) and not words[0].meanings
    known = sum(parse_label(text).is_known or bool(_bare_end(text)) for text in _texts(row) if text)
    return 2 * known >= len(words) and len(header.filled) > 1


def _join_labels(upper: list[str], lower: list[str]) -> list[str]:
    """Joins each column's two labels, repeating a merged upper label over its columns."""
    names, group = [], ""
    for index in range(max(len(upper), len(lower))):
        above, below = ("".join(texts[index : index + 1]) for texts in (upper, lower))
        # A merged label is stored in its first cell alone, and CSV does not keep the merge.
        before = lower[max(index - 2, 0) : index]
        ends_run = _bare_end(below) == "last" and "first" in map(_bare_end, before)
        if above or not (ends_run or _applies_to(parse_label(group), parse_label(below))):
            group = above
        names.append(f"{group} {below}".strip() if group != below else below)
    return names


def _applies_to(group: ParsedLabel, member: ParsedLabel) -> bool:
    """Whether a group label such as "Carton size" applies to a subheading such as "L"."""
    if group.has("dimensions") or group.length_unit or len(group.sides) > 1:
        return len(member.sides) == 1
    if group.has(*WEIGHTS) or group.weight_unit:
        is_part = member.has("gross", "net", "total", "per", "carton") or member.weight_unit
        return bool(is_part) and not member.has("quantity", "cartons", "volume", "other", "number")
    if group.has("quantity"):
        return member.has("pieces", "carton", "cartons", "pallets", "total")
    if group.has("total", "per"):
        return member.has(*WEIGHTS, "volume")
    is_packaging = group.has("carton", "pallet", "outer", "inner", "item")
    is_measure = bool(member.sides) or member.has(*WEIGHTS, "dimensions")
    return is_packaging and is_measure and not group.has("number", "id")
