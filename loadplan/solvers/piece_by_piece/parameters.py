"""The tunable figures of ruin and recreate. A move draws its own up to each that is a `most`."""

from typing import NamedTuple

MOST_OFFERED = 10  # waiting boxes, in one move


class MoveParameters(NamedTuple):
    # Which boxes come out.
    always_emptied: float  # boxes. A container with more is emptied whole ever more seldom.
    largest_hole: float  # in sides of the box that it is made for
    most_scattered: float  # boxes that come out besides, on average
    # In which order they go in.
    by_value: float  # the chance of that order, rather than by volume
    waiting_first: float  # the chance that a waiting box leads
    most_flatness: float  # the power of its height by which a box falls back
    most_disorder: float
    # Where each goes. Distances along and across weigh at most 1.
    height_weight: float
    most_gap_weight: float
    bare_top_weight: float  # for the share of its bearer that it leaves uncovered
    most_noise: float
    # What stands.
    temperature: float  # the loss that a move may well make, as a share of a box's value
    value_raise: float  # for a waiting box, as a share of its volume


# Tuned on numbers 1 to 5 of the problems of Martello, Pisinger and Vigo.
FLOATING = MoveParameters(10.0, 2.0, 1.0, 0.55, 0.6, 0.0, 0.45, 1.0, 1.0, 0.0, 0.15, 0.016, 0.2)
# Tuned on generated crates, four to ten to a pallet, with the default support.
SUPPORTED = MoveParameters(
    3.1, 0.6, 0.67, 0.46, 0.24, 0.87, 0.6, 3.2, 2.4, 0.12, 0.085, 0.01, 0.008
)
# Tuned on air cargo, where pieces of a few litres travel with some of several cubic metres.
MIXED_SIZES = SUPPORTED._replace(always_emptied=5.0, largest_hole=0.9, temperature=0.04)
