"""Free space as a list of maximal cuboids, which may overlap, and the solids that cut it."""

import math
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, step
from loadplan.geometry.regions import (
    Bounds,
    Rectangle,
    bearing_of,
    beyond,
    bounds_of,
    clipped,
    covers,
    widened,
)
from loadplan.geometry.simd import encloses, faces_passed, lies_within, overlaps
from loadplan.solvers.constraints.block_by_block import copy_surface
from loadplan.solvers.constraints.item_rules import SURFACE_FIELDS
from loadplan.solvers.single_container.blocks.block_list import Triple, size_levels

_BOUNDS = dict.fromkeys(Bounds._fields, np.float64)
NO_BLOCK = -1

# A free cuboid. Blocks stand on its bearing, the part of its floor that has something under it,
# and may overhang the rest. Its surface fields are those of the bearing.
SPACE = record_type(
    **_BOUNDS,
    distance=np.float64,  # from the nearest corner; infinite while it waits for the next stop
    **dict.fromkeys(("bearing_x0", "bearing_y0", "bearing_x1", "bearing_y1"), np.float64),
    **SURFACE_FIELDS,
)
# A placed block, whose surface fields are those of its top. With NO_BLOCK, it is a wall or a
# region that must stay clear.
SOLID = record_type(
    **_BOUNDS,
    block=np.int64,
    **SURFACE_FIELDS,
    from_door=np.bool_,  # blocks are mirrored, so that their tops lie toward their corner
    from_far_side=np.bool_,
)

NO_SPACE = -1

SETTINGS = record_type(
    length=np.float64,
    width=np.float64,
    height=np.float64,
    payload=np.float64,
    min_support=np.float64,
    overhang=np.float64,  # the most by which any box may overhang
    stretch=np.float64,  # the longest box that a bearing of length 1 carries
    air_gap=np.float64,  # 1 where rules need contacts: blocks never touch by chance
    from_front=np.bool_,  # blocks are never pushed toward the door
    from_floor=np.bool_,  # nor toward the ceiling
    leans=np.bool_,  # blocks overhang toward their corner as far as they may
    has_clear_regions=np.bool_,  # which no box may enter
    has_centre_range=np.bool_,  # for the centre of gravity
    cannot_shift=np.bool_,  # into that range
    container_length=np.float64,  # it may be longer than the room
    **dict.fromkeys(("centre_x0", "centre_x1", "centre_y0", "centre_y1"), np.float64),
    least_dx=np.float64,
    least_dy=np.float64,
    least_dz=np.float64,
    least_volume=np.float64,
    density=np.float64,  # of the cargo as a whole
    length_weight=np.float64,
    height_weight=np.float64,
    nearness=np.float64,
    uneven_edge=np.float64,
    uneven_top=np.float64,
    waste_weight=np.float64,
    turning_share=np.float64,  # of a stop's volume. The rest may straggle among the next stop's.
)


class FreeSpace(NamedTuple):
    settings: Record
    spaces: Records
    broken: Records  # scratch: the spaces that a solid cuts
    touching: Records  # scratch: the spaces that it only touches
    near: Ints  # scratch: where both box types are
    box_fits: Ints  # the block list's bitsets, for the single boxes alone
    boxes_in_stock: Ints
    size_scale: Triple


@inlined
def nearest_space(spaces: Records, count: int) -> int:
    nearest, distance = NO_SPACE, math.inf
    for index in range(count):
        if spaces[index].distance < distance:
            nearest, distance = index, spaces[index].distance
    return nearest


@inlined
def distance_of(settings: Record, bounds: Bounds, bearing: Rectangle) -> float:
    """Returns how far a space is from the nearest usable corner. The nearest is filled first."""
    along = bearing.x0 if settings.from_front else min(bearing.x0, settings.length - bearing.x1)
    across = min(bearing.y0, settings.width - bearing.y1)
    up = bounds.z0 if settings.from_floor else min(bounds.z0, settings.height - bounds.z1)
    volume = (bounds.x1 - bounds.x0) * (bounds.y1 - bounds.y0) * (bounds.z1 - bounds.z0)
    larger_first = 0.01 * settings.least_volume / volume
    return float(
        settings.length_weight * along + across + settings.height_weight * up + larger_first
    )


@inlined
def takes_a_box(free: FreeSpace, bounds: Bounds, bearing: Rectangle) -> bool:
    """Tests quickly if a space is worth keeping. It is False only if no box in stock fits."""
    dx, dy, dz = bounds.x1 - bounds.x0, bounds.y1 - bounds.y0, bounds.z1 - bounds.z0
    if free.settings.min_support:
        dx = min(dx, (bearing.x1 - bearing.x0) * free.settings.stretch)
        dy = min(dy, (bearing.y1 - bearing.y0) * free.settings.stretch)
    # The bitsets cannot tell a very thin box from none.
    settings = free.settings
    if (dx < settings.least_dx) | (dy < settings.least_dy) | (dz < settings.least_dz):
        return False
    along, across, up = size_levels(free.size_scale, (dx, dy, dz))
    fits, found = free.box_fits, 0
    for word in range(len(free.boxes_in_stock)):
        fitting = fits[0, along, word] & fits[1, across, word] & fits[2, up, word]
        found |= fitting & free.boxes_in_stock[word]
    return found != 0


@inlined
def add_space(
    free: FreeSpace, count: int, bounds: Bounds, bearing: Rectangle, surface: Record
) -> int:
    """Appends a space with the surface fields of `surface`, and gives the new count.

    A full list forgets the space, which costs only volume.
    """
    if count == len(free.spaces):
        return count
    space = free.spaces[count]
    space.x0, space.y0, space.z0, space.x1, space.y1, space.z1 = bounds
    space.bearing_x0, space.bearing_y0, space.bearing_x1, space.bearing_y1 = bearing
    space.distance = distance_of(free.settings, bounds, bearing)
    copy_surface(surface, space)
    return count + 1


@step
def cut(free: FreeSpace, first: int, count: int, solid: Bounds) -> int:
    """Takes a solid out of the spaces from `first` on, and returns their new count."""
    spaces, settings, reach = free.spaces, free.settings, widened(solid, 1.0, 1.0, 1.0)
    # Here and below a count grows by a flag, since a branch would be too random to predict.
    near = broken = touching = np.uint64(0)
    for index in range(max(0, first), count):
        free.near[near] = index
        near += np.uint64(overlaps(spaces[index], reach))
    for index in free.near[:near][::-1]:
        is_broken = overlaps(spaces[index], solid)
        free.broken[broken] = free.touching[touching] = spaces[index]
        broken += np.uint64(is_broken)
        touching += np.uint64(not is_broken)
        count -= is_broken
        spaces[index] = spaces[count if is_broken else index]
    # Where boxes need support, the space above a block is opened by the block's own top.
    for face in range(5 if settings.min_support else 6):
        count = _add_slabs(free, count, solid, face, free.broken[:broken], free.touching[:touching])
    return count


@inlined
def _add_slabs(
    free: FreeSpace, count: int, solid: Bounds, face: int, broken: Records, touching: Records
) -> int:
    """Adds the parts of the broken spaces beyond one face of the solid, unless inside others."""
    settings, first = free.settings, count
    too_thin = widened(solid, settings.least_dx - 1, settings.least_dy - 1, settings.least_dz - 1)
    thick = np.uint64(0)
    for index in range(len(broken)):
        free.near[thick] = index
        thick += np.uint64(faces_passed(broken[index], too_thin) >> face & 1)
    for index in free.near[:thick]:
        whole = broken[np.uint64(index)]
        slab = beyond(bounds_of(whole), solid, face)
        bearing = clipped(bearing_of(whole), slab)
        if _any_holds(settings, free.spaces[first:count], slab, bearing):
            continue
        if not _any_holds(settings, touching, slab, bearing) and takes_a_box(free, slab, bearing):
            count = _without_those_held(free, first, count, slab, bearing)
            count = add_space(free, count, slab, bearing, whole)
    return count


@inlined
def _any_holds(settings: Record, spaces: Records, bounds: Bounds, bearing: Rectangle) -> bool:
    for space in spaces:
        if encloses(space, bounds) and (
            not settings.min_support
            or (space.z0 == bounds.z0 and covers(bearing_of(space), bearing))
        ):
            return True
    return False


@inlined
def _without_those_held(
    free: FreeSpace, first: int, count: int, bounds: Bounds, bearing: Rectangle
) -> int:
    for index in range(count - 1, first - 1, -1):
        space = free.spaces[index]
        if lies_within(space, bounds) and (
            not free.settings.min_support
            or (space.z0 == bounds.z0 and covers(bearing, bearing_of(space)))
        ):
            count -= 1
            free.spaces[index] = free.spaces[count]
    return count
