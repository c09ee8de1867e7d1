"""What the words in a header or a note mean."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from loadplan.formats.packing_list.languages.vocabulary import (
    HEADER_WORDS,
    LENGTH_UNITS,
    SIDE_LETTERS,
    WEIGHT_UNITS,
)
from loadplan.model.units import LengthUnit, WeightUnit

CARTONS = ("carton", "cartons")
PALLETS = ("pallet", "pallets")
BOXES = (*CARTONS, *PALLETS)
WEIGHTS = ("weight", "gross", "net")
"""Groups of meanings, for `ParsedLabel.has`."""

_LONGEST_HEADER = 200
_LONGEST_PHRASE = 4
_LONGEST_COMPOUND = 32
_SIDE_WORDS = ("length", "width", "height", "depth")
_KNOWN = HEADER_WORDS.keys() | LENGTH_UNITS.keys() | WEIGHT_UNITS.keys()
_PARTS = {word for word in _KNOWN if len(word) > 2} | {"mm", "cm", "kg", "lb", "nr", "no", "id"}
_CHINESE = "|".join(sorted((word for word in _KNOWN if not word.isascii()), key=len, reverse=True))
_WORD = re.compile(rf"(?:[cd]?m|ft)3|[a-z]+|/|{_CHINESE}")
_CAMEL_CASE = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_INCH_MARK = re.compile(r'(?:"|\'\'|”|″)(?=\s*[])]?$)')
_SIDE_LETTER_RUN = re.compile(r"[lwbahdtp](?:x[lwbahdtp]){1,2}|lwh|lbh|wdh|whd|hwd|lhw|bht")
_YES_OR_NO_HINT = re.compile(
    r"\b(?:[yjos]|yes|ja|oui|s[ií]) ?(?:[/|,-]|or|ou|oder|o) ?(?:n|no|non|nein)\b", re.IGNORECASE
)
_COUNTABLE = (*BOXES, "pieces")


@dataclass(frozen=True)
class ParsedLabel:
    meanings: tuple[str, ...]
    """Keys of the vocabulary, in the order of their words."""
    sides: tuple[str, ...]
    length_unit: LengthUnit | None
    weight_unit: WeightUnit | None
    unknown: int
    """How many words are not in the vocabulary."""

    def has(self, *meanings: str) -> bool:
        return any(meaning in self.meanings for meaning in meanings)

    @property
    def is_known(self) -> bool:
        return bool(self.meanings or self.sides or self.length_unit or self.weight_unit)


def fold(text: str) -> str:
    """Without case or accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter)).casefold()


def header_key(text: str) -> str:
    """The same for all ways to space, accent or capitalise a header."""
    return re.sub(r"[\W_]+", "", fold(text[:_LONGEST_HEADER]))


def parse_label(text: str) -> ParsedLabel:
    return _parse(text[:_LONGEST_HEADER])


def words_in(text: str) -> list[str]:
    return _words(text[:_LONGEST_HEADER])


@lru_cache(maxsize=4096)
def _parse(text: str) -> ParsedLabel:
    words = _words(text)
    meanings = _meanings(words)
    rest = [word for word in words if word not in HEADER_WORDS and word != "/"]
    letters = [word for word in rest if word in SIDE_LETTERS]
    lengths = {LENGTH_UNITS[word] for word in rest if word in LENGTH_UNITS}
    weights = {WEIGHT_UNITS[word] for word in rest if word in WEIGHT_UNITS}
    unknown = sum(word not in _KNOWN and word not in SIDE_LETTERS for word in rest)
    if "in" in rest and (len(lengths) > 1 or words[-1] != "in") and "in)" not in fold(text):
        others = {LENGTH_UNITS[word] for word in rest if word in LENGTH_UNITS and word != "in"}
        lengths = others or (set() if weights or unknown else lengths)  # As in "Länge in cm".
    if "t" in rest and (len(weights) > 1 or not {"weight", "gross", "net"} & set(meanings)):
        weights.discard(WeightUnit.T)
    if words[:1] == ["t"] and {"gross", "net", "volume"} & set(meanings):  # As in "T.G.W."
        meanings.append("total")
        weights.discard(WeightUnit.T)
    sides = tuple(dict.fromkeys(meaning for meaning in meanings if meaning in _SIDE_WORDS))
    if not sides and (len(letters) > 2 or not (unknown or weights)):
        sides = _lettered_sides(letters)
    return ParsedLabel(
        tuple(meanings),
        sides,
        lengths.pop() if len(lengths) == 1 else None,
        weights.pop() if len(weights) == 1 else None,
        unknown,
    )


def _words(text: str) -> list[str]:
    text = _YES_OR_NO_HINT.sub(" ", text)
    text = _INCH_MARK.sub(" inch", _CAMEL_CASE.sub(" ", text)).replace("#", " no ")
    words = [part for word in _WORD.findall(fold(text)) for part in _split(word) or [word]]
    phrases = []
    while words:
        starts = (words[:count] for count in range(_LONGEST_PHRASE, 1, -1))
        phrase = next((start for start in starts if "_".join(start) in HEADER_WORDS), words[:1])
        phrases.append("_".join(phrase))
        del words[: len(phrase)]
    return phrases


def _split(word: str) -> list[str]:
    """The known words that make up a compound such as Gesamtbruttogewicht, or none."""
    if word in _KNOWN or len(word) > _LONGEST_COMPOUND:
        return [word]
    if letters := _SIDE_LETTER_RUN.fullmatch(word.removesuffix("cm").removesuffix("mm")):
        return [*letters[0].replace("x", ""), *filter(None, [word[letters.end() :]])]
    for end in range(len(word) - 2, 1, -1):
        if word[:end] in _PARTS and (rest := _split(word[end:])):
            return [word[:end], *rest]
    return []


def _meanings(words: list[str]) -> list[str]:
    meanings: list[str] = []
    for before, word in zip(["", *words], words, strict=False):
        meaning = HEADER_WORDS.get(word, "filler")
        # A slash means "per" in "Pcs/Ctn", but only joins two languages in "Cartons / Colis".
        if before == "/" and meaning in _COUNTABLE and not _repeats(meaning, meanings):
            meanings.append("per")
        if meaning != "filler":
            meanings.append(meaning)
    return meanings


def _repeats(meaning: str, earlier: list[str]) -> bool:
    is_translation = any(other.rstrip("s") == meaning.rstrip("s") for other in earlier)
    return is_translation or not earlier or (meaning == "pieces" and earlier == ["quantity"])


def _lettered_sides(letters: list[str]) -> tuple[str, ...]:
    if letters[:3] in (["l", "l", "h"], ["l", "a", "a"]):  # French, and Spanish.
        return ("length", "width", "height")
    return tuple(dict.fromkeys(SIDE_LETTERS[letter] for letter in letters))
