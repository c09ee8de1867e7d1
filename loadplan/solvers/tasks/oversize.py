"""Arranges a load that is out of gauge: its oversize pieces first, and the rest around them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from random import Random

import numpy as np

from loadplan.arrays import Ints
from loadplan.geometry.cuboids import lowest_first
from loadplan.solvers.arrangement.as_obstacles import with_obstacles
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.balancing import positioned
from loadplan.solvers.arrangement.gauge import closed_up, in_single_file
from loadplan.solvers.arrangement.handling import dangers_in
from loadplan.solvers.arrangement.topping_up import find_legal_additions, regions_around
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.piece_by_piece.search import MOST_PIECES, with_more_boxes
from loadplan.solvers.solution.charges import price_of_loading
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking
from loadplan.solvers.tasks.in_gauge import carried

Arrange = Callable[
    [Sequence[Booking], BalancedLoader, Random, Budget], tuple[Sequence[Booking], float | None]
]
_SHARE_TO_LOAD, _LEAST_SECONDS = 0.2, 0.003
_MOST_ROOMS, _SECONDS_FOR_A_ROOM = 60, 0.01


def around_oversize(loading: Loading, arrange: Arrange, random: Random, budget: Budget) -> Loading:
    """The same pieces in a layout that is no further out of gauge, and no less safe."""
    if loading.stop_ranks.any() or budget.must_stop():
        return loading
    best, others = _tidied(loading), loading.counts * loading.container.fits_gauge
    layouts = (
        _with_the_others(oversize, others, arrange, random, budget.part(0.5))
        for oversize in _places_of_oversize(loading, budget)
    )
    if found := [_tidied(each) for each in layouts if each]:
        # Only the crew's arrangement has seen to reach and order, so it wins unless it is worse.
        return min(min(found, key=_rank), best, key=_faults)
    return min([best, *map(_tidied, _in_less_room(best, random, budget))], key=_rank)


def _faults(loading: Loading) -> tuple[int, ...]:
    expense = price_of_loading(loading), loading.protrusion
    return *expense, loading.is_unbalanced, dangers_in(loading), *loading.journey_faults


def _rank(loading: Loading) -> tuple[float, ...]:
    """Lower is better: by faults, then by heavy pieces off the floor, then by balance."""
    is_lifted = loading.problem.is_machine_handled[loading.box_types] & (loading.corners[:, 2] > 0)
    return *_faults(loading), is_lifted.sum(), loading.offsets[0]


def _tidied(loading: Loading) -> Loading:
    loading = in_single_file(loading)
    if loading.container.is_obstructed:
        return loading
    layouts = filter(None, map(positioned, closed_up(loading)))
    return min([loading, *(each for each in layouts if each.keeps_clear)], key=_rank)


def _in_less_room(loading: Loading, random: Random, budget: Budget) -> Iterator[Loading]:
    """Yields layouts of a few pieces, set one by one in rooms that would be less out of gauge."""
    container, counts, least = loading.container, loading.counts, loading.protrusion
    if len(loading.boxes) > MOST_PIECES:
        return
    _, gauge_width, gauge_height = container.gauge
    rotations = loading.problem.rotations[counts > 0]
    widths = rotations[loading.problem.rotations_within(container.sides, counts > 0)][:, 1]
    for _ in range(_MOST_ROOMS):
        width = max(gauge_width, int(random.choice(widths)))
        if budget.is_spent() or (above := least - (width - gauge_width)) < 0:
            continue
        sides = (width - gauge_width + 1) // 2
        room = container.with_allowance(sides, min(above, container.sides[2] - gauge_height))
        problem = replace(loading.problem, container_types=(room,))
        share = budget.part(most=_SECONDS_FOR_A_ROOM)
        found = with_more_boxes(Loading.empty(problem, room), counts, random, share, True)
        found = replace(carried(found, container), problem=loading.problem)
        if len(found.boxes) == len(loading.boxes) and (whole := positioned(found)):
            least = min(least, whole.protrusion)
            yield whole


def _places_of_oversize(loading: Loading, budget: Budget) -> Iterator[Loading]:
    """Yields the oversize pieces alone: amidships, and at the front wall."""
    problem, container = loading.problem, loading.container
    if not (counts := loading.counts * ~container.fits_gauge).any():
        yield Loading.empty(problem, container)
        return
    share = budget.part(_SHARE_TO_LOAD, least=_LEAST_SECONDS)
    alone = in_single_file(BalancedLoader(problem).fill(container, counts, None, share))
    if len(alone.boxes) < counts.sum():
        return
    middle = container.balance.best_centre(0, loading.weight) - alone.centre_of_gravity[0]
    front, back = -int(alone.bounds[0][0]), container.sides[0] - alone.used_length
    for shift in dict.fromkeys((int(np.clip(middle, front, back)), front)):
        if (moved := alone.moved(along=shift)).keeps_clear and not (shift and alone.is_anchored):
            yield moved


def _with_the_others(
    oversize: Loading, counts: Ints, arrange: Arrange, random: Random, budget: Budget
) -> Loading | None:
    """Adds all of these pieces within the gauge, or fails."""
    whole, container = oversize, oversize.container
    if counts.any():
        narrowed = carried(oversize, container.without_allowance())
        stop = int(oversize.problem.cargo["stop"][counts.argmax()])
        room = with_obstacles(narrowed, regions_around(narrowed, stop, may_bear=False))
        loader = BalancedLoader(replace(oversize.problem, container_types=(room,)))
        draft = loader.fill(room, counts, None, budget.part(_SHARE_TO_LOAD, least=_LEAST_SECONDS))
        if len(draft.boxes) < counts.sum():
            return None
        [(found, _)], _ = arrange([Booking(draft, 1)], loader, random, budget)
        boxes = lowest_first(carried(found, container).boxes)
        if not find_legal_additions(oversize, boxes).all():
            return None
        whole = replace(oversize, boxes=np.vstack([oversize.boxes, boxes]))
    return whole if whole.is_legally_balanced else None
