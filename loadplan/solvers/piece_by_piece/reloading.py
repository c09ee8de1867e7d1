"""One container that is being loaded again, box by box into its maximal spaces."""

import math
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Ints, Record, Records, new_record, record_type
from loadplan.compiled import inlined, step, unspecialised
from loadplan.geometry.box_index import bounds_around
from loadplan.geometry.cuboids import Cuboid, cuboid_of
from loadplan.geometry.random_numbers import uniform
from loadplan.solvers.constraints import stops
from loadplan.solvers.constraints.box_by_box import (
    PartialLoad,
    can_place,
    new_load,
    place,
    take_all_off,
)
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.piece_by_piece.parameters import FLOATING, SUPPORTED, MoveParameters
from loadplan.solvers.single_container.blocks.maximal_spaces import FreeSpace, cut
from loadplan.solvers.single_container.blocks.workspace import empty_room, room_settings

_LOOKS_PER_WORK = 16

_STATE = record_type(
    seed=np.int64,
    spaces=np.int64,
    work=np.int64,
    has_stops=np.bool_,
    builds_upward=np.bool_,
    # How places are judged. It is drawn anew for each reloading.
    from_far_end=(np.uint8, 3),
    distance_weights=(np.float64, 3),
    gap_weight=np.float64,
    noise=np.float64,
    best_cost=np.float64,  # for the box that is being inserted
)


class Reloading(NamedTuple):
    state: Record
    parameters: MoveParameters
    load: PartialLoad
    free: FreeSpace
    rotations: Ints  # these two as the problem has them
    is_distinct_rotation: Flags


def new_reloading(problem: Problem, counts: Ints, most_boxes: int, seed: int) -> Reloading:
    """Makes the arrays for at most `most_boxes` at a time, out of `counts` of each type."""
    state = new_record(_STATE)
    state["seed"], state["has_stops"] = seed, problem.has_stops
    state["builds_upward"] = problem.min_support or problem.needs_contacts or problem.has_stops
    regions = max(len(container.keep_clear) for container in problem.container_types)
    volume = most_boxes * problem.cargo["volume"].min()
    load = new_load(problem.cargo, counts, volume, problem.min_support, regions)
    settings = room_settings(problem, (1, 1, 1), problem.list_rotations(counts > 0), min_support=0)
    free = empty_room(settings, load.regions[:0], most_boxes + regions).free
    parameters = SUPPORTED if problem.min_support else FLOATING
    return Reloading(state, parameters, load, free, problem.rotations, problem.is_distinct_rotation)


@inlined
def start(reloading: Reloading, container: Record, regions: Ints) -> None:
    """Makes the reloading an empty container of these sides, payload and regions to keep clear."""
    state, settings, load = reloading.state, reloading.free.settings, reloading.load
    settings.length, settings.width, settings.height = container.sides
    take_all_off(load, container.payload)
    load.state.regions = container.regions
    for row in range(container.regions):
        for column in range(regions.shape[1]):
            load.regions[row, column] = regions[row, column]
    for axis in range(3):
        state.from_far_end[axis] = uniform(state) < 0.5
        state.distance_weights[axis] = uniform(state) ** 2 / container.sides[axis]
    state.distance_weights[2] *= reloading.parameters.height_weight
    state.from_far_end[0] &= not state.has_stops
    state.from_far_end[2] &= not state.builds_upward
    state.gap_weight = reloading.parameters.most_gap_weight * uniform(state)
    state.noise = reloading.parameters.most_noise * uniform(state)


@inlined
def keep(reloading: Reloading, box: Record) -> bool:
    """Leaves a box where it stood, unless it cannot stand without those that have gone."""
    if not _may_stand(reloading, box.box_type, cuboid_of(box)):
        return False
    place(reloading.load, box.box_type, cuboid_of(box))
    return True


@step
def find_spaces(reloading: Reloading, comers: Records) -> None:
    """Lists the spaces around the boxes kept, but for those too thin for all of the `comers`."""
    settings, load, whole = reloading.free.settings, reloading.load, reloading.free.spaces[0]
    settings.least_dx = settings.least_dy = settings.least_dz = math.inf
    for comer in comers:
        for turn in range(reloading.rotations.shape[1]):
            if reloading.is_distinct_rotation[comer.box_type, turn]:
                dx, dy, dz = reloading.rotations[comer.box_type, turn]
                settings.least_dx = min(settings.least_dx, dx)
                settings.least_dy = min(settings.least_dy, dy)
                settings.least_dz = min(settings.least_dz, dz)
    whole.x0 = whole.y0 = whole.z0 = 0.0
    whole.x1, whole.y1, whole.z1 = settings.length, settings.width, settings.height
    reloading.state.spaces = 1
    for number in range(load.state.regions + load.state.count):
        _take_space(reloading, _solid(load, number))


@step
def insert(reloading: Reloading, box_type: int) -> bool:
    """Puts a box in the best place that obeys the rules. False if it has none."""
    state, load = reloading.state, reloading.load
    best, state.best_cost = Cuboid(0, 0, 0, 0, 0, 0), math.inf
    is_too_heavy = load.cargo[box_type].weight > load.state.payload_left
    if is_too_heavy or load.state.count + 1 == len(load.boxes):
        return False
    for turn in range(reloading.rotations.shape[1]):
        if reloading.is_distinct_rotation[box_type, turn]:
            dx, dy, dz = reloading.rotations[box_type, turn]
            state.work += 1 + state.spaces // _LOOKS_PER_WORK
            for space in reloading.free.spaces[: state.spaces]:
                along, across = space.x1 - space.x0, space.y1 - space.y0
                if (dx <= along) & (dy <= across) & (dz <= space.z1 - space.z0):
                    best = _best_in(reloading, box_type, space, Cuboid(0, 0, 0, dx, dy, dz), best)
    if state.best_cost == math.inf:
        return False
    place(load, box_type, best)
    _take_space(reloading, best)
    return True


@inlined
def _best_in(
    reloading: Reloading, box_type: int, space: Record, box: Cuboid, best: Cuboid
) -> Cuboid:
    """Returns the best place in this space if it beats `best`, and otherwise `best`.

    A box goes into the corner of the space or, if it needs support, of something under the space.
    """
    state, load = reloading.state, reloading.load
    x0, y0, x1, y1 = int(space.x0), int(space.y0), int(space.x1), int(space.y1)
    z = int(space.z1) - box.dz if state.from_far_end[2] else int(space.z0)
    needs_support = z > 0 and load.state.min_support > 0
    bearers = load.state.regions + load.state.count if needs_support else 1
    state.work += bearers // _LOOKS_PER_WORK
    for number in range(bearers):
        under = _solid(load, number) if needs_support else Cuboid(x0, y0, z, x1 - x0, y1 - y0, 0)
        is_along = x0 < under.x + under.dx and under.x < x1
        if under.z + under.dz == z and is_along and y0 < under.y + under.dy and under.y < y1:
            x = max(x0, min(under.x + (under.dx - box.dx) * state.from_far_end[0], x1 - box.dx))
            y = max(y0, min(under.y + (under.dy - box.dy) * state.from_far_end[1], y1 - box.dy))
            found = Cuboid(x, y, z, box.dx, box.dy, box.dz)
            bare = max(0.0, 1 - float(box.dx) * box.dy / (float(under.dx) * under.dy))
            cost = _cost(reloading, space, found)
            cost += reloading.parameters.bare_top_weight * bare * needs_support
            if cost < state.best_cost and _is_allowed(reloading, box_type, found):
                best, state.best_cost = found, cost
    return best


@inlined
def _solid(load: PartialLoad, number: int) -> Cuboid:
    """Returns a region or a placed box by its number. The regions are numbered first."""
    if number >= load.state.regions:
        return cuboid_of(load.boxes[number - load.state.regions])
    x, y, z, dx, dy, dz, _ = load.regions[number]
    return Cuboid(x, y, z, dx, dy, dz)


@inlined
def _cost(reloading: Reloading, space: Record, box: Cuboid) -> float:
    """Rates a place: lower near the chosen corner, and where it leaves only narrow gaps."""
    state, settings = reloading.state, reloading.free.settings
    sides = settings.length, settings.width, settings.height
    rooms = space.x1 - space.x0, space.y1 - space.y0, space.z1 - space.z0
    corner, extents = (box.x, box.y, box.z), (box.dx, box.dy, box.dz)
    cost = state.noise * uniform(state)
    for axis in range(3):
        low, high = corner[axis], corner[axis] + extents[axis]
        reach = sides[axis] - low if state.from_far_end[axis] else high
        gap = (rooms[axis] - extents[axis]) / sides[axis]
        cost += state.distance_weights[axis] * reach + state.gap_weight * math.sqrt(gap)
    return float(cost)


@inlined
def _is_allowed(reloading: Reloading, box_type: int, box: Cuboid) -> bool:
    load = reloading.load
    if not _may_stand(reloading, box_type, box):
        return False
    for other in load.boxes[: load.state.count if reloading.state.has_stops else 0]:
        if stops.obstruct(load.cargo[box_type], box, load.cargo[other.box_type], cuboid_of(other)):
            return False
    return True


@step
def _may_stand(reloading: Reloading, box_type: int, box: Cuboid) -> bool:
    reloading.state.work += 1 + 3 * reloading.state.builds_upward
    return can_place(reloading.load, box_type, box)


@inlined
def _take_space(reloading: Reloading, box: Cuboid) -> None:
    taken = bounds_around(box)
    reloading.state.work += 2 + reloading.state.spaces // 4
    reloading.state.spaces = cut(reloading.free, unspecialised(0), reloading.state.spaces, taken)
