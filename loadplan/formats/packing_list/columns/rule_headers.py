"""What a yes means in a rule's column, whose header may have a legend: "N = do not stack"."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from loadplan.formats.packing_list.columns.rule_wording import (
    DENIALS,
    has_unknown_word,
    is_plain,
    permission_in,
)
from loadplan.formats.packing_list.languages.folding import LONGEST_LABEL, fold
from loadplan.formats.packing_list.languages.label_parser import parse_label
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES, ROTATIONS, answer_in
from loadplan.formats.packing_list.languages.word_splitting import without_legend
from loadplan.formats.packing_list.table.header_roles import role_of

OPPOSITES = {
    "stackable": "unstackable",
    "unstackable": "stackable",
    "upright": "tiltable",
    "tiltable": "upright",
    "rotation": "fixed",
    "fixed": "rotation",
}
YES_OR_NO_FIELDS = (*OPPOSITES, "floor_only")
ANSWERED_FIELDS = (*YES_OR_NO_FIELDS, "loose", "forklift", "filler", "together", "complete")
"""Every field whose cells may say yes or no."""
PERMISSIONS = ("stackable", "tiltable", "rotation")
"""The fields in which a yes allows something. In the others it restricts."""

_TURNING = ("rotation", "fixed")
_RANGE_OF_CODES = re.compile(r"\d ?(?:[-\u2013]|\.\.) ?\d")
_ASIDE = re.compile(r"[(\[?:,;]| [-\u2013] | (?=\S{1,5} ?=)")
_BETWEEN_ENTRIES = re.compile(r"[()\[\],;/|、]")
_BEFORE_ENTRY = re.compile(r" (\S{1,5})(?= ?[=:] ?\S{2})")
_MEANS = re.compile(rf"[=:→]>?| [-\u2013] | {LANGUAGES.word_pattern('legend_means')} ")


class RuleHeader(NamedTuple):
    field: str
    """The rule that a yes in the column asks for."""
    is_sure: bool
    """All of the header is understood, and no part of it contradicts another."""


def rule_header(header: str) -> RuleHeader | None:
    """Reads the rule that a column of yes and no is headed by, or None if it names none."""
    text = without_legend(unicodedata.normalize("NFKC", header[:LONGEST_LABEL]))
    start = _ASIDE.search(text)
    name, aside = (text[: start.start()], text[start.end() :]) if start else (text, "")
    entries = list(_legend(aside))
    named = _rule_in(name)
    explained = next(filter(None, (_rule_in(meaning) for _, meaning in entries)), None)
    if named in _TURNING and explained in ("upright", "tiltable"):
        named = None  # In "Rotation (N = this side up)" the legend names the rule.
    if (field := named or explained) is None:
        return None
    agreements = {_agrees(*entry, field) for entry in entries} or _aside_agrees(aside, field)
    is_explained = bool(entries) and all(answer_in(meaning) is None for _, meaning in entries)
    is_sure = None not in agreements and len(agreements) < 2 and (is_explained or _is_plain(name))
    if agreements - {None} == {False}:
        return RuleHeader(OPPOSITES.get(field, field), is_sure and field in OPPOSITES)
    return RuleHeader(field, is_sure)


def says_of(text: str, field: str) -> bool | None:
    """Whether a text affirms a rule, as "yes" and "Stackable" do, denies it, or does neither."""
    is_ban = field in ("unstackable", "fixed")
    # "Forbidden" says the same under "Stackable" and under "No stacking".
    if (is_ban or field in PERMISSIONS) and (is_allowed := permission_in(text)) is not None:
        return is_allowed != is_ban
    if (answer := answer_in(text.strip())) is not None:
        return answer
    if field in _TURNING and (named := ROTATIONS.get(fold(text).strip())) in ("any", "fixed"):
        return (named == "fixed") == is_ban
    if _is_denial(text):
        return is_ban
    rule = _rule_in(text)
    if rule is None or rule not in (field, OPPOSITES.get(field)):
        return None
    words = parse_label(text)
    if rule in ("upright", "floor_only") and not words.has("tiltable"):
        return (rule == field) != words.has("negation", "forbidden", "number")
    # The other roles, as that of "Not stackable", hold their denial already.
    is_denied = words.meanings[-1] in ("negation", "number") and rule in PERMISSIONS
    return (rule == field) != is_denied


def _legend(aside: str) -> Iterator[tuple[bool | None, str]]:
    """Yields each entry of a legend: the answer that it explains, if any, and its text."""
    aside = _BEFORE_ENTRY.sub(_set_apart, fold(aside))
    for entry in filter(str.strip, _BETWEEN_ENTRIES.split(aside)):
        left, *rest = (part.strip(" \"'") for part in _MEANS.split(entry, maxsplit=1))
        if rest and answer_in(left) is None:
            left, rest = rest[0], [left]
        if rest and answer_in(left) is not None:
            yield answer_in(left), rest[0]
        elif rest and _rule_in(entry):
            yield None, entry


def _set_apart(key: re.Match[str]) -> str:
    """Puts a comma before the N of "Y=yes N=no"."""
    return key[0] if answer_in(key[1]) is None else f",{key[1]}"


def _agrees(answer: bool | None, meaning: str, field: str) -> bool | None:
    """Whether an entry of the legend says what its answer would say without it."""
    said = says_of(meaning, field)
    return None if answer is None or said is None else said == answer


def _aside_agrees(aside: str, field: str) -> set[bool | None]:
    """Reads a remark on a rule: "(not allowed)" denies it, and "(not on glass)" is in doubt."""
    if field in _TURNING and _RANGE_OF_CODES.search(aside):
        return {None}
    if says_of(aside, field):
        return set()
    if not parse_label(aside).has(*DENIALS):
        return {None} if field in PERMISSIONS and has_unknown_word(aside) else set()
    return {field in ("unstackable", "fixed") if _is_denial(aside) else None}


def _rule_in(text: str) -> str | None:
    words = parse_label(text)
    role = role_of(words)
    if role and role.field == "max_load_on_top" and not words.has("limit", "stackable"):
        return "unstackable" if words.has(*DENIALS) else "stackable"  # As "No load on top".
    return role.field if role and role.field in YES_OR_NO_FIELDS else None


def _is_denial(text: str) -> bool:
    words = parse_label(text)
    return words.is_understood and bool(words.meanings) and {*words.meanings} <= {*DENIALS}


def _is_plain(name: str) -> bool:
    """Whether a name leaves no doubt, and its translations agree with it."""
    parts = name.split("/")
    ruled = [part for part in parts if _rule_in(part)]
    is_denied_apart = any(parse_label(part).has(*DENIALS) for part in {*parts} - {*ruled})
    return len({*map(_rule_in, ruled)}) == 1 and all(map(is_plain, ruled)) and not is_denied_apart
