"""Free space, as a list of maximal cuboids that may overlap."""

import math
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, step
from loadplan.solvers.blocks.geometry import (
    Bounds,
    Rectangle,
    bearing_of,
    beyond,
    bounds_of,
    clipped,
    covers,
    encloses,
    overlaps,
    widened,
)

NO_SPACE = -1

RULES = record_type(
    length=np.float64,
    width=np.float64,
    height=np.float64,
    payload=np.float64,
    min_support=np.float64,
    overhang=np.float64,  # the most by which any box may overhang
    clearance=np.float64,  # 1 keeps blocks from touching above or below by chance
    from_front=np.bool_,  # blocks are never pushed toward the door
    from_floor=np.bool_,  # nor toward the ceiling
    least_dx=np.float64,
    least_dy=np.float64,
    least_dz=np.float64,
    least_volume=np.float64,
    density=np.float64,  # of the cargo as a whole
    length_weight=np.float64,
    height_weight=np.float64,
    nearness=np.float64,
    waste_weight=np.float64,
)


class FreeSpace(NamedTuple):
    rules: Record
    spaces: Records
    broken: Records  # scratch: the spaces that a solid cuts
    touching: Ints  # scratch: the spaces that it only touches


@inlined
def nearest_space(spaces: Records, count: int) -> int:
    nearest, distance = NO_SPACE, math.inf
    for index in range(count):
        if spaces[index].distance < distance:
            nearest, distance = index, spaces[index].distance
    return nearest


@inlined
def distance_of(rules: Record, bounds: Bounds, bearing: Rectangle) -> float:
    along = bearing.x0 if rules.from_front else min(bearing.x0, rules.length - bearing.x1)
    across = min(bearing.y0, rules.width - bearing.y1)
    up = bounds.z0 if rules.from_floor else min(bounds.z0, rules.height - bounds.z1)
    volume = (bounds.x1 - bounds.x0) * (bounds.y1 - bounds.y0) * (bounds.z1 - bounds.z0)
    larger_first = rules.least_volume / volume / 100
    return float(rules.length_weight * along + across + rules.height_weight * up + larger_first)


@inlined
def is_roomy(rules: Record, bounds: Bounds, bearing: Rectangle) -> bool:
    dx, dy, dz = bounds.x1 - bounds.x0, bounds.y1 - bounds.y0, bounds.z1 - bounds.z0
    fits = (dx >= rules.least_dx) & (dy >= rules.least_dy) & (dz >= rules.least_dz)
    bears = (bearing.x1 - bearing.x0 + 0.5 > rules.min_support * rules.least_dx) & (
        bearing.y1 - bearing.y0 + 0.5 > rules.min_support * rules.least_dy
    )
    return bool(fits & bears & (dx * dy * dz >= rules.least_volume))


@inlined
def add_space(
    free: FreeSpace, count: int, bounds: Bounds, bearing: Rectangle, strength: float
) -> int:
    """Gives the new count. A full list forgets the space, which costs volume but never soundness."""
    if count == len(free.spaces):
        return count
    space = free.spaces[count]
    space.x0, space.y0, space.z0, space.x1, space.y1, space.z1 = bounds
    space.bearing_x0, space.bearing_y0, space.bearing_x1, space.bearing_y1 = bearing
    space.distance, space.strength = distance_of(free.rules, bounds, bearing), strength
    return count + 1


@step
def cut(free: FreeSpace, first: int, count: int, solid: Bounds, nearest: float) -> int:
    """Take a solid out of the spaces from `first` on, and drop those nearer than `nearest`."""
    spaces, reach = free.spaces, widened(solid, 0.5, 0.5, 0.5)
    broken = touching = 0
    index = first
    while index < count:
        space = spaces[index]
        if overlaps(bounds_of(space), reach) | (space.distance < nearest):
            if space.distance < nearest or overlaps(bounds_of(space), solid):
                free.broken[broken] = space
                broken += space.distance >= nearest
                count -= 1
                spaces[index] = spaces[count]
                continue
            free.touching[touching] = index
            touching += 1
        index += 1
    # Where boxes need support, the space above a block is opened by the block's own top.
    for face in range(5 if free.rules.min_support else 6):
        count = _add_slabs(free, count, solid, face, broken, touching)
    return count


@inlined
def _add_slabs(
    free: FreeSpace, count: int, solid: Bounds, face: int, broken: int, touching: int
) -> int:
    """Only a space that ends at the same face can hold one of that face's slabs."""
    rules, spaces, first_slab = free.rules, free.spaces, count
    for index in range(broken):
        whole = free.broken[index]
        slab = beyond(bounds_of(whole), solid, face)
        bearing = clipped(bearing_of(whole), slab)
        if not is_roomy(rules, slab, bearing):
            continue
        is_held = False
        for other in range(touching):
            space = spaces[free.touching[other]]
            is_held |= _holds(rules, bounds_of(space), bearing_of(space), slab, bearing)
        other = first_slab
        while other < count and not is_held:
            space = spaces[other]
            is_held = _holds(rules, bounds_of(space), bearing_of(space), slab, bearing)
            if not is_held and _holds(rules, slab, bearing, bounds_of(space), bearing_of(space)):
                count -= 1
                spaces[other] = spaces[count]
            else:
                other += 1
        if not is_held:
            count = add_space(free, count, slab, bearing, whole.strength)
    return count


@inlined
def _holds(
    rules: Record, outer: Bounds, outer_bearing: Rectangle, inner: Bounds, inner_bearing: Rectangle
) -> bool:
    if not rules.min_support:
        return encloses(outer, inner)
    return encloses(outer, inner) & (outer.z0 == inner.z0) & covers(outer_bearing, inner_bearing)
