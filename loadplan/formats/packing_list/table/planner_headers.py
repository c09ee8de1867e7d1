"""The headers of a planner's columns: priority, filler, stack class, groups and their rules.

Suppliers use such words for other things, so only a whole header counts, and never a word in it.
"""

import re
from typing import NamedTuple

from loadplan.formats.packing_list.languages.folding import LONGEST_LABEL, header_key
from loadplan.formats.packing_list.languages.language_files import PLANNER_FIELDS, any_word
from loadplan.formats.packing_list.languages.vocabulary import PLAIN_HEADERS, VAGUE_HEADERS
from loadplan.formats.packing_list.languages.word_splitting import without_legend

_ASIDE = re.compile(r"[(\[].*")


class PlannerHeader(NamedTuple):
    field: str
    is_plain: bool
    """It can mean nothing else. A vague one, such as "Group", can."""


def _any_header(field: str, *tables: dict[str, str]) -> str:
    return any_word(header_key(key) for table in tables for key in table if table[key] == field)


# Repeated, since a header may say the same in several languages.
_WHOLE = {
    field: re.compile(f"{_any_header(field, PLAIN_HEADERS, VAGUE_HEADERS)}{{1,3}}")
    for field in PLANNER_FIELDS
}
_PLAIN = {field: re.compile(_any_header(field, PLAIN_HEADERS)) for field in PLANNER_FIELDS}


def planner_header(header: str) -> PlannerHeader | None:
    """Finds the planner's field that a header names. Unknown words in brackets make it vague."""
    text = without_legend(header[:LONGEST_LABEL])
    key = header_key(text)
    if field := _field_of(key):
        return PlannerHeader(field, _PLAIN[field].search(key) is not None)
    field = _field_of(header_key(_ASIDE.sub("", text)))
    return PlannerHeader(field, is_plain=False) if field else None


def heads_stack_classes(header: str) -> bool:
    return planner_header(header) == PlannerHeader("stack_class", is_plain=True)


def _field_of(key: str) -> str | None:
    return next((field for field, whole in _WHOLE.items() if whole.fullmatch(key)), None)
