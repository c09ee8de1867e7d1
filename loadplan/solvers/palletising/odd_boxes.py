"""Boxes that make no whole layers: the block search loads them, as low as it can."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from random import Random

import numpy as np

from loadplan.arrays import Ints, Records
from loadplan.geometry.cuboids import NONE, lowest_first
from loadplan.model.numbers import TICK
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.handling import hazards_in
from loadplan.solvers.arrangement.stable.arranging import arranged
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.schedule import improving_plans
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, counts_of, room_of, volume_of

_SEARCH_SHARE, _LOWERING_SHARE = 0.65, 0.5  # of the time left. The rest is for the arrangement.
_MOST_LOWERED = 8  # pallets. More of them are about as full as one another already.
_LOWERINGS = 5
_SECONDS_TO_LOWER_A_BOX = 0.02
_BEST_FILL = 0.95
_HEADROOM = 1.1  # of the lowest height found: what the arrangement may use


def searched_loads(
    whole: Problem, cargo: Records, room: ContainerType, stock: Ints, random: Random, budget: Budget
) -> Iterator[tuple[Ints, int]]:
    """Yields the boxes of each different load, the lowest box first, and its number of copies.

    `cargo` stands in for the problem's own, and may have stricter rules.
    """
    box_types = stock.nonzero()[0]
    if not len(box_types):
        return
    problem = whole.part(stock, room, cargo[box_types])
    bookings = _ship(problem, random, budget.part(_SEARCH_SHARE))
    if 0 < sum(copies for _, copies in bookings) <= _MOST_LOWERED and budget.left:
        seconds = _SECONDS_TO_LOWER_A_BOX * sum(len(loading.boxes) for loading, _ in bookings)
        bookings = _lower(problem, bookings, random, budget.part(_LOWERING_SHARE, seconds))
        # To take the weight off a light box, the arrangement may need all the height.
        if not any(count_crushing(loading) for loading, _ in bookings):
            peak = max(loading.used_height for loading, _ in bookings)
            problem = _under(problem, min(room.sides[2], int(_HEADROOM * peak)), room.quantity)
    loader, [room] = BalancedLoader(problem), problem.container_types
    bookings = [Booking(Loading(problem, room, each.boxes), copies) for each, copies in bookings]
    for loading, copies in arranged(bookings, loader, random, budget)[0]:
        boxes = lowest_first(loading.boxes)
        boxes[:, 0] = box_types[boxes[:, 0]]
        yield boxes, copies


def count_crushing(loading: Loading) -> int:
    """Counts the boxes that rest on one which they would crush."""
    if not np.ptp(loading.box_types):
        return 0
    return int((hazards_in(loading, np.arange(len(loading.boxes)))["crushed"] != NONE).sum())


def _ship(problem: Problem, random: Random, budget: Budget) -> Sequence[Booking]:
    plans = improving_plans(BalancedLoader(problem), random, budget)
    return [*plans][-1] if budget.left else next(plans)


def _lower(
    problem: Problem, bookings: Sequence[Booking], random: Random, budget: Budget
) -> Sequence[Booking]:
    """Reloads the boxes on as many pallets under ever lower ceilings, which leaves no towers."""
    volume, pallets = volume_of(bookings), sum(copies for _, copies in bookings)
    too_low = problem.container_types[0].sides[2] * volume / room_of(bookings) / _BEST_FILL
    problem = replace(problem, stock=counts_of(problem, bookings))
    for done in range(_LOWERINGS):
        peak = max(loading.used_height for loading, _ in bookings)
        height = int((too_low + peak) / 2)
        if not 0 < height < peak or budget.is_spent():
            break
        lower, share = _under(problem, height, pallets), budget.part(1 / (_LOWERINGS - done))
        is_possible = np.array_equal(lower.loadable, lower.stock)
        if is_possible and volume_of(found := _ship(lower, random, share)) == volume:
            bookings = found
        else:
            too_low = height
    return bookings


def _under(problem: Problem, height: int, pallets: int) -> Problem:
    [room] = problem.container_types
    offer = room.offer.model_copy(update={"height": height * problem.scale * TICK})
    return replace(problem, container_types=(replace(room, offer=offer, quantity=pallets),))
