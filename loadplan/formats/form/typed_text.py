"""Reads the text of one field or cell: a figure, a yes or no, or a rotation."""

from decimal import Decimal

from loadplan.formats.draft import Fields
from loadplan.formats.overrides import DecimalMark
from loadplan.formats.packing_list.cells.number_parser import (
    Numeral,
    UnreadableError,
    parse_numeral,
)
from loadplan.formats.packing_list.cells.sheet import is_blank
from loadplan.formats.packing_list.languages.label_parser import BOXES
from loadplan.formats.packing_list.languages.vocabulary import (
    HEADER_WORDS,
    LENGTH_UNITS,
    WEIGHT_UNITS,
)
from loadplan.formats.packing_list.values.rule_values import read_rule, yes_or_no
from loadplan.model.document import Document, absent_if_none, quote
from loadplan.model.numbers import Number, plain
from loadplan.model.units import LengthUnit, WeightUnit, convert_length, convert_weight

_FLAGS = ("stackable", "floor_only", "loose", "forklift", "filler")
KINDS = (*map(str, (*LengthUnit, *WeightUnit)), "count", "number", "rotation", *_FLAGS)
"""What a text may be read as. A size or a weight is named by the unit that it is wanted in."""

_SELDOM_IN_THOUSANDS = (LengthUnit.M, LengthUnit.FT, WeightUnit.T)
_SELDOM_IN_THOUSANDTHS = (LengthUnit.MM, WeightUnit.G)
_IN_FRACTIONS = (LengthUnit.IN, LengthUnit.FT, WeightUnit.LB, WeightUnit.OZ)


class TextReading(Document):
    """What a text means. It has no field at all for a mark of emptiness, such as "n/a"."""

    value: bool | Number | str | tuple[str, ...] | None = absent_if_none()
    choices: dict[DecimalMark, Number] | None = absent_if_none()
    """For a figure that reads two ways, its value under each decimal mark. Without `value`, the
    writer has to be asked."""
    is_sure: bool | None = absent_if_none()
    """True if the other choice is too unlikely in its unit to be offered."""
    fault: str | None = absent_if_none()
    """The rule that it breaks, in words that follow the field's name."""


def read_text(text: str, kind: str, mark: DecimalMark | None) -> TextReading:
    """Read a text as one of `KINDS`. `mark` is the decimal mark that its writer is used to."""
    if is_blank(text := text.strip()):
        return TextReading()
    try:
        if kind == "rotation":
            rules: Fields = {kind: "any"}
            read_rule(rules, kind, text)
            return TextReading(value=rules[kind])
        if kind in _FLAGS:
            return TextReading(value=yes_or_no(text, kind))
        return _figure(parse_numeral(text), kind, mark)
    except UnreadableError as error:
        return TextReading(fault=f"{error.rule}, got {quote(text)}")


def _figure(numeral: Numeral, kind: str, mark: DecimalMark | None) -> TextReading:
    written = {DecimalMark.POINT: numeral.with_point, DecimalMark.COMMA: numeral.with_comma}
    values = {
        each: _converted(value, numeral, kind)
        for each, value in written.items()
        if value is not None
    }
    if kind == "count":
        values = {each: value for each, value in values.items() if value == int(value)}
        if not values:
            raise UnreadableError("must be a whole number")
    choices = {each: plain(value) for each, value in values.items()}
    if len(set(values.values())) == 1:
        return TextReading(value=choices.popitem()[1])
    unit = _unit_named(numeral.unit, kind)
    if not (mark and _is_usual(numeral, mark, unit)):
        return TextReading(choices=choices)
    is_sure = unit in (*_SELDOM_IN_THOUSANDS, *_SELDOM_IN_THOUSANDTHS)
    return TextReading(value=choices[mark], choices=choices, is_sure=is_sure or None)


def _is_usual(numeral: Numeral, mark: DecimalMark, unit: str) -> bool:
    """Whether a figure such as 1.200, read with this mark, is what people write in this unit."""
    value = abs(numeral.value(mark))
    if value == max(abs(numeral.value(each)) for each in DecimalMark):
        return unit not in _SELDOM_IN_THOUSANDS
    # A last decimal of 0 is seldom typed, so 24.000 may be another country's thousands.
    ends_in_zero = not value * 100 % 1
    return unit in _SELDOM_IN_THOUSANDS or not (ends_in_zero or unit in _SELDOM_IN_THOUSANDTHS)


def _unit_named(word: str, otherwise: str) -> str:
    return LENGTH_UNITS.get(word) or WEIGHT_UNITS.get(word) or otherwise


def _converted(value: Decimal, numeral: Numeral, kind: str) -> Decimal:
    """The value in the unit that `kind` names. Raises UnreadableError for a unit that is amiss."""
    word = numeral.unit
    if numeral.is_fraction and _unit_named(word, kind) not in _IN_FRACTIONS:
        raise UnreadableError("must be one number")
    if not word or (kind == "count" and HEADER_WORDS.get(word) in (*BOXES, "pieces")):
        return value
    if kind in tuple(LengthUnit) and word in LENGTH_UNITS:
        return convert_length(value, LENGTH_UNITS[word], LengthUnit(kind))
    if kind in tuple(WeightUnit) and word in WEIGHT_UNITS:
        return convert_weight(value, WEIGHT_UNITS[word], WeightUnit(kind))
    raise UnreadableError("must be a number" + f" in {kind}" * (kind not in ("count", "number")))
