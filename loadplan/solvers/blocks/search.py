"""The search for one container's loading: passes of a beam that widens while the budget lasts."""

import math
from collections.abc import Iterator
from dataclasses import replace

from loadplan.solvers.blocks.assortment import Assortment
from loadplan.solvers.blocks.beam import keep_if_best, search
from loadplan.solvers.blocks.brief import Brief
from loadplan.solvers.blocks.building import boxes_in, build_blocks
from loadplan.solvers.blocks.catalogue import catalogue_of
from loadplan.solvers.blocks.style import Style
from loadplan.solvers.blocks.workspace import (
    new_beam,
    new_chooser,
    new_load,
    rules_of,
    support_for,
    widened_to,
)
from loadplan.solvers.budget import Budget
from loadplan.solvers.loading import Loading
from loadplan.solvers.problem import Problem

_WORK_BETWEEN_PAUSES = 400_000
_TRIALS_TO_SET_UP = 8
_GROWTH = 6
_MOST_BREADTH = 2_000_000
_MOST_WIDTH = 20_000
_BLOCKS_PER_SECOND = 40_000
_FEWEST_BLOCKS = 300
_VALUE_TOLERANCE = 1e-12


def improving_loadings(
    problem: Problem, brief: Brief, style: Style, budget: Budget
) -> Iterator[Loading]:
    """Each is worth more than the last. The first comes even if the budget is spent."""
    assortment = Assortment.of(problem, brief)
    if not len(assortment.sorts):
        yield Loading.empty(problem, brief.hold)
        return
    budget.charge(_TRIALS_TO_SET_UP)
    affordable = max(_FEWEST_BLOCKS, int(_BLOCKS_PER_SECOND * budget.seconds))
    style = replace(style, most_blocks=min(style.most_blocks, affordable))
    yield from _Search(problem, brief, assortment, style).run(budget)


def best_loading(problem: Problem, brief: Brief, style: Style, budget: Budget) -> Loading:
    *_, best = improving_loadings(problem, brief, style, budget)
    return best


class _Search:
    def __init__(self, problem: Problem, brief: Brief, assortment: Assortment, style: Style):
        self._problem, self._brief, self._assortment = problem, brief, assortment
        self._breadth = style.breadth
        inner_support = 1.0 if problem.has_load_limits else support_for(problem)
        self._yard = build_blocks(assortment, brief.room, brief.hold.payload, inner_support, style)
        values, appeals = assortment.mean(brief.values), assortment.mean(brief.appeals)
        self._catalogue = catalogue_of(self._yard, values, appeals, style)
        rules = rules_of(problem, brief, assortment, style)
        self._load = new_load(rules, assortment, self._catalogue)
        self._chooser = new_chooser(self._load, self._catalogue)
        self._beam = new_beam(self._load)
        everything = (values * assortment.sorts["stock"]).sum()
        self._course = self._beam.course
        self._course["target"] = min(brief.target, everything) * (1 - _VALUE_TOLERANCE)
        # The same boxes may be balanced in one layout and not in another.
        self._course["tells_layouts_apart"] = brief.window is not None
        self._reported_value = -1.0

    def run(self, budget: Budget) -> Iterator[Loading]:
        course, children = self._course, 1.0
        while True:
            started = budget.spent
            yield from self._run_pass(children, budget)
            is_exhaustive = not (course["was_crowded"] or course["was_pruned"])
            if course["best_value"] >= course["target"] or budget.is_spent():
                return
            if children >= _MOST_BREADTH or (is_exhaustive and course["tells_layouts_apart"]):
                return
            # Few sorts give few distinct outcomes, which would leave a wider beam empty.
            course["tells_layouts_apart"] |= children > 1 and not course["was_crowded"]
            affordable = budget.left / max(budget.spent - started, 1e-6)
            # Rather than leave a large pass half done, the last one is cut to the time left.
            growth = _GROWTH if affordable > 3 * _GROWTH or children < 30 else affordable
            children = min(_MOST_BREADTH, max(2, children * growth))

    def _run_pass(self, children: float, budget: Budget) -> Iterator[Loading]:
        """`children` is the number of trials on each level."""
        blocks = len(self._catalogue.blocks) + 1
        branching = min(blocks, max(2, round(math.sqrt(children / self._breadth))))
        width = min(_MOST_WIDTH, max(1, round(children / branching)))
        if children == 1:
            branching = 1
        root_branching = min(blocks, width * branching)
        beam = self._beam = widened_to(self._beam, width, branching, root_branching)
        is_done = False
        while not is_done:
            before = int(self._course["trials"])
            limit = before + (budget.trials_left if before else 1)
            is_done = search(
                beam, self._load, self._catalogue, self._chooser, _WORK_BETWEEN_PAUSES, limit
            )
            budget.charge(int(self._course["trials"]) - before)
            if self._course["trials"]:
                is_done |= children == 1 or budget.is_spent()
            elif budget.must_stop():
                keep_if_best(beam, self._load, float(self._load.now.tally["value"][0]))
                is_done = True
            has_load = is_done or self._course["trials"]
            if has_load and self._course["best_value"] > self._reported_value:
                self._reported_value = self._course["best_value"]
                yield self._best_loading()

    def _best_loading(self) -> Loading:
        boxes = boxes_in(self._yard, self._beam.best[: self._course["best_solids"]])
        boxes[:, 0] = self._assortment.kinds_of(boxes[:, 0], self._brief.values)
        return Loading(self._problem, self._brief.hold, boxes)
