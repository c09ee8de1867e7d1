"""The search for a request that offers just one container, and has no groups."""

from collections.abc import Iterator
from random import Random

import numpy as np

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.balancing import balanced
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.estimates import short_seconds
from loadplan.solvers.multi_container.ruin_and_recreate.search import MOST_WAITING, RuinAndRecreate
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking

_SHARE_IF_HEAVY = 0.9  # the rest is for balancing
_MOST_FOR_LAST_BOXES = 0.05

_MOST_BOXES = 5000


def fuller_loads(loader: BalancedLoader, random: Random, budget: Budget) -> Iterator[list[Booking]]:
    problem = loader.problem
    [container] = problem.container_types
    is_heavy = container.balance.is_heavy((problem.cargo["weight"] * problem.due).sum())
    # Blocks follow the rules of stacking only roughly, and on the safe side.
    may_add = problem.needs_contacts and problem.priority_ranks is None
    for_last_boxes = may_add * min(_MOST_FOR_LAST_BOXES * budget.left, short_seconds(problem))
    share = budget.part(_SHARE_IF_HEAVY if is_heavy else 1, budget.left - for_last_boxes)
    best = None
    for loading in loader.improving(container, problem.due, share):
        if best is None or loading.merit > best.merit:
            best = loading
            yield [Booking(loading, 1)] if loading.volume else []
    if best and may_add:
        loading = with_last_boxes(best, random, budget.part(most=for_last_boxes))
        if loading.volume > best.volume:
            yield [Booking(loading, 1)]


def with_last_boxes(loading: Loading, random: Random, budget: Budget) -> Loading:
    """Adds boxes that blocks left out for fear of a rule, where the rule itself allows them."""
    left = (loading.problem.due - loading.counts) * loading.container.admits
    if not (left.any() and 0 < len(loading.boxes) <= _MOST_BOXES) or loading.uses_the_sides:
        return loading
    waiting = np.repeat(np.arange(len(left)), left.clip(max=MOST_WAITING))
    search = RuinAndRecreate([loading], waiting, random, is_all_or_nothing=False)
    while not (search.is_done or budget.is_spent()):
        search.go_on(budget)
    [reloading] = search.loadings()
    return balanced(reloading, reloading.counts) if reloading.volume > loading.volume else loading
