"""The search for one container's loading: passes of a beam that widens while the budget lasts."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain

from loadplan.arrays import Ints
from loadplan.solvers.constraints import priority, support
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.blocks import workspace
from loadplan.solvers.single_container.blocks.beam import keep_if_best, search
from loadplan.solvers.single_container.blocks.block_generation import boxes_in, build_blocks
from loadplan.solvers.single_container.blocks.block_list import block_list_of
from loadplan.solvers.single_container.blocks.merged_cargo import MergedCargo
from loadplan.solvers.single_container.blocks.parameters import SearchParameters
from loadplan.solvers.single_container.blocks.subproblem import Subproblem
from loadplan.solvers.solution.loading import Loading

_WORK_BETWEEN_PAUSES = 400_000
_TRIALS_TO_SET_UP = 8
_GROWTH = 6
_MOST_BREADTH = 2_000_000
_MOST_WIDTH = 20_000
_FEWEST_BLOCKS = 300
_SHARE_FOR_A_CUT = 0.12
VALUE_TOLERANCE = 1e-12


def improving_loadings(
    problem: Problem, subproblem: Subproblem, parameters: SearchParameters, budget: Budget
) -> Iterator[Loading]:
    """Yields loadings of ever more value. The first comes even if the budget is spent."""
    if subproblem.precedence is not None and problem.has_stops:
        return _with_less_on_offer(problem, subproblem, subproblem.precedence, parameters, budget)
    return _run_search(problem, subproblem, parameters, budget)


def _with_less_on_offer(
    problem: Problem,
    subproblem: Subproblem,
    precedence: Ints,
    parameters: SearchParameters,
    budget: Budget,
) -> Iterator[Loading]:
    """Searches ever smaller stocks, lest the last stop take the room of more urgent boxes."""
    whole, values, room = subproblem.stock, subproblem.values, subproblem.container.volume
    cuts = priority.cuts(precedence, problem.cargo, whole, room, subproblem.payload)
    best_value, best_stock = -1.0, whole

    def better_ones(stock: Ints, share: Budget) -> Iterator[Loading]:
        nonlocal best_value, best_stock
        for loading in _run_search(problem, replace(subproblem, stock=stock), parameters, share):
            if loading.value(values) > best_value:
                best_value, best_stock = loading.value(values), stock
                yield loading

    larger = whole
    for stock in chain([whole], cuts):
        yield from better_ones(stock, budget.part(_SHARE_FOR_A_CUT))
        if best_value >= values @ stock * (1 - VALUE_TOLERANCE) or budget.must_stop():
            break
        larger = stock
    # With more time, a larger offer may do better.
    if best_value < values @ whole * (1 - VALUE_TOLERANCE) and not budget.is_spent():
        yield from better_ones(larger if best_stock is stock else best_stock, budget)


def _run_search(
    problem: Problem, subproblem: Subproblem, parameters: SearchParameters, budget: Budget
) -> Iterator[Loading]:
    merged = MergedCargo.of(problem, subproblem)
    if not len(merged.types):
        yield Loading.empty(problem, subproblem.container)
        return
    budget.charge(_TRIALS_TO_SET_UP)
    affordable = max(_FEWEST_BLOCKS, int(parameters.blocks_per_second * budget.seconds))
    parameters = replace(parameters, most_blocks=min(parameters.most_blocks, affordable))
    yield from _Search(problem, subproblem, merged, parameters).run(budget)


def best_loading(
    problem: Problem, subproblem: Subproblem, parameters: SearchParameters, budget: Budget
) -> Loading:
    *_, best = improving_loadings(problem, subproblem, parameters, budget)
    return best


class _Search:
    def __init__(
        self,
        problem: Problem,
        subproblem: Subproblem,
        merged: MergedCargo,
        parameters: SearchParameters,
    ):
        self._problem, self._subproblem, self._merged = problem, subproblem, merged
        self._breadth = parameters.breadth
        inner_support = support.within_blocks(problem.min_support, problem.needs_contacts)
        self._pool = build_blocks(
            merged, subproblem.room, subproblem.payload, inner_support, parameters, subproblem.walls
        )
        values, preferences = merged.mean(subproblem.values), merged.mean(subproblem.preferences)
        self._block_list = block_list_of(self._pool, values, preferences, parameters)
        settings = workspace.settings_of(problem, subproblem, merged, parameters)
        self._load = workspace.new_load(settings, subproblem.regions, merged, self._block_list)
        self._chooser = workspace.new_chooser(self._load, self._block_list)
        self._beam = workspace.new_beam(self._load)
        everything = (values * merged.types["stock"]).sum()
        self._progress = self._beam.progress
        self._progress["target"] = min(subproblem.target, everything) * (1 - VALUE_TOLERANCE)
        # The same boxes may be balanced in one layout and not in another.
        self._progress["tells_layouts_apart"] = subproblem.centre_range is not None
        self._reported_value = -1.0

    def run(self, budget: Budget) -> Iterator[Loading]:
        progress, children = self._progress, 1.0
        while True:
            started = budget.spent
            yield from self._run_pass(children, budget)
            is_exhaustive = not (progress["was_crowded"] or progress["was_pruned"])
            if progress["best_value"] >= progress["target"] or budget.is_spent():
                return
            if children >= _MOST_BREADTH or (is_exhaustive and progress["tells_layouts_apart"]):
                return
            # Few merged types give few distinct outcomes, which would leave a wider beam empty.
            progress["tells_layouts_apart"] |= children > 1 and not progress["was_crowded"]
            affordable = budget.left / max(budget.spent - started, 1e-6)
            # Rather than leave a large pass half done, the last one is cut to the time left.
            growth = _GROWTH if affordable > 3 * _GROWTH or children < 30 else affordable
            children = min(_MOST_BREADTH, max(2, children * growth))

    def _run_pass(self, children: float, budget: Budget) -> Iterator[Loading]:
        """Runs one pass of the beam, with about `children` trials on each level."""
        blocks = len(self._block_list.blocks) + 1
        branching = min(blocks, max(2, round(math.sqrt(children / self._breadth))))
        width = min(_MOST_WIDTH, max(1, round(children / branching)))
        if children == 1:
            branching = 1
        root_branching = min(blocks, width * branching)
        beam = self._beam = workspace.widened_to(self._beam, width, branching, root_branching)
        is_done = False
        while not is_done:
            before = int(self._progress["trials"])
            limit = before + (budget.trials_left if before else 1)
            is_done = search(
                beam, self._load, self._block_list, self._chooser, _WORK_BETWEEN_PAUSES, limit
            )
            budget.charge(int(self._progress["trials"]) - before)
            if self._progress["trials"]:
                is_done |= children == 1 or budget.is_spent()
            elif budget.must_stop():
                keep_if_best(beam, self._load, float(self._load.now.totals["value"][0]))
                is_done = True
            has_load = is_done or self._progress["trials"]
            if has_load and self._progress["best_value"] > self._reported_value:
                self._reported_value = self._progress["best_value"]
                yield self._best_loading()

    def _best_loading(self) -> Loading:
        boxes = boxes_in(self._pool, self._beam.best[: self._progress["best_solids"]])
        boxes[:, 0] = self._merged.unmerged(boxes[:, 0], self._subproblem.values)
        return Loading(self._problem, self._subproblem.container, boxes)
