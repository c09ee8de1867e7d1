"""Adds the boxes that blocks left out for fear of a rule, where the rule itself allows them."""

from random import Random

import numpy as np

from loadplan.solvers.arrangement.balancing import balanced
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.multi_container.ruin_and_recreate.search import MOST_WAITING, RuinAndRecreate
from loadplan.solvers.solution.loading import Loading

_MOST_BOXES = 5000


def with_last_boxes(loading: Loading, random: Random, budget: Budget) -> Loading:
    """Tries to add volume to a request's only container. It ignores priorities."""
    left = (loading.problem.due - loading.counts) * loading.container.admits
    if not (left.any() and 0 < len(loading.boxes) <= _MOST_BOXES):
        return loading
    waiting = np.repeat(np.arange(len(left)), left.clip(max=MOST_WAITING))
    search = RuinAndRecreate([loading], waiting, random, is_all_or_nothing=False)
    while not (search.is_done or budget.is_spent()):
        search.go_on(budget)
    [reloading] = search.loadings()
    return balanced(reloading, reloading.counts) if reloading.volume > loading.volume else loading
