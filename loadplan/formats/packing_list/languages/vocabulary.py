"""The words of all the language files beside this module, as tables from folded word to meaning."""

from functools import lru_cache
from pathlib import Path

from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.language_files import Languages
from loadplan.model.units import LengthUnit, WeightUnit

LANGUAGES = Languages(Path(__file__).parent)

LETTER = LANGUAGES.alphabet()
"""A regular expression for one letter of a folded word."""

HEADER_WORDS = LANGUAGES.meanings("headers")
PLAIN_HEADERS = LANGUAGES.meanings("plain_headers")
VAGUE_HEADERS = LANGUAGES.meanings("vague_headers")
PRIORITIES = LANGUAGES.meanings("priorities")
LENGTH_UNITS = {word: LengthUnit(unit) for word, unit in LANGUAGES.meanings("length_units").items()}
WEIGHT_UNITS = {word: WeightUnit(unit) for word, unit in LANGUAGES.meanings("weight_units").items()}
YES_OR_NO = {word: answer == "yes" for word, answer in LANGUAGES.meanings("answers").items()}
ROTATIONS = LANGUAGES.meanings("rotations")
SHAPES = LANGUAGES.meanings("shapes")
RANGE_ENDS = LANGUAGES.meanings("range_ends")
FOOTER_WORDS = LANGUAGES.meanings("footers")
PALLET_UNITS = LANGUAGES.words("pallet_units")
SIDE_LETTERS = LANGUAGES.meanings("side_letters")

_LONGEST_ANSWER = 80


def answer_in(text: str) -> bool | None:
    """Reads yes or no, or returns None. Two languages, as in "Yes / Oui", must agree."""
    return _answer_in(text[:_LONGEST_ANSWER])


@lru_cache(maxsize=256)
def _answer_in(text: str) -> bool | None:
    answers = {YES_OR_NO.get(word.strip(" .")) for word in fold(text).split("/")}
    return answers.pop() if len(answers) == 1 else None
