"""Other layouts of a load too tight for any recipe: mirrored, or from the block search again."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

import numpy as np

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.balancing import balanced
from loadplan.solvers.constraints import stops
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.single_container.blocks.parameters import varied
from loadplan.solvers.solution.loading import Loading

_MOST_TRIES = 12
_SHARE_FOR_A_TRY = 0.3


def redrafts(
    draft: Loading, loader: BalancedLoader, rng: np.random.Generator, budget: Budget
) -> Iterator[Loading]:
    """Yields other layouts of the same boxes, each of which obeys every rule."""
    if stops.may_mirror(draft.cargo, 0) and (mirrored := _mirror(draft)):
        yield mirrored
    random, problem = Random(int(rng.integers(2**60))), draft.problem.kept_upright()
    for _ in range(_MOST_TRIES):
        if budget.is_spent():
            return
        other = BalancedLoader(problem, varied(loader.parameters, random))
        room, share = draft.container.sides, budget.part(_SHARE_FOR_A_TRY)
        boxes = other.refill(
            draft.container, room, draft.counts, share, random.random() < 0.5
        ).boxes
        found = balanced(replace(draft, boxes=boxes), draft.counts)
        if np.array_equal(found.counts, draft.counts):
            yield found
        else:
            problem = draft.problem


def _mirror(draft: Loading) -> Loading | None:
    """Turns the load end for end, so that its ragged end may lie against the front wall."""
    boxes = draft.boxes.copy()
    boxes[:, 1] = draft.used_length - boxes[:, 1] - boxes[:, 4]
    mirrored = replace(draft, boxes=boxes)
    is_legal = mirrored.is_legally_balanced and mirrored.keeps_clear and not draft.is_anchored
    return mirrored if is_legal else None
