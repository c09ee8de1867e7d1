"""Builds LAFF's levels, in a kernel that can be paused between any two boxes."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, new_record, record_type
from loadplan.compiled import inlined, kernel, step
from loadplan.geometry.cuboids import BOX, NONE, Cuboid, cuboid_of
from loadplan.model.item import Extents
from loadplan.solvers.constraints.box_by_box import (
    PartialLoad,
    boxes_of,
    can_place,
    empty_load,
    is_available,
    place,
    set_regions,
)
from loadplan.solvers.constraints.keep_clear import NO_REGIONS
from loadplan.solvers.instance.problem import Problem

_ROTATIONS_BETWEEN_PAUSES = 2_000_000

LEVEL = record_type(top=np.int64, spaces=np.int64, built_on=np.int64)


class Packer:
    """Runs LAFF in arrays that it keeps. `is_over` is asked every few milliseconds."""

    def __init__(self, problem: Problem, is_over: Callable[[], bool]) -> None:
        self._is_over = is_over
        rotations = problem.list_rotations()
        faces = rotations["dx"].astype(float) * rotations["dy"]
        volumes = problem.cargo["volume"][rotations["box_type"]]
        load = problem.new_load()
        self._work = Workspace(
            new_record(LEVEL),
            np.empty(len(load.boxes) + 2, BOX),
            rotations[np.lexsort((rotations["dz"], -faces))],
            rotations[np.lexsort((-rotations["dz"], -volumes))],
            load,
        )

    def fill(
        self, room: Extents, stock: Ints, payload: float, keep_clear: Ints = NO_REGIONS
    ) -> Ints:
        """Loads the stock into a room, and gives the boxes as a loading holds them."""
        set_regions(self._work.load, keep_clear)
        clear(self._work, stock, payload)
        while not (advance(self._work, room) or self._is_over()):
            pass
        return boxes_of(self._work.load)


class Workspace(NamedTuple):
    level: Record
    spaces: Records  # a stack of the level's free cuboids
    by_face: Records  # rotations: the largest face first, the lowest on a tie
    by_volume: Records  # rotations: the largest box first, the tallest on a tie
    load: PartialLoad


@kernel
def clear(work: Workspace, stock: Ints, payload: float) -> None:
    empty_load(work.load, stock, payload)
    level = work.level
    level.top = level.spaces = level.built_on = 0


@kernel
def advance(work: Workspace, room: Extents) -> bool:
    """Works for a few milliseconds. Returns True when the boxes or the height have run out."""
    level, load = work.level, work.load
    needs_support = load.state.min_support > 0
    for _ in range(_ROTATIONS_BETWEEN_PAUSES // (len(work.by_face) + 100) + 1):
        if level.spaces:
            level.spaces -= 1
            free = cuboid_of(work.spaces[level.spaces])
            if _put_first(work, work.by_volume, free, False) == NONE and needs_support:
                _open_level(work, room, free.x, free.y, free.z, free.dx, free.dy)
        elif not (needs_support and level.top):
            height = _open_level(work, room, 0, 0, level.top, room[0], room[1])
            if height == NONE:
                return True
            level.top += height
        elif level.built_on < load.state.count:
            # A level's ceiling would not hold a box, so each box's top is a floor of its own.
            box = load.boxes[level.built_on]
            level.built_on += 1
            _open_level(work, room, box.x, box.y, box.z + box.dz, box.dx, box.dy)
        else:
            return True
    return False


@inlined
def _open_level(work: Workspace, room: Extents, x: int, y: int, z: int, dx: int, dy: int) -> int:
    return _put_first(work, work.by_face, Cuboid(x, y, z, dx, dy, room[2] - z), True)


@step
def _put_first(work: Workspace, rotations: Records, free: Cuboid, opens_level: bool) -> int:
    """Puts the first rotation that fits into the corner, and returns its height or NONE."""
    for rotation in rotations:
        if rotation.dx <= free.dx and rotation.dy <= free.dy and rotation.dz <= free.dz:
            box = Cuboid(free.x, free.y, free.z, rotation.dx, rotation.dy, rotation.dz)
            if is_available(work.load, rotation.box_type) and can_place(
                work.load, rotation.box_type, box
            ):
                place(work.load, rotation.box_type, box)
                x, y, z, dx, dy, dz = box
                height = dz if opens_level else free.dz
                _keep_space(work, Cuboid(x + dx, y, z, free.dx - dx, free.dy, height))
                _keep_space(work, Cuboid(x, y + dy, z, dx, free.dy - dy, height))
                return dz
    return NONE


@inlined
def _keep_space(work: Workspace, free: Cuboid) -> None:
    if free.dx and free.dy:
        space = work.spaces[work.level.spaces]
        space.x, space.y, space.z, space.dx, space.dy, space.dz = free
        work.level.spaces += 1
