"""Reading the cells of a rule's or a planner's column: answers, rotations, ranks and groups."""

import re
import unicodedata
from collections.abc import Collection
from decimal import Decimal

from loadplan.formats.draft import Fields
from loadplan.formats.packing_list.cells.number_parser import UnreadableError
from loadplan.formats.packing_list.cells.sheet import Cell, is_blank, text_of
from loadplan.formats.packing_list.columns.column import Column
from loadplan.formats.packing_list.columns.loose_column import says_loose
from loadplan.formats.packing_list.columns.rule_headers import PERMISSIONS, says_of
from loadplan.formats.packing_list.columns.rule_wording import permission_in
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.label_parser import parse_label
from loadplan.formats.packing_list.languages.vocabulary import (
    LANGUAGES,
    PRIORITIES,
    ROTATIONS,
    SHAPES,
    answer_in,
)
from loadplan.formats.packing_list.reading_log import ReadingLog
from loadplan.formats.packing_list.values.hazard_values import hazard_text
from loadplan.model.item import SIDES
from loadplan.model.limits import MAX_ID_LENGTH

_TICKS = LANGUAGES.words("ticks")
_CROSSES = LANGUAGES.words("crosses")
_X = "x"

# Normal is 0, as an empty cell is.
_LEVELS = {"urgent": 2, "high": 1, "normal": 0, "low": -1}
# Three decimals are left out, since 1.000 may be a thousand.
_WHOLE = re.compile(r"'?([-+]?\d{1,9})(?:[.,]0{1,2})?")


class AnswerColumn:
    """A column of yes and no, whose marks are understood from all of its `cells`."""

    def __init__(self, field: str, column: Column, cells: Collection[Cell]) -> None:
        self._field, self._column = field, column
        texts = {fold(text_of(cell)) for cell in cells if not is_blank(cell)}
        self._x_denies = _x_denies(column.header, texts)
        allows = (field in PERMISSIONS) != column.is_inverted
        self._blank_denies = allows and bool(texts) and texts <= _TICKS and not self._x_denies
        # Under "Do not stack", crosses among empty cells may well be what marks the lines.
        is_crossed = texts <= _CROSSES and any(map(is_blank, cells))
        self._crosses_may_mark = is_crossed and not allows and not column.is_named

    def plain(self, cell: Cell, row: int, log: ReadingLog) -> Cell:
        """Turns a cell's mark into "yes" or "no", as its field asks. Raises UnreadableError."""
        field, column, text = self._field, self._column, text_of(cell)
        if is_blank(cell):
            if not self._blank_denies:
                return cell
            said = "not stackable" if field == "stackable" else f"no under {column.label}"
            log.warn("rule_assumed", f"no tick, so {said}", row=row)
            text = "no"
        elif self._crosses_may_mark:
            raise UnreadableError("must be yes or no, since a cross alone may mean either")
        elif self._x_denies and fold(text) == _X:
            log.warn("rule_assumed", f"Under {column.label}, X is taken as no")
            text = "no"
        elif (is_allowed := permission_in(text)) is not None:
            if field == "upright" and column.words.has("tiltable"):
                return "no" if is_allowed else "yes"
            if field in (*PERMISSIONS, "unstackable", "fixed"):
                return cell
        if (answer := answer_in(text)) is None:
            return cell
        return "yes" if answer != column.is_inverted else "no"


def read_rule(rules: Fields, field: str, cell: Cell) -> None:
    """Adds a cell's rule to `rules`. Where two columns give one rule, the stricter holds."""
    if field in ("rotation", "fixed"):
        if (allowed := _rotation(cell, field)) != "any" and rules.get("rotation") != "fixed":
            rules["rotation"] = allowed
        return
    answer = yes_or_no(cell, field)
    if (field, answer) in (("upright", True), ("tiltable", False)):
        rules.setdefault("rotation", "upright")
    elif (field, answer) in (("stackable", False), ("unstackable", True)):
        rules["stackable"] = False
    elif field in ("floor_only", "loose") and answer:
        rules[field] = True


def yes_or_no(cell: Cell, field: str) -> bool:
    """Reads a cell's answer for `field`. It may repeat the header, as "Non stackable" does."""
    if field == "loose" and says_loose(text_of(cell)):
        return True
    if (answer := says_of(text_of(cell), field)) is None:
        raise UnreadableError("must be yes or no")
    return answer


def _x_denies(header: str, texts: set[str]) -> bool:
    """Whether X means no: beside another mark for yes, or as it does in East Asia."""
    answers = {answer_in(text) for text in texts - {_X}}
    is_east_asian = any(unicodedata.east_asian_width(letter) == "W" for letter in header)
    has_other_mark = any(
        (len(text) == 1 or text in _TICKS) and answer_in(text) for text in texts - {_X, "1"}
    )
    return _X in texts and False not in answers and (has_other_mark or is_east_asian)


def _rotation(cell: Cell, field: str) -> str | tuple[str, ...]:
    """Gives a named rotation, or the sides that may point up. Raises UnreadableError."""
    text = text_of(cell)
    if named := ROTATIONS.get("_".join(re.findall(r"\w+", fold(text)))):
        return named
    if (answer := says_of(text, field)) is not None:
        return "any" if answer == (field == "rotation") else "fixed"
    words = parse_label(text)
    if words.sides and not words.unknown and {*words.meanings, *words.sides} <= {*SIDES}:
        return tuple(side for side in SIDES if side in words.sides)
    raise UnreadableError("must be any, upright, fixed, or the sides that may point up")


def planner_value(field: str, cell: Cell) -> int | bool | str | None:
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
        case "shape":
            if not (shape := SHAPES.get("_".join(fold(text_of(cell)).split()))):
                raise UnreadableError("must be box or cylinder")
            return shape
        case "hazard_class" | "un_number":
            return hazard_text(field, cell)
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
