"""`min_support`: the share of a box's base that rests on the floor or on other boxes.

A block offers support on one rectangle of its top, and needs it under each of its lowest boxes.
"""

import math

import numpy as np

from loadplan.arrays import Record
from loadplan.compiled import inlined
from loadplan.geometry.cuboids import Cuboid
from loadplan.solvers.constraints import cylinders

BLOCK_FIELDS = {
    "top_dx": np.float64,  # the fully covered rectangle of its top, from its lowest corner
    "top_dy": np.float64,
    "foot_dx": np.float64,  # the least extents among its lowest boxes
    "foot_dy": np.float64,
}

# The block search follows contacts only through supports, so it needs boxes that rest on something.
_LEAST_FOR_CONTACTS = 0.5


def between_blocks(min_support: float, needs_contacts: bool) -> float:
    """Returns the support that the block search gives a block."""
    return max(min_support, _LEAST_FOR_CONTACTS * needs_contacts)


def within_blocks(min_support: float, needs_contacts: bool) -> float:
    """Returns the support that a box gets from the other boxes of its block."""
    return 1.0 if needs_contacts else min_support


def longest_overhang(min_support: float, longest_side: float) -> int:
    return math.floor((1 - min_support) * longest_side + 1e-6) if min_support else 0


def longest_box_per_length(min_support: float) -> float:
    """Returns the longest box that a support of length 1 carries."""
    return (1 + 1e-9) / min_support if min_support else 1


@inlined
def is_enough(area_under: float, box: Cuboid, min_support: float) -> bool:
    return box.z == 0 or area_under / (float(box.dx) * box.dy) >= min_support


@inlined
def share_on(block: Record, bearing_dx: float, bearing_dy: float) -> float:
    """Returns the least support that any of a block's lowest boxes gets from a rectangle."""
    along = block.foot_dx - max(0.0, block.dx - bearing_dx)
    across = block.foot_dy - max(0.0, block.dy - bearing_dy)
    return float(max(0.0, along) * max(0.0, across) / (block.foot_dx * block.foot_dy))


@inlined
def share_in(space: Record, block: Record) -> float:
    """Returns the least support that any of a block's lowest boxes gets in a space."""
    along, across = space.bearing_x1 - space.bearing_x0, space.bearing_y1 - space.bearing_y0
    if space.disc_size:
        is_within = block.dx <= along and block.dy <= across
        return cylinders.share_on_discs(space.disc_size, block) if is_within else 0.0
    return share_on(block, along, across)


@inlined
def most_overhang(foot: float, other_share: float, min_support: float) -> float:
    """Returns how far a box may overhang, given its share of support on the other axis."""
    return max(0.0, np.floor(foot * (1 - min_support / other_share) - 1e-6))


@inlined
def describe_grid(block: Record, box: Record) -> None:
    block.top_dx, block.top_dy, block.foot_dx, block.foot_dy = block.dx, block.dy, box.dx, box.dy


@inlined
def describe_beside(block: Record, first: Record, second: Record, is_along: bool) -> None:
    """Sums up two blocks, the taller first. Level tops merge if that makes a larger rectangle."""
    block.foot_dx = min(first.foot_dx, second.foot_dx)
    block.foot_dy = min(first.foot_dy, second.foot_dy)
    top_dx, top_dy = min(first.top_dx, second.top_dx), min(first.top_dy, second.top_dy)
    if is_along and first.top_dx == first.dx:
        top_dx = first.dx + second.top_dx
    elif not is_along and first.top_dy == first.dy:
        top_dy = first.dy + second.top_dy
    if first.dz != second.dz or top_dx * top_dy < first.top_dx * first.top_dy:
        top_dx, top_dy = first.top_dx, first.top_dy
    block.top_dx, block.top_dy = top_dx, top_dy


@inlined
def describe_on_top(block: Record, lower: Record, upper: Record) -> None:
    block.foot_dx, block.foot_dy = lower.foot_dx, lower.foot_dy
    block.top_dx, block.top_dy = upper.top_dx, upper.top_dy
