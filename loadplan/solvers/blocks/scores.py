"""The shares by which a block's appeal is multiplied to give its score in a space."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Record
from loadplan.compiled import inlined
from loadplan.solvers.blocks.block import supported_share
from loadplan.solvers.blocks.catalogue import Catalogue, Triple, level_of
from loadplan.solvers.blocks.cover import Surroundings, covered_area

CORNER_COVER = 0.5  # the three faces in the corner
_LEAST_SHARE = 0.02


class Opening(NamedTuple):
    """What is worked out once for a space, and used for every block."""

    room: Triple  # the largest block that may fit
    snug: Triple  # from these sizes on, a block's far face may be covered
    bearing: Triple  # the bearing's sizes, and the height
    waste_costs: Triple


@inlined
def opening_of(rules: Record, space: Record) -> Opening:
    along, across = space.bearing_x1 - space.bearing_x0, space.bearing_y1 - space.bearing_y0
    dx = min(space.x1 - space.x0, along + rules.overhang)
    dy = min(space.y1 - space.y0, across + rules.overhang)
    dz, snug, cost = space.z1 - space.z0, 1 / (1 + rules.nearness), rules.waste_weight
    return Opening(
        (dx, dy, dz),
        (dx * snug, dy * snug, dz * snug),
        (along, across, dz),
        (cost / along, cost / across, cost / dz),
    )


@inlined
def usable_share(catalogue: Catalogue, opening: Opening, entry: Record) -> float:
    share, sizes = 1.0, (entry.dx, entry.dy, entry.dz)
    for axis in range(3):
        remainder = max(0.0, opening.bearing[axis] - sizes[axis])
        waste = catalogue.waste[axis, level_of(remainder, catalogue.remainder_scale[axis])]
        share *= max(_LEAST_SHARE, 1 - waste * opening.waste_costs[axis])
    return share


@inlined
def most_cover(opening: Opening, entry: Record) -> float:
    along, across, up = opening.snug
    far = entry.end_share * (entry.dx >= along) + entry.side_share * (entry.dy >= across)
    return float(CORNER_COVER + far + entry.top_share * (entry.dz >= up))


@inlined
def cover(rules: Record, around: Surroundings, opening: Opening, entry: Record) -> float:
    dx, dy, dz = entry.dx, entry.dy, entry.dz
    area = 0.0
    for axis in range(3):
        depth, du, dv = (dx, dy, dz) if axis == 0 else (dy, dx, dz) if axis == 1 else (dz, dx, dy)
        near = rules.nearness * depth
        area += covered_area(rules, around, 2 * axis, near, du, dv)
        if depth >= opening.snug[axis]:
            area += covered_area(rules, around, 2 * axis + 1, depth + near, du, dv)
    return float(max(_LEAST_SHARE, area / (2 * (dx * dy + dx * dz + dy * dz))))


@inlined
def headroom(rules: Record, space: Record, block: Record) -> float:
    """The share of the column over a block that stays of use, given what the block bears."""
    above = space.z1 - space.z0 - block.dz
    if not rules.clearance or not above:
        return 1.0
    strength = strength_above(space, block)
    bearable = 0.0 if strength < 0 else strength / rules.density
    return float(np.sqrt((block.dz + min(above, bearable)) / (block.dz + above)))


@inlined
def share_on(space: Record, block: Record) -> float:
    bearing_dx = space.bearing_x1 - space.bearing_x0
    return supported_share(block, bearing_dx, space.bearing_y1 - space.bearing_y0)


@inlined
def strength_above(space: Record, block: Record) -> float:
    return float(min(block.strength, space.strength * share_on(space, block) - block.pressure))
