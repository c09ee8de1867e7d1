"""Whether the name of a rule's column leaves no doubt of what a yes in it means."""

from functools import lru_cache

from loadplan.formats.packing_list.languages.label_parser import BOXES, parse_label
from loadplan.formats.packing_list.languages.vocabulary import (
    HEADER_WORDS,
    LANGUAGES,
    ROTATIONS,
    YES_OR_NO,
)
from loadplan.formats.packing_list.languages.word_splitting import is_foreign, words_in

DENIALS = ("negation", "forbidden", "number", "locked")

_ORIENTATION, _PERMITS, _DEMANDS, _BESIDE_RULE, _MAY_DENY = (
    {word.replace(" ", "_") for word in LANGUAGES.words(key)}
    for key in ("orientation", "permits", "demands", "beside_rule", "may_deny")
)
_QUALIFIERS = _PERMITS | _DEMANDS | _BESIDE_RULE
_STACKING = {"stackable", "unstackable", "fragile", "load_on_top"}
_FAMILIES = (_STACKING, {"tiltable"}, {"rotation"}, {"upright"}, {"floor"})
_HARMLESS = {*BOXES, "item", "pieces", "description", "outer", "per", "remark", "filler"}


def is_plain(name: str) -> bool:
    """Whether a name speaks of one rule, denies it once at most, and has no unknown word."""
    words = [word for word in words_in(name) if not is_foreign(word)]
    telling = (word for word in words if word not in _QUALIFIERS)
    meanings = [HEADER_WORDS.get(word, "unknown") for word in telling]
    meanings = [meaning for meaning in meanings if meaning not in _HARMLESS]
    rules = [meaning for meaning in meanings if meaning not in DENIALS]
    denials = len(meanings) - len(rules)
    if not any({*rules} <= family for family in _FAMILIES) or asks_another_thing(name):
        return False
    if not _MAY_DENY.isdisjoint(words):
        return False
    if not rules or meanings[-1] in ("negation", "number"):  # "Stack No." may number the stacks.
        return not meanings
    if rules[0] in ("upright", "floor") or meanings == ["negation", "fragile"]:
        return True
    if "locked" in meanings and rules[0] in _STACKING:
        return False
    bans = denials + rules.count("unstackable") + rules.count("fragile")
    if not bans and not _DEMANDS.isdisjoint(words):
        return False
    # A yes under "Orientation" or "Top load" may ask for it as well as allow it.
    needs_verb = "load_on_top" in rules or not _ORIENTATION.isdisjoint(words)
    if needs_verb and not denials:
        return not _PERMITS.isdisjoint(words)
    if not _ORIENTATION.isdisjoint(words) and {*meanings} != {"rotation", "locked"}:
        return False  # "No orientation" may mean that any will do.
    return bans in (0, len(rules))


def has_unknown_word(remark: str) -> bool:
    """Whether a remark in a header has a word that may deny its rule, as "(restricted)" has."""
    known = (HEADER_WORDS, YES_OR_NO, ROTATIONS, _QUALIFIERS, {"/"})
    words = (word for word in words_in(remark) if not is_foreign(word))
    return not all(any(word in table for table in known) for word in words)


def asks_another_thing(name: str) -> bool:
    """Whether a name is as "Not on the floor" or "Upright allowed", for which there is no rule."""
    words = parse_label(name)
    if not words.has("upright", "floor") or words.has("tiltable"):
        return False
    return words.has("negation", "forbidden", "number") or not _PERMITS.isdisjoint(words_in(name))


@lru_cache(maxsize=256)
def permission_in(text: str) -> bool | None:
    """Returns True for a text such as "allowed", False for "forbidden", and otherwise None."""
    label, words = parse_label(text), words_in(text)
    if label.is_understood and label.meanings == ("forbidden",):
        return False
    return True if words and _PERMITS.issuperset(words) else None
