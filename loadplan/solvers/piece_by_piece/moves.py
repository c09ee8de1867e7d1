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
from loadplan.solvers.piece_by_piece.parameters import MOST_OFFERED
from loadplan.solvers.piece_by_piece.reloading import Reloading, find_spaces, insert, keep, start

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
def make_moves(fleet: Fleet, reloading: Reloading, work: int) -> None:
    """Makes moves until no box waits, or `work` is used up."""
    state, reloading.state.work = fleet.state, 0
    while state.waiting and reloading.state.work < work:
        _move(fleet, reloading, below(reloading.state, len(fleet.containers)))
        reloading.state.work += _WORK_PER_MOVE
        state.moves += 1
        if state.moves % state.moves_per_raise == 0:
            for box_type in fleet.waiting[: state.waiting]:
                volume = reloading.load.cargo[box_type].volume
                fleet.values[box_type] += reloading.parameters.value_raise * volume


@inlined
def _move(fleet: Fleet, reloading: Reloading, number: int) -> None:
    randomness, container, comers = reloading.state, fleet.containers[number], fleet.comers
    offered = min(fleet.state.waiting, 1 + int(MOST_OFFERED * uniform(randomness) ** 2))
    allowance = _offer(fleet, randomness, offered)
    luck = 1e-9 - fleet.state.temperature * math.log(1 - uniform(randomness))
    allowance += luck * fleet.values[comers[0].box_type]
    start(reloading, container, fleet.regions[container.kind])
    count, left = _ruin(reloading, fleet.boxes[number, : container.boxes], comers, offered), 0
    find_spaces(reloading, comers[:count])
    _sort(fleet, reloading, comers[:count])
    for index in range(count):
        box_type = comers[index].box_type
        if randomness.work > _MOST_WORK:
            return
        if not (fleet.admits[container.kind, box_type] and insert(reloading, box_type)):
            allowance -= fleet.values[box_type]
            if allowance < 0:
                return
            comers[left].box_type = box_type
            left += 1
    _trade(fleet, reloading.load.cargo, offered, comers[:left])
    container.boxes = reloading.load.state.count
    for index in range(container.boxes):
        fleet.boxes[number, index] = reloading.load.boxes[index]


@inlined
def _offer(fleet: Fleet, randomness: Record, count: int) -> float:
    """Draws waiting boxes as the first comers, moves them to the end, and gives their value."""
    value = 0.0
    for index in range(count):
        last = fleet.state.waiting - 1 - index
        drawn = below(randomness, last + 1)
        box_type = fleet.waiting[drawn]
        fleet.waiting[drawn], fleet.waiting[last] = fleet.waiting[last], box_type
        fleet.comers[index].box_type = box_type
        value += fleet.values[box_type]
    return value


@inlined
def _trade(fleet: Fleet, cargo: Records, offered: int, left: Records) -> None:
    """Lets the boxes that found no place wait instead of those that were offered."""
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
def _ruin(reloading: Reloading, boxes: Records, comers: Records, count: int) -> int:
    """Keeps some boxes in place, and adds the others to the comers. Gives their new count."""
    randomness = reloading.state
    is_emptied = uniform(randomness) * len(boxes) ** 2 < reloading.parameters.always_emptied**2
    hole = Cuboid(0, 0, 0, 0, 0, 0) if is_emptied else _hole(reloading, boxes, comers[0].box_type)
    scatter = reloading.parameters.most_scattered * uniform(randomness) / len(boxes)
    for box in boxes:
        along, across, up = overlapping_axes(cuboid_of(box), hole)
        is_taken = is_emptied or (along and across and up) or uniform(randomness) < scatter
        if is_taken or not keep(reloading, box):
            comers[count].box_type = box.box_type
            count += 1
    return count


@inlined
def _hole(reloading: Reloading, boxes: Records, box_type: int) -> Cuboid:
    """Picks a region to empty around a box: mostly a high one, if all above must go too."""
    randomness = reloading.state
    box = boxes[below(randomness, len(boxes))]
    for _ in range(2 * (reloading.load.state.min_support > 0)):
        other = boxes[below(randomness, len(boxes))]
        box = other if other.z + other.dz > box.z + box.dz else box
    turn = 0
    while not reloading.is_distinct_rotation[box_type, turn]:
        turn += 1
    length, width, height = reloading.rotations[box_type, turn]
    size = reloading.parameters.largest_hole * uniform(randomness)
    dx, dy, dz = 1 + int(length * size), 1 + int(width * size), 1 + int(height * size)
    x = box.x + below(randomness, box.dx) - below(randomness, dx)
    y = box.y + below(randomness, box.dy) - below(randomness, dy)
    return Cuboid(x, y, box.z + below(randomness, box.dz) - below(randomness, dz), dx, dy, dz)


@inlined
def _sort(fleet: Fleet, reloading: Reloading, comers: Records) -> None:
    """Sorts the boxes to load: the last stop first, then roughly by volume or by value."""
    randomness, parameters, cargo = reloading.state, reloading.parameters, reloading.load.cargo
    is_by_value = uniform(randomness) < parameters.by_value
    disorder = parameters.most_disorder * uniform(randomness)
    flatness = parameters.most_flatness * uniform(randomness)
    for index in range(len(comers)):
        box_type, at = comers[index].box_type, index
        key = fleet.values[box_type] if is_by_value else cargo[box_type].volume
        if flatness:
            key /= reloading.rotations[box_type, 0, 2] ** flatness
        key *= 1 + disorder * uniform(randomness)
        if index == 0 and uniform(randomness) < parameters.waiting_first:
            key = math.inf
        rank = cargo[box_type].stop, key
        while at and (cargo[comers[at - 1].box_type].stop, comers[at - 1].key) < rank:
            comers[at] = comers[at - 1]
            at -= 1
        comers[at].box_type, comers[at].key = box_type, key
