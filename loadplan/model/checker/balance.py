"""The rules about a container's weight and where it lies, and the figures stated about them."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from loadplan.model.checker.boxes import Boxes
from loadplan.model.checker.violation import Violation, misstatements, within_rounding
from loadplan.model.container import Container
from loadplan.model.numbers import TICKS_PER_UNIT, WEIGHT_TOLERANCE, plain
from loadplan.model.obstacle import Obstacle
from loadplan.model.plan import LoadedContainer
from loadplan.model.vehicle import Vehicle

_OFFSET_TOLERANCE = 1e-9


class Mass(NamedTuple):
    """The weight and centre of gravity of boxes and obstacles. Without weight, by box volume."""

    weight: float
    x: float
    y: float
    z: float

    @classmethod
    def of(cls, boxes: Boxes, obstacles: Sequence[Obstacle] = ()) -> "Mass":
        weights, double_centres = boxes.weights, boxes.low + boxes.high
        if heavy := [obstacle for obstacle in obstacles if obstacle.weight]:
            weights = np.append(weights, [float(obstacle.weight) for obstacle in heavy])
            fixed = [np.add(obstacle.low, obstacle.high) for obstacle in heavy]
            double_centres = np.vstack([double_centres, *fixed])
        weight = math.fsum(weights.tolist())
        shares = weights if weight else boxes.volumes
        moments = np.multiply(shares, double_centres.T, order="C").sum(axis=1)
        return cls(weight, *(moments / shares.sum() / (2 * TICKS_PER_UNIT)).tolist())


def vehicle_loads(boxes: Boxes, offer: Container, vehicle: Vehicle) -> dict[int, list[float]]:
    """What each axle bears at departure, which is stop 0, and after each stop but the last."""
    stops, ranks = np.unique(boxes.stops, return_inverse=True)
    centres = (boxes.low[:, 0] + boxes.high[:, 0]) / (2 * TICKS_PER_UNIT)
    fixed = [(float(each.weight), float(each.x + each.dx / 2)) for each in offer.obstacles]
    weight, moment = sum(each for each, _ in fixed), sum(each * x for each, x in fixed)
    # Sums of this width stay exact to well within the axles' tolerance, for any number of boxes.
    left = np.zeros((len(stops), 2), np.longdouble)
    np.add.at(left, ranks, np.column_stack([boxes.weights, boxes.weights * centres]))
    aboard = (left[::-1].cumsum(axis=0)[::-1] + np.array([weight, moment])).astype(float).tolist()
    done = [0, *stops[:-1].tolist()]
    return {stop: vehicle.weighed(*cargo) for stop, cargo in zip(done, aboard, strict=True)}


def axle_violations(boxes: Boxes, offer: Container) -> Iterator[Violation]:
    if not (vehicle := offer.ruling_vehicle):
        return
    for stop, loads in vehicle_loads(boxes, offer, vehicle).items():
        for axle, load, limit in vehicle.broken_limits(loads):
            what = f"its {axle} axle bears" if axle else "the vehicle weighs"
            side = "over its limit" if load > limit else "under its minimum"
            when = f"after stop {stop}, " if stop else ""
            message = f"{when}{what} {load:.10g}, {side} of {limit:.10g}"
            yield Violation(rule=offer.vehicle_field, message=message)


def weight_violations(mass: Mass, offer: Container) -> Iterator[Violation]:
    payload = offer.max_weight
    if payload is not None and mass.weight > float(payload) * (1 + WEIGHT_TOLERANCE):
        message = f"it holds {mass.weight:.10g}, over its payload of {plain(payload)}"
        yield Violation(rule="max_weight", message=message)
    if offer.max_offset is not None and mass.weight:
        along, across = mass.x / float(offer.length), mass.y / float(offer.width)
        offset = max(abs(along - 0.5), abs(across - 0.5))
        if offset > float(offer.max_offset) + _OFFSET_TOLERANCE:
            wrong = f"{offset:.2%} off centre, over {offer.max_offset:.2%}"
            yield Violation(rule="max_offset", message=f"its centre of gravity is {wrong}")


def wrong_figures(
    loaded: LoadedContainer, offer: Container, boxes: Boxes, mass: Mass
) -> Iterator[Violation]:
    true = {
        "weight": mass.weight,
        "used_length": int(boxes.high[:, 0].max()) / TICKS_PER_UNIT,
        "utilisation": float(boxes.catalogue.cargo_volume[boxes.items].sum())
        / max(offer.volume, 1),
    }
    yield from misstatements("figures", "its ", loaded, true)
    centre = {"x": mass.x, "y": mass.y, "z": mass.z}
    yield from misstatements("figures", "its centre_of_gravity.", loaded.centre_of_gravity, centre)
    if vehicle := offer.ruling_vehicle:
        yield from _wrong_axle_loads(loaded, vehicle, vehicle_loads(boxes, offer, vehicle))


def _wrong_axle_loads(
    loaded: LoadedContainer, vehicle: Vehicle, true: dict[int, list[float]]
) -> Iterator[Violation]:
    ids = [axle.id for axle in vehicle.axles]
    if loaded.axle_loads and not vehicle.empty:
        at_departure = dict(zip(ids, true[0], strict=True))
        yield from misstatements("figures", "its axle_loads.", loaded.axle_loads, at_departure)
    for stated in loaded.vehicle_loads or ():
        loads = true.get(stated.after_stop, [])
        figures = [stated.gross, *(stated.axles.get(name, math.nan) for name in ids)]
        if not (loads and all(map(within_rounding, figures, [sum(loads), *loads]))):
            message = f"its vehicle_loads after stop {stated.after_stop} are not those of its load"
            yield Violation(rule="figures", message=message)
