"""Decoding a text file whose encoding is not known."""

import re
import unicodedata
from collections.abc import Collection
from importlib import import_module
from itertools import islice
from typing import NamedTuple

from loadplan.errors import InvalidInputError
from loadplan.formats.packing_list.languages.folding import EAST_ASIAN
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.packing_list.languages.word_splitting import segment
from loadplan.formats.readers.unicode_text import decode, normalise_lines, unicode_encoding

_SAMPLE = 65_536
_HEAD = 4096  # Enough for the titles and the header, which hold the known words.
_SYLLABLES = re.compile(f"{EAST_ASIAN}{{1,24}}")
_WORD = re.compile(rf"{EAST_ASIAN}+|(?:(?!{EAST_ASIAN})[^\W\d_])+")
_WESTERN_PAGES = ("cp1252", "cp850", "mac-roman")
_WINDOWS_PAGES = ("cp874", *(f"cp{number}" for number in range(1250, 1259)))
_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøœùúûüß"
_SIGNS = "°º²³¼½¾×€£®™µ«»¿¡§\xa0\u2013\u2014\u2018\u2019“”…"
# What a wrong code page leaves: a rare character, a run of accents, or a sign inside a word.
_ODDITY = re.compile(
    rf"[^\x00-\x7f{_WESTERN}{_WESTERN.upper()}{_SIGNS}]|[À-ÿ]{{3}}|[a-z][À-ÖØ-Þ]"
    r"|[A-Za-z][¼½¾³£¡¿“”][a-zß-ÿ]|(?<![A-Za-z0-9])[\x80-\xff]{2}(?![A-Za-z])"
)


class Decoded(NamedTuple):
    text: str
    encoding: str
    is_guess: bool = False
    """A code page is never marked in the file."""


def decode_file(data: bytes, headers: Collection[str] = ()) -> Decoded:
    """Decodes as Unicode, or else in the likeliest code page. Line ends become line feeds.

    `headers` are those that the user named, and so should stand in the text.
    """
    encoding = unicode_encoding(data)
    try:
        return Decoded(decode(data), encoding.removesuffix("-sig"))
    except InvalidInputError:
        if encoding != "utf-8" or b"\0" in data or _is_mostly_utf8(data):
            raise
    page = _page_that_spells(headers, data, _code_page(data))
    return Decoded(normalise_lines(data.decode(page)), page, is_guess=True)


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether the data is UTF-8 with a few bad bytes, which a code page would garble."""
    text = data.decode(errors="replace")
    damaged = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - damaged > 2 * damaged


def _code_page(data: bytes) -> str:
    """Picks the code page that spells the most known words. The text's look settles a tie."""
    lines = (line for line in data.splitlines() if not line.isascii())
    sample = b"\n".join(islice(lines, _SAMPLE // 2))[:_SAMPLE]
    spellings = LANGUAGES.spellings()
    pages = dict.fromkeys([*_WESTERN_PAGES, *(page.name for page in LANGUAGES.code_pages)])
    scores = {
        page: _known_letters(sample[:_HEAD].decode(page, errors="replace"), spellings)
        for page in pages
    }
    for score in sorted({*scores.values()} - {0}, reverse=True):
        if best := [page for page in pages if scores[page] == score and _decodes(data, page)]:
            return _likeliest(data, sample, best) if len(best) > 1 else best[0]
    return _likeliest(data, sample, [*pages])


def _page_that_spells(headers: Collection[str], data: bytes, likeliest: str) -> str:
    """Picks the code page in which the file has most of the headers. The likeliest wins a tie."""
    wanted = [header.strip().lower() for header in headers if not header.isascii()]

    def found(page: str) -> int:
        text = data[:_SAMPLE].decode(page, errors="replace").lower()
        return sum(header in text for header in wanted)

    if not wanted:
        return likeliest
    pages = (likeliest, *(page.name for page in LANGUAGES.code_pages), *_WINDOWS_PAGES)
    return max((page for page in pages if _decodes(data, page)), key=found)


def _known_letters(text: str, spellings: frozenset[str]) -> int:
    """Counts the letters beyond ASCII in known words, or returns 0 if so few may be chance."""
    count = 0
    # Windows writes Vietnamese tones as separate characters. Turkish has a capital of its own.
    text = unicodedata.normalize("NFKC", text).replace("İ", "i").lower()
    for word in {*_WORD.findall(text)}:
        if _SYLLABLES.fullmatch(word):
            count += len(word) * spellings.issuperset(segment(word, spellings))
        elif len(word) > 1 and word in spellings:
            count += sum(not letter.isascii() for letter in word)
    return count if count > 1 else 0


def _likeliest(data: bytes, sample: bytes, pages: list[str]) -> str:
    # Statistics go astray on a few accents in a short list, so the usual pages are tried first.
    declared = [page for page in LANGUAGES.code_pages if page.name in pages]
    for page, signature, _ in declared:
        if signature and _decodes(data, page):
            text = sample.decode(page, errors="ignore")
            if re.fullmatch(signature, text, re.DOTALL):
                return page
    western = [page for page in _WESTERN_PAGES if page in pages and _decodes(data, page)]
    oddities = {page: len(_ODDITY.findall(sample.decode(page))) for page in western}
    western.sort(key=oddities.__getitem__)
    if western and 4 * oddities[western[0]] <= sum(byte > 0x7F for byte in sample):
        return western[0]
    for page, _, subset in declared:
        if subset and _decodes(data, subset):
            return page
    tried = [*western[:1], *(page.name for page in declared)]
    # Few files get this far, and the library is slow to import.
    matches = import_module("charset_normalizer").from_bytes(sample, cp_isolation=tried)
    return next(
        page for page in (*(match.encoding for match in matches), *pages) if _decodes(data, page)
    )


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
