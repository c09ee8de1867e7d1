"""Columns of sizes whose short headers mean a side only beside the other two."""

import re
from collections.abc import Sequence
from dataclasses import replace

from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.languages.label_parser import PACKAGING, sides_of_initials
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.languages.word_splitting import words_in
from loadplan.formats.packing_list.table.header_roles import COUNTS_BOXES, Role, size_rank
from loadplan.model.item import SIDES

_WIDTH_ALONE = LANGUAGES.words("width_alone")


def with_sides_of_initials(columns: Sequence[Column]) -> list[Column]:
    """Gives columns that are headed by initials the sides that their neighbours imply."""
    found = list(columns)
    of_length = {column.header[:1] for column in columns if column.words.sides == ("length",)}
    for letter in LANGUAGES.words("width_in_lower_case"):
        if {letter, letter.upper()} <= of_length:  # "l" for largeur beside "L" for longueur.
            found = [
                _as_side(each, "width")
                if each.role and re.match(rf"{letter}\b", each.header)
                else each
                for each in found
            ]
    if of_length and not any("width" in column.words.sides for column in columns):
        found = [_as_side(each, "width") if _is_width_alone(each) else each for each in found]
    initials = [_initial(column) for column in columns]
    for start in range(len(columns)):
        letters = initials[start : start + len(SIDES)]
        if len(set(letters)) == len(SIDES):
            for index, side in enumerate(sides_of_initials(letters), start):
                found[index] = _as_side(columns[index], side)
    return found


def _as_side(column: Column, side: str) -> Column:
    return replace(column, role=Role(side, size_rank(column.words)))


def _initial(column: Column) -> str:
    """Returns the letter of a header such as "C (cm)" or "Carton C", or an empty text."""
    letters = [word for word in words_in(column.header) if len(word) == 1 and word.isalpha()]
    is_bare = {*column.words.meanings} <= {*PACKAGING, "dimensions"} and column.words.unknown <= 1
    return letters[0] if letters and is_bare else ""


def _is_width_alone(column: Column) -> bool:
    """Whether the header is the Turkish "En". Elsewhere that is the French word of "en cm"."""
    is_free = column.role is None or column.role.rank == COUNTS_BOXES
    is_bare = column.words.is_understood and {*column.words.meanings} <= PACKAGING
    return is_free and is_bare and not _WIDTH_ALONE.isdisjoint(words_in(column.header))
