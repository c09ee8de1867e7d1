"""A layout as grids: boxes of one line in one pose, in rows, files and tiers."""

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined
from loadplan.geometry.cuboids import merged
from loadplan.solvers.arrangement.stable.cargo_to_arrange import CargoToArrange

MOST_GRIDS = 3000  # in one container: the time to evaluate them grows with their square

GRID = record_type(
    low=(np.float64, 3),
    high=(np.float64, 3),
    pose=np.int64,
    counts=(np.int64, 3),
    overshoot=np.float64,  # how far past one of its boxes reach those that must be loaded before
    borne=np.float64,  # all the weight on its top
    most_on_a_box=np.float64,  # that one grid puts there
)


@inlined
def shared(one: Record, other: Record, axis: int) -> float:
    """Returns the stretch of an axis that two grids share, or minus their distance."""
    return float(min(one.high[axis], other.high[axis]) - max(one.low[axis], other.low[axis]))


@inlined
def count_of(grid: Record) -> int:
    return int(grid.counts[0] * grid.counts[1] * grid.counts[2])


def boxes_in(grids: Records, cargo: CargoToArrange) -> Ints:
    """Takes grids apart into boxes: rows of box type, lowest corner and extents."""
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


def grids_of(boxes: Ints, cargo: CargoToArrange) -> Records:
    """Turns any layout into grids, the lowest first, by joining like boxes that adjoin."""
    first_poses = cargo.lines["first_pose"][np.searchsorted(cargo.lines["box_type"], boxes[:, 0])]
    poses = first_poses.copy()
    for _ in range(5):
        pose = cargo.poses[poses]
        poses += (pose["dx"] != boxes[:, 4]) | (pose["dy"] != boxes[:, 5])
    rows = merged(np.column_stack([poses, boxes[:, 1:]]))
    rows = rows[np.argsort(rows[:, 3], kind="stable")]
    grids = np.zeros(len(rows), GRID)
    grids["pose"] = rows[:, 0]
    grids["low"] = rows[:, 1:4]
    grids["high"] = rows[:, 1:4] + rows[:, 4:]
    for axis, extent in enumerate(("dx", "dy", "dz")):
        grids["counts"][:, axis] = rows[:, 4 + axis] // cargo.poses[extent][rows[:, 0]]
    return grids
