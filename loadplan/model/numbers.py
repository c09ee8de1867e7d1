"""Exact numbers. A tick is the smallest length: a ten-thousandth of the request's unit."""

from decimal import Decimal
from fractions import Fraction

TICKS_PER_UNIT = 10_000
TICK = Decimal(1) / TICKS_PER_UNIT

# Weights are summed as floats, so a limit may be passed by this share without being broken.
WEIGHT_TOLERANCE = 1e-9

Number = int | float


def ticks(size: Decimal) -> int:
    return int(size * TICKS_PER_UNIT)


def plain(value: Decimal | Fraction) -> Number:
    """The JSON number nearest to an exact one."""
    whole = int(value)
    return whole if whole == value else float(value)


def plain_length(length_in_ticks: int) -> Number:
    whole, rest = divmod(length_in_ticks, TICKS_PER_UNIT)
    return length_in_ticks / TICKS_PER_UNIT if rest else whole


def plain_volume(cubic_ticks: int) -> Number:
    whole, rest = divmod(cubic_ticks, TICKS_PER_UNIT**3)
    return cubic_ticks / TICKS_PER_UNIT**3 if rest else whole


def rounded(figure: float) -> Number:
    """A measured figure as a plan states it: to four decimal places."""
    return plain(Decimal(f"{figure:.4f}"))
