"""A layout as grids: boxes of one line in one pose, in rows, files and tiers."""

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined
from loadplan.solvers.arrangement.stable.cargo import Cargo

MOST_GRIDS = 3000  # in one container: the time to judge them grows with their square

GRID = record_type(
    low=(np.float64, 3),
    high=(np.float64, 3),
    pose=np.int64,
    counts=(np.int64, 3),
    overshoot=np.float64,  # how far past one of its boxes reach those that must be loaded before
)


@inlined
def shared(one: Record, other: Record, axis: int) -> float:
    """The stretch of an axis that two grids share. Negative, it is the distance between them."""
    return float(min(one.high[axis], other.high[axis]) - max(one.low[axis], other.low[axis]))


def boxes_in(grids: Records, cargo: Cargo) -> Ints:
    """(boxes, 7): box type, lowest corner and extents."""
    sizes = grids["counts"].prod(axis=1)
    grid = np.repeat(np.arange(len(grids)), sizes)
    nth = np.arange(len(grid)) - (sizes.cumsum() - sizes)[grid]
    _, across, up = grids["counts"][grid].T
    steps = np.stack([nth // (across * up), nth // up % across, nth % up], axis=1)
    poses = cargo.poses[grids["pose"]]
    extents = np.stack([poses["dx"], poses["dy"], poses["dz"]], axis=1)[grid]
    box_types = cargo.lines["box_type"][poses["line"]][grid]
    corners = grids["low"][grid] + steps * extents
    return np.column_stack([box_types, corners, extents]).astype(np.int64)


def grids_of(boxes: Ints, cargo: Cargo) -> Records:
    """Any layout as grids, the lowest first: columns are joined to rows, and rows to walls."""
    first_poses = cargo.lines["first_pose"][np.searchsorted(cargo.lines["box_type"], boxes[:, 0])]
    poses = first_poses.copy()
    for _ in range(5):
        pose = cargo.poses[poses]
        poses += (pose["dx"] != boxes[:, 4]) | (pose["dy"] != boxes[:, 5])
    rows = np.column_stack([poses, boxes[:, 1:4], boxes[:, 1:4] + boxes[:, 4:]])
    for axis in (2, 1, 0):
        rows = _joined(rows, axis)
    rows = rows[np.argsort(rows[:, 3], kind="stable")]
    grids = np.zeros(len(rows), GRID)
    grids["pose"], grids["low"], grids["high"] = rows[:, 0], rows[:, 1:4], rows[:, 4:]
    for axis, extent in enumerate(("dx", "dy", "dz")):
        sizes = rows[:, 4 + axis] - rows[:, 1 + axis]
        grids["counts"][:, axis] = sizes // cargo.poses[extent][rows[:, 0]]
    return grids


def _joined(rows: Ints, axis: int) -> Ints:
    """Joins rows of pose, low corner and high corner that continue one another along an axis."""
    low, high = 1 + axis, 4 + axis
    same = [column for column in range(7) if column not in (low, high)]
    rows = rows[np.lexsort(rows.T[[low, *same]])]
    continues = (rows[1:, same] == rows[:-1, same]).all(axis=1) & (rows[1:, low] == rows[:-1, high])
    joined: Ints = rows[np.append(True, ~continues)]
    joined[:, high] = rows[np.append(~continues, True), high]
    return joined
