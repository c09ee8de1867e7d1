"""A request in the solvers' terms: whole numbers and arrays. Scaling happens here alone."""

import heapq
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from loadplan.arrays import Flags, Ints, Records
from loadplan.model.item import Extents, Item
from loadplan.model.limits import MAX_SIZE
from loadplan.model.numbers import (
    TICKS_PER_UNIT,
    WEIGHT_TOLERANCE,
    Number,
    plain_length,
    plain_volume,
)
from loadplan.model.request import Container, Request
from loadplan.solvers.cargo import cargo_of, fitting, sorted_poses

PRICE_STEPS = 10**9  # a cost has at most nine decimals

# Well inside the checker's tolerance, so that summing in another order cannot break a limit.
WEIGHT_SLACK = 1 + WEIGHT_TOLERANCE / 10


@dataclass(frozen=True, eq=False)
class Hold:
    """A type of container."""

    container: Container
    sides: Extents
    payload: float
    price: int
    quantity: int
    cargo: Records

    @cached_property
    def volume(self) -> int:
        return math.prod(self.sides)

    @cached_property
    def has_room_for(self) -> Flags:
        return fitting(self.cargo, self.sides)

    @cached_property
    def admits(self) -> Flags:
        """The kinds of which one box alone could be loaded."""
        flags: Flags = self.has_room_for & (self.cargo["weight"] <= self.payload)
        return flags


@dataclass(frozen=True, eq=False)
class Problem:
    request: Request
    scale: int  # ticks in one of the solvers' units of length
    cargo: Records
    stock: Ints  # (kinds,)
    holds: tuple[Hold, ...]
    poses: Ints  # (kinds, 6, 3) extents, the flattest first
    is_distinct_pose: Flags  # (kinds, 6) allowed, and not a repeat

    @classmethod
    def of(cls, request: Request) -> Self:
        offers = request.containers or [_open_floor(request.items)]
        sizes = [item.sides for item in request.items] + [offer.sides for offer in offers]
        scale = math.gcd(*(side for sides in sizes for side in sides))
        cargo = cargo_of(request.items, scale)
        stock = np.array([item.quantity for item in request.items])[cargo["line"]]
        holds = (_hold(offer, scale, cargo, int(stock.sum())) for offer in offers)
        return cls(request, scale, cargo, stock, tuple(holds), *sorted_poses(cargo))

    @cached_property
    def items(self) -> list[Item]:
        """One for each kind."""
        return [self.request.items[line] for line in self.cargo["line"].tolist()]

    @cached_property
    def min_support(self) -> float:
        return float(self.request.options.min_support)

    @cached_property
    def has_load_limits(self) -> bool:
        return bool(np.isfinite(self.cargo["max_load"]).any())

    @cached_property
    def loadable(self) -> Ints:
        """The stock, less the kinds that no container takes."""
        admitted = np.logical_or.reduce([hold.admits for hold in self.holds])
        return np.where(admitted, self.stock, 0)

    def crate(self, sides: Extents) -> Hold:
        length, width, height = (side * self.scale for side in sides)
        return _hold(Container.open((length, width, height)), self.scale, self.cargo, 1)

    def volume_of(self, counts: Ints) -> int:
        """Exact, however large."""
        kinds = counts.nonzero()[0]
        return int(self._volumes[kinds] @ counts[kinds])

    def in_units(self, length: int) -> Number:
        return plain_length(length * self.scale)

    def in_cubic_units(self, volume: int) -> Number:
        return plain_volume(volume * self.scale**3)

    @cached_property
    def _volumes(self) -> NDArray[Any]:
        fits_64_bits = self.cargo["volume"] @ self.stock < 2.0**62
        volumes: NDArray[Any] = self.cargo["sides"].astype(int if fits_64_bits else object).prod(1)
        return volumes


def _open_floor(items: Sequence[Item]) -> Container:
    """LAFF's floor: the two longest edges among the items. Each box fits it, even a fixed one."""
    length, width = heapq.nlargest(2, (side for item in items for side in item.sides))
    width = max([width, *(item.sides[1] for item in items if item.rotation == "fixed")])
    return Container.open((length, width, MAX_SIZE * TICKS_PER_UNIT))


def _hold(offer: Container, scale: int, cargo: Records, boxes: int) -> Hold:
    length, width, height = (side // scale for side in offer.sides)
    return Hold(
        container=offer,
        sides=(length, width, height),
        payload=math.inf if offer.max_weight is None else float(offer.max_weight) * WEIGHT_SLACK,
        price=int(offer.price * PRICE_STEPS),
        quantity=min(offer.quantity or boxes, boxes),
        cargo=cargo,
    )
