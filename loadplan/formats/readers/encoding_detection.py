"""Bytes to text, for every format that is text."""

import re
from typing import NamedTuple

import charset_normalizer

from loadplan.errors import InvalidInputError
from loadplan.formats.readers.unicode_text import decode, normalise_lines, unicode_encoding

_SAMPLE = 65_536
_WESTERN_PAGES = ("cp1252", "cp850", "mac-roman")
_OTHER_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "cp932", "cp949", "cp950", "gb18030"]
_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøœùúûüß"
_SIGNS = "°º²³¼½¾×€£®™µ«»¿¡§\xa0\u2013\u2014\u2018\u2019“”…"
# What a wrong code page leaves: a rare character, a run of accents, or a sign inside a word.
_ODDITY = re.compile(
    rf"[^\x00-\x7f{_WESTERN}{_WESTERN.upper()}{_SIGNS}]|[À-ÿ]{{3}}|[a-z][À-ÖØ-Þ]"
    r"|[A-Za-z][¼½¾³£¡¿“”][a-zß-ÿ]|(?<![A-Za-z0-9])[\x80-\xff]{2}(?![A-Za-z])"
)
# Scripts that show in a word or two: Cyrillic with sound capitals, and Japanese with its kana.
_SCRIPTS = {
    "cp1251": re.compile(
        r"(?=.*[\u0430-\u044f]{4})"
        r"(?!.*[\u0430-\u0451][\u0401-\u042f])"
        r"(?!.*(?:[0-9A-Za-z_][\u0401-\u0451]|[\u0401-\u0451][0-9A-Za-z_]))"
        r"[\x00-\x7f№×«»\u0401-\u0451]*",
        re.DOTALL,
    ),
    "cp932": re.compile(r".*[\u3041-\u30fc]{3}.*", re.DOTALL),
}


class Decoded(NamedTuple):
    text: str
    encoding: str
    is_guess: bool = False
    """A code page is never marked in the file."""


def decode_file(data: bytes) -> Decoded:
    """Unicode if it is that, else the likeliest code page. Every line end becomes a line feed."""
    encoding = unicode_encoding(data)
    try:
        return Decoded(decode(data), encoding.removesuffix("-sig"))
    except InvalidInputError:
        if encoding != "utf-8" or b"\0" in data or _is_mostly_utf8(data):
            raise
    page = _code_page(data)
    return Decoded(normalise_lines(data.decode(page)), page, is_guess=True)


def _is_mostly_utf8(data: bytes) -> bool:
    """Damaged UTF-8, all of whose accents a code page would garble."""
    text = data.decode(errors="replace")
    damaged = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", errors="ignore")) - damaged > 2 * damaged


def _code_page(data: bytes) -> str:
    # Statistics go astray on a few accents in a short list, so the usual pages are tried first.
    sample = b"\n".join(line for line in data.splitlines() if not line.isascii())[:_SAMPLE]
    for page, script in _SCRIPTS.items():
        if _decodes(data, page) and script.fullmatch(sample.decode(page, errors="ignore")):
            return page
    western = [page for page in _WESTERN_PAGES if _decodes(data, page)]
    oddities = {page: len(_ODDITY.findall(sample.decode(page))) for page in western}
    best = min(western, key=oddities.__getitem__)
    if 4 * oddities[best] <= sum(byte > 0x7F for byte in sample):
        return best
    if _decodes(data, "gb2312"):  # Few texts but Chinese ones fit its narrow ranges.
        return "gb18030"
    matches = charset_normalizer.from_bytes(sample, cp_isolation=[best, *_OTHER_PAGES])
    pages = [*(match.encoding for match in matches), *western]
    return next(page for page in pages if _decodes(data, page))


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
