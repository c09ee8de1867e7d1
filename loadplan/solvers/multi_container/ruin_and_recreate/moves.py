"""The move: takes some boxes out of one container, and loads it again with some that wait.

A move stands if it leaves no more value waiting than before. A box gains value while it waits, so
that in the end it pushes out boxes that are easier to place.
"""

import math
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Floats, Ints, Record, Records, record_type
from loadplan.compiled import inlined, kernel
from loadplan.geometry.cuboids import Cuboid, cuboid_of, overlapping_axes
from loadplan.geometry.random_numbers import below, uniform
from loadplan.solvers.multi_container.ruin_and_recreate.draft import (
    Draft,
    find_spaces,
    insert,
    keep,
    start,
)
from loadplan.solvers.multi_container.ruin_and_recreate.tactics import MOST_OFFERED

_WORK_PER_MOVE = 4
_MOST_WORK = 1_000_000  # A move among thousands of boxes is given up, so that a task can stop.

STATE = record_type(
    waiting=np.int64,
    waiting_volume=np.float64,
    least_waiting_volume=np.float64,
    moves=np.int64,
    moves_per_raise=np.int64,
    temperature=np.float64,
)
CONTAINER = record_type(
    kind=np.int64, sides=(np.int64, 3), payload=np.float64, regions=np.int64, boxes=np.int64
)
COMER = record_type(box_type=np.int64, key=np.float64)


class Fleet(NamedTuple):
    state: Record
    containers: Records
    boxes: Records  # (containers, most boxes) each after those that it rests on
    regions: Ints  # (kinds, most regions, 7)
    admits: Flags  # (kinds, box types)
    waiting: Ints  # a box type for each box
    values: Floats  # (box types,) infinite for a box that must stay in its container
    comers: Records  # scratch: the boxes to load in a move


@kernel
def make_moves(fleet: Fleet, draft: Draft, work: int) -> None:
    """Goes on until no box waits, or the work is done."""
    state, draft.state.work = fleet.state, 0
    while state.waiting and draft.state.work < work:
        _move(fleet, draft, below(draft.state, len(fleet.containers)))
        draft.state.work += _WORK_PER_MOVE
        state.moves += 1
        if state.moves % state.moves_per_raise == 0:
            for box_type in fleet.waiting[: state.waiting]:
                fleet.values[box_type] += (
                    draft.tactics.value_raise * draft.load.cargo[box_type].volume
                )


@inlined
def _move(fleet: Fleet, draft: Draft, number: int) -> None:
    dice, container, comers = draft.state, fleet.containers[number], fleet.comers
    offered = min(fleet.state.waiting, 1 + int(MOST_OFFERED * uniform(dice) ** 2))
    allowance = _offer(fleet, dice, offered)
    luck = 1e-9 - fleet.state.temperature * math.log(1 - uniform(dice))
    allowance += luck * fleet.values[comers[0].box_type]
    start(draft, container, fleet.regions[container.kind])
    count, left = _ruin(draft, fleet.boxes[number, : container.boxes], comers, offered), 0
    find_spaces(draft, comers[:count])
    _sort(fleet, draft, comers[:count])
    for index in range(count):
        box_type = comers[index].box_type
        if dice.work > _MOST_WORK:
            return
        if not (fleet.admits[container.kind, box_type] and insert(draft, box_type)):
            allowance -= fleet.values[box_type]
            if allowance < 0:
                return
            comers[left].box_type = box_type
            left += 1
    _trade(fleet, draft.load.cargo, offered, comers[:left])
    container.boxes = draft.load.state.count
    for index in range(container.boxes):
        fleet.boxes[number, index] = draft.load.boxes[index]


@inlined
def _offer(fleet: Fleet, dice: Record, count: int) -> float:
    """Draws waiting boxes as the first comers, moves them to the end, and gives their value."""
    value = 0.0
    for index in range(count):
        last = fleet.state.waiting - 1 - index
        drawn = below(dice, last + 1)
        box_type = fleet.waiting[drawn]
        fleet.waiting[drawn], fleet.waiting[last] = fleet.waiting[last], box_type
        fleet.comers[index].box_type = box_type
        value += fleet.values[box_type]
    return value


@inlined
def _trade(fleet: Fleet, cargo: Records, offered: int, left: Records) -> None:
    """The boxes that were left wait in place of those that were offered."""
    state = fleet.state
    for _ in range(offered):
        state.waiting -= 1
        state.waiting_volume -= cargo[fleet.waiting[state.waiting]].volume
    for comer in left:
        fleet.waiting[state.waiting] = comer.box_type
        state.waiting += 1
        state.waiting_volume += cargo[comer.box_type].volume
    state.least_waiting_volume = min(state.least_waiting_volume, state.waiting_volume)


@inlined
def _ruin(draft: Draft, boxes: Records, comers: Records, count: int) -> int:
    """Keeps some boxes in the draft, and adds the others to the comers. Gives their new count."""
    dice = draft.state
    is_emptied = uniform(dice) * len(boxes) ** 2 < draft.tactics.always_emptied**2
    hole = Cuboid(0, 0, 0, 0, 0, 0) if is_emptied else _hole(draft, boxes, comers[0].box_type)
    scatter = draft.tactics.most_scattered * uniform(dice) / len(boxes)
    for box in boxes:
        along, across, up = overlapping_axes(cuboid_of(box), hole)
        is_taken = is_emptied or (along and across and up) or uniform(dice) < scatter
        if is_taken or not keep(draft, box):
            comers[count].box_type = box.box_type
            count += 1
    return count


@inlined
def _hole(draft: Draft, boxes: Records, box_type: int) -> Cuboid:
    """A region at a box. It is mostly a high one if all that rests on it must go too."""
    dice = draft.state
    box = boxes[below(dice, len(boxes))]
    for _ in range(2 * (draft.load.state.min_support > 0)):
        other = boxes[below(dice, len(boxes))]
        box = other if other.z + other.dz > box.z + box.dz else box
    length, width, height = draft.load.cargo[box_type].sides
    size = draft.tactics.largest_hole * uniform(dice)
    dx, dy, dz = 1 + int(length * size), 1 + int(width * size), 1 + int(height * size)
    x = box.x + below(dice, box.dx) - below(dice, dx)
    y = box.y + below(dice, box.dy) - below(dice, dy)
    return Cuboid(x, y, box.z + below(dice, box.dz) - below(dice, dz), dx, dy, dz)


@inlined
def _sort(fleet: Fleet, draft: Draft, comers: Records) -> None:
    """The last stop first, and then roughly the largest or the most valuable."""
    dice, tactics, cargo = draft.state, draft.tactics, draft.load.cargo
    is_by_value, disorder = uniform(dice) < tactics.by_value, tactics.most_disorder * uniform(dice)
    flatness = tactics.most_flatness * uniform(dice)
    for index in range(len(comers)):
        box_type, at = comers[index].box_type, index
        key = fleet.values[box_type] if is_by_value else cargo[box_type].volume
        if flatness:
            key /= draft.rotations[box_type, 0, 2] ** flatness
        key *= 1 + disorder * uniform(dice)
        if index == 0 and uniform(dice) < tactics.waiting_first:
            key = math.inf
        rank = cargo[box_type].stop, key
        while at and (cargo[comers[at - 1].box_type].stop, comers[at - 1].key) < rank:
            comers[at] = comers[at - 1]
            at -= 1
        comers[at].box_type, comers[at].key = box_type, key
