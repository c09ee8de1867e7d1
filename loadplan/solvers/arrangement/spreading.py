"""Spreads dense cargo low over the floor, so that it can be balanced."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.item import Extents
from loadplan.reviewing.handling import is_heavy
from loadplan.solvers.arrangement.balancing import balanced, positioned
from loadplan.solvers.arrangement.gauge import centred, rooms_for
from loadplan.solvers.constraints import balance, keep_clear, stops
from loadplan.solvers.solution.loading import Loading

# Loads a stock into a room that starts so far from the container's front wall.
Refill = Callable[[int, Extents, Ints], Loading]

USUAL_FILL = 0.8  # of a room, by mixed boxes
_EXPECTED_FILLS = (USUAL_FILL, 0.62, 0.45)
_FRONT_BIASES = 1, 3  # how much more floor the last stop gets than the first, for its weight


def spread_and_balanced(loading: Loading, stock: Ints, refill: Refill) -> Loading:
    """Reloads the boxes under the lowest ceiling that `refill` manages, and balances them."""
    if loading.container.sides != loading.container.gauge and loading.volume:
        return _drawn_toward_gauge(loading, stock, refill)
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
    if (
        len(loading.container.balance.axle_rules)
        and loading.stop_ranks.any()
        and not positioned(loading)
    ):
        for spread in _spread_stop_by_stop(loading, refill):
            if whole := positioned(spread):
                return whole
    return balanced(loading, stock)


def _drawn_toward_gauge(loading: Loading, stock: Ints, refill: Refill) -> Loading:
    """Reloads the pieces that pass the gauge, and then the others, each in the least room."""
    container, start = loading.container, 0
    whole, parts = balanced(loading, stock), [loading.boxes[:0]]
    for counts in (loading.counts * ~container.fits_gauge, loading.counts * container.fits_gauge):
        best = Loading.empty(loading.problem, container)
        length = container.sides[0] - start
        for room in rooms_for(loading, counts, length) if counts.any() and length else ():
            part = centred(refill(start, room, counts))
            if part.volume > best.volume and not part.off_the_floor.any():
                best = part
            if len(best.boxes) == counts.sum():
                break
        start = max(start, best.used_length)
        parts.append(best.boxes)
    drawn_in = balanced(replace(loading, boxes=np.vstack(parts)), stock)
    return max(drawn_in, whole, key=lambda each: each.merit)


def _spread_stop_by_stop(loading: Loading, refill: Refill) -> Iterator[Loading]:
    """Yields whole loads in which a stop's stretch of the floor grows with its weight.

    Dense cargo for the last stop would otherwise stand on the front axle alone at the end.
    """
    (length, width, height), cargo = loading.container.sides, loading.problem.cargo
    drops = [loading.counts * each for each in stops.one_by_one(cargo, loading.counts)]
    weights = np.array([cargo["weight"] @ each for each in drops])
    shortest = np.array([cargo["volume"] @ each for each in drops]) / (width * height * USUAL_FILL)
    for front_bias in _FRONT_BIASES:
        claims = weights * front_bias ** -np.linspace(0, 1, len(drops))
        start, parts = 0, list[Ints]()
        for at, counts in enumerate(drops):
            share = claims[at] / max(claims[at:].sum(), 1e-30) * (length - start)
            stretch = max(shortest[at], min(share, length - start - shortest[at + 1 :].sum()))
            part = _lowest_in(
                loading, counts, start, min(math.ceil(stretch), length - start), refill
            )
            if part is None:
                break
            start = part.used_length
            parts.append(part.boxes)
        else:
            yield replace(loading, boxes=np.vstack(parts))


def _lowest_in(
    loading: Loading, counts: Ints, start: int, stretch: int, refill: Refill
) -> Loading | None:
    """Loads all of these boxes from `start` on, under a ceiling that makes them about so long."""
    length, width, height = loading.container.sides
    volume, flattest = loading.problem.volume_of(counts), _flattest(loading, counts.nonzero()[0])
    level = math.ceil(volume / (max(stretch, 1) * width * USUAL_FILL))
    ceilings = (min(height, max(flattest, level + more * flattest)) for more in range(2))
    rooms = [(stretch, width, ceiling) for ceiling in ceilings] + [(length - start, width, height)]
    found = (refill(start, room, counts) for room in dict.fromkeys(rooms) if room[0] > 0)
    return next((each for each in found if each.volume == volume), None)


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
        ceiling = max(
            math.ceil(min(height, needed / (reach * width))), _flattest(loading, loading.box_types)
        )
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
            flattest = _flattest(loading, loading.box_types)
        yield length, width, max(enough, flattest)


def _flattest(loading: Loading, box_types: Ints) -> int:
    """Returns the lowest ceiling under which each of these box types fits the container."""
    rotations, sides = loading.problem.rotations[box_types], loading.container.sides
    fits = loading.problem.rotations_within(sides, box_types)
    return int(np.where(fits, rotations[:, :, 2], sides[2]).min(axis=1).max())
