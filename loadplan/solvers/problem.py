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
    Number,
    plain_length,
    plain_volume,
)
from loadplan.model.request import Container, Request
from loadplan.solvers.cargo import cargo_of, sorted_poses
from loadplan.solvers.hold import Hold

# Fine enough to move a load into balance.
_STEPS_ALONG_A_SIDE = 1000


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
        scale = _scale(request.items, offers)
        cargo = cargo_of(request.items, scale)
        stock = np.array([item.quantity for item in request.items])[cargo["line"]]
        boxes = int(stock.sum())
        holds = (Hold(offer, scale, min(offer.quantity or boxes, boxes), cargo) for offer in offers)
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
    def has_stops(self) -> bool:
        return bool(self.cargo["stop"].min() < self.cargo["stop"].max())

    @cached_property
    def loadable(self) -> Ints:
        """The stock, less the kinds that no container takes."""
        admitted = np.logical_or.reduce([hold.admits for hold in self.holds])
        return np.where(admitted, self.stock, 0)

    def crate(self, sides: Extents) -> Hold:
        length, width, height = (side * self.scale for side in sides)
        return Hold(Container.open((length, width, height)), self.scale, 1, self.cargo)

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


def _scale(items: Sequence[Item], offers: Sequence[Container]) -> int:
    """The coarsest unit in which every size is whole."""
    sizes = [item.sides for item in items] + [offer.sides for offer in offers]
    scale = math.gcd(*(side for sides in sizes for side in sides))
    half = scale if scale % 2 else scale // 2  # so that any box can be centred exactly
    weight = sum(item.weight * item.quantity for item in items)
    for offer in offers if weight else ():
        may_be_heavy = offer.max_weight is not None and 2 * weight > offer.max_weight
        if may_be_heavy or offer.axles or offer.max_offset is not None:
            fine = 10 ** len(str(min(offer.sides[:2]) // _STEPS_ALONG_A_SIDE)) // 10
            scale = math.gcd(scale, fine, half)
    return scale
