"""Splitting a header or a note into words, also within compounds and scripts without spaces."""

import re
from collections.abc import Container, Iterator

from loadplan.formats.packing_list.languages.folding import LONGEST_LABEL, fold
from loadplan.formats.packing_list.languages.language_files import any_word
from loadplan.formats.packing_list.languages.vocabulary import (
    FOOTER_WORDS,
    HEADER_WORDS,
    LANGUAGES,
    LENGTH_UNITS,
    LETTER,
    RANGE_ENDS,
    SIDE_LETTERS,
    WEIGHT_UNITS,
    answer_in,
)

_LONGEST_PHRASE = 4
_LONGEST_COMPOUND = 32
_LONGEST_UNSPACED = 9
SIDE_WORDS = ("length", "width", "height", "depth")
KNOWN_WORDS = HEADER_WORDS.keys() | LENGTH_UNITS.keys() | WEIGHT_UNITS.keys()
_PARTS = {word for word in KNOWN_WORDS if len(word) > 2} | LANGUAGES.words("short_compound_parts")
# A script without spaces, such as Chinese, is split at its known words.
_UNSPACED = re.compile(rf"(?:(?!{LETTER})[^\W\d_])+")
_UNSPACED_WORDS = {
    part
    for word in (*KNOWN_WORDS, *RANGE_ENDS, *FOOTER_WORDS)
    if not word.isascii()
    for part in word.split("_")
}
_WORD = re.compile(rf"((?:[cd]?m|ft)3|{LETTER}+|/)|({_UNSPACED.pattern})")
_FIRST_HANGUL = "가"
_DENIABLE = ("stackable", "tiltable", "floor", "rotation", "upright", "fragile")
_MEANS_PER = re.compile(LANGUAGES.pattern("means_per"))
_CAMEL_CASE = re.compile(r"(?<=[a-z]{2})(?=[A-Z][a-z])")
_COLOUR_CODE = re.compile(r"\x1b\[[\d;]*m")  # A terminal's, whose m is no metre.
_INCH_MARK = re.compile(r'(?:"|\'\'|”|″)(?=\s*[])]?$)')
INITIAL_SETS = [entry.split() for entry in sorted(LANGUAGES.words("length_width_height"))]
_SIDE_LETTER = any_word({*SIDE_LETTERS, *(letter for each in INITIAL_SETS for letter in each)})
_SIDE_LETTER_RUN = re.compile(
    rf"{_SIDE_LETTER}(?:x{_SIDE_LETTER}){{1,2}}|{LANGUAGES.word_pattern('side_initials')}"
)
_YES, _OR, _NO = map(LANGUAGES.word_pattern, ("legend_yes", "legend_or", "legend_no"))
# Not \b, which finds no edge in a script without spaces, nor beside a sign such as ○.
_EDGE = r"[0-9_a-zß-öø-\u052f]"
_YES_OR_NO_HINT = re.compile(
    rf"(?<!{_EDGE}){_YES}(?: ?[/|,\uff0f・、-] ?|(?<!{_EDGE}){_OR}| {_OR} ){_NO}(?!{_EDGE})",
    re.IGNORECASE,
)
_LEGEND_KEY = re.compile(
    rf"(\w+|\S) ?([=:→\u2013-]| {LANGUAGES.word_pattern('legend_means')} )>? ?$", re.IGNORECASE
)


def words_in(text: str) -> list[str]:
    """Lists the folded words in the start of a text, with compounds split and phrases joined."""
    text = without_legend(_COLOUR_CODE.sub("", text[:LONGEST_LABEL]))
    text = _INCH_MARK.sub(" inch", with_spaces(text)).replace("#", " no ")
    words: list[str] = []
    for word, run in _WORD.findall(_MEANS_PER.sub(" per ", fold(text))):
        words += _unspaced_words(run) if run else _split(word) or [word]
    phrases = []
    while words:
        starts = (words[:count] for count in range(_LONGEST_PHRASE, 1, -1))
        phrase = next((start for start in starts if "_".join(start) in HEADER_WORDS), words[:1])
        phrases.append("_".join(phrase))
        del words[: len(phrase)]
    return phrases


def with_spaces(text: str) -> str:
    """Puts spaces between the words of a text in camelCase."""
    return _CAMEL_CASE.sub(" ", text)


def without_legend(text: str) -> str:
    """Removes a header's "Y/N", but not the "yes, N" in the middle of "Y = yes, N = no"."""
    return _YES_OR_NO_HINT.sub(
        lambda hint: hint[0] if _ends_in_key(text[: hint.start()]) else " ", text
    )


def _ends_in_key(text: str) -> bool:
    key = _LEGEND_KEY.search(text)
    return key is not None and (key[2] == "=" or answer_in(key[1]) is not None)


def _split(word: str) -> list[str]:
    """Splits a compound such as Gesamtbruttogewicht into known words, or returns none."""
    if word in KNOWN_WORDS or len(word) > _LONGEST_COMPOUND:
        return [word]
    if letters := _SIDE_LETTER_RUN.fullmatch(word.removesuffix("cm").removesuffix("mm")):
        return [*letters[0].replace("x", ""), *filter(None, [word[letters.end() :]])]
    for end in range(len(word) - 2, 1, -1):
        if word[:end] in _PARTS and (rest := _split(word[end:])):
            return [word[:end], *rest]
    return []


def segment(run: str, known: Container[str]) -> tuple[str, ...]:
    """Splits a text without spaces into known words and single characters.

    The split has the fewest unknown characters, then the fewest words, then the longest first.
    """
    best: dict[int, tuple[int, int, tuple[str, ...]]] = {len(run): (0, 0, ())}
    for start in reversed(range(len(run))):
        splits = []
        for end in range(min(start + _LONGEST_UNSPACED, len(run)), start, -1):
            if (word := run[start:end]) in known or len(word) == 1:
                unknown, count, rest = best[end]
                splits.append((unknown + (word not in known), count + 1, (word, *rest)))
        best[start] = min(splits, key=lambda split: split[:2])
    return best[0][2]


def _unspaced_words(run: str) -> Iterator[str]:
    """Yields the words of a run, or the whole run for one that may be part of an unknown word."""
    parts = segment(run, _UNSPACED_WORDS)
    is_known = [True, *(part in _UNSPACED_WORDS for part in parts), True]
    for part, before, after in zip(parts, is_known, is_known[2:], strict=False):
        meaning = HEADER_WORDS.get(part)
        if meaning in _DENIABLE:  # What is unknown may deny it.
            is_sure = all(is_known)
        elif meaning in SIDE_WORDS and len(part) == 1 and part < _FIRST_HANGUL:
            is_sure = after  # A Chinese compound is named by its end: 板长 is a length, 长期 not.
        else:
            is_sure = len(part) > 1 or (before and after)
        yield part if is_sure else run


def is_foreign(word: str) -> bool:
    """Whether `words_in` gave a run of letters that make no word at all."""
    return word not in _UNSPACED_WORDS and _UNSPACED.fullmatch(word) is not None
