"""A lot is some boxes of one line and how to stack them. It puts a grid into each space."""

import numpy as np

from loadplan.arrays import Record, Records, record_type
from loadplan.compiled import inlined

# How a lot shares a space between its pose and that pose turned.
UNMIXED, MIXED_ACROSS, MIXED_ALONG = 0, 1, 2
LEFT, RIGHT, MIDDLE = 0, 1, 2

LOT = record_type(
    line=np.int64,
    count=np.int64,
    pose=np.int64,
    ceiling=np.float64,  # passed only by boxes that find no place under it
    look_back=np.float64,  # how far behind the end of the load it may start
    mix=np.int64,
    side=np.int64,  # from which it fills a space
    in_layers=np.bool_,  # from the floor up, or else in walls from the front
    keeps_files=np.bool_,  # on the floor, one pattern from wall to wall, whatever stands before it
    steps_down=np.bool_,  # its last wall is lower, or else narrower
    may_crush=np.bool_,
    left=np.int64,  # boxes that found no place when it was last stowed
)

# In a space of this many boxes or more, the last row makes little difference to a pattern.
_LONG_RUN = 6
_MOST_MIXES = 40


@inlined
def room_for(space: Record, pose: Record, min_support: float) -> tuple[float, float]:
    """Returns the length and the width that boxes in this pose can use, overhang included."""
    spare = 1 - min_support
    return (
        min(space.x1 - space.x0, space.bearing_x1 - space.bearing_x0 + spare * pose.dx),
        min(space.y1 - space.y0, space.bearing_y1 - space.bearing_y0 + spare * pose.dy),
    )


@inlined
def takes(space: Record, pose: Record, min_support: float) -> bool:
    length, width = room_for(space, pose, min_support)
    return bool((pose.dx <= length) & (pose.dy <= width))


@inlined
def fitted_pattern(
    poses: Records, lot: Record, space: Record, min_support: float
) -> tuple[int, int, int]:
    """Returns the pose, the rows and the files that start the lot's pattern in a space.

    What a mixed pattern leaves beside them becomes a space of its own.
    """
    index = lot.pose if takes(space, poses[lot.pose], min_support) else poses[lot.pose].turned
    pose = poses[index]
    length, width = room_for(space, pose, min_support)
    rows, files = int(length / pose.dx), int(width / pose.dy)
    if pose.turned != index and takes(space, poses[pose.turned], min_support):
        if lot.mix == MIXED_ACROSS:
            files = _lanes_of_first(width, length, pose.dy, pose.dx, lot.in_layers)
        elif lot.mix == MIXED_ALONG:
            rows = _lanes_of_first(length, width, pose.dx, pose.dy, lot.in_layers)
        if not (rows and files):
            length, width = room_for(space, poses[pose.turned], min_support)
            return pose.turned, int(length / pose.dy), int(width / pose.dx)
    return index, rows, files


@inlined
def _lanes_of_first(width: float, length: float, side: float, other: float, exact: bool) -> int:
    """Finds how many lanes `side` wide hold the most boxes, if the rest are `other` wide."""
    per_lane, per_other_lane = length / other, length / side
    if exact or min(per_lane, per_other_lane) < _LONG_RUN:
        per_lane, per_other_lane = per_lane // 1, per_other_lane // 1
    best, most = 0, 0.0
    for lanes in range(int(width / side), max(-1, int(width / side) - _MOST_MIXES), -1):
        boxes = lanes * per_lane + int((width - lanes * side) / other) * per_other_lane
        if boxes > most * (1 + 1e-9):
            best, most = lanes, boxes
    return best


@inlined
def kept_files(poses: Records, lot: Record, space: Record, width: float) -> tuple[int, int, float]:
    """Finds the files of the lot's wall-to-wall pattern that a space on the floor holds.

    Gives their pose, their number, and their distance from the lot's side.
    """
    pose = poses[lot.pose]
    near, far = (width - space.y1, width - space.y0) if lot.side == RIGHT else (space.y0, space.y1)
    lanes = int(width / pose.dy)
    if lot.mix == MIXED_ACROSS and pose.turned != lot.pose:
        lanes = _lanes_of_first(width, _LONG_RUN * (pose.dx + pose.dy), pose.dy, pose.dx, False)
    split = lanes * pose.dy
    files, start = _files_between(near, min(far, split), 0.0, pose.dy)
    if files > 0 and pose.dx <= space.x1 - space.x0:
        return lot.pose, files, start
    files, start = _files_between(max(near, split), far, split, poses[pose.turned].dy)
    return pose.turned, files, start


@inlined
def _files_between(near: float, far: float, origin: float, size: float) -> tuple[int, float]:
    start = origin - (origin - near) // size * size
    return int((far - start) // size), start


@inlined
def place_across(space: Record, size: float, side: int) -> float:
    """Returns the least y of a grid this wide: on the bearing, as far to one side as it fits."""
    if side == RIGHT:
        return float(max(space.bearing_y1 - size, space.y0))
    spare = max(0.0, space.bearing_y1 - space.bearing_y0 - size) if side == MIDDLE else 0.0
    return float(min(space.bearing_y0 + spare // 2, space.y1 - size))


@inlined
def within_stock(lot: Record, rows: int, files: int, tiers: int) -> tuple[int, int, int]:
    """Cuts a grid's rows, files and tiers down to the boxes that the lot has left."""
    files = min(files, lot.left + 1)
    if lot.left >= files * tiers:
        return min(rows, lot.left // (files * tiers)), files, tiers
    if lot.steps_down or lot.in_layers:
        return 1, min(files, lot.left), max(1, lot.left // files)
    return 1, max(1, lot.left // tiers), min(tiers, lot.left)
