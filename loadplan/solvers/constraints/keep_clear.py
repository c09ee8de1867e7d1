"""Regions of a container that no box may enter: the door's header, obstacles and slopes.

A region is a row of seven: its lowest corner, its extents, and whether its top bears boxes. A box
is a row of the first six. It may touch a region.
"""

import math

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.compiled import inlined, kernel
from loadplan.geometry.cuboids import NONE, Cuboid, overlapping_axes
from loadplan.model.item import Extents

BEARS, REGION_COLUMNS = 6, 7
NO_REGIONS: Ints = np.empty((0, REGION_COLUMNS), np.int64)


def within(regions: Ints, corner: Extents, room: Extents) -> Ints:
    """The parts of the regions that lie in a room, measured from that room's corner."""
    if not len(regions):
        return regions
    low = (regions[:, :3] - corner).clip(0, room)
    high = (regions[:, :3] + regions[:, 3:6] - corner).clip(0, room)
    parts: Ints = np.column_stack([low, high - low, regions[:, BEARS]])[(low < high).all(axis=1)]
    return parts


def with_air_gaps(regions: Ints) -> Ints:
    """Makes the regions that bear nothing a unit higher, so that no box rests on one."""
    raised = regions.copy()
    raised[:, 5] += 1 - regions[:, BEARS]
    return raised


def least_volume(regions: Ints) -> int:
    """A lower bound on the regions' volume. One that meets a larger one is not counted."""
    regions = regions[np.argsort(-regions[:, 3:6].prod(axis=1, dtype=float), kind="stable")]
    meets_larger = np.tril(_shared_axes(regions, regions[:, :3], regions[:, 3:6]).all(axis=-1), -1)
    return sum(map(math.prod, regions[~meets_larger.any(axis=1), 3:6].tolist()))


@inlined
def _cuboid_of(regions: Ints, row: int) -> Cuboid:
    x, y, z, dx, dy, dz, _ = regions[row]
    return Cuboid(x, y, z, dx, dy, dz)


@inlined
def first_entered(regions: Ints, box: Cuboid) -> int:
    """The row of a region that the box enters, or NONE."""
    for row in range(len(regions)):
        along, across, up = overlapping_axes(box, _cuboid_of(regions, row))
        if along and across and up:
            return row
    return NONE


@inlined
def area_under(regions: Ints, box: Cuboid) -> float:
    """A lower bound on the area of the box's base that rests on regions, which may overlap."""
    area = 0.0
    for row in range(len(regions)):
        patch = _resting_patch(regions, row, box)
        if patch.dx and patch.dy:
            area += float(patch.dx) * patch.dy
            for earlier in range(row):
                twice = _resting_patch(regions, earlier, patch)
                area -= float(twice.dx) * twice.dy
    return max(0.0, area)


@inlined
def _resting_patch(regions: Ints, row: int, box: Cuboid) -> Cuboid:
    region = _cuboid_of(regions, row)
    is_bearer = regions[row, BEARS] * (region.z + region.dz == box.z)
    x, y = max(box.x, region.x), max(box.y, region.y)
    dx = max(0, min(box.x + box.dx, region.x + region.dx) - x) * is_bearer
    dy = max(0, min(box.y + box.dy, region.y + region.dy) - y)
    return Cuboid(x, y, box.z, dx, dy, box.dz)


def allows_boxes(regions: Ints, boxes: Ints) -> bool:
    return not _shared_axes(regions, boxes[:, :3], boxes[:, 3:]).all(axis=-1).any()


def bears_any(regions: Ints, boxes: Ints) -> bool:
    """Whether one of the boxes, which are clear of the regions, rests on one."""
    return not allows_boxes(regions[regions[:, BEARS] > 0], boxes - np.array([0, 0, 1, 0, 0, 0]))


def first_places(regions: Ints, extents: Ints, least: Ints, most: Ints) -> tuple[Ints, Flags]:
    """Finds the lowest clear place for each box on its own, and tells whether it has one.

    The corner lies between `least` and `most`. Those two and `extents` are (..., 3).
    """
    places, is_found = least.copy(), np.ascontiguousarray((least <= most).all(axis=-1))
    if len(regions):
        ends = (regions[:, :3] + regions[:, 3:6]).T
        along, up = np.union1d(0, ends[0]), np.union1d(0, ends[2])
        extents, most = (
            np.broadcast_to(each, least.shape).reshape(-1, 3).copy() for each in (extents, most)
        )
        _find_places(regions, along, up, extents, most, places.reshape(-1, 3), is_found.reshape(-1))
    return places, is_found


@kernel
def _find_places(
    regions: Ints, along: Ints, up: Ints, extents: Ints, most: Ints, places: Ints, is_found: Flags
) -> None:
    for box in range(len(places)):
        if is_found[box]:
            is_found[box] = _find_place(regions, along, up, extents[box], most[box], places[box])


@inlined
def _find_place(
    regions: Ints, along: Ints, up: Ints, extents: Ints, most: Ints, place: Ints
) -> bool:
    """A box in a clear place can be pushed back until it meets `place` or the end of a region."""
    for level in up:
        for start in along:
            x, y, z = max(place[0], start), place[1], max(place[2], level)
            while x <= most[0] and y <= most[1] and z <= most[2]:
                row = first_entered(regions, Cuboid(x, y, z, extents[0], extents[1], extents[2]))
                if row == NONE:
                    place[0], place[1], place[2] = x, y, z
                    return True
                y = regions[row, 1] + regions[row, 4]
    return False


def nearest_shift(
    regions: Ints, boxes: Ints, axis: int, wanted: float, least: float, most: float
) -> float | None:
    """Finds the shift along an axis, nearest to `wanted`, that leaves all the boxes clear.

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
    """Tells on which axes each box overlaps each region: (..., regions, 3)."""
    low, high = corners[..., None, :], (corners + extents)[..., None, :]
    shared: Flags = (low < regions[:, :3] + regions[:, 3:6]) & (regions[:, :3] < high)
    return shared
