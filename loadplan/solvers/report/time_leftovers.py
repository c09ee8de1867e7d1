"""Tells groups that lacked time from groups that lack room, where containers are still free."""

from collections.abc import Sequence
from enum import Enum, auto

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.solvers.constraints.groups import GroupRules
from loadplan.solvers.instance.budget import SECONDS_PER_TRIAL, Budget, TrialClock
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.blocks.search import VALUE_TOLERANCE
from loadplan.solvers.single_container.loader import ContainerLoader

# A quick search that loads this share of a cargo is so close that a long one may load it all.
NEAR_MISS = 0.9
_TRIALS_FOR_A_GROUP = 200
_MOST_TRIES = 30  # for one plan. Further groups get the benefit of the doubt.


class Haste(Enum):
    """How far the search that made a plan was kept from its work."""

    NONE = auto()
    SHORT = auto()  # It tried every box, but too briefly to show that a tight group cannot fit.
    STOPPED = auto()  # It ended before it had tried every box.


def groups_short_of_time(
    problem: Problem,
    groups: GroupRules,
    left: Ints,
    spare: dict[ContainerType, int],
    least_volumes: Floats,
) -> Flags:
    """(groups,) which have boxes left, and might all go into the `spare` containers.

    `least_volumes` is (box types,): more time may build a pallet's boxes into less room.
    """
    due, weights = problem.due, problem.cargo["weight"]
    is_taken = np.any([np.zeros(len(due), bool), *(each.admits for each in spare)], axis=0)
    is_wanting = groups.present(left * due * is_taken) & ~groups.present(due * ~is_taken)
    room = sum(float(each.volume) * count for each, count in spare.items())
    payload = sum(each.payload * count for each, count in spare.items())
    is_wanting &= groups.totals(least_volumes * due) <= room
    is_wanting &= (groups.totals(weights * due) <= payload) & (groups.together | groups.complete)
    loader, tries = ContainerLoader(problem), 0
    for group in np.flatnonzero(is_wanting & groups.together).tolist():
        stock = due * (groups.of_type == group)
        volume = float(least_volumes @ stock)
        roomy = [
            each
            for each in spare
            if volume <= each.volume
            and weights @ stock <= each.payload
            and each.admits[stock > 0].all()
        ]
        tries += len(roomy)
        is_wanting[group] = bool(roomy) and (
            tries > _MOST_TRIES or _comes_close(loader, roomy, stock, volume)
        )
    return is_wanting


def _comes_close(
    loader: ContainerLoader, containers: Sequence[ContainerType], stock: Ints, volume: float
) -> bool:
    """Whether a quick search loads `volume` into one container, or nearly and with hope of more."""
    # Pallets of one base leave a longer search nothing to find.
    bases = {loader.problem.items[each].sides[:2] for each in stock.nonzero()[0].tolist()}
    share = NEAR_MISS if len(bases) > 1 else 1
    for container in containers:
        subproblem = loader.subproblem(container, stock, None)
        budget = Budget(TrialClock(), _TRIALS_FOR_A_GROUP * SECONDS_PER_TRIAL, lambda: False)
        *_, best = loader.drafts(subproblem, budget)
        if min(best.volume / share, subproblem.target) >= volume * (1 - VALUE_TOLERANCE):
            return True
    return False
