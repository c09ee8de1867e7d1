"""The kinds of value in the settings of a `container` or `pallet` option, such as `tare=25kg`.

Each reader takes the text after the equals sign, or None if the key stands alone.
"""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import NamedTuple, Self

from loadplan.formats.packing_list.languages.cylinders import DIAMETER_SIGNS
from loadplan.model.item import SIDES
from loadplan.model.units import LengthUnit, Units, WeightUnit, convert_length, convert_weight

NUMBER = r"(?:[0-9]{1,20}(?:\.[0-9]{1,20})?|\.[0-9]{1,20})"
QUOTED = r'"(?:[^"]|"")*+"'

_FIGURE = re.compile(rf"(-?{NUMBER})\s*([a-z]*)")
_SIZE = rf"\s*({NUMBER})\s*"
_SIZES = re.compile(rf"{_SIZE}[x×*]{_SIZE}[x×*]{_SIZE}({'|'.join(LengthUnit)})?")
_CYLINDER = re.compile(
    rf"(?:[{DIAMETER_SIGNS}d]|dia\.?){_SIZE}[x×*]{_SIZE}({'|'.join(LengthUnit)})?"
)

ANSWERS = {"yes": True, "true": True, "no": False, "false": False}


class SettingError(ValueError):
    """A value cannot be read. The message is the rule that it breaks."""


class SettingUnits(NamedTuple):
    assumed: Units
    """Of a figure that states none."""
    target: Units
    """Of the request."""
    of_sizes: LengthUnit
    """Of the sizes that the settings follow."""


Reader = Callable[[str | None, SettingUnits], object]


class Sizes(NamedTuple):
    """Length, width and height, as in 120x80x150cm, or a diameter and a height."""

    figures: tuple[Decimal, ...]
    unit: LengthUnit | None

    @classmethod
    def read(cls, text: str, *, may_be_round: bool = False) -> Self | None:
        """With `may_be_round`, it also reads a cylinder, as in Ø585x880mm or d585x880mm."""
        text = text.strip().lower()
        if not (match := _SIZES.fullmatch(text) or (may_be_round and _CYLINDER.fullmatch(text))):
            return None
        *figures, unit = match.groups()
        return cls(tuple(map(Decimal, figures)), LengthUnit(unit) if unit else None)

    @property
    def is_round(self) -> bool:
        return len(self.figures) < len(SIDES)

    def by_side(self, assumed: LengthUnit, target: LengthUnit) -> dict[str, Decimal]:
        sides = ("diameter", "height") if self.is_round else SIDES
        return {
            side: convert_length(figure, self.unit or assumed, target)
            for side, figure in zip(sides, self.figures, strict=True)
        }


def length(text: str | None, units: SettingUnits) -> Decimal:
    rule = f"must be a length such as 1.4m, with an optional unit ({', '.join(LengthUnit)})"
    figure, unit = _figure(text, LengthUnit, rule)
    if figure and not unit:
        _refuse_unit_in_doubt(units)
    return convert_length(figure, LengthUnit(unit or units.assumed.length), units.target.length)


def clearance(text: str | None, units: SettingUnits) -> dict[str, Decimal]:
    if not (sizes := Sizes.read(text or "")):
        raise SettingError(
            "must be the room at the door x across x under the roof, as in 10x0x5cm "
            "(clearance_height=5cm gives one alone)"
        )
    if any(sizes.figures) and not sizes.unit:
        _refuse_unit_in_doubt(units)
    return sizes.by_side(units.assumed.length, units.target.length)


def weight(text: str | None, units: SettingUnits) -> Decimal:
    rule = f"must be a weight such as 900kg, with an optional unit ({', '.join(WeightUnit)})"
    figure, unit = _figure(text, WeightUnit, rule)
    return convert_weight(figure, WeightUnit(unit or units.assumed.weight), units.target.weight)


def number(text: str | None, _: SettingUnits) -> Decimal:
    return _figure(text, (), "must be a number")[0]


def yes_or_no(text: str | None, _: SettingUnits) -> bool:
    answer = True if text is None else ANSWERS.get(text.lower())
    if answer is None:
        raise SettingError("must stand alone, or be yes or no")
    return answer


def one_of(words: Iterable[str]) -> Reader:
    """Makes a reader for one of these words, in any case, and with - and _ alike."""
    known = {word.replace("_", "-"): str(word) for word in words}

    def read(text: str | None, _: SettingUnits) -> str:
        if word := known.get((text or "").lower().replace("_", "-")):
            return word
        raise SettingError(f"must be one of {', '.join(known.values())}")

    return read


def name(text: str | None, _: SettingUnits) -> str:
    if not text:
        raise SettingError("must be a name")
    if not text.startswith('"'):
        return text
    if not re.fullmatch(QUOTED, text):
        raise SettingError("must end with the quote that it begins with")
    return text[1:-1].replace('""', '"')


def _refuse_unit_in_doubt(units: SettingUnits) -> None:
    if units.of_sizes != units.assumed.length:
        raise SettingError(
            f"must have a unit, since it may be in {units.of_sizes} like the sizes "
            f"or in {units.assumed.length}"
        )


def _figure(text: str | None, units: Iterable[str], rule: str) -> tuple[Decimal, str]:
    """Splits a text into its number and its unit, which may be empty."""
    match = _FIGURE.fullmatch((text or "").lower())
    if match is None or match[2] not in ("", *units):
        raise SettingError(rule)
    return Decimal(match[1]), match[2]
