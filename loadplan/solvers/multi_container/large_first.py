"""Large pieces first: they are shared out on their own, and the small ones fill what they leave.

Loaded container by container, a mix of sizes ends in containers of large pieces with nothing left
for their gaps. Slopes make that worse, since only small pieces fill the corners under them.
"""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.geometry.cuboids import lowest_first
from loadplan.solvers.arrangement.topping_up import TopUp
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.emptying import Aim, moved_in
from loadplan.solvers.piece_by_piece.parameters import MIXED_SIZES
from loadplan.solvers.single_container.loader import ContainerLoader
from loadplan.solvers.solution.loading import Loading

_LARGE = 0.02  # of a container's volume
_SPREAD = 2.0  # Each try draws the line anew, up to so many times higher or lower.
_LEAST_LARGE_CARGO = 1 / 3  # by volume
_PATIENCE_SHARE = 0.15  # of the time. A fresh try gains more than a long one.
_SECONDS_TO_TOP_UP = 0.004


def suits(problem: Problem) -> bool:
    if problem.groups or not any(each.offer.contour for each in problem.container_types):
        return False
    large = problem.loadable * _are_larger(problem, _LARGE)
    return problem.volume_of(large) > _LEAST_LARGE_CARGO * problem.volume_of(problem.loadable)


def reloaded(
    aim: Aim, loader: ContainerLoader, random: Random, budget: Budget
) -> list[Loading] | None:
    """Returns the aim's containers with every box in them, or None if one try fails."""
    budget.charge(1)  # so that a counted budget runs out even if no move is made
    is_large = _are_larger(loader.problem, _LARGE * _SPREAD ** random.uniform(-1, 1))
    cargo, patience = aim.waiting + _counts_in(aim.loadings), _PATIENCE_SHARE * budget.seconds
    stripped = [_with_only(each, is_large) for each in aim.loadings]
    waiting = cargo * is_large - _counts_in(stripped)
    if not (found := moved_in(stripped, waiting, random, budget, patience, parameters=MIXED_SIZES)):
        return None
    found.sort(key=lambda each: -each.fullness)
    for at, loading in enumerate(found):
        if (waiting := cargo - _counts_in(found)).any() and not budget.is_spent():
            found[at] = TopUp(loader).around(loading, waiting, budget.part(most=_SECONDS_TO_TOP_UP))
    return moved_in(
        found, cargo - _counts_in(found), random, budget, patience, parameters=MIXED_SIZES
    )


def _are_larger(problem: Problem, share: float) -> Flags:
    room = max(each.volume for each in problem.container_types)
    return np.asarray(problem.cargo["volume"] > share * room)


def _counts_in(loadings: Sequence[Loading]) -> Ints:
    return np.asarray(np.sum([each.counts for each in loadings], axis=0))


def _with_only(loading: Loading, is_kept: Flags) -> Loading:
    """Takes off the other box types, and whatever cannot stand without them."""
    kept = replace(loading, boxes=lowest_first(loading.boxes[is_kept[loading.box_types]]))
    return replace(kept, boxes=kept.boxes[kept.find_legal_boxes()]) if len(kept.boxes) else kept
