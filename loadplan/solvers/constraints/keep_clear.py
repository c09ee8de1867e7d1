"""Regions of a container that no box may enter, such as the room that the door's header takes.

Regions and boxes are rows of six: the lowest corner, then the extents. A box may touch a region.
"""

from itertools import product

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.compiled import inlined
from loadplan.solvers.geometry.cuboids import Cuboid, overlapping_axes

NO_REGIONS: Ints = np.empty((0, 6), np.int64)


@inlined
def allows_box(regions: Ints, box: Cuboid) -> bool:
    for row in range(len(regions)):
        x, y, z, dx, dy, dz = regions[row]
        along, across, up = overlapping_axes(box, Cuboid(x, y, z, dx, dy, dz))
        if along and across and up:
            return False
    return True


def allows_boxes(regions: Ints, boxes: Ints) -> bool:
    return not _shared_axes(regions, boxes[:, :3], boxes[:, 3:]).all(axis=-1).any()


def seen_from(regions: Ints, start: int) -> Ints:
    """The regions in a room that begins this far from the front wall."""
    moved: Ints = regions - np.array([start, 0, 0, 0, 0, 0])
    return moved


def first_places(regions: Ints, extents: Ints, least: Ints, most: Ints) -> tuple[Ints, Flags]:
    """For each box alone: a clear place for its lowest corner, and whether it has one.

    The corner lies between `least` and `most`, at the height of `least`. Those two and `extents`
    are (..., 3).
    """
    places, is_waiting = least.copy(), np.asarray((least <= most).all(axis=-1))
    if not len(regions):
        return places, is_waiting
    is_found, ends = np.zeros_like(is_waiting), regions[:, :3] + regions[:, 3:]
    # A box in a clear place can be pushed back until it meets `least` or the end of a region.
    for x, y in product(np.union1d(0, ends[:, 0]), np.union1d(0, ends[:, 1])):
        corners = np.maximum(least, (x, y, 0))
        enters = _shared_axes(regions, corners, extents).all(axis=-1).any(axis=-1)
        is_clear = is_waiting & (corners <= most).all(axis=-1) & ~enters
        places[is_clear] = corners[is_clear]
        is_found, is_waiting = is_found | is_clear, is_waiting & ~is_clear
        if not is_waiting.any():
            break
    return places, is_found


def nearest_shift(
    regions: Ints, boxes: Ints, axis: int, wanted: float, least: float, most: float
) -> float | None:
    """Of the shifts along an axis that leave all the boxes clear, the nearest to `wanted`.

    It lies between `least` and `most`. None if there is no such shift.
    """
    corners, extents = boxes[:, :3], boxes[:, 3:]
    shared = _shared_axes(regions, corners, extents)
    box, region = np.nonzero(np.delete(shared, axis, axis=-1).all(axis=-1))
    # The shifts at which a box that is in line with a region reaches it, and has passed it.
    reaches = np.sort(regions[region, axis] - corners[box, axis] - extents[box, axis])
    passes = np.sort(regions[region, axis] + regions[region, 3 + axis] - corners[box, axis])
    shifts = np.concatenate([[wanted], reaches, passes])
    is_clear = reaches.searchsorted(shifts, "left") == passes.searchsorted(shifts, "right")
    shifts = shifts[is_clear & (least <= shifts) & (shifts <= most)]
    return float(shifts[np.abs(shifts - wanted).argmin()]) if len(shifts) else None


def _shared_axes(regions: Ints, corners: Ints, extents: Ints) -> Flags:
    """(..., regions, 3): on which axes each box shares a stretch with each region."""
    low, high = corners[..., None, :], (corners + extents)[..., None, :]
    shared: Flags = (low < regions[:, :3] + regions[:, 3:]) & (regions[:, :3] < high)
    return shared
