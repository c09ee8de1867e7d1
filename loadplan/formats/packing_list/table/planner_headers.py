"""The headers of a planner's columns: priority, filler, stack class, groups and hazards.

Suppliers use such words for other things, so only a whole header counts, and never a word in it.
"""

import re
from typing import NamedTuple

from loadplan.formats.packing_list.languages.folding import LONGEST_LABEL, header_key
from loadplan.formats.packing_list.languages.language_files import (
    HAZARD_FIELDS,
    PLANNER_FIELDS,
    any_word,
)
from loadplan.formats.packing_list.languages.vocabulary import (
    LANGUAGES,
    PLAIN_HEADERS,
    VAGUE_HEADERS,
)
from loadplan.formats.packing_list.languages.word_splitting import without_legend

_ASIDE = re.compile(r"[(\[].*")


class PlannerHeader(NamedTuple):
    field: str
    is_plain: bool
    """It can mean nothing else. A vague one, such as "Group", can."""


def _any_header(field: str, *tables: dict[str, str]) -> str:
    return any_word(header_key(key) for table in tables for key in table if table[key] == field)


_MARK = any_word(map(header_key, LANGUAGES.words("hazard_marks")))
_PARTS = {field: _any_header(field, PLAIN_HEADERS, VAGUE_HEADERS) for field in PLANNER_FIELDS}
_MARKED_CLASS = re.compile(f"{_MARK}{_PARTS['hazard_class']}|{_PARTS['hazard_class']}{_MARK}")
# These join freely, as in "ADR cl." or "UN no. / class".
_PARTS["hazard_class"] += f"|{_MARK}"
_PARTS["un_number"] += f"|{_PARTS['hazard_class']}"
# Repeated, since a header may say the same in several languages.
_WHOLE = {field: re.compile(f"(?:{parts}){{1,3}}") for field, parts in _PARTS.items()}
_PLAIN = {field: re.compile(_any_header(field, PLAIN_HEADERS)) for field in PLANNER_FIELDS}


def planner_header(header: str) -> PlannerHeader | None:
    """Finds the planner's field that a header names. Unknown words in brackets make it vague."""
    text = without_legend(header[:LONGEST_LABEL])
    key = header_key(text)
    if field := _field_of(key):
        is_class = field == "hazard_class" and _MARKED_CLASS.search(key)
        return PlannerHeader(field, bool(is_class or _PLAIN[field].search(key)))
    field = _field_of(header_key(_ASIDE.sub("", text)))
    return PlannerHeader(field, is_plain=False) if field else None


def heads_stack_classes(header: str) -> bool:
    return planner_header(header) == PlannerHeader("stack_class", is_plain=True)


def heads_handling(header: str) -> bool:
    """Whether it is plainly about forklifts or hazards, though "UN code" has the word for an id."""
    return planner_header(header) == PlannerHeader("forklift", is_plain=True) or names_hazards(
        header
    )


def names_hazards(header: str) -> bool:
    """Whether it speaks of dangerous goods, as "ADR" does and a bare "Class" need not."""
    found, key = planner_header(header), header_key(header)
    if found is None or found.field not in HAZARD_FIELDS:
        return False
    return bool(found.is_plain or re.search(_MARK, key))


def _field_of(key: str) -> str | None:
    return next((field for field, whole in _WHOLE.items() if whole.fullmatch(key)), None)
