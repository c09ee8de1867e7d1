"""The search for a whole shipment: a quick first plan, and then better ones while time lasts."""

from collections.abc import Iterator
from random import Random

from loadplan.solvers.budget import Budget
from loadplan.solvers.fleet import covering
from loadplan.solvers.fleet.filler import Filler
from loadplan.solvers.fleet.in_turn import complete, containers_needed
from loadplan.solvers.fleet.repacking import MOST_UNLOADED, Repacker
from loadplan.solvers.fleet.tidying import tidied
from loadplan.solvers.fleet.values import Values
from loadplan.solvers.lower_bound import least_price
from loadplan.solvers.shipment import Booking, Shipment

# Seconds are those of the budget's clock.
_BRIEF_SECONDS, _BRIEF_SECONDS_PER_BOX = 0.004, 0.0003
_FIRST_SECONDS_PER_BOX = 0.0002
_PATIENCE_PER_BOX_SQUARED = 0.002
_TIDYING_SHARE = 0.06
_MOST_REPLANNING_SHARE = 0.85
_REPLAN_GROWTH = 2.2


def improving_plans(filler: Filler, random: Random, budget: Budget) -> Iterator[list[Booking]]:
    problem = filler.problem
    boxes = int(problem.loadable.sum())
    if sum(hold.quantity for hold in problem.holds) == 1:
        plans = _one_container(filler, budget)
    else:
        plans = _FleetSearch(filler, random, boxes).plans(budget.part(1 - _TIDYING_SHARE))
    for bookings in plans:
        yield bookings
    is_unbalanced = any(booking.loading.is_unbalanced for booking in bookings)
    seconds = _brief_seconds(boxes) * (10 if is_unbalanced else 1)
    yield tidied(bookings, filler, budget.part(most=seconds))


def _brief_seconds(boxes: int) -> float:
    return _BRIEF_SECONDS + _BRIEF_SECONDS_PER_BOX * min(boxes, 3000)


def _one_container(filler: Filler, budget: Budget) -> Iterator[list[Booking]]:
    problem = filler.problem
    [hold] = problem.holds
    may_be_heavy = 2 * (problem.cargo["weight"] * problem.stock).sum() > hold.rated_payload
    volume = -1
    for loading in filler.improving(hold, problem.stock, budget.part(0.9 if may_be_heavy else 1)):
        if loading.volume > volume:
            volume = loading.volume
            yield [Booking(loading, 1)] if volume else []


class _FleetSearch:
    def __init__(self, filler: Filler, random: Random, boxes: int) -> None:
        self._filler, self._random, self._boxes = filler, random, boxes
        self._problem = filler.problem
        self._values = Values(filler.problem, random)
        self._best = Shipment(filler.problem)

    def plans(self, budget: Budget) -> Iterator[list[Booking]]:
        first = budget.part(0.1, most=_FIRST_SECONDS_PER_BOX * self._boxes)
        complete(self._best, self._filler, self._values, first)
        seconds_for_first = first.spent
        yield self._best.bookings
        if not self._best.bookings:
            return
        repacker = Repacker(self._filler, self._values, self._random)
        if covering.suits(self._best):
            yield from self._keep_best(self._covers(budget.part(0.7)), budget)
        elif (loadings := len(self._best.bookings)) > MOST_UNLOADED:
            # The more containers there are, the less is gained by repacking a few at a time.
            share = min(_MOST_REPLANNING_SHARE, loadings / (loadings + MOST_UNLOADED))
            yield from self._keep_best(self._replans(seconds_for_first, budget.part(share)), budget)
        yield from self._keep_best(self._repacks(repacker, budget), budget)
        brief = budget.part(0.3, most=_brief_seconds(self._boxes))
        for _ in range(3):
            if self._could_gain() and not brief.is_spent():
                shipment = repacker.repacked(self._best, brief.part(0.5))
                if shipment.promise > self._best.promise:
                    self._best = shipment
                    yield shipment.bookings

    def _keep_best(self, trials: Iterator[Shipment], budget: Budget) -> Iterator[list[Booking]]:
        """Until the cost is the least possible, or a small order has stalled."""
        patience = max(budget.seconds / 10, _PATIENCE_PER_BOX_SQUARED * self._boxes**2)
        gained_at, to_beat = budget.spent, self._best.promise
        while not self._is_cheapest() and budget.spent - gained_at < patience:
            shipment = next(trials, None)
            if shipment is None:
                return
            promise = shipment.promise
            if promise > to_beat:
                gained_at = budget.spent
            if promise >= to_beat:
                self._best, to_beat = shipment, promise
                yield shipment.bookings

    def _covers(self, budget: Budget) -> Iterator[Shipment]:
        coverer = covering.Coverer(self._filler, self._values, self._random)
        coverer.remember(self._best)
        seconds = 0.15
        while not budget.is_spent():
            yield from coverer.shipments(budget.part(most=seconds))
            seconds *= 1.6

    def _replans(self, seconds_for_first: float, budget: Budget) -> Iterator[Shipment]:
        """Whole plans from the start, each with more time and with what the last one taught."""
        shipment, seconds = self._best, seconds_for_first
        while shipment.bookings and budget.left > seconds_for_first and not budget.is_spent():
            self._values.learn_from(shipment.bookings)
            shipment = Shipment(self._problem)
            seconds *= _REPLAN_GROWTH
            is_last = budget.left < seconds * (1 + _REPLAN_GROWTH)
            share = budget.part() if is_last else budget.part(most=seconds)
            complete(shipment, self._filler, self._values, share)
            yield shipment

    def _repacks(self, repacker: Repacker, budget: Budget) -> Iterator[Shipment]:
        """Quick tries first, to learn the values. Larger fleets need more of them."""
        hold = self._best.bookings[0].loading.hold
        containers = max(2, containers_needed(self._filler, hold, self._problem.loadable))
        seconds = min(budget.left / (20 * containers), _brief_seconds(self._boxes))
        while not budget.is_spent():
            yield repacker.repacked(self._best, budget.part(most=seconds))
            seconds *= 1 + 0.4 / containers

    def _is_cheapest(self) -> bool:
        problem, best = self._problem, self._best
        is_whole = not best.waiting.any()
        return is_whole and best.price <= least_price(problem, problem.loadable)

    def _could_gain(self) -> bool:
        bookings = self._best.bookings
        return len(self._problem.holds) > 1 or sum(booking.copies for booking in bookings) > 1
