"""Where a load's centre of gravity may lie, by `max_offset` and the axles, and where it should.

Without those fields any load is legal. One is still called unbalanced if it is heavy and lies off
centre, or passes the limits of the vehicle that a road preset assumes: it ranks lower, and the plan
warns of it.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Floats, Ints, Records
from loadplan.model.container import Container
from loadplan.model.units import Units
from loadplan.reviewing.handling import BALANCED_OFFSET, is_heavy
from loadplan.solvers.constraints import axles, clearance, payload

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


def is_ruled(offer: Container) -> bool:
    """Whether a load may be illegal for where it stands: by its centre, or by overhanging."""
    return limits_centre(offer) or may_overhang(offer)


def may_overhang(offer: Container) -> bool:
    return bool(offer.out_of_gauge and offer.out_of_gauge.width)


def limits_centre(offer: Container) -> bool:
    """Whether the request limits where this container's centre of gravity lies."""
    return bool(offer.axles or offer.vehicle) or offer.max_offset is not None


def matters(offer: Container, units: Units, weight: float) -> bool:
    """Whether cargo of this weight may have to be moved."""
    gross = weight + float(offer.fixed_weight)
    if not gross:
        return may_overhang(offer)
    return (
        is_ruled(offer)
        or is_heavy(gross, payload.read(offer))
        or bool(offer.weighed_vehicle(units))
    )


class Balance:
    """One container type's limits. Axis 0 is the length and 1 the width.

    Positions are in the solvers' units, from the corner of the room within the clearance. A gross
    weight or centre is that of the cargo and the obstacles together.
    """

    def __init__(self, offer: Container, units: Units, scale: int) -> None:
        self._offer = offer
        self.axle_aims = axles.limits_of(offer.weighed_vehicle(units), scale)
        """The limits of the vehicle that is given, or else of one that is assumed."""
        self.axle_rules = self.axle_aims if offer.axles or offer.vehicle else axles.NO_LIMITS
        self.is_on_the_road = bool(len(self.axle_aims))
        self._sides = [side // scale for side in offer.sides]
        self._room = [side // scale for side in clearance.room_within(offer)]
        corner = np.array([0, clearance.side_margin(offer) // scale, 0])
        self._middle: Floats = np.divide(self._sides, 2) - corner  # for `max_offset`
        self.middle, self.floor = self._middle.copy(), self._sides[:2]
        """The middle and the sides of the floor, over which a load should be centred."""
        if offer.contour:
            left, right = np.divide(offer.base, scale).tolist()
            self.middle[1], self.floor[1] = (left + right) / 2 - corner[1], right - left
        self.fixed_weight = float(offer.fixed_weight)
        self.fixed_moments: Floats = np.zeros(3)
        for each in offer.obstacles:
            centre = np.add(each.low, each.high) / (2 * scale) - corner
            self.fixed_moments += float(each.weight) * centre

    def is_heavy(self, weight: float) -> bool:
        return is_heavy(weight + self.fixed_weight, payload.read(self._offer))

    @cached_property
    def needs_counterweight(self) -> bool:
        """Whether the obstacles alone break a rule, which only cargo can mend."""
        spans = (self.legal_centres(axis, np.zeros(1)) for axis in range(2))
        return any(low[0] > high[0] for low, high in spans)

    def offset_range(self, axis: int) -> tuple[float, float]:
        """Returns where `max_offset` lets the gross centre lie."""
        offset, middle = self._offer.max_offset, float(self._middle[axis])
        reach = self._sides[axis] * (0.5 if offset is None else float(offset) + _OFFSET_SLACK)
        return middle - reach, middle + reach

    def legal_gross_centres(self, axis: int, weights: Floats) -> Span:
        """Returns where the gross centre may lie at departure, with cargo of these weights."""
        low, high = (np.full_like(weights, end) for end in self.offset_range(axis))
        if axis == 0 and len(self.axle_rules):
            least, most = axles.legal_centres(self.axle_rules, weights + self.fixed_weight)
            low, high = np.maximum(low, least), np.minimum(high, most)
        return Span(low, high)

    def axle_shifts(self, limits: Floats, drops: Records) -> tuple[float, float]:
        """Returns how far a load must move toward the door at least, and may at most."""
        if not len(limits):
            return -math.inf, math.inf
        return axles.legal_shifts(limits, drops, self.fixed_weight, self.fixed_moments[0])

    def prefix_shifts(self, stop_ranks: Ints, weights: Floats, centres: Floats) -> Span:
        """The same by the axles' rules, for the first of these boxes, the first two, and so on."""
        shifts = np.full((len(weights), 2), [-np.inf, np.inf])
        if len(self.axle_rules):
            boxes = axles.drops_of(np.arange(len(weights)), weights, centres)
            drops = np.zeros(stop_ranks.max() + 1, axles.DROP)
            fixed = self.fixed_weight, self.fixed_moments[0]
            axles.note_prefix_shifts(self.axle_rules, boxes, stop_ranks, drops, *fixed, shifts)
        return Span(*shifts.T)

    def legal_centres(self, axis: int, weights: Floats) -> Span:
        """Returns where the cargo's own centre of gravity may lie, for each of the weights."""
        low, high = self.legal_gross_centres(axis, weights)
        most_if_weightless = np.full_like(weights, max(self._sides[axis], self._room[axis]))
        if self.fixed_weight:
            fixed = self.fixed_moments[axis] / self.fixed_weight
            most_if_weightless[(fixed < low) | (high < fixed)] = -1
            low, high = (self.cargo_centres(axis, weights, each) for each in (low, high))
        return Span(np.where(weights > 0, low, 0), np.where(weights > 0, high, most_if_weightless))

    def cargo_centres(self, axis: int, weights: Floats, gross_centres: Floats) -> Floats:
        """Returns where cargo of these weights must centre to give these gross centres."""
        lacking = self.fixed_weight * gross_centres - self.fixed_moments[axis]
        centres: Floats = gross_centres + lacking / np.maximum(weights, 1e-30)
        return centres

    def best_centre(self, axis: int, weight: float) -> float:
        """Returns where cargo of this weight brings the gross centre to the middle."""
        return float(self.cargo_centres(axis, np.array([weight]), self.middle[axis : axis + 1])[0])

    def legal_shifts(self, axis: int, weights: Floats, centres: Floats, sizes: Ints) -> Span:
        """Returns how far loads that start at 0 must be moved at least, and may be at most."""
        low, high = self.legal_centres(axis, weights)
        most = np.minimum(np.floor(high - centres), self._room[axis] - sizes)
        return Span(np.maximum(np.ceil(low - centres), 0), most)

    def middle_range(self, axis: int) -> tuple[float, float]:
        """Returns where the gross centre of a heavy load is safely near the middle."""
        middle, reach = float(self.middle[axis]), self.floor[axis] * 0.9 * BALANCED_OFFSET
        return middle - reach, middle + reach

    def gross_centre_range(self, weight: float, near_the_middle: bool) -> CentreRange:
        bounds, weights = list[float](), np.array([weight])
        for axis in range(2):
            low, high = (float(end[0]) for end in self.legal_gross_centres(axis, weights))
            if near_the_middle and axis == 0 and self.is_on_the_road:
                least, most = axles.legal_centres(self.axle_aims, weights + self.fixed_weight)
                if least[0] <= most[0]:
                    low, high = _nearest_within(low, high, float(least[0]), float(most[0]))
            bounds += (
                _nearest_within(low, high, *self.middle_range(axis))
                if near_the_middle
                else (low, high)
            )
        return CentreRange(*bounds)

    def centre_range(self, weight: float, near_the_middle: bool) -> CentreRange | None:
        """Returns where a search should centre this weight, or None if anywhere will do."""
        if not weight or not (limits_centre(self._offer) or near_the_middle):
            return None
        gross = np.reshape(self.gross_centre_range(weight, near_the_middle), (2, 2))
        along, across = (self.cargo_centres(at, np.array([weight]), gross[at]) for at in range(2))
        return CentreRange(*along.tolist(), *across.tolist())

    def axles_bind(self, weights: Floats) -> Flags:
        """Whether the axles limit loads of these weights any further than `max_offset` does."""
        if not len(self.axle_rules) or self._offer.max_offset is None:
            return np.full(len(weights), bool(len(self.axle_rules)))
        low, high = axles.legal_centres(self.axle_rules, weights + self.fixed_weight)
        least, most = self.offset_range(0)
        return (low > least) | (high < most)


def _nearest_within(
    low: float, high: float, wanted_low: float, wanted_high: float
) -> tuple[float, float]:
    """Returns the wanted part of a range or, if it has none, its nearest end."""
    return min(high, max(low, wanted_low)), max(low, min(high, wanted_high))
