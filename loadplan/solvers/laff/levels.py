"""LAFF's levels, as a kernel that can be paused between any two boxes."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, kernel, step
from loadplan.model.item import Extents
from loadplan.solvers.contacts import NONE, Cuboid, cuboid_of
from loadplan.solvers.pile import Pile, can_stand, empty_pile, is_available, place

_POSES_BETWEEN_PAUSES = 2_000_000

POSE = record_type(kind=np.int64, dx=np.int64, dy=np.int64, dz=np.int64)
LEVEL = record_type(top=np.int64, patches=np.int64, built_on=np.int64)


class Floor(NamedTuple):
    level: Record
    patches: Records  # a stack of the level's free cuboids
    by_face: Records  # poses: the largest face first, the lowest on a tie
    by_volume: Records  # poses: the largest box first, the tallest on a tie
    pile: Pile


@kernel
def clear(floor: Floor, stock: Ints, payload: float) -> None:
    empty_pile(floor.pile, stock, payload)
    level = floor.level
    level.top = level.patches = level.built_on = 0


@kernel
def advance(floor: Floor, room: Extents) -> bool:
    """Work for a few milliseconds. True when the boxes or the height have run out."""
    level, pile = floor.level, floor.pile
    needs_support = pile.state.min_support > 0
    for _ in range(_POSES_BETWEEN_PAUSES // (len(floor.by_face) + 100) + 1):
        if level.patches:
            level.patches -= 1
            free = cuboid_of(floor.patches[level.patches])
            if _put_first(floor, floor.by_volume, free, False) == NONE and needs_support:
                _open_level(floor, room, free.x, free.y, free.z, free.dx, free.dy)
        elif not (needs_support and level.top):
            height = _open_level(floor, room, 0, 0, level.top, room[0], room[1])
            if height == NONE:
                return True
            level.top += height
        elif level.built_on < pile.state.count:
            # A level's ceiling would not hold a box, so each box's top is a floor of its own.
            box = pile.boxes[level.built_on]
            level.built_on += 1
            _open_level(floor, room, box.x, box.y, box.z + box.dz, box.dx, box.dy)
        else:
            return True
    return False


@inlined
def _open_level(floor: Floor, room: Extents, x: int, y: int, z: int, dx: int, dy: int) -> int:
    return _put_first(floor, floor.by_face, Cuboid(x, y, z, dx, dy, room[2] - z), True)


@step
def _put_first(floor: Floor, poses: Records, free: Cuboid, opens_level: bool) -> int:
    """Put the first pose that fits into the corner, and give its height or NONE."""
    for pose in poses:
        if pose.dx <= free.dx and pose.dy <= free.dy and pose.dz <= free.dz:
            box = Cuboid(free.x, free.y, free.z, pose.dx, pose.dy, pose.dz)
            if is_available(floor.pile, pose.kind) and can_stand(floor.pile, pose.kind, box):
                place(floor.pile, pose.kind, box)
                x, y, z, dx, dy, dz = box
                height = dz if opens_level else free.dz
                _keep_patch(floor, Cuboid(x + dx, y, z, free.dx - dx, free.dy, height))
                _keep_patch(floor, Cuboid(x, y + dy, z, dx, free.dy - dy, height))
                return dz
    return NONE


@inlined
def _keep_patch(floor: Floor, free: Cuboid) -> None:
    if free.dx and free.dy:
        patch = floor.patches[floor.level.patches]
        patch.x, patch.y, patch.z, patch.dx, patch.dy, patch.dz = free
        floor.level.patches += 1
