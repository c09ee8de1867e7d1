"""A type of container, in the solvers' terms."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Floats, Ints, Records
from loadplan.model.item import Extents
from loadplan.model.numbers import TICKS_PER_UNIT, WEIGHT_TOLERANCE, ticks
from loadplan.model.request import Container
from loadplan.solvers.cargo import extents_of, fitting, rotations_of

PRICE_STEPS = 10**9  # a cost has at most nine decimals

# Well inside the checker's tolerances, so that summing in another order cannot break a limit.
WEIGHT_SLACK = 1 + WEIGHT_TOLERANCE / 10
_OFFSET_SLACK = 1e-10
_AXLE_SLACK = 1e-7


class Span(NamedTuple):
    """Where the centre of gravity may lie along one axis."""

    low: Floats
    high: Floats


@dataclass(frozen=True, eq=False)
class Hold:
    container: Container
    scale: int
    quantity: int
    cargo: Records

    @cached_property
    def sides(self) -> Extents:
        length, width, height = (side // self.scale for side in self.container.sides)
        return length, width, height

    @cached_property
    def volume(self) -> int:
        return math.prod(self.sides)

    @cached_property
    def price(self) -> int:
        return int(self.container.price * PRICE_STEPS)

    @cached_property
    def rated_payload(self) -> float:
        rated = self.container.max_weight
        return math.inf if rated is None else float(rated)

    @cached_property
    def payload(self) -> float:
        """The rated one, or what the axles bear together if that is less."""
        axles = self.container.axles
        borne = float(axles.front.max_load + axles.rear.max_load) if axles else math.inf
        return min(self.rated_payload, borne) * WEIGHT_SLACK

    @property
    def has_balance_rules(self) -> bool:
        return self.container.axles is not None or self.container.max_offset is not None

    @cached_property
    def has_room_for(self) -> Flags:
        return fitting(self.cargo, self.sides)

    @cached_property
    def lets_in(self) -> Flags:
        """The kinds that have room, and pass the door."""
        door = self.container.door
        if door is None:
            return self.has_room_for
        opening = math.inf, ticks(door.width) // self.scale, ticks(door.height) // self.scale
        return self.has_room_for & fitting(self.cargo, opening)

    @cached_property
    def lone_poses(self) -> Flags:
        """(kinds, rotations): in which one box could travel alone."""
        extents, weights = extents_of(self.cargo), self.cargo["weight"][:, None]
        allowed: Flags = rotations_of(self.cargo) & (extents <= self.sides).all(axis=2)
        allowed &= self.lets_in[:, None] & (weights <= self.payload)
        for axis in range(2 * self.has_balance_rules):
            sizes = extents[:, :, axis]
            least, most = self.legal_shifts(axis, weights, sizes / 2, sizes)
            allowed &= least <= most
        return allowed

    @cached_property
    def admits(self) -> Flags:
        return np.asarray(self.lone_poses.any(axis=1))

    def legal_centres(self, axis: int, weights: Floats) -> Span:
        side, offset = self.sides[axis], self.container.max_offset
        reach = side * (0.5 if offset is None else float(offset) + _OFFSET_SLACK)
        low, high = np.full_like(weights, side / 2 - reach), np.full_like(weights, side / 2 + reach)
        if axis == 0 and (axles := self.container.axles):
            front, rear = (
                float(each.x) * TICKS_PER_UNIT / self.scale for each in (axles.front, axles.rear)
            )
            lever = (rear - front) / np.maximum(weights, 1e-30)
            low = np.maximum(low, rear - lever * (float(axles.front.max_load) + _AXLE_SLACK))
            high = np.minimum(high, front + lever * (float(axles.rear.max_load) + _AXLE_SLACK))
            low, high = np.maximum(low, front), np.minimum(high, rear)
        return Span(np.where(weights > 0, low, 0), np.where(weights > 0, high, side))

    def legal_shifts(self, axis: int, weights: Floats, centres: Floats, sizes: Ints) -> Span:
        """How far loads that start at 0 must be moved at least, and may be moved at most."""
        low, high = self.legal_centres(axis, weights)
        most = np.minimum(np.floor(high - centres), self.sides[axis] - sizes)
        return Span(np.maximum(np.ceil(low - centres), 0), most)
