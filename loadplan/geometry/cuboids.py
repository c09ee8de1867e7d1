"""A box's place as its lowest corner and its extents, in the solvers' whole units of length."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined

NONE = -1  # in place of an index

BOX = record_type(**dict.fromkeys(("box_type", "x", "y", "z", "dx", "dy", "dz"), np.int64))
# A box type, turned one way.
ROTATION = record_type(**dict.fromkeys(("box_type", "dx", "dy", "dz"), np.int64))


class Cuboid(NamedTuple):
    x: int
    y: int
    z: int
    dx: int
    dy: int
    dz: int


BOX_COLUMNS = 1 + len(Cuboid._fields)


def rows_of(boxes: Records) -> Ints:
    """Views BOX records as plain numbers, in an array of (boxes, 7)."""
    rows: Ints = boxes.view(np.int64).reshape(-1, BOX_COLUMNS)
    return rows


def lowest_first(rows: Ints) -> Ints:
    """Sorts rows of kind, corner and extents, so that each follows those that it rests on."""
    return rows[np.argsort(rows[:, 3], kind="stable")]


def merged(rows: Ints) -> Ints:
    """Joins rows of kind, corner and extents that continue one another: up, across, then along."""
    for start, extent in ((3, 6), (2, 5), (1, 4)) if len(rows) else ():
        same = [column for column in range(BOX_COLUMNS) if column not in (start, extent)]
        rows = rows[np.lexsort(rows.T[[start, *same]])]
        ends = rows[:, start] + rows[:, extent]
        continues = (rows[1:, same] == rows[:-1, same]).all(axis=1) & (rows[1:, start] == ends[:-1])
        rows = rows[np.append(True, ~continues)]
        rows[:, extent] = ends[np.append(~continues, True)] - rows[:, start]
    return rows


@inlined
def cuboid_of(box: Record) -> Cuboid:
    return Cuboid(box.x, box.y, box.z, box.dx, box.dy, box.dz)


@inlined
def set_box(box: Record, box_type: int, place: Cuboid) -> None:
    box.box_type = box_type
    box.x, box.y, box.z, box.dx, box.dy, box.dz = place


@inlined
def overlapping_axes(one: Cuboid, other: Cuboid) -> tuple[bool, bool, bool]:
    """Whether two cuboids share a stretch of x, of y and of z. With all three they intersect."""
    return (
        one.x < other.x + other.dx and other.x < one.x + one.dx,
        one.y < other.y + other.dy and other.y < one.y + one.dy,
        one.z < other.z + other.dz and other.z < one.z + one.dz,
    )
