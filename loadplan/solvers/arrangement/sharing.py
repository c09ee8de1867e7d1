"""Deals an order out to its containers anew: whole stops or whole lines, and about as much each.

Stops are dealt in the order of the round, so that neighbours share a vehicle. Whatever a container
does not take goes on to the next.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import count, takewhile

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, counts_of

_EXTRAS = 0, 0.04, 0.1, 0.25, 1  # how much more than an even share the earlier containers aim at
_SHARE_FOR_A_DEAL = 0.2
_EVEN_ENOUGH = 0.02  # of a container: no line is cut to come nearer to an even share


def shared_out(
    drafts: Sequence[Loading], loader: BalancedLoader, rng: np.random.Generator, budget: Budget
) -> Sequence[Loading]:
    """Returns the same boxes in the same containers, with no more calls or no less evenly."""
    problem, best = loader.problem, drafts
    stock = counts_of(problem, [Booking(each, 1) for each in drafts])
    for turns, extra in takewhile(lambda _: not budget.is_spent(), _deals(problem, rng)):
        found = _dealt(drafts, stock, turns, extra, loader, budget)
        if found and _keeps_groups(problem, found):
            best = min(best, found, key=_faults)
            if not _faults(best)[0]:
                break
    return best


def _deals(problem: Problem, rng: np.random.Generator) -> Iterator[tuple[Ints, float]]:
    """Yields a turn for each box type, and an extra share. Equal turns are dealt together."""
    lines = np.arange(len(problem.cargo))
    if groups := problem.groups:
        lines = np.where(problem.is_tied, len(lines) + groups.of_type, lines)
    units = problem.cargo["stop"] if problem.has_stops else lines
    turns = np.unique(units, return_inverse=True)[1]
    for extra in _EXTRAS if problem.has_stops else ():
        yield from ((turns, extra), (turns.max() - turns, extra))
    for number in count():
        # Stops that are no neighbours are the last resort. A round is turned like a ring first.
        order = rng.permutation(turns.max() + 1)
        if problem.has_stops and number % 3 < 2:
            order = np.roll(np.sort(order), order[0])
        yield order[turns], _EXTRAS[number % (len(_EXTRAS) - 1)]


def _dealt(
    drafts: Sequence[Loading],
    stock: Ints,
    turns: Ints,
    extra: float,
    loader: BalancedLoader,
    budget: Budget,
) -> list[Loading] | None:
    """Loads the drafts' containers in turn. Returns None unless they take all of the stock."""
    rooms = np.array([each.container.volume for each in drafts], float)
    loadings, share = list[Loading](), budget.again(_SHARE_FOR_A_DEAL)
    budget.charge(1)  # so that a counted budget runs out even if nothing is offered
    for at, draft in enumerate(drafts):
        wanted = (1 + extra) * rooms[at] / rooms[at:].sum()
        if not (offered := _first_part(draft, stock, turns, wanted)).any():
            return None
        goes_first = (turns < turns[offered > 0].max(initial=0)).astype(np.int64)
        seconds = share.part(1 / (len(drafts) - at))
        loading = loader.fill(draft.container, offered, None, seconds)
        if wanted < 1 and loading.counts.sum() < offered.sum():
            loading = loader.fill(draft.container, offered, None, seconds.again(0.5), goes_first)
        if draft.problem.is_only_filler(loading.counts) or budget.is_spent():
            return None
        stock, loadings = stock - loading.counts, [*loadings, loading]
    return None if stock.any() else loadings


def _first_part(draft: Loading, stock: Ints, turns: Ints, wanted: float) -> Ints:
    """The boxes of the first turns that come nearest to the `wanted` share of the stock."""
    problem, container, cargo = draft.problem, draft.container, draft.problem.cargo
    # What bears nothing takes the room above it too.
    heights = np.where(cargo["max_load"] < 0, container.sides[2] / cargo["sides"][:, 2], 1)
    rooms = cargo["volume"] * heights.clip(min=1) / container.volume
    weights = cargo["weight"] / max(container.payload, 1e-30)
    sizes = np.bincount(turns, stock * max(rooms, weights, key=lambda each: each @ stock))
    ends, target = sizes.cumsum(), wanted * sizes.sum()
    last = int(np.where(sizes > 0, np.abs(ends - target), math.inf).argmin())
    if problem.has_stops or wanted >= 1 or abs(ends[last] - target) < _EVEN_ENOUGH:
        return stock * (turns <= last)
    parts = ((target - ends + sizes) / sizes.clip(min=1e-30)).clip(0, 1)[turns]
    return np.asarray(np.rint(stock * np.where(problem.is_tied, np.rint(parts), parts)), np.int64)


def _keeps_groups(problem: Problem, loadings: Sequence[Loading]) -> bool:
    if not (groups := problem.groups):
        return True
    holders = np.sum([groups.present(each.counts) for each in loadings], axis=0)
    agree = all(groups.may_join(each.counts)[each.box_types].all() for each in loadings)
    return agree and not (holders[groups.together] > 1).any()


def _faults(loadings: Sequence[Loading]) -> tuple[int, int, float]:
    """Counts the needless calls and the stops that are driven past, and gives the fills' spread."""
    problem, fills = loadings[0].problem, [each.fullness for each in loadings]
    if not problem.has_stops:
        return 0, 0, max(fills) - min(fills)
    rounds = [np.unique(each.cargo["stop"]) for each in loadings]
    calls = np.concatenate(rounds)
    stops = np.unique(calls)
    spans = sum(int(np.ptp(stops.searchsorted(each))) for each in rounds)
    return len(calls) - len(stops), spans, max(fills) - min(fills)
