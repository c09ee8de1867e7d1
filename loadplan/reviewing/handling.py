"""What a crew holds to be safe and within reach. These are rules of thumb, not limits of a plan."""

import math
from decimal import Decimal
from typing import NamedTuple

from loadplan.arrays import Record
from loadplan.compiled import inlined
from loadplan.model.container import Body, Container
from loadplan.model.item import Extents
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.units import LengthUnit, WeightUnit, convert_length, convert_weight

_GAP_MM, _FALL_MM, _REACH_MM, _SHOULDERS_MM = 150, 1000, 1000, 600
_LEAST_WALK_IN_MM = 2700  # longer than any pallet
_LONGEST_AIR_UNIT_MM = 3200  # It is built from outside, and then netted or closed.
_GAPS_IN_A_WIDTH = 12  # in a parcel, a gap is a share of the width
_MOST_LIFTED_KG, _MOST_LIFTED_HIGH_KG = 50, 30
_SHOULDER_HEIGHT_MM = 1500
_COLUMN_MM = 2500  # a carton is made to bear its own kind up to the roof of a container
_HEAVY_SHARE = 0.5  # of the payload

# How far a heavy load's centre of gravity may lie off the middle, of the length and of the width.
BALANCED_OFFSET = 0.1
# At 0.4 g, a stack tips over once it stands free by this many times its base.
TIPPING_RATIO = 2.5
# A box crushes one that is this many times lighter.
CRUSHING_RATIO = 2


class HandlingLimits(NamedTuple):
    """The distances that matter to the crew of one type of container."""

    is_walk_in: bool  # or else a pallet, a parcel or an air unit, which is built from outside
    gap: float  # a narrower one lets nothing through
    fall: float  # a box that can drop further is a danger
    reach: float  # of a loader who stands on the floor
    shoulders: float  # the width of the lane that the loader needs
    shoulder_height: float = math.inf
    column: float = math.inf  # how high a box is made to be stacked
    has_side_walls: bool = True  # or else the sides hold nothing, and cargo can come in there
    has_rear_wall: bool = True
    is_open_above: bool = False


def handling_limits(
    room: Container, sides: Extents, millimetre: float, is_pallet: bool
) -> HandlingLimits:
    """The limits for a room with these sides, in the unit in which 1 mm is `millimetre` long."""
    (length, width, _), column = sides, _COLUMN_MM * millimetre
    is_plain_box = room.door is None and room.body == Body.BOX
    is_air_unit = room.contour and not room.ruling_vehicle
    least_walk_in = _LONGEST_AIR_UNIT_MM if is_air_unit else _LEAST_WALK_IN_MM
    if is_pallet or (is_plain_box and length < least_walk_in * millimetre):
        gap = min(_GAP_MM * millimetre, width / _GAPS_IN_A_WIDTH)
        return HandlingLimits(False, gap, math.inf, math.inf, 0.0, column=column)
    figures = (_GAP_MM, _FALL_MM, _REACH_MM, _SHOULDERS_MM, _SHOULDER_HEIGHT_MM)
    gap, fall, reach, shoulders, height = (round(figure * millimetre, 6) for figure in figures)
    walls = room.body.has_side_walls, room.body.has_rear_wall, room.body.is_open_above
    return HandlingLimits(True, gap, fall, reach, shoulders, height, column, *walls)


def most_lifted(unit: WeightUnit, above_the_shoulders: bool = False) -> float:
    """The most weight that is loaded by hand. Anything more is a pallet or a machine."""
    kilograms = _MOST_LIFTED_HIGH_KG if above_the_shoulders else _MOST_LIFTED_KG
    return float(convert_weight(Decimal(kilograms), WeightUnit.KG, unit))


def ticks_in_a_millimetre(unit: LengthUnit) -> float:
    return float(convert_length(Decimal(1), LengthUnit.MM, unit)) * TICKS_PER_UNIT


def is_heavy(weight: float, payload: float) -> bool:
    """Whether a load weighs enough for its balance to matter to the vehicle."""
    return weight > _HEAVY_SHARE * payload


def is_off_centre(offset: float) -> bool:
    return offset > BALANCED_OFFSET + 1e-12


@inlined
def has_wall(limits: HandlingLimits | Record, side: int) -> bool:
    """Whether a wall holds the cargo on a side: 0 the front, 1 left, 2 the door and 3 right."""
    return bool(limits.has_side_walls if side % 2 else side == 0 or limits.has_rear_wall)


@inlined
def lowest_safe_landing(fall: float, base: float, top: float, size: float) -> float:
    """How high the cargo beside a box must reach, for the box neither to fall nor to tip over."""
    return max(base - fall, top - TIPPING_RATIO * size)


@inlined
def landing_strip(gap: float, size: float) -> float:
    """How wide a strip beside a box must be clear for the box to tip into it."""
    return max(gap, size / 2)


@inlined
def most_borne(weight: float, height: float, column: float) -> float:
    """What a box bears in all, if its line does not say: twice a full column of its own kind."""
    return CRUSHING_RATIO * weight * max(1.0, column / height) if weight else math.inf


@inlined
def crushes(weight: float, base: float, bearer_weight: float, bearer_base: float) -> bool:
    """Whether a box rests on one of under half its weight, and half its weight per area."""
    most = CRUSHING_RATIO * bearer_weight
    return 0 < most < weight and most * base < weight * bearer_base
