"""LAFF's levels, as a kernel that can be paused between any two boxes."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, kernel, step
from loadplan.model.item import Extents
from loadplan.solvers.contacts import NONE, Cuboid
from loadplan.solvers.pile import Pile, can_stand, empty_pile, is_available, place

_POSES_BETWEEN_PAUSES = 2_000_000

POSE = record_type(kind=np.int64, dx=np.int64, dy=np.int64, dz=np.int64)
PATCH = record_type(x=np.int64, y=np.int64, dx=np.int64, dy=np.int64)
LEVEL = record_type(base=np.int64, height=np.int64, patches=np.int64)


class Floor(NamedTuple):
    level: Record
    patches: Records  # a stack of the level's free rectangles
    by_face: Records  # poses: the largest face first, the lowest on a tie
    by_volume: Records  # poses: the largest box first, the tallest on a tie
    pile: Pile


@kernel
def clear(floor: Floor, stock: Ints, payload: float) -> None:
    empty_pile(floor.pile, stock, payload)
    floor.level.base = floor.level.height = floor.level.patches = 0


@kernel
def advance(floor: Floor, room: Extents) -> bool:
    """Work for a few milliseconds. True when the boxes or the height have run out."""
    level = floor.level
    for _ in range(_POSES_BETWEEN_PAUSES // (len(floor.by_face) + 100) + 1):
        if level.patches:
            level.patches -= 1
            patch = floor.patches[level.patches]
            free = Cuboid(patch.x, patch.y, level.base, patch.dx, patch.dy, level.height)
            _put_first(floor, floor.by_volume, free)
            continue
        level.base += level.height
        free = Cuboid(0, 0, level.base, room[0], room[1], room[2] - level.base)
        level.height = _put_first(floor, floor.by_face, free)
        if level.height == NONE:
            return True
    return False


@step
def _put_first(floor: Floor, poses: Records, free: Cuboid) -> int:
    """Put the first pose that fits into the corner, and give its height or NONE."""
    for pose in poses:
        if pose.dx <= free.dx and pose.dy <= free.dy and pose.dz <= free.dz:
            box = Cuboid(free.x, free.y, free.z, pose.dx, pose.dy, pose.dz)
            if is_available(floor.pile, pose.kind) and can_stand(floor.pile, pose.kind, box):
                place(floor.pile, pose.kind, box)
                _keep_patch(floor, box.x + box.dx, box.y, free.dx - box.dx, free.dy)
                _keep_patch(floor, box.x, box.y + box.dy, box.dx, free.dy - box.dy)
                return box.dz
    return NONE


@inlined
def _keep_patch(floor: Floor, x: int, y: int, dx: int, dy: int) -> None:
    if dx and dy:
        patch = floor.patches[floor.level.patches]
        patch.x, patch.y, patch.dx, patch.dy = x, y, dx, dy
        floor.level.patches += 1
