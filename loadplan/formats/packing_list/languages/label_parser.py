"""What a header or a note says, from the meanings of its words."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from loadplan.formats.packing_list.languages.cylinders import DIAMETER_SIGNS
from loadplan.formats.packing_list.languages.diameter_words import BESIDE_DIAMETER, DIAMETER
from loadplan.formats.packing_list.languages.folding import LONGEST_LABEL, fold
from loadplan.formats.packing_list.languages.vocabulary import (
    HEADER_WORDS,
    LANGUAGES,
    LENGTH_UNITS,
    PALLET_UNITS,
    SIDE_LETTERS,
    WEIGHT_UNITS,
)
from loadplan.formats.packing_list.languages.word_splitting import (
    INITIAL_SETS,
    KNOWN_WORDS,
    SIDE_WORDS,
    is_foreign,
    words_in,
)
from loadplan.model.item import SIDES
from loadplan.model.units import LengthUnit, WeightUnit

CARTONS = ("carton", "cartons")
PALLETS = ("pallet", "pallets")
BOXES = (*CARTONS, *PALLETS)
PACKAGING = {*CARTONS, "pallet", "outer", "inner"}
WEIGHTS = ("weight", "gross", "net")
"""Groups of meanings, for `ParsedLabel.has`."""

_PER_AFTER = LANGUAGES.words("per_after")
_VAGUE = {word.replace(" ", "_") for word in LANGUAGES.words("vague")}
_TOTAL_INITIALS = LANGUAGES.words("total_initial")
_COUNTABLE = (*BOXES, "pieces")
_TIMES = "[x×*\N{CYRILLIC SMALL LETTER HA}]"
_TIMES_AT_DIAMETER = re.compile(rf"@\s*{_TIMES}|({_TIMES})\s*@")


@dataclass(frozen=True)
class ParsedLabel:
    """What a header or a note says, whatever its language."""

    meanings: tuple[str, ...]
    """Keys of the language files' `[headers]`, in the order of their words."""
    sides: tuple[str, ...]
    length_unit: LengthUnit | None
    weight_unit: WeightUnit | None
    unknown: int
    """How many words are not in the vocabulary, or are `asides`."""
    has_foreign_text: bool = False
    """It has letters that make no word at all: an unknown script, or unknown Chinese characters."""
    is_vague: bool = False
    """It has a word with a second sense, as 件数, which counts packages or pieces."""
    asides: int = 0
    """How many words, such as "supplier", are known to name no field."""

    def has(self, *meanings: str) -> bool:
        """Whether it has any of these meanings."""
        return any(meaning in self.meanings for meaning in meanings)

    @property
    def is_understood(self) -> bool:
        """Whether every word of it is known."""
        return not (self.unknown or self.has_foreign_text)

    @property
    def plainness(self) -> int:
        """A rank that settles ties: 0 for a header without doubts, and less for each doubt."""
        is_held_back = self.has("locked", "forbidden")  # As in "Blocked qty".
        return -(self.unknown + self.has_foreign_text + self.is_vague + is_held_back)

    @property
    def is_known(self) -> bool:
        return bool(self.meanings or self.sides or self.length_unit or self.weight_unit)


def parse_label(text: str) -> ParsedLabel:
    """Finds the meanings, sides and units in the start of a text."""
    return _parse(text[:LONGEST_LABEL])


def sides_of_initials(letters: list[str]) -> tuple[str, ...]:
    """Reads three initials that mean sides only together, as the Portuguese C, L and A do."""
    for initials in INITIAL_SETS:
        if letters == initials:
            return SIDES
        if sorted(letters) == sorted({*initials}) and len(letters) == len(SIDES):
            return tuple(SIDES[initials.index(letter)] for letter in letters)
    return ()


@lru_cache(maxsize=4096)
def _parse(text: str) -> ParsedLabel:
    return _of_diameter(fold(text).strip()) or _of_words(text)


def _of_diameter(text: str) -> ParsedLabel | None:
    """Parses a header that is wholly about an outer diameter, as "Roll Ø" and "Ø x H" are.

    The sign is also German for an average, as in "Ø Gewicht" or "Ø Höhe".
    """
    marked, marks = DIAMETER.subn("@", text)
    if not marks:
        return None
    times = _TIMES_AT_DIAMETER.search(marked)
    rest = _of_words(BESIDE_DIAMETER.sub(" ", _TIMES_AT_DIAMETER.sub(" ", marked)))
    allowed = {"outer", *rest.sides}
    if text[0] not in DIAMETER_SIGNS and "/" not in text:
        allowed |= {"dimensions", "item", "carton"}
    is_plain = rest.is_understood and not rest.weight_unit and {*rest.meanings} <= allowed
    if not is_plain or len(rest.sides) != bool(times):
        return None
    sides = (*rest.sides, "diameter") if times and times[1] else ("diameter", *rest.sides)
    return replace(rest, sides=sides)


def _of_words(text: str) -> ParsedLabel:
    written = words_in(text)
    words = [word for word in written if not is_foreign(word)]
    meanings = _meanings(words)
    rest = [word for word in words if word not in HEADER_WORDS and word != "/"]
    letters = [word for word in rest if len(word) == 1]
    if not sides_of_initials(letters[:3]):
        letters = [word for word in rest if word in SIDE_LETTERS]
    lengths = {LENGTH_UNITS[word] for word in rest if word in LENGTH_UNITS}
    weights = {WEIGHT_UNITS[word] for word in rest if word in WEIGHT_UNITS}
    asides = sum(HEADER_WORDS.get(word) == "aside" for word in words)
    unknown = asides + sum(word not in KNOWN_WORDS and word not in letters for word in rest)
    if "in" in rest and (len(lengths) > 1 or words[-1] != "in") and "in)" not in fold(text):
        others = {LENGTH_UNITS[word] for word in rest if word in LENGTH_UNITS and word != "in"}
        lengths = others or (set() if weights or unknown else lengths)  # As in "Länge in cm".
    if lengths or len(letters) > 2:  # The Russian and Polish initial of the depth is the gram too.
        weights -= {WEIGHT_UNITS.get(letter) for letter in letters if letter != "t"}
    if "t" in rest and (len(weights) > 1 or not {"weight", "gross", "net"} & set(meanings)):
        weights.discard(WeightUnit.T)
    if {"gross", "net", "volume"} & set(meanings) and words[0] in _TOTAL_INITIALS:  # "T.G.W."
        meanings.append("total")
        weights.discard(WeightUnit.T)
    sides = tuple(dict.fromkeys(meaning for meaning in meanings if meaning in SIDE_WORDS))
    if not sides and (len(letters) > 2 or not (unknown or weights)):
        initials = sides_of_initials(letters[:3]) or (SIDE_LETTERS[letter] for letter in letters)
        sides = tuple(dict.fromkeys(initials))
    return ParsedLabel(
        tuple(meanings),
        sides,
        lengths.pop() if len(lengths) == 1 else None,
        weights.pop() if len(weights) == 1 else None,
        unknown,
        len(words) < len(written),
        not _VAGUE.isdisjoint(words),
        asides,
    )


def _meanings(words: list[str]) -> list[str]:
    meanings: list[str] = []
    says_pieces = any(word.isascii() and HEADER_WORDS.get(word) == "pieces" for word in words)
    for before, word, after in zip(["", *words], words, [*words[1:], ""], strict=False):
        meaning = HEADER_WORDS.get(word, "filler")
        if word in PALLET_UNITS and (
            HEADER_WORDS.get(after) in PALLETS or HEADER_WORDS.get(before) == "pallets"
        ):
            continue  # In "EUR pallets" it is no currency.
        if says_pieces and meaning == "cartons" and word in _VAGUE:  # "件数 (PCS)"
            meaning = "quantity"
        if meaning == "total" and meanings == ["per", "carton"] and not word.isascii():
            continue  # 每箱总重 is all that one carton weighs.
        if word in _PER_AFTER:  # 箱あたり is "per carton".
            if "per" not in meanings:
                meanings.insert(-1, "per")
            continue
        # A slash means "per" in "Pcs/Ctn", but only joins two languages in "Cartons / Colis".
        if before == "/" and meaning in _COUNTABLE and not _repeats(meaning, meanings):
            meanings.append("per")
        if meaning not in ("filler", "aside"):
            meanings.append(meaning)
    return meanings


def _repeats(meaning: str, earlier: list[str]) -> bool:
    """Whether a word after a slash translates what came before it."""
    is_translation = any(other.rstrip("s") == meaning.rstrip("s") for other in earlier)
    is_count = earlier[-1:] == ["quantity"] and {*earlier[:-1]} <= {"total", "order", "shipped"}
    return is_translation or not earlier or (meaning == "pieces" and is_count)
