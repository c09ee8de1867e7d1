"""The settings in which block searches differ."""

from dataclasses import dataclass, replace
from random import Random


@dataclass(frozen=True)
class Style:
    """A block's score is value * cover**a * usable**b / boxes**c."""

    cover_exponent: float = 4.0
    usable_exponent: float = 1.0
    boxes_exponent: float = 0.2
    nearness: float = 0.04
    """A face is covered by what lies within this share of the block's size."""
    scarcity: float = 0.0
    """How much of a remainder counts as lost when few boxes are small enough for it."""
    length_weight: float = 1.0
    height_weight: float = 1.0
    """Of a space's distance from a corner, against its distance across the width."""
    least_fill: float = 0.98
    """Of a block's bounding cuboid."""
    least_top: float = 0.9
    """The share of a block's footprint that must offer support."""
    most_blocks: int = 10_000
    breadth: float = 4.0
    """States in the beam, for each block that a state tries."""


def style_for(kinds: int, min_support: float) -> Style:
    return Style(least_fill=1.0 if kinds < 30 else 0.98)


def varied(style: Style, random: Random) -> Style:
    def near(value: float) -> float:
        return value * random.lognormvariate(0, 0.2)

    return replace(
        style,
        cover_exponent=near(style.cover_exponent),
        usable_exponent=near(style.usable_exponent),
        boxes_exponent=near(style.boxes_exponent),
        nearness=near(style.nearness),
        height_weight=near(style.height_weight),
    )
