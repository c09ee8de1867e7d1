"""When rows take the place of another layout: to make a load legal, whole, or safe on the road."""

from collections.abc import Sequence
from random import Random
from weakref import WeakKeyDictionary

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.arrangement.handling import dangers_in
from loadplan.solvers.arrangement.rows.search import MOST_PIECES, RowSearch, is_palletised
from loadplan.solvers.instance.budget import Budget, TrialClock
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.solution.charges import price_of_loading
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking

_SECONDS_PER_PIECE_SQUARED, _LEAST_SECONDS = 4e-4, 0.01  # of the budget's clock
_LONGER_IF_UNSAFE = 4
_MOST_LEFT_OUT = 3  # pieces, in a quick try
_MOST_REMEMBERED = 2000

# Many trial loads of one container hold the same pieces.
_quick_layouts = WeakKeyDictionary[ContainerType, dict[bytes, Ints | None]]()


def quickly_in_rows(loading: Loading, least: int) -> Loading | None:
    """A legal layout of the load or of most of it, with over `least` pieces, if any is found."""
    if len(loading.boxes) > MOST_PIECES or not len(loading.container.balance.axle_rules):
        return None
    problem, counts = loading.problem, loading.counts
    ranks = 0 * counts if problem.priority_ranks is None else problem.priority_ranks
    first_to_go = np.lexsort((-problem.cargo["weight"], ranks))
    known = _quick_layouts.setdefault(loading.container, {})
    if len(known) > _MOST_REMEMBERED:
        known.clear()
    for _ in range(min(1 + _MOST_LEFT_OUT, len(loading.boxes) - least)):
        if (key := np.repeat(np.arange(len(counts)), counts).tobytes()) not in known:
            no_time = Budget(TrialClock(), 0, lambda: False)
            found = next(RowSearch(loading, counts, 0).improving(no_time), None)
            known[key] = found and found.loading.boxes
        if (boxes := known[key]) is not None:
            return Loading(problem, loading.container, boxes)
        counts[first_to_go[counts[first_to_go].astype(bool).argmax()]] -= 1
    return None


def all_in_rows(loading: Loading, stock: Ints, budget: Budget) -> Loading | None:
    """The whole stock in the loading's container, where rows may manage what blocks have not."""
    problem, container = loading.problem, loading.container
    fits = container.might_hold(stock)
    is_for_rows = len(container.balance.axle_rules) or (
        problem.has_stops
        and not container.offer.body.has_side_walls
        and is_palletised(loading, stock)
    )
    if not (fits and is_for_rows and len(loading.boxes) < stock.sum() <= MOST_PIECES):
        return None
    share = budget.part(most=_LONGER_IF_UNSAFE * _seconds_for(int(stock.sum())))
    found = next(RowSearch(loading, stock, 1).improving(share), None)
    return found and found.loading


def seconds_for_rows(bookings: Sequence[Booking]) -> float:
    return sum(_seconds_for(len(loading.boxes)) for loading, _ in bookings if _suits(loading))


def in_rows(
    bookings: Sequence[Booking], random: Random, budget: Budget, everywhere: bool = False
) -> list[Booking]:
    """Lays loads of pallets out in rows, wherever that is no less safe than they stand.

    Off the road, only a load with faults is laid out anew, unless rows are wanted `everywhere`.
    """
    result = list(bookings)
    suited = [
        (not has_faults, at)
        for at, (loading, _) in enumerate(result)
        if _suits(loading)
        and (
            (has_faults := any(loading.journey_faults))
            or everywhere
            or loading.container.balance.is_on_the_road
        )
    ]
    for done, (is_sound, at) in enumerate(sorted(suited)):
        if budget.must_stop() or (is_sound and budget.is_spent() and done):
            break
        loading, copies = result[at]
        share = budget.part(min(1, 2 / (len(suited) - done + 1)))
        found = _safer_or_in_rows(loading, random, share)
        result[at] = Booking(min(found, loading, key=price_of_loading), copies)
    return result


def _suits(loading: Loading) -> bool:
    is_walk_in = loading.container.handling.is_walk_in
    return (
        is_walk_in and len(loading.boxes) <= MOST_PIECES and is_palletised(loading, loading.counts)
    )


def _seconds_for(pieces: int) -> float:
    return max(_LEAST_SECONDS, _SECONDS_PER_PIECE_SQUARED * pieces**2)


def _safer_or_in_rows(loading: Loading, random: Random, budget: Budget) -> Loading:
    search, best = RowSearch(loading, loading.counts, random.getrandbits(64), True), None
    for seconds in np.multiply([1, _LONGER_IF_UNSAFE], _seconds_for(len(loading.boxes))).tolist():
        if best is None or not (best.is_safe or budget.is_spent()):
            *_, best = best, *search.improving(budget.part(most=seconds))
    spares_floor = best and best.loading.floor_overload < loading.floor_overload
    if not (best and (best.is_safe or spares_floor or loading.container.balance.is_on_the_road)):
        return loading
    return min(best.loading, loading, key=lambda each: (each.journey_faults, dangers_in(each)))
