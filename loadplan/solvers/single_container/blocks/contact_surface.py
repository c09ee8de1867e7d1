"""How much of a block's surface would face a wall or another block.

Everything is measured from the corner that the block is pushed into, so that the block always
runs from the origin, whichever corner that is.
"""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined
from loadplan.geometry.regions import bounds_of, widened
from loadplan.geometry.simd import overlaps

MOST_PATCHES = 48
_FLOOR = 4

# A solid's face, as seen along an axis: how far off it is, and its bounds on the other two axes.
PATCH = record_type(**dict.fromkeys(("away", "u0", "u1", "v0", "v1"), np.float64))


class Neighbours(NamedTuple):
    patches: Records  # (6, MOST_PATCHES) for each axis, the near side and then the far side
    counts: Ints  # (6,)
    near: Ints  # scratch: the solids around a space


class Corner(NamedTuple):
    """Which end of a space a block is pushed to, on each axis."""

    at_door: bool
    at_far_side: bool
    at_ceiling: bool


@inlined
def corner_of(settings: Record, space: Record) -> Corner:
    return Corner(
        not settings.from_front and settings.length - space.bearing_x1 < space.bearing_x0,
        settings.width - space.bearing_y1 < space.bearing_y0,
        not settings.from_floor and settings.height - space.z1 < space.z0,
    )


@inlined
def _from_corner(
    start: float, end: float, low: float, high: float, is_at_high: bool
) -> tuple[float, float]:
    return (high - end, high - start) if is_at_high else (start - low, end - low)


@inlined
def find_neighbours(
    neighbours: Neighbours, settings: Record, space: Record, solids: Records
) -> None:
    """Lists the faces of the solids around a space, as patches for `contact_area`."""
    corner, free, near = corner_of(settings, space), bounds_of(space), settings.nearness
    dx, dy, dz = free.x1 - free.x0, free.y1 - free.y0, free.z1 - free.z0
    reach = widened(free, near * dx + 1, near * dy + 1, near * dz + 1)
    for face in range(6):
        neighbours.counts[face] = 0
    found = np.uint64(0)
    for index in range(len(solids)):
        neighbours.near[found] = index
        found += np.uint64(overlaps(solids[index], reach))
    for index in neighbours.near[:found]:
        solid = solids[index]
        apart_x = (solid.x1 <= free.x0) | (solid.x0 >= free.x1)
        apart_y = (solid.y1 <= free.y0) | (solid.y0 >= free.y1)
        apart_z = (solid.z1 <= free.z0) | (solid.z0 >= free.z1)
        x = _from_corner(solid.x0, solid.x1, space.bearing_x0, space.bearing_x1, corner.at_door)
        y = _from_corner(solid.y0, solid.y1, space.bearing_y0, space.bearing_y1, corner.at_far_side)
        z = _from_corner(solid.z0, solid.z1, free.z0, free.z1, corner.at_ceiling)
        depth, u, v = (x, y, z) if apart_x else (y, x, z) if apart_y else (z, x, y)
        is_far = depth[0] > 0
        face = (0 if apart_x else 2 if apart_y else 4) + is_far
        patch = neighbours.patches[face, neighbours.counts[face]]
        patch.away = depth[0] if is_far else -depth[1]
        patch.u0, patch.u1, patch.v0, patch.v1 = max(0.0, u[0]), u[1], max(0.0, v[0]), v[1]
        is_facing = apart_x + apart_y + apart_z == 1
        neighbours.counts[face] += is_facing & (neighbours.counts[face] < MOST_PATCHES - 1)


@inlined
def contact_area(
    settings: Record, neighbours: Neighbours, face: int, within: float, du: float, dv: float
) -> float:
    """Returns the area of a block's face, `du` by `dv`, with a neighbour `within` a distance.

    A neighbour counts for less unless its edges are flush with the block's.
    """
    area = 0.0
    uneven_v = settings.uneven_top if face < _FLOOR else settings.uneven_edge
    for index in range(neighbours.counts[face]):
        patch = neighbours.patches[face, index]
        along_u = max(0.0, min(patch.u1, du) - patch.u0)
        along_v = max(0.0, min(patch.v1, dv) - patch.v0)
        weight = 1 - settings.uneven_edge * (patch.u1 != du) - uneven_v * (patch.v1 != dv)
        area += along_u * along_v * weight * (patch.away <= within)
    return area
