"""Finds the boxes of a finished load that reach into a region: a uniform grid of cells."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Records
from loadplan.compiled import inlined, kernel, step
from loadplan.geometry.cuboids import BOX, Cuboid
from loadplan.geometry.regions import Bounds

_CELLS_PER_BOX = 2
Triple = tuple[int, int, int]


class BoxIndex(NamedTuple):
    boxes: Records
    cell: Triple  # its extents
    shape: Triple  # cells along each axis
    starts: Ints  # (cells + 1,) of each cell's members
    members: Ints
    found: Ints  # what `find_within` found last


def index_of(rows: Ints) -> BoxIndex:
    """Builds the index of some boxes. `rows` is (boxes, 7), and holds at least one.

    What lies out of gauge on the left belongs to the first column of cells.
    """
    low, last = np.maximum(rows[:, 1:4], 0), np.maximum(rows[:, 1:4] + rows[:, 4:] - 1, 0)
    room, cell = last.max(axis=0) + 1, rows[:, 4:].mean(axis=0).astype(np.int64)
    while (room // cell + 1).prod(dtype=float) > 8 + _CELLS_PER_BOX * len(rows):
        cell[(room // cell).argmax()] *= 2
    shape = room // cell + 1
    members = (last // cell - low // cell + 1).prod(axis=1).sum()
    index = BoxIndex(
        np.ascontiguousarray(rows).view(BOX)[:, 0],
        tuple(cell.tolist()),
        tuple(shape.tolist()),
        np.zeros(shape.prod() + 1, np.int64),
        np.empty(members, np.int64),
        np.empty(members, np.int64),
    )
    _file_boxes(index)
    return index


@kernel
def _file_boxes(index: BoxIndex) -> None:
    """Counts each cell's members, and then fills each cell from its end."""
    (length, width, height), (_, columns, tiers) = index.cell, index.shape
    for is_filling in (False, True):
        for number, box in enumerate(index.boxes):
            left, right = max(0, box.y), max(0, box.y + box.dy - 1)
            for row in range(box.x // length, (box.x + box.dx - 1) // length + 1):
                for column in range(left // width, right // width + 1):
                    for tier in range(box.z // height, (box.z + box.dz - 1) // height + 1):
                        cell = (row * columns + column) * tiers + tier
                        index.starts[cell] += -1 if is_filling else 1
                        if is_filling:
                            index.members[index.starts[cell]] = number
        for cell in range(0 if is_filling else len(index.starts) - 1):
            index.starts[cell + 1] += index.starts[cell]


@inlined
def bounds_around(box: Cuboid) -> Bounds:
    x, y, z = float(box.x), float(box.y), float(box.z)
    return Bounds(x, y, z, x + box.dx, y + box.dy, z + box.dz)


@inlined
def _cells(index: BoxIndex, axis: int, low: float, high: float) -> range:
    last = min(max(0.0, high - 1e-3) / index.cell[axis], index.shape[axis] - 1)
    return range(int(max(0.0, low) / index.cell[axis]), int(last + 1))


@step
def find_within(index: BoxIndex, region: Bounds) -> int:
    """Writes the boxes that share room with a region to `found`, and counts them.

    A box that spans cells may come more than once.
    """
    x0, y0, z0, x1, y1, z1 = region
    count, tiers = 0, _cells(index, 2, z0, z1)
    for row in _cells(index, 0, x0, x1):
        for column in _cells(index, 1, y0, y1):
            first = (row * index.shape[1] + column) * index.shape[2]
            for at in range(index.starts[first + tiers.start], index.starts[first + tiers.stop]):
                box = index.boxes[index.members[at]]
                is_along = (box.x < x1) & (box.x + box.dx > x0)
                is_across = (box.y < y1) & (box.y + box.dy > y0)
                if is_along & is_across & (box.z < z1) & (box.z + box.dz > z0):
                    index.found[count] = index.members[at]
                    count += 1
    return count


@inlined
def highest_within(index: BoxIndex, region: Bounds) -> float:
    """Returns the highest top among the boxes that share room with a region, or 0."""
    top = 0
    for number in index.found[: find_within(index, region)]:
        top = max(top, index.boxes[number].z + index.boxes[number].dz)
    return float(top)


@inlined
def beside(box: Bounds, side: int, depth: float) -> Bounds:
    """Returns the region by a side: 0 faces the front wall, 1 left, 2 the door and 3 right."""
    x0, y0, z0, x1, y1, z1 = box
    if side % 2:
        y0, y1 = (y0 - depth, y0) if side == 1 else (y1, y1 + depth)
    else:
        x0, x1 = (x0 - depth, x0) if side == 0 else (x1, x1 + depth)
    return Bounds(x0, y0, z0, x1, y1, z1)
