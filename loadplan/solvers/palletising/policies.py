"""The decisions about pallets that depend on the containers, and the alternatives to each."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Self

from loadplan.model.request import Container
from loadplan.solvers.constraints import clearance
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
    pallet_type: PalletType | None = None  # preferred for all lines
    stacking: Stacking | None = None
    has_overhang: bool = True  # otherwise only where a box needs it
    most_weight: float = math.inf  # of a pallet with its tare, unless one box weighs more
    headroom: Decimal | None = None  # for a pallet with its deck, unless one box needs more
    by_priority: bool = False  # each priority has pallets of its own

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
            preferred = [limits for limits in fitting if limits.pallet_type is self.pallet_type]
            plain += tuple(preferred), tuple(fitting)
            wished = wished or [tuple(map(self._as_wished, equals)) for equals in plain]
        return [equals for equals in dict.fromkeys(wished + plain) if equals]

    def with_other_kinds(self, pallet_types: Sequence[PalletType]) -> Iterator[Self]:
        if len(pallet_types) > 1:
            yield from (replace(self, pallet_type=each) for each in pallet_types)

    def with_other_containers(self) -> Iterator[Self]:
        for at in range(1, len(self.containers)):
            yield replace(self, containers=self.containers[at:] + self.containers[:at])

    def without_overhang(self, pallet_types: Sequence[PalletType]) -> Iterator[Self]:
        if any(each.overhang for each in pallet_types):
            yield replace(self, has_overhang=False)

    def around_obstacles(self) -> Iterator[Self]:
        """Yields policies for pallets that fit on a bearing obstacle, or under a hanging one."""
        headrooms = {
            clearance.headroom(offer) - each.z - each.dz if each.bears else each.z
            for offer in self.containers
            for each in offer.obstacles
        }
        for headroom in sorted(headrooms, reverse=True)[:_MOST_CONTAINERS]:
            if headroom > 0:
                yield replace(self, headroom=headroom)

    def stacked(self, pallet_types: Sequence[PalletType]) -> Iterator[Self]:
        """Yields policies that stack pallets up to the roof, or up to the door's header."""
        if any(each.kind.stackable for each in pallet_types):
            for tiers in range(2, _MOST_TIERS + 1):
                for offer in self.containers:
                    for height in dict.fromkeys((clearance.headroom(offer), passing_height(offer))):
                        yield replace(self, stacking=Stacking(tiers, height, True))
                        yield replace(self, stacking=Stacking(tiers, height, False))

    def lighter(self, shipment: FreightShipment) -> Iterator[Self]:
        """Yields a policy by which one more of the heaviest pallets fits the first payload."""
        heaviest = max((float(load.item.weight) for load in shipment.pallets), default=0)
        if heaviest and shipment.bookings:
            payload = shipment.bookings[0].loading.container.payload
            if payload < heaviest * shipment.pieces.total() + 2 * heaviest:
                yield replace(self, most_weight=payload / (payload // heaviest + 1))

    def _as_wished(self, limits: Limits) -> Limits:
        kind = limits.pallet_type.kind
        return limits._replace(
            payload=max(0.0, min(limits.payload, self.most_weight - float(kind.tare))),
            height=limits.height if self.headroom is None else limits.height_under(self.headroom),
            overhang=limits.overhang if self.has_overhang else (0, 0),
            stacking=self.stacking if kind.stackable else None,
        )
