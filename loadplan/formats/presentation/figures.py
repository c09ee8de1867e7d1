"""Figures as a reader sees them: with their units, and never rounded to nothing."""

import math
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

from loadplan.model.item import Item
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.plan import Plan, Region
from loadplan.model.units import LengthUnit, Units, convert_length

_SIGNIFICANT_DIGITS = 4
_LENGTH_DECIMALS = len(str(TICKS_PER_UNIT)) - 1
# The view fills these in for the box that is pointed at.
IN_A_CONTAINER = "{x} from the front, {y} from the left, {z} up"
PAST_THE_LEFT = "out past the left edge"
OUT_OF_GAUGE = IN_A_CONTAINER.replace("from the left", PAST_THE_LEFT)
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


def plural(noun: str) -> str:
    return noun + ("es" if noun.endswith("x") else "s")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun if count == 1 else plural(noun)}"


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

    def __init__(
        self,
        units: Units,
        largest_volume: float,
        *,
        has_cylinders: bool = False,
        has_slopes: bool = False,
    ) -> None:
        self.units = units
        self.volume = volume_unit(units.length, largest_volume).write
        self.has_cylinders = has_cylinders
        self.noun = "piece" if has_cylinders else "box"
        """What the cargo is counted in."""
        self.nouns = plural(self.noun)
        millimetres = convert_length(Decimal(1), units.length, LengthUnit.MM)
        is_odd = has_cylinders or has_slopes
        self.decimals = math.ceil(millimetres.log10()) if is_odd else _LENGTH_DECIMALS
        """Of a distance. Curves and slopes give odd ones, which are told to the millimetre."""

    @classmethod
    def of(cls, plan: Plan, items: Iterable[Item]) -> "Measures":
        """Without the request's items, the plan's placements tell whether there are cylinders."""
        shapes = [item.is_cylinder for item in items] or (
            each.placements.axes is not None for each in chain(plan.containers, plan.pallets or ())
        )
        return cls(
            plan.units,
            plan.summary.container_volume,
            has_cylinders=any(shapes),
            has_slopes=any(each.contour for each in plan.containers),
        )

    def rounded(self, distance: float) -> float:
        return round(distance, self.decimals)

    def distance(self, distance: float) -> str:
        """As `length`, for what the crew measures out."""
        return self.length(self.rounded(distance))

    def rounded_ticks(self, distance: int) -> int:
        return round(distance, self.decimals - _LENGTH_DECIMALS)

    def length(self, length: float) -> str:
        return f"{exactly(length)} {self.units.length}"

    def ticks(self, length: int) -> str:
        return self.length(length / TICKS_PER_UNIT)

    def weight(self, weight: float) -> str:
        return f"{roughly(weight)} {self.units.weight}"

    def sizes(self, *lengths: float) -> str:
        return f"{' × '.join(map(exactly, lengths))} {self.units.length}"

    def point(self, x: float, y: float, z: float) -> str:
        x_words, y_words, z_words = (
            f"{roughly(self.rounded(at))} {self.units.length}" for at in (x, abs(y), z)
        )
        return (OUT_OF_GAUGE if y < 0 else IN_A_CONTAINER).format(x=x_words, y=y_words, z=z_words)

    def region(self, part: Region, width: float = math.inf) -> str:
        """With the container's `width`, it also says how far the part passes the right edge."""
        left, right = self.rounded(part.y), self.rounded(part.y + part.dy)
        across = f"{self._span(part.y, part.dy)} from the left"
        if left < 0:
            side = PAST_THE_LEFT if right < 0 else "from the left"
            end = part.dy and f"{self.length(abs(right))} {side}"
            across = joined(f"{self.length(-left)} {PAST_THE_LEFT}", end, by=" to ")
        if right > width and self.rounded(right - width):
            across += f" ({self.distance(right - width)} past the right edge)"
        along, up = self._span(part.x, part.dx), self._span(part.z, part.dz)
        return f"{along} from the front, {across}, {up} up"

    def _span(self, start: float, extent: float) -> str:
        first = extent and exactly(self.rounded(start))
        return joined(first, self.distance(start + extent), by=" to ")
