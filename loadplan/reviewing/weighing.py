"""What a load puts on its vehicle's axles after each stop, and on each metre of the floor."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.model.numbers import TICKS_PER_UNIT, WEIGHT_TOLERANCE
from loadplan.reviewing.load import Load


class FloorOverload(NamedTuple):
    box: int  # the one that puts most on the worst metre
    line_load: float  # on that metre
    bearer_length: float  # in ticks, over which the weight there must be spread


def axle_loads(load: Load) -> dict[int, list[float]]:
    """What each axle bears at departure, which is stop 0, and after each stop but the last.

    It is empty without a vehicle. The sums are exact, so the order of the boxes has no effect.
    """
    if (vehicle := load.vehicle) is None:
        return {}
    weight = float(load.room.fixed_weight)
    moment = sum(float(each.weight * (each.x + each.dx / 2)) for each in load.room.obstacles)
    centres = (load.doubled_centres[:, 0] / (2 * TICKS_PER_UNIT)).tolist()
    kinds = zip(load.counts, centres, strict=True)
    by_stop = sorted(kinds, key=lambda kind: (-kind[0][0].stop, kind[0][0].id))
    aboard: dict[int, list[float]] = {}
    for (piece, count), centre_sum in by_stop:
        weight += float(piece.weight * count)
        moment += float(piece.weight) * centre_sum
        aboard[piece.stop] = vehicle.weighed(weight, moment)
    stops = sorted(aboard)
    return {done: aboard[stop] for done, stop in zip([0, *stops], stops, strict=False)}


def floor_overload(load: Load) -> FloorOverload | None:
    """The worst metre of the floor, if it bears more than `max_line_load`."""
    if load.room.max_line_load is None or load.weight <= load.room.max_line_load:
        return None
    limit = float(load.room.max_line_load)
    weights = np.array([float(piece.weight) for piece in load.pieces])[load.boxes[:, 0]]
    weights = load.stacking.floor_weights(weights)
    starts, ends = load.corners[:, 0], load.corners[:, 0] + load.extents[:, 0]
    start, line_load = heaviest_stretch(starts, ends, weights, load.metre)
    if line_load <= limit * (1 + WEIGHT_TOLERANCE):
        return None
    shares = (np.minimum(ends, start + load.metre) - np.maximum(starts, start)).clip(0)
    box = int((weights * shares / (ends - starts)).argmax())
    abreast = (np.minimum(ends, ends[box]) - np.maximum(starts, starts[box])).clip(0)
    weight = max(line_load, float(weights @ (abreast / (ends - starts))))
    return FloorOverload(box, line_load, weight / limit * load.metre)


def heaviest_stretch(
    starts: Ints, ends: Ints, weights: Floats, length: float
) -> tuple[float, float]:
    """Where the stretch of this length that bears most begins, and what it bears.

    Each weight lies evenly between its start and its end.
    """
    edges, places = np.unique(np.concatenate([starts, ends]), return_inverse=True)
    densities = weights / (ends - starts)
    slopes = np.bincount(places, np.concatenate([densities, -densities])).cumsum()
    before = np.append(0, (slopes[:-1] * np.diff(edges)).cumsum())
    tried = np.concatenate([edges, edges - length])
    borne = np.interp(tried + length, edges, before) - np.interp(tried, edges, before)
    return float(tried[borne.argmax()]), float(borne.max())
