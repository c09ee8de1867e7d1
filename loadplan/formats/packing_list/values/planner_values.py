"""Reading the cells of a planner's columns: priority, filler, stack class and groups."""

import re
import unicodedata
from decimal import Decimal

from loadplan.formats.packing_list.cells.number_parser import UnreadableError
from loadplan.formats.packing_list.cells.sheet import Cell, text_of
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.vocabulary import PRIORITIES
from loadplan.formats.packing_list.values.rule_values import yes_or_no
from loadplan.model.limits import MAX_ID_LENGTH

# Normal is 0, as an empty cell is.
_LEVELS = {"urgent": 2, "high": 1, "normal": 0, "low": -1}
# Three decimals are left out, since 1.000 may be a thousand.
_WHOLE = re.compile(r"'?([-+]?\d{1,9})(?:[.,]0{1,2})?")


def planner_value(field: str, cell: Cell) -> int | bool | str:
    """Reads a cell that is not blank as a value for `field`. Raises UnreadableError."""
    match field:
        case "priority":
            if word := PRIORITIES.get(fold(text_of(cell))):
                return _LEVELS[word]
            return _whole(cell, f"must be a whole number, or one of {', '.join(_LEVELS)}")
        case "priority_rank":
            if (rank := _whole(cell, "must be a whole number")) < 0:
                raise UnreadableError("must not be negative")
            return rank
        case "stack_class":
            return _whole(cell, "must be a whole number")
        case "group":
            if len(name := _name(text_of(cell))) > MAX_ID_LENGTH:
                raise UnreadableError(f"must have at most {MAX_ID_LENGTH} characters")
            return name
        case "apart_from":
            return _name(cell if isinstance(cell, str) else text_of(cell))  # With its line ends.
    return yes_or_no(cell, field)


def _whole(cell: Cell, rule: str) -> int:
    text = text_of(cell.normalize() if isinstance(cell, Decimal) else cell)
    if not (match := _WHOLE.fullmatch(text.replace("\u2212", "-"))):
        raise UnreadableError(rule)
    return int(match[1])


def _name(text: str) -> str:
    return unicodedata.normalize("NFC", text)
