"""Loads a container with an algorithm that only fills a plain room: HI-BHA or LAFF.

Each stop gets its own stretch of the length. The load is then spread and balanced.
"""

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.item import Extents
from loadplan.solvers.arrangement.free_rooms import FillRoom, around_obstacles
from loadplan.solvers.arrangement.spreading import USUAL_FILL, spread_and_balanced
from loadplan.solvers.constraints import balance, keep_clear, priority, stops
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading


def load_in_sections(
    problem: Problem,
    container: ContainerType,
    fill: FillRoom,
    stock: Ints,
    precedence: Ints | None,
    is_trial: bool = False,
) -> Loading:
    """Loads a container with `fill`, offering ever less of what goes last by `precedence`.

    Of a trial only the boxes count, so it is spread and balanced only if that could change them.
    """
    best = _load(problem, container, fill, stock, is_trial)
    if precedence is None:
        return best
    stock, levels = stock * container.admits, precedence.max() - precedence

    def merit(loading: Loading) -> list[float]:
        return list(np.bincount(levels, loading.counts * problem.cargo["volume"]))

    cuts = priority.cuts(precedence, problem.cargo, stock, container.volume, container.payload)
    for offered in cuts:
        if priority.is_kept(precedence, stock, best.counts):
            break
        best = max(best, _load(problem, container, fill, offered, is_trial), key=merit)
    return best


def _load(
    problem: Problem, container: ContainerType, fill: FillRoom, stock: Ints, is_trial: bool
) -> Loading:
    if container.is_obstructed:
        fill = around_obstacles(problem, fill)

    def refill(start: int, room: Extents, stock: Ints) -> Loading:
        if problem.has_stops:
            return _stop_by_stop(Loading.empty(problem, container), start, room, stock.copy(), fill)
        regions = keep_clear.within(container.keep_clear, (start, 0, 0), room)
        boxes = fill(room, stock, container.payload, regions)
        return Loading(problem, container, boxes).moved(start)

    # Boxes that are too large stay in: they count in HI-BHA's scores.
    offered = stock * (container.admits | ~container.has_room_for)
    draft = refill(0, container.sides, offered)
    if is_trial and not (balance.is_ruled(container.offer) or container.is_obstructed):
        return draft
    return spread_and_balanced(draft, stock, refill)


def _stop_by_stop(
    empty: Loading, start: int, room: Extents, stock: Ints, fill: FillRoom
) -> Loading:
    problem, container, cargo = empty.problem, empty.container, empty.problem.cargo
    sections, end, payload = [empty.boxes], start + room[0], container.payload
    for goes_there in stops.one_by_one(cargo, stock):
        while start < end and (waiting := stock * container.admits * goes_there).any():
            snug = (cargo["volume"] * waiting).sum() / (room[1] * room[2] * USUAL_FILL)
            length = min(end - start, max(int(snug), int(cargo["sides"][waiting > 0].max())))
            # An obstacle may take all of a short section.
            for tried in sorted({length, end - start if container.is_obstructed else length}):
                part = tried, room[1], room[2]
                regions = keep_clear.within(container.keep_clear, (start, 0, 0), part)
                boxes = fill(part, waiting, payload, regions)
                if len(boxes):
                    break
            section = Loading(problem, container, boxes)
            if not section.volume:
                break
            sections.append(section.moved(along=start).boxes)
            start, payload = start + section.used_length, payload - section.weight
            stock -= section.counts
    return Loading(problem, container, np.concatenate(sections))
