"""The decisions about pallets that depend on the containers, and the alternatives to each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product
from typing import Self

from loadplan.model.pallet import Pallet
from loadplan.model.request import Container
from loadplan.solvers.constraints import clearance, priority
from loadplan.solvers.instance.pallet_type import PalletType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.palletising.limits import Limits, Stacking, passing_height
from loadplan.solvers.solution.freight import FreightShipment

# A line takes the first entry that can hold it. Within an entry, it takes what suits it best.
Choices = Sequence[Sequence[Limits]]

_MOST_CONTAINERS = 5
_MOST_TIERS = 3


@dataclass(frozen=True)
class Policy:
    containers: tuple[Container, ...]  # pallets are built for the first that can take a line
    kind: Pallet | None = None  # preferred for all lines
    stacking: Stacking | None = None
    has_overhang: bool = True  # otherwise only where a box needs it
    headroom: Decimal | None = None  # for a pallet with its deck, unless one box needs more
    by_priority: bool = False  # each priority has pallets of its own
    is_plain: bool = False  # quickest to build: boxes in plain grids

    @classmethod
    def first(cls, problem: Problem) -> Self:
        """Returns the policy to start with: pallets as large as any container takes."""
        by_size = sorted(
            problem.container_types if problem.request.containers else (),
            key=lambda each: (-passing_height(each.offer), -each.payload, -each.volume),
        )
        # Of many, a few from the largest to the smallest stand for the rest.
        step = max(1, (len(by_size) - 1) / (_MOST_CONTAINERS - 1))
        chosen = {round(at * step) for at in range(_MOST_CONTAINERS)}
        return cls(tuple(each.offer for at, each in enumerate(by_size) if at in chosen))

    def choices(self, pallet_types: Sequence[PalletType]) -> Choices:
        wished: list[tuple[Limits, ...]] = []
        plain: list[tuple[Limits, ...]] = []
        for offer in self.containers or (None,):
            fitting = [limits for each in pallet_types if (limits := Limits.within(each, offer))]
            preferred = [limits for limits in fitting if limits.pallet_type.kind is self.kind]
            plain += tuple(preferred), tuple(fitting)
            wished = wished or [tuple(map(self._as_wished, equals)) for equals in plain]
        return [equals for equals in dict.fromkeys(wished + plain) if equals]

    # Each of these yields the policies to try, given the shipment that this one led to.

    def with_priorities_apart(self, shipment: FreightShipment) -> Iterator[Self]:
        """Yields a policy if a box stays behind while one of a lower priority travels."""
        ranks, stock = shipment.freight.problem.priority_ranks, shipment.freight.loadable
        if ranks is not None and not priority.is_kept(ranks, stock, shipment.boxes):
            yield replace(self, by_priority=True)

    def with_other_kinds(self, shipment: FreightShipment) -> Iterator[Self]:
        if len(kinds := shipment.freight.problem.request.pallets) > 1:
            yield from (replace(self, kind=each) for each in kinds)

    def with_other_containers(self, _: FreightShipment) -> Iterator[Self]:
        for at in range(1, len(self.containers)):
            yield replace(self, containers=self.containers[at:] + self.containers[:at])

    def without_overhang(self, shipment: FreightShipment) -> Iterator[Self]:
        if any(kind.overhang for kind in shipment.freight.problem.request.pallets):
            yield replace(self, has_overhang=False)

    def around_obstacles(self, _: FreightShipment) -> Iterator[Self]:
        """Yields policies for pallets that fit on a bearing obstacle, or under a hanging one."""
        headrooms = {
            clearance.headroom(offer) - each.z - each.dz if each.bears else each.z
            for offer in self.containers
            for each in offer.obstacles
        }
        for headroom in sorted(headrooms, reverse=True)[:_MOST_CONTAINERS]:
            if headroom > 0:
                yield replace(self, headroom=headroom)

    def stacked(self, shipment: FreightShipment) -> Iterator[Self]:
        """Yields policies that stack pallets up to the roof, or up to the door's header."""
        if any(kind.stackable for kind in shipment.freight.problem.request.pallets):
            limits = product(self.containers, (clearance.headroom, passing_height))
            heights = dict.fromkeys(height_of(offer) for offer, height_of in limits)
            for stacking in product(range(2, _MOST_TIERS + 1), heights, (True, False)):
                yield replace(self, stacking=Stacking(*stacking))

    def _as_wished(self, limits: Limits) -> Limits:
        if limits.pallet_type.kind.cage:  # It has no overhang, and cannot be built lower.
            return limits
        return limits._replace(
            height=limits.height if self.headroom is None else limits.height_under(self.headroom),
            overhang=limits.overhang if self.has_overhang else (0, 0),
            stacking=self.stacking if limits.pallet_type.kind.stackable else None,
        )
