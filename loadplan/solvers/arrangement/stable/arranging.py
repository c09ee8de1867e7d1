"""Shares an order between the containers that are booked for it, and lays each out anew."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, groupby
from random import Random
from typing import NamedTuple

import numpy as np

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.handling import is_parcel
from loadplan.solvers.arrangement.sharing import shared_out
from loadplan.solvers.arrangement.stable.redrafting import redrafts
from loadplan.solvers.arrangement.stable.search import Layouts, LayoutSearch
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.solution.charges import price_of_loading
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, price_of, room_of, volume_of

_MOST_SHARING, _MOST_IN_A_ROUND = 6, 200  # containers
# Seconds are those of the budget's clock.
_SECONDS_PER_LINE_AND_BOX = 0.0002
_BOXES_PER_LINE = 25  # more of them make a line no harder to arrange
_WALK_IN_FACTOR, _PARCEL_FACTOR = 4, 0.2
_LEAST_SECONDS, _LEAST_SECONDS_PER_LINE = 0.002, 0.015
_SECOND_TRY_FACTOR = 3
_FULL, _ROOMY = 0.9, 0.7  # of the room. A full load has few other layouts.
_TIGHT_FILLS, _SHARES_FOR_BLOCKS = (0.8, 0.84, 0.88), (0, 0.12, 0.45)
_RESERVED_SHARE, _RESERVED_SHARE_IF_FULL, _RESERVED_FOR_STOPS = 0.35, 0.02, 0.15
_SHARING_SHARE, _SECONDS_TO_SHARE = 0.4, 0.3  # of the time, and for each container of a round
_UNKNOWN_DIFFICULTY = 1000.0


class _Group(NamedTuple):
    """Containers that may trade boxes, and how often they are booked together."""

    drafts: Sequence[Loading]
    copies: int


def seconds_to_reserve(bookings: Sequence[Booking], seconds: float) -> float:
    """Returns how much of a search's time is better spent on arranging these bookings."""
    if not bookings:
        return 0.0
    groups, problem = _groups(bookings), bookings[0].loading.problem
    # While boxes are left or the fleet is large, the search still gains in its last seconds.
    is_settled = (
        volume_of(bookings) >= problem.volume_of(problem.loadable) and len(groups) <= _MOST_SHARING
    )
    has_room = [group for group in groups if _fill(group) < (_FULL if is_settled else _ROOMY)]
    wanted = sum(_seconds_for(group.drafts) for group in has_room) / math.sqrt(len(groups))
    wanted += min(_seconds_to_share_stops(bookings), _RESERVED_FOR_STOPS * seconds)
    return max(min(wanted, _RESERVED_SHARE * seconds), _RESERVED_SHARE_IF_FULL * seconds)


def arranged(
    bookings: Sequence[Booking], loader: BalancedLoader, random: Random, budget: Budget
) -> tuple[list[Booking], float]:
    """Lays the same boxes out anew in the same containers, and gives their difficulty too.

    Groupage trades no boxes, and keeps its layout if the new one would cost more.
    """
    rng = np.random.default_rng(random.getrandbits(64))
    rated = [each for each in bookings if each.loading.container.offer.rate]
    whole = [each for each in bookings if not each.loading.container.offer.rate]
    share = budget.part(len(whole) / len(bookings)) if rated else budget
    result, total = _arranged_together(whole, loader, rng, share)
    for done, (loading, copies) in enumerate(rated):
        share = budget.part(1 / (len(rated) - done))
        found, difficulty = _arranged_together([Booking(loading, 1)], loader, rng, share)
        if price_of(found) > price_of_loading(loading):
            found = [Booking(loading, 1)]
            difficulty = LayoutSearch([loading], rng).rate([loading]).difficulty
        result.append(Booking(found[0].loading, copies))
        total += copies * min(difficulty, _UNKNOWN_DIFFICULTY)
    return result, total


def _arranged_together(
    bookings: Sequence[Booking], loader: BalancedLoader, rng: np.random.Generator, budget: Budget
) -> tuple[list[Booking], float]:
    if seconds := _seconds_to_share_stops(bookings):
        drafts = [loading for loading, copies in bookings for _ in range(copies)]
        found = shared_out(drafts, loader, rng, budget.part(_SHARING_SHARE, seconds))
        bookings = list(_book_alike(found, 1))
    groups = _groups(bookings)
    layouts = [Layouts(group.drafts, math.inf, False) for group in groups]
    emptiest_first = sorted(range(len(groups)), key=lambda at: _fill(groups[at]))
    for done, at in enumerate(emptiest_first):
        if budget.is_spent():
            break
        share = budget.part(max(2 / (len(groups) - done + 1), 0.3 * (not done)))
        seconds = _seconds_for(groups[at].drafts) / math.sqrt(len(groups))
        layouts[at] = _easiest(groups[at].drafts, loader, rng, share, seconds)
    result, total = list[Booking](), 0.0
    for group, best in zip(groups, layouts, strict=True):
        result += _book_alike(best.loadings, group.copies)
        total += group.copies * min(best.difficulty, _UNKNOWN_DIFFICULTY)
    return result, total


def _seconds_to_share_stops(bookings: Sequence[Booking]) -> float:
    containers = sum(copies for _, copies in bookings)
    is_a_round = 1 < containers <= _MOST_IN_A_ROUND and bookings[0].loading.problem.has_stops
    return _SECONDS_TO_SHARE * containers * is_a_round


def _groups(bookings: Sequence[Booking]) -> list[_Group]:
    """Divides the containers into groups that may trade boxes.

    A few containers form one group. In a fleet, the emptiest relieves a few of the others.
    """
    if sum(copies for _, copies in bookings) <= _MOST_SHARING:
        drafts = [loading for loading, copies in bookings for _ in range(copies)]
        return [_Group(drafts, 1)] if drafts else []
    emptiest = min(bookings, key=lambda booking: booking.loading.fullness)
    sharing, groups = list[Loading](), list[_Group]()
    for loading, copies in (*(each for each in bookings if each is not emptiest), emptiest)[::-1]:
        taken = min(copies, _MOST_SHARING // 2 - len(sharing), 1 if not sharing else copies)
        sharing += [loading] * taken
        if copies > taken:
            groups.append(_Group([loading], copies - taken))
    return [*groups[::-1], _Group(sharing[::-1], 1)]


def _fill(group: _Group) -> float:
    bookings = [Booking(draft, 1) for draft in group.drafts]
    return volume_of(bookings) / room_of(bookings)


def _seconds_for(drafts: Sequence[Loading]) -> float:
    counts = np.sum([draft.counts for draft in drafts], axis=0)
    boxes = np.minimum(counts, _BOXES_PER_LINE * len(drafts)).sum()
    lines = int(np.count_nonzero(counts))
    seconds = _SECONDS_PER_LINE_AND_BOX * float(lines * boxes)
    container = drafts[0].container
    if container.handling.is_walk_in:
        return _WALK_IN_FACTOR * max(seconds, _LEAST_SECONDS_PER_LINE * lines)
    return max(seconds * (_PARCEL_FACTOR if is_parcel(container) else 1), _LEAST_SECONDS)


def _easiest(
    drafts: Sequence[Loading],
    loader: BalancedLoader,
    rng: np.random.Generator,
    budget: Budget,
    seconds: float,
) -> Layouts:
    """Searches for `seconds`, and again for longer if no layout is clean yet."""
    if share := float(np.interp(_fill(_Group(drafts, 1)), _TIGHT_FILLS, _SHARES_FOR_BLOCKS)):
        # Recipes may fail here, so the drafts are first made as good as blocks can make them.
        first = budget.part(share, seconds)
        if len(drafts) > 1 and not loader.problem.has_stops:
            drafts = shared_out(drafts, loader, rng, first.part(_SHARING_SHARE))
        drafts = [
            _redrafted(draft, rng, first.part(1 / (len(drafts) - done)))
            for done, draft in enumerate(drafts)
        ]
    search = LayoutSearch(drafts, rng)
    best = search.rate(drafts)
    # A budget too short for two tries goes into one.
    found = search.best_in(budget.part(0.9 if budget.left < 2 * seconds else 1, most=seconds))
    rest = budget.part(most=_SECOND_TRY_FACTOR * seconds)
    if not ((found and found.is_clean) or best.is_clean):
        found = _easier(found, search.best_in(rest.part(0.7)))
    if found:
        return _easier(best, found) or best
    if len(drafts) == 1:
        return search.rate([_redrafted(drafts[0], rng, rest)])
    alone = [
        _easiest([draft], loader, rng, rest.part(1 / (len(drafts) - done)), seconds)
        for done, draft in enumerate(drafts)
    ]
    return search.rate([layouts.loadings[0] for layouts in alone])


def _redrafted(draft: Loading, rng: np.random.Generator, budget: Budget) -> Loading:
    if budget.is_spent():
        return draft
    search = LayoutSearch([draft], rng)
    layouts = (search.rate([each]) for each in chain([draft], redrafts(draft, rng, budget)))
    return min(layouts, key=lambda each: each.difficulty).loadings[0]


def _easier(*layouts: Layouts | None) -> Layouts | None:
    return min(filter(None, layouts), key=lambda each: each.difficulty, default=None)


def _book_alike(loadings: Sequence[Loading], copies: int) -> Iterator[Booking]:
    """Turns loadings into bookings. Neighbours that are loaded alike become one booking."""
    for _, run in groupby(loadings, key=lambda each: (each.container, each.boxes.tobytes())):
        *others, loading = run
        yield Booking(loading, (len(others) + 1) * copies)
