"""Reading the class and the UN number of dangerous goods, which spreadsheets take for figures."""

import re
import unicodedata

from loadplan.formats.packing_list.cells.number_parser import UnreadableError
from loadplan.formats.packing_list.cells.sheet import Cell, is_blank, text_of
from loadplan.formats.packing_list.languages.folding import header_key
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES, answer_in
from loadplan.formats.packing_list.table.planner_headers import planner_header
from loadplan.model.limits import MAX_ID_LENGTH

_HARMLESS = set(map(header_key, LANGUAGES.words("not_dangerous")))
_DIVISIONS = {"1": "123456", "2": "123", "4": "123", "5": "12", "6": "12"}
# What follows may be a subsidiary hazard or a packing group, as in "3 (6.1)" or "8, PG II".
_CLASS = re.compile(
    r"(?:第|(\D{2,20}))?0?([1-9])(?:[.,]([1-6])0?|[.,]00?)?"
    r"(?: ?([A-Sa-s])\b|[类類级])?((?:[ (/+;]|, |-I).*)?"
)
_UN_NUMBER = re.compile(
    r"([^\W\d_]\D{1,9})?(\d[., ]\d{3}|\d{1,4})(?:[.,]00?)?((?:[(/+;]|[ ,]\D|[ ,]\d{4}).*)?"
)


def hazard_text(field: str, cell: Cell) -> str | None:
    """Reads a cell as `field`: in its usual form, or else as written. Raises UnreadableError."""
    text = written_hazard(cell)
    if text and len(text := usual_form(field, text) or text) > MAX_ID_LENGTH:
        raise UnreadableError(f"must have at most {MAX_ID_LENGTH} characters")
    return text


def written_hazard(cell: Cell) -> str | None:
    """Gives a cell's text, or None if it is empty or says that the goods are not dangerous."""
    text = unicodedata.normalize("NFKC", text_of(cell)).removeprefix("'")
    is_harmless = is_blank(cell) or answer_in(text) is False or header_key(text) in _HARMLESS
    return None if is_harmless or not text else text


def usual_form(field: str, text: str) -> str | None:
    """Gives "6.1" for the class "Class 6,1", "0081" for the UN number "81", or None for neither."""
    return _hazard_class(text) if field == "hazard_class" else _un_number(text)


def _hazard_class(text: str) -> str | None:
    if not (match := _CLASS.fullmatch(text)):
        return None
    label, main, division, group, rest = match.groups("")
    header = planner_header(label)
    # Any other word may be a month, from a spreadsheet that took 6.1 for a date.
    if label and not (header and header.field == "hazard_class"):
        return None
    if division not in _DIVISIONS.get(main, ""):
        return None
    return f"{main}{division and '.'}{division}{group.upper()}{rest}"


def _un_number(text: str) -> str | None:
    if not (match := _UN_NUMBER.fullmatch(text)):
        return None
    label, digits, rest = match.groups("")
    return f"{label}{''.join(filter(str.isdigit, digits)):0>4}{rest}"
