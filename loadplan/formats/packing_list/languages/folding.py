"""Removing case and accents, so that all spellings of a word compare equal."""

import re
import unicodedata
from itertools import filterfalse

LONGEST_LABEL = 200
"""Characters of a header or a note that are looked at."""


def fold(text: str) -> str:
    """The text in lower case and without accents."""
    return text.lower() if text.isascii() else without_accents(text.casefold()).casefold()


def without_accents(text: str) -> str:
    return "".join(filterfalse(unicodedata.combining, unicodedata.normalize("NFKD", text)))


def header_key(text: str) -> str:
    """A header's letters and digits, folded: the same for "Qty/Ctn" and "QTY CTN"."""
    return re.sub(r"[\W_]+", "", fold(text[:LONGEST_LABEL]))
