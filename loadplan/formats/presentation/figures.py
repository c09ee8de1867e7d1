"""Figures as a reader sees them: with their units, and never rounded to nothing."""

import math
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.plan import Region
from loadplan.model.units import LengthUnit, Units, convert_length

_SIGNIFICANT_DIGITS = 4
_LENGTH_DECIMALS = len(str(TICKS_PER_UNIT)) - 1
# The view fills these in for the box that is pointed at.
IN_A_CONTAINER = "{x} from the front, {y} from the left, {z} up"
ON_A_PALLET = "{x} along the deck, {y} across it, {z} above it"


def _trimmed(value: float, decimals: int) -> str:
    text = f"{value:,.{decimals}f}"
    return text.rstrip("0").removesuffix(".") if decimals else text


def roughly(value: float) -> str:
    """To four significant digits, or to a whole number if that has more."""
    digits = math.floor(math.log10(abs(value))) + 1 if value else 1
    return _trimmed(value, max(0, _SIGNIFICANT_DIGITS - digits))


def figure(value: float) -> str:
    """To two decimals, as for a cost, or to four significant digits if it is under 1."""
    return _trimmed(value, 2) if value >= 1 else roughly(value)


@lru_cache(maxsize=4096)
def exactly(length: float) -> str:
    return _trimmed(length, _LENGTH_DECIMALS)


def percent(share: float) -> str:
    return f"{share:.2%}"


def counted(count: int, noun: str) -> str:
    plural = "es" if noun.endswith("x") else "s"
    return f"{count:,} {noun}{'' if count == 1 else plural}"


def joined(*parts: object, by: str = ", ") -> str:
    """Leaves out the parts that are empty or false."""
    return by.join([str(part) for part in parts if part])


def ranges(numbers: Iterable[int], to: str = "\N{EN DASH}") -> str:
    """Rising numbers with each run shortened, as in "1-8, 10"."""
    runs: list[list[int]] = []
    for number in numbers:
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ", ".join(to.join(map(str, run)) for run in runs)


class VolumeUnit(NamedTuple):
    length: LengthUnit
    per_plan_unit: float

    def write(self, volume: float) -> str:
        return f"{figure(volume * self.per_plan_unit)} {self.length}³"

    def rounded(self, volume: float) -> float:
        """To three decimals, or to four significant digits if it is small."""
        converted = volume * self.per_plan_unit
        return round(converted, 3) if converted >= 1 else float(f"{converted:.4g}")


def freight_unit(own: LengthUnit) -> VolumeUnit:
    """Cubic metres or feet, as freight is quoted."""
    freight = LengthUnit.FT if own in (LengthUnit.IN, LengthUnit.FT) else LengthUnit.M
    return VolumeUnit(freight, float(convert_length(Decimal(1), own, freight) ** 3))


def volume_unit(own: LengthUnit, volume: float) -> VolumeUnit:
    """The freight unit, unless this volume is too small to show in it."""
    freight = freight_unit(own)
    return freight if volume * freight.per_plan_unit >= 1 else VolumeUnit(own, 1)


class Measures:
    """Writes the figures of one plan, each with its unit."""

    def __init__(self, units: Units, largest_volume: float) -> None:
        self.units = units
        self.volume = volume_unit(units.length, largest_volume).write

    def length(self, length: float) -> str:
        return f"{exactly(length)} {self.units.length}"

    def ticks(self, length: int) -> str:
        return self.length(length / TICKS_PER_UNIT)

    def weight(self, weight: float) -> str:
        return f"{roughly(weight)} {self.units.weight}"

    def sizes(self, *lengths: float) -> str:
        return f"{' × '.join(map(exactly, lengths))} {self.units.length}"

    def point(self, x: float, y: float, z: float) -> str:
        x_words, y_words, z_words = (f"{roughly(at)} {self.units.length}" for at in (x, y, z))
        return IN_A_CONTAINER.format(x=x_words, y=y_words, z=z_words)

    def region(self, part: Region) -> str:
        spans = {"x": (part.x, part.dx), "y": (part.y, part.dy), "z": (part.z, part.dz)}
        return IN_A_CONTAINER.format_map(
            {
                axis: joined(extent and exactly(start), self.length(start + extent), by=" to ")
                for axis, (start, extent) in spans.items()
            }
        )
