"""The search for a whole shipment: a quick first plan, and then better ones while time lasts."""

from collections.abc import Iterator
from random import Random

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.bounds.shipment_cost import least_price
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.estimates import expected_containers, short_seconds
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container import column_generation
from loadplan.solvers.multi_container.division import parts_for, planned_in_parts
from loadplan.solvers.multi_container.partners import Partners
from loadplan.solvers.multi_container.repacking import MOST_UNLOADED, Repacker
from loadplan.solvers.multi_container.replanning import replans
from loadplan.solvers.multi_container.ruin_and_recreate.emptying import (
    MOST_BY_BOX_ALONE,
    emptied,
    has_few_boxes,
)
from loadplan.solvers.multi_container.ruin_and_recreate.last_boxes import with_last_boxes
from loadplan.solvers.multi_container.sequential_fill import complete, containers_needed
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.solution.shipment import Booking, Shipment

# Seconds are those of the budget's clock.
_FIRST_SHARE, _FIRST_SECONDS_PER_BOX = 0.1, 0.0002
_SMALL_FLEET = 60  # containers
_PATIENCE_PER_BOX_SQUARED = 0.0002
_LEAST_GAIN = 0.03  # in unevenness
_LEAST_PATIENCE = 0.05  # of the budget
_ARRANGING_SHARE, _LAST_BOXES_SHARE = 0.06, 0.05
_MOST_REPLANNING_SHARE = 0.92
_LONGEST_WITHOUT_A_PLAN = 30


def improving_plans(
    loader: BalancedLoader, random: Random, budget: Budget, partners: Partners | None = None
) -> Iterator[list[Booking]]:
    """The bookings of ever better plans. The first comes even if the budget is spent."""
    problem = loader.problem
    if problem.has_one_container and not problem.groups:
        return _one_container(loader, random, budget)
    share = 1 - _ARRANGING_SHARE * _share_for_side_work(problem)
    return _ShipmentSearch(loader, random, partners).plans(budget.part(share))


def _share_for_side_work(problem: Problem) -> float:
    """A factor of at most 1. In a large fleet, every moment of the main search saves containers."""
    return min(1.0, _SMALL_FLEET / max(1, expected_containers(problem)))


def _one_container(
    loader: BalancedLoader, random: Random, budget: Budget
) -> Iterator[list[Booking]]:
    problem = loader.problem
    [container] = problem.container_types
    weight = (problem.cargo["weight"] * problem.due).sum()
    share = 0.9 if container.balance.is_heavy(weight) else 1
    # Blocks follow these rules only roughly, and on the safe side.
    may_add = problem.needs_contacts and problem.priority_ranks is None
    share = min(share, 1 - _LAST_BOXES_SHARE * may_add)
    best = None
    for loading in loader.improving(container, problem.due, budget.part(share)):
        if best is None or loading.merit > best.merit:
            best = loading
            yield [Booking(loading, 1)] if loading.volume else []
    if best and may_add:
        last = budget.part(most=min(_LAST_BOXES_SHARE * budget.seconds, short_seconds(problem)))
        if (loading := with_last_boxes(best, random, last)).volume > best.volume:
            yield [Booking(loading, 1)]


class _ShipmentSearch:
    def __init__(self, loader: BalancedLoader, random: Random, partners: Partners | None) -> None:
        self._loader, self._random, self._partners = loader, random, partners
        self._problem, self._boxes = loader.problem, int(loader.problem.loadable.sum())
        self._values = ValueCorrection(loader.problem, random)
        self._best = Shipment(loader.problem)

    def plans(self, budget: Budget) -> Iterator[list[Booking]]:
        yield from self._whole_plans(budget)
        if not self._best.bookings:
            return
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
        """Plans from the start: a quick one, and then those of the method that suits the order."""
        loader, values, partners = self._loader, self._values, self._partners
        is_divided = partners is not None and parts_for(loader, partners) > 1
        first = budget.part(
            _FIRST_SHARE * _share_for_side_work(self._problem),
            most=_FIRST_SECONDS_PER_BOX * self._boxes,
        )
        if not is_divided or budget.seconds > _LONGEST_WITHOUT_A_PLAN:
            complete(self._best, loader, values, first)
            yield self._best.bookings
        if partners and is_divided:
            shipment = planned_in_parts(
                loader, values, partners, budget.part(_MOST_REPLANNING_SHARE)
            )
            self._best = max(self._best, shipment, key=lambda each: each.merit)
            yield self._best.bookings
        elif not self._best.is_short and column_generation.suits(
            self._problem, self._best.containers
        ):
            yield from self._keep_best(self._generate_columns(budget.part(0.7)), budget)
        elif share := self._replanning_share():
            trials = replans(self._best, first.spent, loader, values, budget.part(share))
            yield from self._keep_best(trials, budget)

    def _replanning_share(self) -> float:
        """The more loadings there are, the less is gained by changing a few at a time."""
        loadings = len(self._best.bookings)
        share = min(_MOST_REPLANNING_SHARE, loadings / (loadings + MOST_UNLOADED))
        if has_few_boxes(self._best):
            share *= (self._boxes > MOST_BY_BOX_ALONE) * (
                0.85 if self._problem.min_support else 0.5
            )
        return share if loadings > MOST_UNLOADED else 0.0

    def _changes(self, repacker: Repacker, budget: Budget) -> Iterator[Iterator[Shipment]]:
        """The methods that change the best plan, each with a share of what the last one leaves."""
        by_box = has_few_boxes(self._best)
        yield self._repacks(repacker, repacking := budget.part(0.05 if by_box else 0.6))
        stalled = None if repacking.is_spent() else self._best
        yield self._emptyings(budget.part(1 if by_box else 0.7), self._patience(budget))
        if not by_box and self._best is not stalled:
            yield self._repacks(repacker, budget)

    def _keep_best(self, trials: Iterator[Shipment], budget: Budget) -> Iterator[list[Booking]]:
        """Yields the trials that are no worse, until none can be cheaper or gains stop."""
        patience, gained_at, gain = self._patience(budget), budget.spent, self._best.merit
        while not self._is_cheapest() and budget.spent - gained_at < patience:
            shipment = next(trials, None)
            if shipment is None:
                return
            if self._partners:
                shipment = max(shipment, self._best, key=lambda each: each.merit)
                shipment = self._partners.best_of(shipment)
            merit = shipment.merit
            if merit > (*gain[:-1], gain[-1] + _LEAST_GAIN):
                gain, gained_at = merit, budget.spent
            if shipment is not self._best and merit >= self._best.merit:
                self._best = shipment
                yield shipment.bookings

    def _patience(self, budget: Budget) -> float:
        """How long a method may go on without a gain."""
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
            if not (shipment := emptied(self._best, self._random, budget, patience)):
                return
            yield shipment

    def _repacks(self, repacker: Repacker, budget: Budget) -> Iterator[Shipment]:
        """Quick tries first, to learn the values. Larger fleets need more of them."""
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
        if self._best.containers > 1 or not self._best.is_whole:
            return True
        [(loading, _)] = self._best.bookings
        return any(
            each.inner_volume < loading.container.inner_volume
            or each.price < loading.container.price
            for each in self._problem.container_types
            if each.volume >= loading.volume and each.admits[loading.box_types].all()
        )
