"""Where a load's centre of gravity may lie, by `max_offset` and `axles`, and where it should.

Without those fields any load is legal. A heavy one that lies off centre is still called
unbalanced: it ranks lower, and the plan warns of it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.model.container import Container
from loadplan.model.item import Extents
from loadplan.solvers.constraints import axles, payload

BALANCED_OFFSET = 0.1  # of the length and of the width

_HEAVY_SHARE = 0.5  # of the payload
_OFFSET_SLACK = 1e-10  # well inside the checker's tolerance


class Span(NamedTuple):
    """The least and the greatest value, for each of several loads."""

    low: Floats
    high: Floats


class CentreRange(NamedTuple):
    """The part of the floor over which the centre of gravity should come to lie."""

    x0: float
    x1: float
    y0: float
    y1: float


def is_heavy(weight: float, payload: float) -> bool:
    """Whether a load weighs enough for its balance to matter to the vehicle."""
    return weight > _HEAVY_SHARE * payload


def is_off_centre(offset: float) -> bool:
    return offset > BALANCED_OFFSET + 1e-12


def is_ruled(offer: Container) -> bool:
    """Whether the request limits where this container's centre of gravity lies."""
    return offer.axles is not None or offer.max_offset is not None


def matters(offer: Container, weight: float) -> bool:
    """Whether a load of this weight may have to be moved."""
    return bool(weight) and (is_ruled(offer) or is_heavy(weight, payload.read(offer)))


@dataclass(frozen=True)
class Balance:
    """One container type's limits. Axis 0 is the length and 1 the width, in the solvers' units."""

    offer: Container
    sides: Extents
    scale: int

    def legal_centres(self, axis: int, weights: Floats) -> Span:
        """Where the centre of gravity may lie, for loads of these weights."""
        side, offset = self.sides[axis], self.offer.max_offset
        reach = side * (0.5 if offset is None else float(offset) + _OFFSET_SLACK)
        low, high = np.full_like(weights, side / 2 - reach), np.full_like(weights, side / 2 + reach)
        if axis == 0 and self.offer.axles:
            least, most = axles.legal_centres(self.offer.axles, weights, self.scale)
            low, high = np.maximum(low, least), np.minimum(high, most)
        return Span(np.where(weights > 0, low, 0), np.where(weights > 0, high, side))

    def legal_shifts(self, axis: int, weights: Floats, centres: Floats, sizes: Ints) -> Span:
        """How far loads that start at 0 must be moved at least, and may be moved at most."""
        low, high = self.legal_centres(axis, weights)
        most = np.minimum(np.floor(high - centres), self.sides[axis] - sizes)
        return Span(np.maximum(np.ceil(low - centres), 0), most)

    def centre_range(self, weight: float, near_the_middle: bool) -> CentreRange | None:
        """What a search should aim for with a load of this weight. None if anywhere will do."""
        if not weight or not (is_ruled(self.offer) or near_the_middle):
            return None
        bounds = []
        for axis in range(2):
            low, high = (float(each[0]) for each in self.legal_centres(axis, np.array([weight])))
            reach = self.sides[axis] * (0.9 * BALANCED_OFFSET if near_the_middle else 0.5)
            middle = self.sides[axis] / 2
            bounds += [min(high, max(low, middle - reach)), max(low, min(high, middle + reach))]
        return CentreRange(*bounds)

    def axles_bind(self, weights: Floats) -> Flags:
        """Whether `axles` limits loads of these weights any further than `max_offset` does."""
        if self.offer.axles is None or self.offer.max_offset is None:
            return np.full(len(weights), self.offer.axles is not None)
        low, high = axles.legal_centres(self.offer.axles, weights, self.scale)
        middle, reach = self.sides[0] / 2, float(self.offer.max_offset) * self.sides[0]
        return (low > middle - reach) | (high < middle + reach)
