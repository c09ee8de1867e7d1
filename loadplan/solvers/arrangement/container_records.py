"""A container as the kernels of the arrangements see it, and how they rate a load's balance."""

import math
from collections.abc import Sequence

import numpy as np

from loadplan.arrays import Record, Records, record_type
from loadplan.compiled import inlined
from loadplan.reviewing.handling import HandlingLimits
from loadplan.solvers.arrangement.handling import CENTRING_SHARE
from loadplan.solvers.constraints import axles, payload
from loadplan.solvers.solution.loading import Loading

CONTAINER = record_type(
    sides=(np.float64, 3),
    payload=np.float64,
    fixed_weight=np.float64,  # of its obstacles. The centres below are those of the gross weight.
    fixed_moments=(np.float64, 2),
    centring_weight=np.float64,  # past which the centre of gravity belongs near the middle
    middle=(np.float64, 2),
    legal_centre=(np.float64, (2, 2)),  # by `max_offset`: the least and the most, along and across
    best_centre=(np.float64, (2, 2)),
    axle_limits=(np.float64, axles.LIMITS_SHAPE),
    is_on_the_road=np.bool_,
    are_axles_ruled=np.bool_,  # or else their limits are only an aim
    first_region=np.int64,  # of those that it keeps clear
    end_region=np.int64,
    is_walk_in=np.bool_,
    has_side_walls=np.bool_,
    has_rear_wall=np.bool_,
    gap=np.float64,
    fall=np.float64,
    reach=np.float64,
    shoulders=np.float64,
    shoulder_height=np.float64,
    column=np.float64,
    room_share=np.float64,  # its volume, over the mean of the containers
)
_HANDLING = set(HandlingLimits._fields) & set(CONTAINER.names or ())


def container_records(loadings: Sequence[Loading]) -> Records:
    """Their regions to keep clear are numbered as if they stood in one array."""
    records, regions = np.zeros(len(loadings), CONTAINER), 0
    for record, loading in zip(records, loadings, strict=True):
        container, balance = loading.container, loading.container.balance
        record["sides"], record["payload"] = container.sides, container.payload
        record["fixed_weight"] = balance.fixed_weight
        record["fixed_moments"], record["middle"] = balance.fixed_moments[:2], balance.middle[:2]
        record["centring_weight"] = CENTRING_SHARE * payload.read(container.offer)
        record["legal_centre"] = [balance.offset_range(axis) for axis in range(2)]
        record["best_centre"] = [balance.middle_range(axis) for axis in range(2)]
        record["axle_limits"][: len(balance.axle_aims)] = balance.axle_aims
        record["is_on_the_road"] = balance.is_on_the_road
        record["are_axles_ruled"] = len(balance.axle_rules)
        record["first_region"] = regions
        record["end_region"] = regions = regions + len(container.keep_clear)
        limits = container.handling
        for name in _HANDLING:
            record[name] = getattr(limits, name)
    rooms = records["sides"].prod(axis=1)
    records["room_share"] = rooms / rooms.mean()
    return records


@inlined
def axle_shifts(container: Record, drops: Records) -> tuple[float, float]:
    """How far toward the door a load should move at least, and may at most, for the axles' sake.

    If no place will do, the least is above the most, by no more than the length.
    """
    if not container.is_on_the_road:
        return -math.inf, math.inf
    fixed_weight, fixed_moment = container.fixed_weight, container.fixed_moments[0]
    least, most = axles.legal_shifts(container.axle_limits, drops, fixed_weight, fixed_moment)
    length = container.sides[0]
    return min(max(least, -length), length), min(max(most, -length), length)
