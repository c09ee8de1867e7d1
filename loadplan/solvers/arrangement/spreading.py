"""Spreads dense cargo low over the floor, so that it can be balanced."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.item import Extents
from loadplan.reviewing.handling import is_heavy
from loadplan.solvers.arrangement.balancing import balanced
from loadplan.solvers.constraints import balance, keep_clear
from loadplan.solvers.solution.loading import Loading

# Loads a stock into a room that starts so far from the container's front wall.
Refill = Callable[[int, Extents, Ints], Loading]

USUAL_FILL = 0.8  # of a room, by mixed boxes
_EXPECTED_FILLS = (USUAL_FILL, 0.62, 0.45)


def spread_and_balanced(loading: Loading, stock: Ints, refill: Refill) -> Loading:
    """Reloads the boxes under the lowest ceiling that `refill` manages, and balances them."""
    if loading.container.offer.obstacles:
        return _balance_among_obstacles(loading, stock, refill)
    tried = 0
    for room in _low_rooms(loading, _EXPECTED_FILLS) if loading.weight else ():
        if room[2] >= loading.used_height:
            break
        if room[2] > tried and (low := refill(0, room, loading.counts)).volume == loading.volume:
            low = balanced(low, stock)
            if low.volume == loading.volume:
                return low
        tried = room[2]
    return balanced(loading, stock)


def _balance_among_obstacles(loading: Loading, stock: Ints, refill: Refill) -> Loading:
    """Builds a load anew around the centre that it needs, since obstacles seldom let it move."""
    best, container = balanced(loading, stock), loading.container
    if not loading.weight or (best.volume == loading.volume and not best.is_unbalanced):
        return best
    length, width, height = container.sides
    legal = container.balance.legal_centres(0, np.array([loading.weight]))
    wanted = np.clip(container.balance.best_centre(0, loading.weight), legal.low[0], legal.high[0])
    nearest = np.clip(length / 2, legal.low[0], legal.high[0])
    for centre, fill in product(dict.fromkeys(((wanted + nearest) / 2, wanted)), _EXPECTED_FILLS):
        reach = max(1, int(2 * min(centre, length - centre)))
        start = length - reach if 2 * centre > length else 0
        inside = keep_clear.within(container.keep_clear, (start, 0, 0), (reach, width, height))
        needed = loading.volume / fill + keep_clear.least_volume(inside[inside[:, 2] == 0])
        ceiling = max(math.ceil(min(height, needed / (reach * width))), _flattest(loading))
        trial = balanced(refill(start, (reach, width, ceiling), loading.counts), stock)
        best = max(
            best, trial, key=lambda each: (each.merit, not (each.volume and each.is_unbalanced))
        )
        if best.volume == loading.volume and not best.is_unbalanced:
            break
    return best


def low_room(loading: Loading, fill: float = USUAL_FILL) -> Extents:
    """Returns a room just high enough for the load, if that fills this share of it.

    A heavy load needs all the floor. A lighter one needs its share of the payload's.
    """
    return next(_low_rooms(loading, [fill]))


def _low_rooms(loading: Loading, fills: Sequence[float]) -> Iterator[Extents]:
    container = loading.container
    length, width, height = container.sides
    needed = length * loading.weight / container.payload if loading.weight else 0
    if is_heavy(loading.weight, container.payload):
        if balance.is_ruled(container.offer):
            legal = container.balance.legal_centres(0, np.array([loading.weight]))
            centre = np.clip(length / 2, legal.low[0], legal.high[0])
            length = max(1, min(length, int(2 * min(centre, length - centre))))
        needed = length
    flattest = 0
    for fill in fills:
        level = loading.volume / (needed * width * fill) if needed else height
        enough = math.ceil(min(height, level))
        if enough < height and not flattest:
            flattest = _flattest(loading)
        yield length, width, max(enough, flattest)


def _flattest(loading: Loading) -> int:
    """Returns the lowest ceiling under which each of the loading's boxes fits."""
    rotations, sides = loading.problem.rotations[loading.box_types], loading.container.sides
    fits = loading.problem.rotations_within(sides, loading.box_types)
    return int(np.where(fits, rotations[:, :, 2], sides[2]).min(axis=1).max())
