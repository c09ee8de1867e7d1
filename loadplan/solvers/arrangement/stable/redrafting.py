"""Other layouts of a load that may be too tight for any recipe, from the block search again."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

import numpy as np

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.balancing import balanced
from loadplan.solvers.arrangement.handling import heavy_under_light, with_usual_strengths
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.blocks.parameters import parameters_for, varied
from loadplan.solvers.single_container.nested_pipes import has_nested_pipes
from loadplan.solvers.solution.loading import Loading

_MOST_TRIES = 12
_SHARE_FOR_A_TRY = 0.25


def redrafts(draft: Loading, rng: np.random.Generator, budget: Budget) -> Iterator[Loading]:
    """Yields other layouts of the same boxes, each of which obeys every rule."""
    if has_nested_pipes(draft):  # Blocks would take their stack apart.
        return
    random, wishes = Random(int(rng.integers(2**60))), _wishes(draft)
    for _ in range(_MOST_TRIES):
        if budget.is_spent():
            return
        other = BalancedLoader(wishes[0], varied(parameters_for(wishes[0]), random))
        room, share = draft.container.sides, budget.part(_SHARE_FOR_A_TRY)
        refilled = other.refill(draft.container, room, draft.counts, share, random.random() < 0.7)
        found = balanced(replace(draft, boxes=refilled.boxes), draft.counts)
        if np.array_equal(found.counts, draft.counts):
            yield found
        else:
            wishes = wishes[1:] or wishes


def _wishes(draft: Loading) -> list[Problem]:
    """The problem under a crew's wishes as rules, which are then given up one after another."""
    plain, column = draft.problem, draft.container.handling.column
    gentle = replace(plain, cargo=heavy_under_light(plain.cargo, draft.counts))
    gentlest = replace(plain, cargo=with_usual_strengths(gentle.cargo, column))
    machines = plain.is_machine_handled
    upright_machines = (each.kept_upright(machines) for each in (gentlest, gentle, plain))
    return [gentlest.kept_upright(), *upright_machines, plain]
