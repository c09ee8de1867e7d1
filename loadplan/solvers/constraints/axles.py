"""`vehicle` and `axles`: each axle's load is within its limits, at departure and after each stop.

By the lever rule, an axle's load is linear in the cargo's weight and in its moment about the front
wall. So is every limit, and for a given weight they leave one range of moments.
"""

import math
from itertools import combinations

import numpy as np

from loadplan.arrays import Floats, Ints, Records, record_type
from loadplan.compiled import inlined, kernel
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.vehicle import AXLE_TOLERANCE, Vehicle

_SLACK = AXLE_TOLERANCE / 10

# Each row is a limit: row[0] × weight + row[1] × moment ≤ row[2]. A row of zeros limits nothing.
LIMITS_SHAPE = 7, 3  # two for each of three axles, and one for the gross weight
NO_LIMITS = np.empty((0, 3))
# The cargo for one stop. An array of them is in loading order, the last stop first.
DROP = record_type(boxes=np.int64, weight=np.float64, moment=np.float64)


def limits_of(vehicle: Vehicle | None, scale: int) -> Floats:
    """Returns the vehicle's limits, for moments in the solvers' units of length."""
    if vehicle is None:
        return NO_LIMITS
    per_weight = vehicle.cargo_on_axles(1, 0)
    per_moment = vehicle.cargo_on_axles(0, scale / TICKS_PER_UNIT)
    empty, limits = float(vehicle.empty), []
    for axle, weight, moment, share in zip(
        vehicle.axles, per_weight, per_moment, vehicle.least_shares, strict=True
    ):
        limits.append((weight, moment, float(axle.max_total - axle.empty) + _SLACK))
        limits.append((share - weight, -moment, float(axle.empty) - share * empty + _SLACK))
    if vehicle.max_gross is not None:
        limits.append((1, 0, float(vehicle.max_gross) - empty + _SLACK))
    return np.array(limits, float)


def most_weight(limits: Floats) -> float:
    """Returns the most weight that is within the limits, wherever it may lie."""
    bounds = [most / weight for weight, moment, most in limits.tolist() if weight > 0 == moment]
    # Two limits that press the moment from either side add up to a limit on the weight alone.
    for (weight, moment, most), (other_weight, other_moment, other_most) in combinations(
        limits.tolist(), 2
    ):
        if moment * other_moment < 0:
            factor = -moment / other_moment
            if (both := weight + factor * other_weight) > 1e-12:
                bounds.append((most + factor * other_most - (1 + factor) * _SLACK) / both)
    return min(bounds, default=math.inf)


def legal_centres(limits: Floats, weights: Floats) -> tuple[Floats, Floats]:
    """Returns the least and the greatest x of the centre of gravity, for each of the weights."""
    moments = np.empty((weights.size, 2))
    _note_legal_moments(limits, np.ascontiguousarray(weights, float).reshape(-1), moments)
    low, high = moments.T.reshape(2, *weights.shape) / np.maximum(weights, 1e-30)
    return low, high


def drops_of(stop_ranks: Ints, weights: Floats, centres: Floats) -> Records:
    """Sums up boxes by their stops. A lower rank is loaded earlier."""
    drops = np.zeros(stop_ranks.max() + 1, DROP)
    drops["boxes"], drops["weight"] = np.bincount(stop_ranks), np.bincount(stop_ranks, weights)
    drops["moment"] = np.bincount(stop_ranks, weights * centres)
    return drops


@inlined
def _legal_moments(limits: Floats, weight: float) -> tuple[float, float]:
    """The least is above the greatest if the weight is too much wherever it lies."""
    least, most = -1e30, 1e30
    for row in range(len(limits)):
        spare, per_moment = limits[row, 2] - limits[row, 0] * weight, limits[row, 1]
        if per_moment > 0:
            most = min(most, spare / per_moment)
        elif per_moment < 0:
            least = max(least, spare / per_moment)
        elif spare < 0:
            return 1e30, -1e30
    return least, most


@kernel
def _note_legal_moments(limits: Floats, weights: Floats, moments: Floats) -> None:
    for at in range(len(weights)):
        moments[at, 0], moments[at, 1] = _legal_moments(limits, weights[at])


@kernel
def legal_shifts(
    limits: Floats, drops: Records, fixed_weight: float, fixed_moment: float
) -> tuple[float, float]:
    """How far toward the door a load must move at least, and may at most, to be legal on each leg.

    The obstacles, whose weight and moment are fixed, do not move.
    """
    least, most, weight, moment = -1e30, 1e30, 0.0, fixed_moment
    for drop in drops:
        if drop.boxes:
            weight, moment = weight + drop.weight, moment + drop.moment
            low, high = _legal_moments(limits, weight + fixed_weight)
            least = max(least, (low - moment) / max(weight, 1e-30))
            most = min(most, (high - moment) / max(weight, 1e-30))
    return least, most


@kernel
def note_prefix_shifts(
    limits: Floats,
    boxes: Records,
    stop_ranks: Ints,
    drops: Records,
    fixed_weight: float,
    fixed_moment: float,
    shifts: Floats,
) -> None:
    """Notes `legal_shifts` for the first box, the first two, and so on. Each box is one DROP."""
    for at in range(len(boxes)):
        drop = drops[stop_ranks[at]]
        drop.boxes += 1
        drop.weight += boxes[at].weight
        drop.moment += boxes[at].moment
        shifts[at, 0], shifts[at, 1] = legal_shifts(limits, drops, fixed_weight, fixed_moment)
