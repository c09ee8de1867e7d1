"""Decides pallets and containers together: changes one decision at a time, and keeps what gains."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from random import Random

import numpy as np

from loadplan.model.options import MixedPallets
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.bounds.pallet_cost import least_price_on_pallets
from loadplan.solvers.constraints import priority
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.sequential_fill import complete
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.palletising.building import Builder
from loadplan.solvers.palletising.fuller_pallets import with_fuller_pallets
from loadplan.solvers.palletising.policies import Policy
from loadplan.solvers.palletising.spare_payload import Allocation, top_ups
from loadplan.solvers.single_container.blocks.parameters import parameters_for
from loadplan.solvers.solution.freight import Freight, FreightShipment
from loadplan.solvers.solution.pallet_load import PalletLoad
from loadplan.solvers.solution.shipment import Booking, Shipment, price_of

# Loads the pieces into containers.
Ship = Callable[[Problem, Budget], Sequence[Booking]]

# Shares of the time that is left.
_FIRST_PALLETS, _ONLY_PALLETS, _OTHER_PALLETS = 0.45, 0.95, 0.2
_QUICK_SHIPMENT, _LAST_SHIPMENT = 0.06, 0.8
_BEFORE_FILLING_UP = 0.75
_MOST_QUICK_SECONDS = 0.5


class PalletSearch:
    """Tries policies for building pallets, and has `ship` load each one's into containers.

    With `may_top_up`, the block search may load containers too. No more pallets are built once
    `is_time_to_ship`.
    """

    def __init__(
        self,
        problem: Problem,
        ship: Ship,
        may_top_up: bool,
        random: Random,
        budget: Budget,
        is_time_to_ship: Callable[[], bool],
    ) -> None:
        self._is_time_to_ship = is_time_to_ship
        self._problem, self._ship, self._may_top_up = problem, ship, may_top_up
        self._random, self._whole_budget = random, budget
        self._budget = budget if problem.priority_ranks is None else budget.part(_BEFORE_FILLING_UP)
        self._builder = Builder(problem, random, budget)
        self._policy = Policy.first(problem)
        self._tried: set[frozenset[object]] = set()
        self._best: FreightShipment | None = None

    def shipments(self) -> Iterator[FreightShipment]:
        """Yields ever better shipments. The first comes even if the budget is spent."""
        yield from self._shipments()
        problem, best = self._problem, self._best
        may_mix = problem.request.options.mixed_pallets != MixedPallets.NEVER
        if best and may_mix and problem.priority_ranks is not None:
            choices = self._policy.choices(self._builder.pallet_types)
            if freight := with_fuller_pallets(best, choices, self._whole_budget.part(0.5)):
                yield from self._keep(self._ship_freight(freight, self._whole_budget), self._policy)

    def _shipments(self) -> Iterator[FreightShipment]:
        request, kinds, budget = self._problem.request, self._builder.pallet_types, self._budget
        has_alternatives = request.containers or len(kinds) > 1
        yield from self._try(self._policy, _FIRST_PALLETS if has_alternatives else _ONLY_PALLETS)
        if self._best and self._leaves_priorities(self._best):
            policy = replace(self._policy, by_priority=True)
            yield from self._try(policy, _FIRST_PALLETS)
        for policy in self._policy.with_other_kinds(kinds):
            if not budget.is_spent():
                yield from self._try(policy, 1 / (len(kinds) + 1))
        if not request.containers:
            return
        yield from self._try_to_save(self._policy.with_other_containers())
        yield from self._try_to_save(self._policy.around_obstacles())
        yield from self._try_to_save(self._policy.stacked(kinds))
        yield from self._try_to_save(self._policy.without_overhang(kinds))
        yield from self._try_to_save(self._policy.lighter(self._best) if self._best else ())
        if self._best and self._could_save():
            freight = self._best.freight
            yield from self._keep(
                self._ship_freight(freight, budget.part(_LAST_SHIPMENT)), self._policy
            )

    def _leaves_priorities(self, shipment: FreightShipment) -> bool:
        """Whether a box stays behind while one of a lower priority travels."""
        ranks = self._problem.priority_ranks
        stock = self._problem.loadable * ~shipment.freight.is_refused
        return ranks is not None and not priority.is_kept(ranks, stock, shipment.boxes)

    def _try_to_save(self, policies: Iterable[Policy]) -> Iterator[FreightShipment]:
        for policy in policies:
            if self._could_save():
                yield from self._try(policy, _OTHER_PALLETS)

    def _could_save(self) -> bool:
        best = self._best
        if best is None or self._budget.is_spent():
            return False
        is_whole = not ((self._problem.loadable - best.boxes > 0) & ~best.freight.is_refused).any()
        price = price_of(best.bookings)
        return not is_whole or price > least_price_on_pallets(self._problem, best.boxes)

    def _try(self, policy: Policy, share: float) -> Iterator[FreightShipment]:
        budget = self._budget
        freight = self._builder.freight(policy, budget.until(self._is_time_to_ship).part(share))
        outline = _outline(freight)
        if outline in self._tried:
            return
        self._tried.add(outline)
        shipment = self._ship_freight(freight, budget.part(_QUICK_SHIPMENT, _MOST_QUICK_SECONDS))
        yield from self._keep(shipment, policy)
        # Sharing boxes out by weight knows nothing of groups and filler.
        is_plain = self._problem.groups is None and not self._problem.is_filler.any()
        if not (self._may_top_up and is_plain and self._could_save()):
            return
        choices = policy.choices(self._builder.pallet_types)
        for lighter, allocations in top_ups(shipment, self._builder, choices):
            found = self._as_allocated(lighter, allocations, budget.part(_OTHER_PALLETS))
            yield from self._keep(found, policy)
            if found.economy > shipment.economy or budget.is_spent():
                break

    def _keep(self, shipment: FreightShipment, policy: Policy) -> Iterator[FreightShipment]:
        if self._best is None or shipment.economy > self._best.economy:
            self._best, self._policy = shipment, policy
            yield shipment

    def _ship_freight(self, freight: Freight, budget: Budget) -> FreightShipment:
        bookings = self._ship(freight.onward, budget) if freight.needs_containers else []
        return FreightShipment(freight, bookings)

    def _as_allocated(
        self, freight: Freight, allocations: Sequence[Allocation], budget: Budget
    ) -> FreightShipment:
        """Loads each container with its allocation. What does not fit takes further ones."""
        problem = freight.onward
        loader, shipment = BalancedLoader(problem, parameters_for(problem)), Shipment(problem)
        containers = {each.offer.id: each for each in problem.container_types}
        box_type_of = {piece: at for at, piece in enumerate(freight.onward_pieces)}
        alike = Counter((offer.id, frozenset(pieces.items())) for offer, pieces in allocations)
        for done, ((name, pieces), copies) in enumerate(alike.items()):
            counts = np.zeros_like(problem.stock)
            for piece, quantity in pieces:
                counts[box_type_of[piece]] = quantity
            share = budget.part(1 / (len(alike) - done + 1))
            if (loading := loader.fill(containers[name], counts, None, share)).volume:
                shipment.book(loading, most=copies)
        complete(shipment, loader, ValueCorrection(problem, self._random), budget.part(0.2))
        return FreightShipment(freight, shipment.bookings)


def _outline(freight: Freight) -> frozenset[object]:
    """Returns a key that is equal for freight that the containers cannot tell apart."""
    outer, has_priorities = Counter[object](), freight.problem.priority_ranks is not None
    for piece, quantity in freight.pieces.items():
        volume = piece.loading.merit if isinstance(piece, PalletLoad) and has_priorities else ()
        outer[*vars(freight.item_of(piece)).values(), *volume] += quantity
    return frozenset(outer.items())
