"""Decoding a text file whose encoding is not known."""

import re
from importlib import import_module
from typing import NamedTuple

from loadplan.errors import InvalidInputError
from loadplan.formats.packing_list.languages.vocabulary import LANGUAGES
from loadplan.formats.readers.unicode_text import decode, normalise_lines, unicode_encoding

_SAMPLE = 65_536
_WESTERN_PAGES = ("cp1252", "cp850", "mac-roman")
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


def decode_file(data: bytes) -> Decoded:
    """Decode as Unicode, or else in the likeliest code page. Line ends become line feeds."""
    encoding = unicode_encoding(data)
    try:
        return Decoded(decode(data), encoding.removesuffix("-sig"))
    except InvalidInputError:
        if encoding != "utf-8" or b"\0" in data or _is_mostly_utf8(data):
            raise
    page = _code_page(data)
    return Decoded(normalise_lines(data.decode(page)), page, is_guess=True)


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether the data is UTF-8 with a few bad bytes, which a code page would garble."""
    text = data.decode(errors="replace")
    damaged = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - damaged > 2 * damaged


def _code_page(data: bytes) -> str:
    # Statistics go astray on a few accents in a short list, so the usual pages are tried first.
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    for page, signature, _ in LANGUAGES.code_pages:
        if signature and _decodes(data, page):
            text = sample.decode(page, errors="ignore")
            if re.fullmatch(signature, text, re.DOTALL):
                return page
    western = [page for page in _WESTERN_PAGES if _decodes(data, page)]
    oddities = {page: len(_ODDITY.findall(sample.decode(page))) for page in western}
    best = min(western, key=oddities.__getitem__)
    if 4 * oddities[best] <= sum(byte > 0x7F for byte in sample):
        return best
    for page, _, subset in LANGUAGES.code_pages:
        if subset and _decodes(data, subset):
            return page
    others = [page.name for page in LANGUAGES.code_pages]
    # Few files get this far, and the library is slow to import.
    matches = import_module("charset_normalizer").from_bytes(sample, cp_isolation=[best, *others])
    pages = [*(match.encoding for match in matches), *western]
    return next(page for page in pages if _decodes(data, page))


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
