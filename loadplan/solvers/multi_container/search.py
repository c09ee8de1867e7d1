"""The search for a whole shipment: a quick first plan, and then better ones while time lasts."""

import math
from collections.abc import Iterator
from random import Random

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.bounds.shipment_cost import least_price
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.estimates import expected_containers, short_seconds
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container import column_generation
from loadplan.solvers.multi_container.division import parts_for, planned_in_parts
from loadplan.solvers.multi_container.one_container import fuller_loads
from loadplan.solvers.multi_container.repacking import MOST_UNLOADED, Repacker
from loadplan.solvers.multi_container.replanning import replans
from loadplan.solvers.multi_container.ruin_and_recreate.emptying import (
    MOST_BY_BOX_ALONE,
    empty_a_container,
    has_few_boxes,
)
from loadplan.solvers.multi_container.sequential_fill import complete, containers_needed
from loadplan.solvers.multi_container.solution_pool import SolutionPool
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.solution.shipment import Booking, Shipment

# Seconds are those of the budget's clock, and a share is of what is left of it.
_FIRST_SHARE, _FIRST_SECONDS_PER_BOX = 0.1, 0.0002
_LONGEST_WITHOUT_A_PLAN = 30
_SECONDS_PER_TYPE_AND_CONTAINER = 1.5e-5  # that the quickest plan takes
_COLUMNS_SHARE, _MOST_REPLANNING_SHARE = 0.7, 0.92
# Of that, where containers hold few boxes: if they need support, and if not.
_REPLANNING_IF_FEW, _REPLANNING_IF_FEW_FLOAT = 0.85, 0.5
_REPACKING_AND_EMPTYING, _REPACKING_AND_EMPTYING_IF_FEW = (0.6, 0.7), (0.05, 1.0)
_ARRANGING_SHARE = 0.06
_SMALL_FLEET = 60  # containers
_PATIENCE_PER_BOX_SQUARED, _LEAST_PATIENCE = 0.0002, 0.05  # seconds, and a share of them all
_PATIENCE_IF_MANY = 3  # times as much where containers hold many boxes, for searches with blocks
_LEAST_GAIN = 0.03  # in unevenness


def improving_plans(
    loader: BalancedLoader, random: Random, budget: Budget, pool: SolutionPool | None = None
) -> Iterator[list[Booking]]:
    """Yields the bookings of ever better plans. The first comes even if the budget is spent."""
    problem = loader.problem
    if problem.has_one_container and not problem.groups:
        return fuller_loads(loader, random, budget)
    share = 1 - _ARRANGING_SHARE * _share_for_side_work(problem)
    return _ShipmentSearch(loader, random, pool).plans(budget.part(share))


def _share_for_side_work(problem: Problem) -> float:
    """Scales side work down in a large fleet, where the main search always saves containers."""
    return min(1.0, _SMALL_FLEET / max(1, expected_containers(problem)))


def _may_be_stopped(problem: Problem, budget: Budget) -> bool:
    """Whether time may run out before the first plan is whole."""
    work = len(problem.cargo) * expected_containers(problem)
    return _SECONDS_PER_TYPE_AND_CONTAINER * work > budget.wall_seconds(math.inf)


class _ShipmentSearch:
    def __init__(self, loader: BalancedLoader, random: Random, pool: SolutionPool | None) -> None:
        self._loader, self._random, self._pool = loader, random, pool
        self._problem, self._boxes = loader.problem, int(loader.problem.loadable.sum())
        self._values = ValueCorrection(loader.problem, random)
        self._best = Shipment(loader.problem)

    def plans(self, budget: Budget) -> Iterator[list[Booking]]:
        yield from self._whole_plans(budget)
        if not self._best.bookings:
            return
        if self._pool and self._is_cheapest():  # No trial will follow that could share it.
            self._pool.best_of(self._best)
        repacker = Repacker(self._loader, self._values, self._random)
        for trials in self._changes(repacker, budget):
            yield from self._keep_best(trials, budget)
        short = budget.part(0.3, most=short_seconds(self._problem))
        for _ in range(3):
            if self._could_gain() and not short.is_spent():
                shipment = repacker.repacked(self._best, short.part(0.5))
                if shipment.merit > self._best.merit:
                    self._best = shipment
                    yield shipment.bookings

    def _whole_plans(self, budget: Budget) -> Iterator[list[Booking]]:
        """Yields a quick plan, and then those of the method that suits the order."""
        loader, values, pool = self._loader, self._values, self._pool
        is_divided = pool is not None and parts_for(loader, pool) > 1
        share = _FIRST_SHARE * _share_for_side_work(self._problem)
        first = budget.part(share, most=_FIRST_SECONDS_PER_BOX * self._boxes)
        if not is_divided or budget.seconds > _LONGEST_WITHOUT_A_PLAN:
            self._best.keeps_groups_whole = _may_be_stopped(self._problem, budget)
            complete(self._best, loader, values, first)
            yield self._best.bookings
        is_repetitive = column_generation.suits(self._problem, self._best.containers)
        if pool and is_divided:
            joined = planned_in_parts(loader, values, pool, budget.part(_MOST_REPLANNING_SHARE))
            self._best = max(self._best, joined, key=lambda each: each.merit)
            yield self._best.bookings
        elif is_repetitive and not self._best.is_short:
            yield from self._keep_best(self._generate_columns(budget.part(_COLUMNS_SHARE)), budget)
        elif share := self._replanning_share():
            trials = replans(self._best, first.spent, loader, values, budget.part(share))
            yield from self._keep_best(trials, budget)

    def _replanning_share(self) -> float:
        """Returns the share of time for planning anew, which grows with the loadings."""
        loadings, has_few = len(self._best.bookings), has_few_boxes(self._best)
        if loadings <= MOST_UNLOADED or (has_few and self._boxes <= MOST_BY_BOX_ALONE):
            return 0.0
        if_few = _REPLANNING_IF_FEW if self._problem.min_support else _REPLANNING_IF_FEW_FLOAT
        share = min(_MOST_REPLANNING_SHARE, loadings / (loadings + MOST_UNLOADED))
        return share * (if_few if has_few else 1)

    def _changes(self, repacker: Repacker, budget: Budget) -> Iterator[Iterator[Shipment]]:
        """Yields the methods that change the best plan. Each starts when the last has ended."""
        has_few = has_few_boxes(self._best)
        repacking, emptying = _REPACKING_AND_EMPTYING_IF_FEW if has_few else _REPACKING_AND_EMPTYING
        yield self._repacks(repacker, share := budget.part(repacking))
        stalled = None if share.is_spent() else self._best
        yield self._emptyings(budget.part(emptying), self._least_patience(budget))
        if not has_few and self._best is not stalled:
            yield self._repacks(repacker, budget)

    def _keep_best(self, trials: Iterator[Shipment], budget: Budget) -> Iterator[list[Booking]]:
        """Yields the trials that are no worse, until none can be cheaper or gains stop."""
        patience, gained_at, gain = self._patience(budget), budget.spent, self._best.merit
        while not self._is_cheapest() and budget.spent - gained_at < patience:
            shipment = next(trials, None)
            if shipment is None:
                return
            if self._pool:
                shipment = max(shipment, self._best, key=lambda each: each.merit)
                shipment = self._pool.best_of(shipment)
            merit = shipment.merit
            if merit > (*gain[:-1], gain[-1] + _LEAST_GAIN):
                gain, gained_at = merit, budget.spent
            if shipment is not self._best and merit >= self._best.merit:
                self._best = shipment
                yield shipment.bookings

    def _patience(self, budget: Budget) -> float:
        """Returns how long a method may go on without a gain."""
        factor = 1 if has_few_boxes(self._best) else _PATIENCE_IF_MANY
        return self._least_patience(budget) * factor

    def _least_patience(self, budget: Budget) -> float:
        return max(_LEAST_PATIENCE * budget.seconds, _PATIENCE_PER_BOX_SQUARED * self._boxes**2)

    def _generate_columns(self, budget: Budget) -> Iterator[Shipment]:
        generation = column_generation.ColumnGeneration(self._loader, self._values, self._random)
        generation.remember(self._best)
        seconds = 0.15
        while not budget.is_spent():
            yield from generation.shipments(budget.part(most=seconds))
            seconds *= 1.6

    def _emptyings(self, budget: Budget, patience: float) -> Iterator[Shipment]:
        while not budget.is_spent():
            if not (shipment := empty_a_container(self._best, self._random, budget, patience)):
                return
            yield shipment

    def _repacks(self, repacker: Repacker, budget: Budget) -> Iterator[Shipment]:
        """Yields repacked shipments: quick tries first, to learn the values, then longer ones."""
        container = self._best.bookings[0].loading.container
        needed = max(2, containers_needed(self._loader, container, self._problem.loadable))
        seconds = min(budget.left / (20 * needed), short_seconds(self._problem))
        while not budget.is_spent():
            yield repacker.repacked(self._best, budget.part(most=seconds))
            seconds *= 1 + 0.4 / needed

    def _is_cheapest(self) -> bool:
        problem, best = self._problem, self._best
        return best.is_whole and best.price <= least_price(problem, problem.loadable)

    def _could_gain(self) -> bool:
        """Whether a gain is possible. One whole container needs a smaller or a cheaper rival."""
        if self._best.containers > 1 or not self._best.is_whole:
            return True
        [(loading, _)] = self._best.bookings
        return any(
            each.inner_volume < loading.container.inner_volume
            or each.price < loading.container.price
            for each in self._problem.container_types
            if each.volume >= loading.volume and each.admits[loading.box_types].all()
        )
