"""The order in which a crew loads the boxes.

Later stops go first, and every box follows those under it and behind it, so that it has a way in.
The crew works from the front wall, or in a parcel from the bottom up. It stays with one line for as
long as that leaves no other box out of easy reach.
"""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.compiled import inlined, kernel, step
from loadplan.geometry.box_index import BoxIndex, bounds_around, find_within, index_of
from loadplan.geometry.cuboids import NONE, cuboid_of
from loadplan.geometry.regions import Bounds
from loadplan.reviewing.handling import HandlingLimits

_EASY_SHARE = 0.8  # of a loader's reach
_LONGEST_WAIT = 200  # a longer chain of boxes that wait for one another is taken for a ring


class _Queue(NamedTuple):
    boxes_by_cell: BoxIndex
    stop_ranks: Ints
    progress: Ints  # how far the work has come when a box is placed: its door face, or its base
    by_turn: Ints  # box numbers, in the order in which they fall due
    by_progress: Ints
    by_door_face: Ints
    next_of_line: Ints  # for each box, the next one of its line to fall due
    line_starts: Ints  # (box types,) the first that may still wait
    is_loaded: Flags
    is_walk_in: bool
    has_side_walls: bool


def loading_order(
    boxes: Ints, stop_ranks: Ints, limits: HandlingLimits, on_board: int = 0, in_order: int = 0
) -> Ints:
    """The numbers of the boxes, the first to be loaded first.

    `boxes` is (boxes, 7): line, lowest corner and extents. A lower stop rank is loaded earlier.
    The first `on_board` boxes keep their turns, and the first `in_order` as long as that is sound.
    """
    index, (lines, x, _, z, dx, _, _) = index_of(boxes), boxes.T
    door_faces = x + dx
    progress = door_faces if limits.is_walk_in else z.copy()
    by_turn = _in_turn(index, progress, stop_ranks)
    by_progress = np.lexsort((progress, stop_ranks))
    by_door_face = np.argsort(door_faces, kind="stable")
    links = np.empty_like(by_turn), np.full(lines.max() + 1, NONE)
    is_loaded = np.zeros(len(boxes), bool)
    queue = _Queue(
        index,
        stop_ranks,
        progress,
        by_turn,
        by_progress,
        by_door_face,
        *links,
        is_loaded,
        limits.is_walk_in,
        limits.has_side_walls,
    )
    order, is_loaded[:on_board] = np.arange(len(boxes)), True
    _load_all(
        queue, _EASY_SHARE * limits.reach if limits.is_walk_in else 0.0, on_board, in_order, order
    )
    return order


def wall_by_wall(boxes: Ints) -> Ints:
    """The numbers of the boxes from the front wall on, each after those that it rests on."""
    return _in_turn(index_of(boxes), boxes[:, 1], np.zeros(len(boxes), np.int64))


def _in_turn(index: BoxIndex, progress: Ints, stop_ranks: Ints) -> Ints:
    boxes, turns = index.boxes, progress.copy()
    _wait_for_bearers(index, np.argsort(boxes["z"], kind="stable"), turns)
    return np.lexsort((boxes["y"], boxes["x"], boxes["z"], turns, stop_ranks))


@kernel
def _wait_for_bearers(index: BoxIndex, lowest_first: Ints, turns: Ints) -> None:
    for number in lowest_first:
        x0, y0, z0, x1, y1, _ = bounds_around(cuboid_of(index.boxes[number]))
        for bearer in index.found[: find_within(index, Bounds(x0, y0, z0 - 1, x1, y1, z0))]:
            turns[number] = max(turns[number], turns[bearer])


@kernel
def _load_all(queue: _Queue, most_lead: float, on_board: int, in_order: int, order: Ints) -> None:
    """A line may get ahead of the other boxes by `most_lead`."""
    boxes, is_loaded = queue.boxes_by_cell.boxes, queue.is_loaded
    for number in queue.by_turn[::-1]:
        queue.next_of_line[number] = queue.line_starts[boxes[number].box_type]
        queue.line_starts[boxes[number].box_type] = number
    due = behind = deepest = 0
    line = boxes[order[on_board - 1] if on_board else queue.by_turn[0]].box_type
    for position in range(on_board, len(order)):
        due = _first_waiting(queue.by_turn, due, is_loaded)
        behind = _first_waiting(queue.by_progress, behind, is_loaded)
        deepest = _first_waiting(queue.by_door_face, deepest, is_loaded)
        last, back = queue.by_progress[behind], boxes[queue.by_door_face[deepest]]
        depth = float(back.x + back.dx - 1)
        if position < in_order:
            is_due = queue.stop_ranks[position] == queue.stop_ranks[last]
            if is_due and _must_come_before(queue, position, depth) == NONE:
                is_loaded[position], line = True, boxes[position].box_type
                continue
            in_order = 0
        number = _next_of(queue, line)
        if (
            number == NONE
            or queue.stop_ranks[number] != queue.stop_ranks[last]
            or queue.progress[number] - queue.progress[last] > most_lead
            or _must_come_before(queue, number, depth) != NONE
        ):
            number = _ready_for(queue, queue.by_turn[due], depth)
        order[position], is_loaded[number], line = number, True, boxes[number].box_type


@inlined
def _first_waiting(numbers: Ints, start: int, is_loaded: Flags) -> int:
    while is_loaded[numbers[start]]:
        start += 1
    return start


@inlined
def _next_of(queue: _Queue, line: int) -> int:
    while queue.line_starts[line] != NONE and queue.is_loaded[queue.line_starts[line]]:
        queue.line_starts[line] = queue.next_of_line[queue.line_starts[line]]
    return int(queue.line_starts[line])


@inlined
def _ready_for(queue: _Queue, number: int, depth: float) -> int:
    """This box, or else one that must come before it and can go in now."""
    waits = 0
    while True:
        # Only boxes behind others can form a ring, so they stop counting.
        before = _must_come_before(queue, number, depth if waits < _LONGEST_WAIT else np.inf)
        if before == NONE:
            return number
        number, waits = before, waits + 1


@step
def _must_come_before(queue: _Queue, number: int, depth: float) -> int:
    """A waiting box under this one, or behind it as far back as x = `depth`. NONE if none waits."""
    index = queue.boxes_by_cell
    x0, y0, z0, x1, y1, z1 = bounds_around(cuboid_of(index.boxes[number]))
    for other in index.found[: find_within(index, Bounds(x0, y0, 2 * z0 - z1, x1, y1, z0))]:
        lower = bounds_around(cuboid_of(index.boxes[other]))
        # One that sticks out toward the door would be in the way. It is slid under the overhang.
        is_slid_under = queue.is_walk_in and lower.z1 < z0 and lower.x1 > x1
        if not (queue.is_loaded[other] or is_slid_under):
            return int(other)
    if depth < x0:
        behind = _waiting_within(queue, number, Bounds(depth, y0, z0, x0, y1, z1))
        if behind != NONE:
            return behind
    if queue.has_side_walls or depth == np.inf:
        return NONE
    # Where later stops close the way from the door, a row goes in from the right, left box first.
    for other in index.found[: find_within(index, Bounds(x1, y0, z0, np.inf, y1, z1))]:
        if queue.is_loaded[other]:
            return _waiting_within(queue, number, Bounds(x0, -np.inf, z0, x1, y0, z1))
    return NONE


@inlined
def _waiting_within(queue: _Queue, number: int, region: Bounds) -> int:
    """A waiting box there for the same stop. Those for earlier stops come in from elsewhere."""
    index = queue.boxes_by_cell
    for other in index.found[: find_within(index, region)]:
        if not queue.is_loaded[other] and queue.stop_ranks[other] == queue.stop_ranks[number]:
            return int(other)
    return NONE
