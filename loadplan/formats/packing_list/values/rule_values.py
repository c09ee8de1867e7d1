"""Reading the cells of a rule's column: yes or no, or a rotation."""

import re
from functools import lru_cache

from loadplan.formats.packing_list.cells.number_parser import UnreadableError
from loadplan.formats.packing_list.cells.sheet import Cell, text_of
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.label_parser import parse_label
from loadplan.formats.packing_list.languages.vocabulary import (
    LANGUAGES,
    ROTATIONS,
    YES_OR_NO,
)
from loadplan.formats.packing_list.table.header_roles import role_of
from loadplan.model.item import SIDES

TICKS = {form for tick in LANGUAGES.words("ticks") for form in (tick, tick.upper())}

_LONGEST_ANSWER = 80
_OPPOSITES = {"stackable": "unstackable", "unstackable": "stackable"}


def yes_or_no(cell: Cell, field: str) -> bool:
    """A cell's answer for `field`. It may repeat the header, as "Non stackable" does."""
    if (answer := _answer(cell)) is not None:
        return answer
    words = parse_label(text_of(cell))
    role = role_of(words)
    if role and role.field == _OPPOSITES.get(field):
        return False
    if (
        role
        and role.field == field
        and (field == "unstackable" or not words.has("negation", "number"))
    ):
        return True
    raise UnreadableError("must be yes or no")


def rotation(cell: Cell) -> str | tuple[str, ...]:
    """Gives "any", "upright", "fixed", or the sides that may point up. Raises UnreadableError."""
    if (answer := _answer(cell)) is not None:
        return "any" if answer else "fixed"
    text = text_of(cell)
    if named := ROTATIONS.get("_".join(re.findall(r"\w+", fold(text)))):
        return named
    words = parse_label(text)
    if words.sides and not words.unknown and {*words.meanings, *words.sides} <= {*SIDES}:
        return tuple(side for side in SIDES if side in words.sides)
    raise UnreadableError("must be any, upright, fixed, or the sides that may point up")


def _answer(cell: Cell) -> bool | None:
    return _answer_in(text_of(cell)[:_LONGEST_ANSWER])


@lru_cache(maxsize=256)
def _answer_in(text: str) -> bool | None:
    """Yes, no, or None for anything else. Two languages, as in "Yes / Oui", must agree."""
    answers = {YES_OR_NO.get(word.strip(" .")) for word in fold(text).split("/")}
    return answers.pop() if len(answers) == 1 else None
