"""Parsing numbers as people type them: 1.200,5, 7 1/2", 12 kg or 60x40x30 cm."""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from loadplan.errors import Remedy
from loadplan.formats.overrides import DecimalMark
from loadplan.formats.packing_list.cells.sheet import Cell, NumberWithUnit, text_of
from loadplan.formats.packing_list.languages.diameter_words import DIAMETER
from loadplan.formats.packing_list.languages.folding import fold
from loadplan.formats.packing_list.languages.label_parser import parse_label
from loadplan.formats.packing_list.languages.language_files import any_word
from loadplan.formats.packing_list.languages.vocabulary import (
    LANGUAGES,
    LENGTH_UNITS,
    LETTER,
    SIDE_LETTERS,
    WEIGHT_UNITS,
)
from loadplan.model.units import LengthUnit, WeightUnit


def _names_of(unit: LengthUnit | WeightUnit) -> str:
    words = (word for word, its in (LENGTH_UNITS | WEIGHT_UNITS).items() if its is unit)
    return rf"{any_word(words)}\.?"


_FEET, _INCHES = _names_of(LengthUnit.FT), _names_of(LengthUnit.IN)
_POUNDS, _OUNCES = _names_of(WeightUnit.LB), _names_of(WeightUnit.OZ)
_TO, _BY, _AND, _FOR_EACH = map(LANGUAGES.word_pattern, ("range", "times", "plus", "per"))
_BEFORE, _AFTER = map(LANGUAGES.word_pattern, ("letters_before_size", "letters_after_size"))
# Not the d of "30 dcm".
_BARE_AFTER = any_word(
    letter
    for letter in LANGUAGES.words("letters_after_size")
    if SIDE_LETTERS[fold(letter)] != "depth"
)

_LONGEST = 100
TIMES_SIGNS = "x×*\N{CYRILLIC SMALL LETTER HA}\uff58\uff0a"
"""What stands between two sizes. Russian and East Asian keyboards have signs of their own."""
_SEVERAL_SIZES = re.compile(
    rf"[\d¼-¾⅛-⅞][^\d{TIMES_SIGNS}/]{{0,12}}[{TIMES_SIGNS}/]\D{{0,12}}\d", re.IGNORECASE
)
_VULGAR_FRACTION = re.compile("(?=[¼-¾⅐-⅞])")
_MARKS = str.maketrans(
    {"\u2044": "/", "\u2019": "'", "\u2032": "'", "”": '"', "“": '"', "−": "-", "\u2013": "-"}
)
_WITH_UNIT = re.compile(r"""['@]? ?(.*?[\d.,])(?:(?<=[.,])--?)? ?([^\W\d_]+\.?|["'#])?""")
_METRES_AND_CENTIMETRES = re.compile(r"(\d+) ?m ?(\d\d)")
_REST = rf" ?(?:[-,+&]|{_AND})? ?(\d[\d ./-]*?) ?"
_FEET_AND_INCHES = re.compile(rf"""(\d+) ?(?:'|{_FEET}){_REST}(?:"|{_INCHES})""")
_POUNDS_AND_OUNCES = re.compile(rf"(\d+) ?(?:#|{_POUNDS}){_REST}{_OUNCES}")
_FRACTION = re.compile(r"(?:(\d+)[ -]+)?(\d+) ?/ ?(2|4|8|16|32|64)")
_RANGE = re.compile(rf"\d[^\d]{{0,4}}?(?:-|~|/|\.\.| {_TO} ) ?\d")
_TIMES = re.compile(rf" ?(?:[{TIMES_SIGNS}]| {_BY} ) ?")
_LETTERED = re.compile(rf"({_BEFORE}) ?[:=.]? ?(\d.*)|(.*[\d\"'mмnt.]) ?\(?({_AFTER})\)?")
_LETTERED_SIZES = re.compile(rf"(?:\b{_BEFORE} ?[:=.]? ?\d\S*+ *){{3}}", re.IGNORECASE)
_LETTER_BEFORE_UNIT = re.compile(rf"(?<=\d) ?(\({_AFTER}\)|{_BARE_AFTER}) ?(mm|cm|мм|см)$")
_BETWEEN_LETTERED = re.compile(rf"(?<=[\dmмn\"])[,; ]+(?={_BEFORE} ?[:=.]? ?\d)")
_D_FIRST = re.compile(r"d ?[:=.]? ?(?=\d)")
_TIMES_BEFORE_WORD = re.compile(r"(?<=[\dm ])x(?=dia|od)")
_PER = re.compile(rf"(\d.*?) ?(?:/| {_FOR_EACH} ) ?([^\W\d_]+)\.?", re.IGNORECASE)
_PLAIN_DECIMAL = re.compile(r"[0-9]{1,12}([.,])[0-9]{1,2}")
_SPACED_MARK = re.compile(r"(?<![\d.,])(\d++) ?([.,]) ?(\d++)(?! ?[.,] ?\d)")
_TRAILING_UNIT = re.compile(rf"\(({LETTER}{{1,6}})\)$")


def _grammar(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})+"
    return re.compile(
        rf"[-+]?(?:(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:e[-+]?\d\d?)?"
    )


_WITH_POINT, _WITH_COMMA = _grammar(".", ","), _grammar(",", ".")


class UnreadableError(Exception):
    """A cell breaks `rule`. `edit` says how to mend the file, and `remedies` which options help."""

    def __init__(self, rule: str, edit: str = "", remedies: Iterable[Remedy] = ()) -> None:
        super().__init__(rule)
        self.rule, self.edit, self.remedies = rule, edit, tuple(remedies)


class Numeral(NamedTuple):
    """A number's value under each decimal mark, or None under a mark that it does not fit."""

    with_point: Decimal | None
    with_comma: Decimal | None
    unit: str = ""
    is_fraction: bool = False
    side: str | None = None
    """The side that its letter names, as in L60."""

    @property
    def evidence(self) -> DecimalMark | None:
        """The decimal mark, if only one fits."""
        if self.with_point is None:
            return DecimalMark.COMMA
        return DecimalMark.POINT if self.with_comma is None else None

    def value(self, mark: DecimalMark | None) -> Decimal:
        """Returns the value under a decimal mark. Raises UnreadableError if it lacks one."""
        point, comma = self.with_point, self.with_comma
        if point is None or comma is None or point == comma:
            return point or comma or Decimal(0)
        if mark is None:
            low, high = sorted((point.normalize(), comma.normalize()))
            raise UnreadableError(
                f"must read one way, not as both {low:f} and {high:f}",
                remedies=[Remedy("decimal", each.value) for each in DecimalMark],
            )
        return point if mark is DecimalMark.POINT else comma


def marks_shown(numerals: Iterable[Numeral]) -> set[DecimalMark]:
    """Returns the decimal marks for which these numbers are evidence."""
    return {mark for numeral in numerals if (mark := numeral.evidence)}


def parse_numeral(cell: Cell) -> Numeral:
    """Reads the number in a cell, with its unit. Raises UnreadableError."""
    if isinstance(cell, NumberWithUnit):
        return Numeral(cell.value, cell.value, cell.unit)
    if isinstance(cell, Decimal):
        return Numeral(cell, cell)
    if plain := _PLAIN_DECIMAL.fullmatch(cell):  # Most cells, which need none of the other rules.
        value = Decimal(cell.replace(",", "."))
        return Numeral(value, None) if plain[1] == "." else Numeral(None, value)
    return _numeral(_tidy(cell))


def parse_sizes(cell: Cell, count: int) -> tuple[Numeral, ...]:
    """Reads the `count` sizes in one cell. A unit after the last holds for all."""
    text = _TRAILING_UNIT.sub(r"\1", _tidy(str(cell)))
    text = _LETTER_BEFORE_UNIT.sub(r"\2 \1", text)
    separator = next((each for each in (_TIMES, _BETWEEN_LETTERED) if each.search(text)), None)
    parts = separator.split(text) if separator else text.split("/")
    if len(parts) != count or not all(parts):
        raise UnreadableError(f"must hold {count} sizes, as in {'60x40x30'[: 3 * count - 1]}")
    sizes = [_size(part.strip()) for part in parts]
    if not all(size.unit for size in sizes) and _FEET_AND_INCHES.search(parts[-1]):
        raise UnreadableError("must give each size its unit, where one is in feet and inches")
    return tuple(size._replace(unit=size.unit or sizes[-1].unit) for size in sizes)


@lru_cache(maxsize=4096)
def parse_cylinder(cell: str, *, may_say_d: bool = False) -> tuple[Numeral, ...] | None:
    """Reads a cell such as Ø585 x 880, or a diameter alone. Any other gives None.

    With `may_say_d`, two sizes as in D585xH880 are a cylinder too. Elsewhere a D is a depth.
    """
    try:
        text = _TIMES_BEFORE_WORD.sub(" x ", _TRAILING_UNIT.sub(r"\1", _tidy(cell)))
        by_letter = may_say_d and not DIAMETER.search(text)
        separator = _TIMES if _TIMES.search(text) else _BETWEEN_LETTERED
        parts = separator.split(text)
        marks = [_D_FIRST.match(each) if by_letter else DIAMETER.search(each) for each in parts]
        if sum(map(bool, marks)) != 1 or not 1 + by_letter <= len(parts) <= 2:
            return None
        sizes = [
            _numeral(part.replace(mark[0], "", 1).strip(" :=()"))._replace(side="diameter")
            if mark
            else _size(part.strip())
            for part, mark in zip(parts, marks, strict=True)
        ]
    except UnreadableError:
        return None
    if by_letter and any(size.side in ("width", "depth") for size in sizes):
        return None
    return tuple(size._replace(unit=size.unit or sizes[-1].unit) for size in sizes)


def has_several_sizes(cell: Cell) -> bool:
    """Whether a cell looks like 60x40x30, or like L=60 W=40 H=30."""
    text = text_of(cell)[:200]
    return bool(_SEVERAL_SIZES.search(text) or _LETTERED_SIZES.search(text)) or (
        len(parse_cylinder(text) or ()) > 1
    )


def for_one_box(text: str) -> str | None:
    """Returns the amount in a text of the form "24 pcs/ctn", or None for any other text."""
    match = _PER.fullmatch(text) if len(text) <= _LONGEST else None
    return match[1] if match and parse_label(match[2]).meanings == ("carton",) else None


def _tidy(text: str) -> str:
    if len(text) > _LONGEST or re.search(r"\d[¹²³⁰-⁹]", text):
        raise UnreadableError("must be a number")
    if not text.isascii():
        text = fold(unicodedata.normalize("NFKC", _VULGAR_FRACTION.sub(" ", text))).translate(
            _MARKS
        )
    text = " ".join(text.lower().replace("''", '"').split())
    return _SPACED_MARK.sub(_without_space, text) if " " in text else text


def _without_space(number: re.Match[str]) -> str:
    """Closes up "1. 05", "1, 05" and "12, 5", but not "60, 40", which may be two numbers."""
    whole, mark, decimals = number.groups()
    is_one_number = mark == "." or "0" in (whole, decimals[0]) or len(decimals) == 1
    return f"{whole}{mark}{decimals}" if is_one_number else number[0]


def _size(text: str) -> Numeral:
    if match := _LETTERED.fullmatch(text):
        return _numeral(match[2] or match[3])._replace(side=SIDE_LETTERS[match[1] or match[4]])
    return _numeral(text)


def _numeral(text: str) -> Numeral:
    if text.isdecimal():
        return Numeral(Decimal(text), Decimal(text))
    if match := _FEET_AND_INCHES.fullmatch(text):
        inches = 12 * int(match[1]) + _rest(match[2], 12, "inches after the feet")
        return Numeral(inches, inches, "in")
    if match := _WITH_UNIT.fullmatch(text):
        digits, word = match[1], (match[2] or "").rstrip(".")
        unit = {'"': "in", "'": "ft", "#": "lb"}.get(word, word)
        if (parts := _FRACTION.fullmatch(digits)) and int(parts[2]) < int(parts[3]):
            value = int(parts[1] or 0) + Decimal(parts[2]) / int(parts[3])
            return Numeral(value, value, unit, is_fraction=True)
        point = _decimal(digits, ",") if _WITH_POINT.fullmatch(digits) else None
        comma = _decimal(digits, ".") if _WITH_COMMA.fullmatch(digits) else None
        if point is not None or comma is not None:
            return Numeral(point, comma, unit)
    if match := _POUNDS_AND_OUNCES.fullmatch(text):
        pounds = int(match[1]) + _rest(match[2], 16, "ounces after the pounds") / 16
        return Numeral(pounds, pounds, "lb")
    if match := _METRES_AND_CENTIMETRES.fullmatch(text):  # The French 1m20.
        metres = Decimal(f"{match[1]}.{match[2]}")
        return Numeral(metres, metres, "m")
    if re.fullmatch(r"\d+' ?\d\d?", text):  # In Spain, 12'5 is twelve and a half.
        raise UnreadableError("must read one way", "add the inch mark, or use a decimal mark")
    if len(_RANGE.findall(text)) == 1 and not re.match(r"\d{4}-\d\d-\d\d", text):
        raise UnreadableError("must be one number, not a range", "write the value to plan with")
    raise UnreadableError("must be a number")


def _rest(text: str, whole: int, name: str) -> Decimal:
    """Reads the smaller unit's amount, as the 6 of 3' 6". It must be less than `whole`."""
    if (value := _numeral(text).value(DecimalMark.POINT)) >= whole:
        raise UnreadableError(f"must have fewer than {whole} {name}")
    return value


def _decimal(digits: str, group: str) -> Decimal:
    return Decimal(re.sub(f"[{group} ']", "", digits).replace(",", "."))
