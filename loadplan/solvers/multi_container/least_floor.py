"""Stacks a load that is charged by the floor metre, so that it covers less floor."""

from dataclasses import replace

import numpy as np

from loadplan.arrays import Ints
from loadplan.reviewing.stacking import Stacking
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.balancing import balanced
from loadplan.solvers.arrangement.topping_up import TopUp
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.solution.charges import FLOOR, charges_for, price_of_loading
from loadplan.solvers.solution.loading import Loading

_SHORTENINGS, _MOST_FAILURES = 4, 3


def on_least_floor(loading: Loading, loader: BalancedLoader, budget: Budget) -> Loading:
    """The same boxes at no higher a price."""
    if not _pays_for_floor(loading) or budget.must_stop():
        return loading
    return _lifted(_shortened(loading, loader, budget.part(0.6)), loader, budget)


def off_the_floor(loader: BalancedLoader, loading: Loading) -> TopUp:
    """A top-up that adds boxes only on top of the load."""
    length, width, _ = loading.container.sides
    return TopUp(loader, barred=np.array([[0, 0, 0, length, width, 1, 0]]))


def _pays_for_floor(loading: Loading) -> bool:
    if not (loading.container.offer.rate and loading.volume):
        return False
    charges = charges_for(loading)
    return bool(charges.argmax() == FLOOR and charges[FLOOR] > loading.container.price)


def _shortened(loading: Loading, loader: BalancedLoader, budget: Budget) -> Loading:
    """Loads the boxes again into ever shorter rooms of the full height, by bisection."""
    container, counts = loading.container, loading.counts
    _, width, height = container.sides
    shortest = max(loading.volume // (width * height), int(loading.extents.min(axis=1).max()))
    enough = loading.used_length + 1
    for done in range(_SHORTENINGS):
        if shortest >= enough or (done and budget.is_spent()):
            break
        length, share = (2 * shortest + enough) // 3, budget.part(1 / (_SHORTENINGS - done))
        draft = loader.refill(container, (length, width, height), counts, share)
        if draft.volume < loading.volume:
            shortest = length + 1
        else:
            enough, loading = draft.used_length, _cheaper(loading, balanced(draft, counts))
    return loading


def _lifted(loading: Loading, loader: BalancedLoader, budget: Budget) -> Loading:
    """Takes the smallest stacks off the floor and puts their boxes on the others."""
    if not loading.problem.min_support:  # They would hover just above it.
        return loading
    top_up, stacks, failures = off_the_floor(loader, loading), len(loading.boxes), 0
    while failures < _MOST_FAILURES and _pays_for_floor(loading) and not budget.is_spent():
        stacking = Stacking(loading.corners, loading.extents)
        on_floor = np.flatnonzero(loading.corners[:, 2] == 0)
        if not (stacks := min(stacks, len(on_floor) // 2)):
            break
        order = on_floor[np.argsort(_heights_above(loading, on_floor), kind="stable")]
        is_taken = np.isin(np.arange(len(loading.boxes)), order[failures : failures + stacks])
        rest = replace(loading, boxes=loading.boxes[~stacking.with_all_above(is_taken)])
        budget.charge(1)
        found = loading
        if rest.volume:
            found = top_up.around(rest, loading.counts - rest.counts, budget.part(0.15))
        if (found := _cheaper(loading, found)) is loading:
            stacks, failures = max(1, stacks // 2), failures + (stacks == 1)
        loading = found
    return loading


def _heights_above(loading: Loading, boxes: Ints) -> list[int]:
    """How high the load is over the middle of each of these boxes."""
    low, high = loading.corners, loading.corners + loading.extents
    middles = (low[boxes, :2] + high[boxes, :2]) // 2
    return [high[((low[:, :2] <= at) & (at < high[:, :2])).all(axis=1), 2].max() for at in middles]


def _cheaper(loading: Loading, other: Loading) -> Loading:
    is_whole = len(other.boxes) == len(loading.boxes)
    return other if is_whole and price_of_loading(other) < price_of_loading(loading) else loading
