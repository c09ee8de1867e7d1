"""Patterns for the words and signs that mark a diameter, in folded text."""

import re

from loadplan.formats.packing_list.languages.cylinders import DIAMETER_SIGNS
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.language_files import any_word
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES, LETTER

_SHORTEST_IN_COMPOUND = 6


def _anywhere(words: set[str]) -> str:
    """A short word must stand alone, but a long one may be part of a compound."""
    short = {word for word in words if len(word) < _SHORTEST_IN_COMPOUND and re.match(LETTER, word)}
    return rf"(?:{any_word(words - short)}|(?<!{LETTER}){any_word(short)}(?!{LETTER}))\.?"


DIAMETER = re.compile(_anywhere({*LANGUAGES.words("diameter"), *fold(DIAMETER_SIGNS)}))
BESIDE_DIAMETER = re.compile(any_word(LANGUAGES.words("beside_diameter")))
