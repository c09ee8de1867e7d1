"""Removing case and accents, so that all spellings of a word compare equal."""

import re
import unicodedata

LONGEST_LABEL = 200
"""Characters of a header or a note that are looked at."""

# In kana these marks make another letter, as in ボール and ホール.
_VOICING_MARKS = "\u3099\u309a"
EAST_ASIAN = "[\u3041-\u30ff\u3400-\u9fff\uac00-\ud7a3]"
"""A regular expression for a kana, a Chinese character or a Korean syllable."""
_SPACING = re.compile(rf"(?<={EAST_ASIAN})\s+(?={EAST_ASIAN})")


def fold(text: str) -> str:
    """Returns the text in lower case and without accents, and with "合 計" closed up."""
    if text.isascii():
        return text.lower()
    return _SPACING.sub("", without_accents(text.casefold()).casefold())


def without_accents(text: str) -> str:
    parts = unicodedata.normalize("NFKD", text).replace("đ", "d")
    kept = (part for part in parts if not unicodedata.combining(part) or part in _VOICING_MARKS)
    # Composed again, or a Korean word would match the start of another's syllable.
    return unicodedata.normalize("NFC", "".join(kept))


def header_key(text: str) -> str:
    """Folds a header to its letters and digits, so that "Qty/Ctn" equals "QTY CTN"."""
    return re.sub(r"[\W_]+", "", fold(text[:LONGEST_LABEL]))
