"""A kind of pallet, in the solvers' terms."""

import math
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

from loadplan.geometry.patterns import Size
from loadplan.model.item import Extents
from loadplan.model.numbers import TICK, ticks
from loadplan.model.pallet import Pallet
from loadplan.solvers.constraints import filler
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem


@dataclass(frozen=True, eq=False)
class PalletType:
    problem: Problem
    kind: Pallet  # as the request gives it

    @cached_property
    def deck(self) -> Size:
        scale = self.problem.scale
        return ticks(self.kind.length) // scale, ticks(self.kind.width) // scale

    @cached_property
    def overhang(self) -> int:
        return ticks(self.kind.overhang) // self.problem.scale

    @cached_property
    def quantity(self) -> int:
        """How many such pallets there are. Filler alone, without containers, fills just one."""
        if not self.problem.request.containers and filler.is_all(self.problem.items):
            return int(self.kind.id == self.problem.container_types[0].offer.id)
        return self.kind.quantity or int(self.problem.stock.sum())

    @cached_property
    def room(self) -> ContainerType:
        """The room above the deck and the overhang. Boxes are measured from its corner."""
        problem = self.problem
        return ContainerType(
            self.kind.room, problem.scale, self.quantity, problem.cargo, problem.request.units, True
        )

    def smaller_room(self, sides: Extents, payload: float, quantity: int = 1) -> ContainerType:
        """Returns a part of the room, to be filled on its own."""
        problem = self.problem
        length, width, height = (side * problem.scale * TICK for side in sides)
        limits = {"length": length, "width": width, "height": height}
        offer = self.room.offer.model_copy(
            update=limits | {"max_weight": None if payload == math.inf else Decimal(payload)}
        )
        return ContainerType(
            offer, problem.scale, quantity, problem.cargo, problem.request.units, True
        )


def pallet_types_of(problem: Problem) -> list[PalletType]:
    return [PalletType(problem, kind) for kind in problem.request.pallets]
