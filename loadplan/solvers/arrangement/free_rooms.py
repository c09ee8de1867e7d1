"""Lets an algorithm that only fills a plain room load around obstacles, room by room."""

from collections.abc import Callable

import numpy as np

from loadplan.arrays import Ints
from loadplan.geometry.cuboids import BOX_COLUMNS
from loadplan.model.item import Extents
from loadplan.solvers.constraints import keep_clear
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.blocks.workspace import empty_room, room_settings

# From a room, a stock, a payload and the room's regions to keep clear, to boxes.
FillRoom = Callable[[Extents, Ints, float, Ints], Ints]

_MOST_ROOMS = 40


def around_obstacles(problem: Problem, fill: FillRoom) -> FillRoom:
    """Wraps `fill` to try both the whole room and its free rooms, and keep the fuller load."""

    def fill_either_way(room: Extents, stock: Ints, payload: float, regions: Ints) -> Ints:
        whole = fill(room, stock, payload, regions)
        if len(whole) == stock.sum():
            return whole
        parts = _room_by_room(problem, fill, room, stock.copy(), payload, regions)
        return max(whole, parts, key=lambda boxes: problem.volume_of_boxes(boxes[:, 0]))

    return fill_either_way


def _room_by_room(
    problem: Problem, fill: FillRoom, whole: Extents, stock: Ints, payload: float, regions: Ints
) -> Ints:
    settings = room_settings(problem, whole, problem.list_rotations(stock > 0), min_support=1.0)
    parts, tried = [np.empty((0, BOX_COLUMNS), np.int64)], set[tuple[int, ...]]()
    while stock.any() and len(tried) < _MOST_ROOMS:
        now = empty_room(settings, regions, 0).now
        spaces = now.spaces[: now.totals["spaces"][0]][["x0", "y0", "z0", "x1", "y1", "z1"]]
        rooms = {tuple(map(int, space)) for space in spaces.tolist()} - tried
        if not rooms:
            break
        largest = max(
            sorted(rooms), key=lambda each: np.prod(np.subtract(each[3:], each[:3]), dtype=float)
        )
        tried.add(largest)
        x, y, z, x1, y1, z1 = largest
        offered = stock * ~(problem.cargo["floor_only"] & (z > 0))
        boxes = fill((x1 - x, y1 - y, z1 - z), offered, payload, keep_clear.NO_REGIONS)
        if len(boxes):
            extents = (boxes[:, 1:4] + boxes[:, 4:]).max(axis=0)
            taken = keep_clear.with_air_gaps(np.array([[x, y, z, *extents, False]]))
            regions = np.vstack([regions, keep_clear.within(taken, (0, 0, 0), whole)])
            parts.append(boxes + np.array([0, x, y, z, 0, 0, 0]))
            np.subtract.at(stock, boxes[:, 0], 1)
            payload -= problem.cargo["weight"][boxes[:, 0]].sum()
    return np.concatenate(parts)
