"""The fewest containers that the groups' rules allow."""

import math

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.bounds.linear_programme import TOLERANCE
from loadplan.solvers.constraints.groups import GroupRules
from loadplan.solvers.instance.problem import Problem


def fewest_containers(problem: Problem, groups: GroupRules, counts: Ints) -> int:
    """Returns a lower bound on the containers for `counts` boxes, even of the largest type."""
    cargo, container_types = problem.cargo, problem.container_types
    room = max(each.volume for each in container_types)
    payload = max(1e-30, *(each.payload for each in container_types))
    volumes = groups.totals(cargo["volume"] * counts) / room
    weights = groups.totals(cargo["weight"] * counts) / payload
    # Of the groups that stay together, a container takes at most `parts` over 1 / (parts + 1).
    by_size = (
        math.ceil(np.count_nonzero(shares[groups.together] > 1 / (parts + 1) + TOLERANCE) / parts)
        for shares in (volumes, weights)
        for parts in range(1, 5)
    )
    alone = np.ceil(np.maximum(volumes, weights) * (1 - TOLERANCE)).astype(np.int64)
    return max(*by_size, _all_apart(groups, alone))


def _all_apart(groups: GroupRules, needs: Ints) -> int:
    """Counts the containers for a set of groups, found greedily, that must all travel apart."""
    total, is_open = 0, needs > 0
    for group in sorted(groups.shuns, key=lambda each: (-needs[each], -len(groups.shuns[each]))):
        if is_open[group]:
            total += int(needs[group])
            is_open &= groups.shunned_by([group])
    return total
