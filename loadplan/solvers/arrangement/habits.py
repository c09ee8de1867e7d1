"""What a crew holds to be safe and within reach. These are rules of thumb, not limits of a plan."""

import math
from decimal import Decimal
from typing import NamedTuple

from loadplan.compiled import inlined
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.units import LengthUnit, WeightUnit, convert_length, convert_weight
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem

_GAP_MM, _FALL_MM, _REACH_MM, _SHOULDERS_MM = 150, 1000, 1000, 600
_LEAST_WALK_IN_MM = 2700  # longer than any pallet
_LONGEST_PARCEL_MM = 800
_GAPS_IN_A_WIDTH = 12  # in a parcel, a gap is a share of the width
_MOST_LIFTED_KG = 50
_LEAST_SUPPORT = 0.7

# At 0.4 g, a stack tips over once it stands free by this many times its base.
TIPPING_RATIO = 2.5
# A box that is this many times as high as it is thick stands on its edge.
EDGE_RATIO = 4
# A box crushes one that is this many times lighter.
CRUSHING_RATIO = 2
# Past this share of the payload, the centre of gravity belongs near the middle.
CENTRING_SHARE = 0.25


class Habits(NamedTuple):
    """For one type of container, in the solvers' units."""

    is_walk_in: bool  # or else a pallet or a parcel, which is loaded from above
    gap: float  # a narrower one lets nothing through
    fall: float  # a box that can drop further is a danger
    reach: float  # of a loader who stands on the floor
    shoulders: float  # the width of the lane that the loader needs


def habits_of(problem: Problem, container: ContainerType) -> Habits:
    millimetre = _millimetre(problem)
    length, width, _ = container.sides
    is_small = container.offer.door is None and length < _LEAST_WALK_IN_MM * millimetre
    if container.is_pallet or is_small:
        gap = min(_GAP_MM * millimetre, width / _GAPS_IN_A_WIDTH)
        return Habits(False, gap, math.inf, math.inf, 0.0)
    figures = (_GAP_MM, _FALL_MM, _REACH_MM, _SHOULDERS_MM)
    return Habits(True, *(round(figure * millimetre, 6) for figure in figures))


def is_parcel(problem: Problem, container: ContainerType) -> bool:
    """Whether it is a carton for the post, in which the layout matters least."""
    return not container.is_pallet and max(container.sides) < _LONGEST_PARCEL_MM * _millimetre(
        problem
    )


def _millimetre(problem: Problem) -> float:
    in_units = convert_length(Decimal(1), LengthUnit.MM, problem.request.units.length)
    return float(in_units) * TICKS_PER_UNIT / problem.scale


def safe_support(problem: Problem) -> float:
    """The support that a crew gives a box, even where the request would let it float."""
    return max(problem.min_support, _LEAST_SUPPORT)


def most_lifted(problem: Problem) -> float:
    """The heaviest box that is loaded by hand. Anything heavier is a pallet or a machine."""
    unit = problem.request.units.weight
    return float(convert_weight(Decimal(_MOST_LIFTED_KG), WeightUnit.KG, unit))


@inlined
def landing_strip(gap: float, size: float) -> float:
    """How wide a strip beside a box must be clear for the box to tip into it."""
    return max(gap, size / 2)


@inlined
def crushes(weight: float, base: float, bearer_weight: float, bearer_base: float) -> bool:
    """Whether a box rests on one of under half its weight, and half its weight per area."""
    most = CRUSHING_RATIO * bearer_weight
    return 0 < most < weight and most * base < weight * bearer_base
