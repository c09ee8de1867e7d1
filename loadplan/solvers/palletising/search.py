"""Decides pallets and containers together: changes one decision at a time, and keeps what gains."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from loadplan.model.options import MixedPallets
from loadplan.solvers.bounds.pallet_cost import least_price_on_pallets
from loadplan.solvers.bounds.shipment_cost import meets
from loadplan.solvers.instance.budget import Budget, TrialClock
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.palletising.building import Builder
from loadplan.solvers.palletising.fuller_pallets import with_fuller_pallets
from loadplan.solvers.palletising.policies import Policy
from loadplan.solvers.palletising.spare_payload import top_ups
from loadplan.solvers.solution.freight import Freight, FreightShipment
from loadplan.solvers.solution.shipment import Booking, price_of

# Loads the pieces into containers.
Ship = Callable[[Problem, Budget], Sequence[Booking]]

# What a policy gets in each round: seconds of counted work, whatever the time limit.
_ROUNDS = 0, 0.05, 0.25, 1.25
_MANY_LINES = 100  # With more, plain pallets make the first plan.
_LEAST_FOR_A_TOP_UP = 0.03  # seconds, as its pallets fit the payloads in only a few ways
_MOST_IF_SETTLED = 0.5  # seconds to ship other pallets, once no plan can be cheaper
# Shares of the time that is left.
_BEFORE_FILLING_UP, _LATER_ROUNDS_SHARE = 0.75, 0.5
_BUILDING_SHARE, _SHIPPING_SHARE = 0.7, 0.6

_CHANGES = (
    Policy.with_priorities_apart,
    Policy.stacked,
    Policy.with_other_kinds,
    Policy.with_other_containers,
    Policy.around_obstacles,
    Policy.without_overhang,
)


class _Trial(NamedTuple):
    shipment: FreightShipment
    policy: Policy


class PalletSearch:
    """Tries policies for building pallets, and has `ship` load each one's into containers.

    Rounds of ever more work each try the policies anew. They count their work, so a longer limit
    repeats the rounds of a shorter one. The rest of the time goes to the best policy.

    The first pallets are built no further once `is_time_to_ship`.
    """

    def __init__(
        self, builder: Builder, ship: Ship, budget: Budget, is_time_to_ship: Callable[[], bool]
    ) -> None:
        self._problem, self._ship, self._is_time_to_ship = builder.problem, ship, is_time_to_ship
        self._budget, self._builder = budget, builder
        self._tried: set[object] = set()
        self._economies: dict[Policy, tuple[int, ...]] = {}
        self._best: _Trial | None = None

    def shipments(self) -> Iterator[FreightShipment]:
        """Yields ever better shipments. The first comes even if the budget is spent."""
        for trial in self._trials():
            if self._best is None or trial.shipment.economy > self._best.shipment.economy:
                self._best = trial
                yield trial.shipment

    def _trials(self) -> Iterator[_Trial]:
        problem, has_ranks = self._problem, self._problem.priority_ranks is not None
        budget = self._budget.part(_BEFORE_FILLING_UP if has_ranks else 1)
        if len(problem.cargo) > _MANY_LINES and not problem.request.options.effort:
            plain = replace(Policy.first(problem), is_plain=True)
            yield from self._try(plain, -1, self._counted(0, budget), budget)
        yield from self._round(0, budget)
        assert self._best
        rounds = budget.part(_LATER_ROUNDS_SHARE)
        for number in range(1, len(_ROUNDS)):
            # A round takes longer than all before it, and one that is cut short is wasted.
            if rounds.left > budget.spent and self._could_save(self._best):
                yield from self._round(number, rounds)
        policy = replace(self._best.policy, is_plain=False)
        rivals = [each for each in self._economies if each != policy and not each.is_plain]
        # The first round alone is a poor judge, so its runner-up then gets half of the time.
        if rivals and not self._best.shipment.freight.care and self._could_save(self._best):
            second = max(rivals, key=self._economies.__getitem__)
            yield from self._try(second, len(_ROUNDS), budget.part(0.5), budget)
        yield from self._try(policy, len(_ROUNDS), budget, budget)
        shipment, policy = self._best
        if has_ranks and problem.request.options.mixed_pallets != MixedPallets.NEVER:
            choices = policy.choices(self._builder.pallet_types)
            if freight := with_fuller_pallets(shipment, choices, self._budget.part(0.5)):
                yield _Trial(self._ship_freight(freight, self._budget), policy)

    def _round(self, number: int, stage: Budget) -> Iterator[_Trial]:
        """Starts from the first policy, and makes each change to the best of this round."""
        lead: _Trial | None = None

        def policies() -> Iterator[Policy]:
            yield Policy.first(self._problem)
            for change in _CHANGES:
                for policy in change(lead.policy, lead.shipment) if lead else ():
                    # Another kind may save pallets, even where no container can be saved.
                    if change is Policy.with_other_kinds or self._could_save(lead):
                        yield policy

        for policy in policies():
            for trial in self._try(policy, number, self._counted(_ROUNDS[number], stage), stage):
                if not lead or trial.shipment.economy > lead.shipment.economy:
                    yield (lead := trial)

    def _counted(self, seconds: float, budget: Budget) -> Budget:
        """Returns a part of the budget that counts its work, so that any run repeats it."""
        if self._problem.request.options.effort:
            return budget.part(most=seconds)
        return Budget(TrialClock(), seconds, budget.must_stop, lambda: budget.left)

    def _could_save(self, trial: _Trial | None) -> bool:
        if trial is None:
            return True
        best = trial.shipment
        is_whole = (best.boxes >= best.freight.loadable).all()
        price = price_of(best.bookings)
        problem = self._problem
        return not (is_whole and meets(problem, price, least_price_on_pallets(problem, best.boxes)))

    def _try(self, policy: Policy, care: int, budget: Budget, stage: Budget) -> Iterator[_Trial]:
        """Builds and ships. Unless it is the first, it is given up when its `stage` is spent."""
        is_over = stage.is_spent if self._best else self._is_time_to_ship
        if self._best and is_over():
            return
        freight = self._builder.freight(policy, budget.until(is_over).part(_BUILDING_SHARE))
        if (self._best and is_over()) or (key := (care, *freight.pieces.items())) in self._tried:
            return
        self._tried.add(key)
        most = math.inf if self._could_save(self._best) else _MOST_IF_SETTLED
        share = budget.part(_SHIPPING_SHARE, most)
        shipment = self._ship_freight(replace(freight, care=care), share)
        self._economies.setdefault(policy, shipment.economy)
        yield (trial := _Trial(shipment, policy))
        if not (policy.containers and self._could_save(trial)):
            return
        choices = policy.choices(self._builder.pallet_types)
        for lighter in top_ups(shipment, self._builder, choices):
            seconds = max(_LEAST_FOR_A_TOP_UP, _SHIPPING_SHARE * budget.left)
            found = self._ship_freight(lighter, self._counted(seconds, stage))
            yield _Trial(found, policy)
            if found.economy > shipment.economy or stage.is_spent():
                break

    def _ship_freight(self, freight: Freight, budget: Budget) -> FreightShipment:
        bookings = self._ship(freight.onward, budget) if freight.needs_containers else []
        return FreightShipment(freight, bookings)
