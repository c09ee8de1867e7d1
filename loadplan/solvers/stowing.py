"""What every algorithm's load goes through: dense cargo is spread low, and the load is balanced."""

import math
from collections.abc import Callable

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.item import Extents
from loadplan.solvers.balance import balanced
from loadplan.solvers.hold import Hold
from loadplan.solvers.loading import Loading
from loadplan.solvers.problem import Problem

# From a room, a stock and a payload to boxes.
FillRoom = Callable[[Extents, Ints, float], Ints]
Refill = Callable[[Extents, Ints], Loading]

_EXPECTED_FILLS = (0.8, 0.62, 0.45)


def stowed(loading: Loading, stock: Ints, refill: Refill) -> Loading:
    """`refill` loads some boxes into a room."""
    tried = 0
    for fill in _EXPECTED_FILLS if loading.weight else ():
        room = low_room(loading, fill)
        if room[2] >= loading.used_height:
            break
        if room[2] > tried and (low := refill(room, loading.counts)).volume == loading.volume:
            low = balanced(low, stock)
            if low.volume == loading.volume:
                return low
        tried = room[2]
    return balanced(loading, stock)


def low_room(loading: Loading, fill: float = _EXPECTED_FILLS[0]) -> Extents:
    """A room just high enough for the load, if it fills this share of the floor that it needs.

    A heavy load needs all the floor. A lighter one needs its share of the payload's.
    """
    hold = loading.hold
    length, width, height = hold.sides
    needed = length * loading.weight / hold.payload if loading.weight else 0
    if 2 * needed > length:
        legal = hold.legal_centres(0, np.array([loading.weight]))
        centre = np.clip(length / 2, legal.low[0], legal.high[0])
        length = max(1, min(length, int(2 * min(centre, length - centre))))
        needed = length
    if not needed:
        return hold.sides
    poses = loading.problem.poses[loading.kinds]
    fits = loading.problem.is_distinct_pose[loading.kinds] & (poses <= hold.sides).all(axis=2)
    flattest = int(np.where(fits, poses[:, :, 2], height).min(axis=1).max())
    enough = math.ceil(min(height, loading.volume / (needed * width * fill)))
    return length, width, max(enough, flattest)


def stowed_in_sections(problem: Problem, hold: Hold, stock: Ints, fill: FillRoom) -> Loading:
    """For an algorithm that knows no stops: each gets its own stretch, the last one in front."""

    def refill(room: Extents, stock: Ints) -> Loading:
        if problem.has_stops:
            return _sections(Loading.empty(problem, hold), room, stock.copy(), fill)
        return Loading(problem, hold, fill(room, stock, hold.payload))

    # Boxes that are too large stay in: they count in HI-BHA's scores.
    offered = stock * (hold.admits | ~hold.has_room_for)
    return stowed(refill(hold.sides, offered), stock, refill)


def _sections(empty: Loading, room: Extents, stock: Ints, fill: FillRoom) -> Loading:
    problem, hold, cargo = empty.problem, empty.hold, empty.problem.cargo
    sections, start, payload = [empty.boxes], 0, hold.payload
    for stop in np.unique(cargo["stop"][stock > 0])[::-1]:
        while start < room[0] and (waiting := stock * hold.admits * (cargo["stop"] == stop)).any():
            snug = (cargo["volume"] * waiting).sum() / (room[1] * room[2] * _EXPECTED_FILLS[0])
            length = min(room[0] - start, max(int(snug), int(cargo["sides"][waiting > 0].max())))
            section = Loading(problem, hold, fill((length, room[1], room[2]), waiting, payload))
            if not section.volume:
                break
            sections.append(section.moved(along=start).boxes)
            start, payload = start + section.used_length, payload - section.weight
            stock -= section.counts
    return Loading(problem, hold, np.concatenate(sections))
