"""How a cylinder is written, and how one is taken to travel where nothing says so."""

from decimal import Decimal

DIAMETER_SIGNS = "Øø⌀∅ΦφϕФф"
"""The sign itself, and the letters that various keyboards offer in its place."""

_SLENDER = 4  # diameters long. Drums, reels and paper rolls are well below it.


def is_slender(diameter: Decimal, length: Decimal) -> bool:
    """Whether it is far longer than wide, as a pipe is, and so may lie."""
    return length >= _SLENDER * diameter
