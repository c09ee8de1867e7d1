"""Lays the same boxes out better: balanced if they are heavy, and else close to the front wall."""

from collections.abc import Sequence

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.balancing import balanced
from loadplan.solvers.arrangement.spreading import low_room
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.estimates import short_seconds
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.charges import price_of_loading
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking

_NEARLY_FULL = 0.85
_TRIES = 4
_UNBALANCED_FACTOR = 10


def seconds_to_compact(problem: Problem, bookings: Sequence[Booking]) -> float:
    is_unbalanced = any(booking.loading.is_unbalanced for booking in bookings)
    return short_seconds(problem) * (_UNBALANCED_FACTOR if is_unbalanced else 1)


def compacted(bookings: list[Booking], loader: BalancedLoader, budget: Budget) -> list[Booking]:
    """Gives the bookings new layouts: the unbalanced containers first, then the emptiest."""
    result = list(bookings)
    improvable = [at for at, each in enumerate(result) if _is_improvable(each.loading)]
    improvable.sort(
        key=lambda at: (not result[at].loading.is_unbalanced, result[at].loading.fullness)
    )
    for done, at in enumerate(improvable):
        if budget.is_spent():
            break
        loading, copies = result[at]
        improve = _rebalance if loading.is_unbalanced else _shorten
        share = budget.part(2 / (len(improvable) - done + 1))
        found = improve(loading, loader, share)
        result[at] = Booking(min(found, loading, key=price_of_loading), copies)
    return result


def _is_improvable(loading: Loading) -> bool:
    return loading.is_unbalanced or (not loading.is_heavy and loading.fullness < _NEARLY_FULL)


def _rebalance(loading: Loading, loader: BalancedLoader, budget: Budget) -> Loading:
    rooms = dict.fromkeys([low_room(loading, 0.6), loading.container.sides])
    for done, room in enumerate(rooms):
        share = budget.part(1 / (len(rooms) - done))
        draft = loader.refill(loading.container, room, loading.counts, share, from_front=False)
        draft = balanced(draft, loading.counts)
        if draft.volume == loading.volume and not draft.is_unbalanced:
            return draft
    return loading


def _shorten(loading: Loading, loader: BalancedLoader, budget: Budget) -> Loading:
    """Loads the boxes again into ever shorter rooms, by bisection."""
    _, width, height = low_room(loading)
    too_short = loading.volume / (width * height)
    for done in range(_TRIES):
        # Mixed cargo seldom fills over nine tenths of a room, so the first try is near that.
        length = int(min(1.15 * too_short, (too_short + loading.used_length) / 2))
        length = max(length, int(loading.extents.min(axis=1).max()))
        if done == _TRIES - 1:
            length = loading.used_length - 1
        if length >= loading.used_length or budget.is_spent():
            break
        share = budget.part(1 / (_TRIES - done))
        draft = loader.refill(loading.container, (length, width, height), loading.counts, share)
        draft = balanced(draft, loading.counts)
        is_shorter = draft.volume == loading.volume and draft.used_length < loading.used_length
        if is_shorter and draft.journey_faults <= loading.journey_faults:
            loading = draft
        else:
            too_short = length
    return loading
