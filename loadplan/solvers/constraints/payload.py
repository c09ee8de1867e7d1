"""`max_weight`: the most that a container's cargo and obstacles may weigh: its gross weight."""

import math

import numpy as np

from loadplan.arrays import Floats, Ints, Records
from loadplan.model.container import Container
from loadplan.model.numbers import WEIGHT_TOLERANCE
from loadplan.solvers.constraints import axles

# Well inside the checker's tolerance, so that summing in another order cannot break a limit.
WEIGHT_SLACK = 1 + WEIGHT_TOLERANCE / 10

_LAST_RESORT = 0.02
_MOST_WEIGHT_PRESSURE = 4.0


def read(offer: Container) -> float:
    return math.inf if offer.max_weight is None else float(offer.max_weight)


def most_gross(offer: Container) -> float:
    """Returns the rated gross weight, or what the axles bear together if that is less."""
    return min(read(offer), axles.most_weight(axles.limits_of(offer.ruling_vehicle, 1)))


def weight_pressure(ratio: float) -> float:
    """Returns what a share of the payload is worth against a share of the room.

    `ratio` is the payloads that the waiting cargo needs for each room that it needs.
    """
    return min(ratio**3, _MOST_WEIGHT_PRESSURE)


def for_cargo(offer: Container, most: float) -> float:
    """Returns what the obstacles leave for the cargo, of a limit on the gross weight."""
    return most - float(offer.fixed_weight)


def could_be_passed(cargo: Records, stock: Ints, volume: float, payload: float) -> bool:
    """Whether some of this stock could weigh over the payload while it fits the volume."""
    densest = (cargo["weight"] / cargo["volume"]).max(initial=0)
    return bool(min((cargo["weight"] * stock).sum(), densest * volume) > payload)


def preference(
    cargo: Records, stock: Ints, payload: float, precedence: Ints | None = None
) -> Floats:
    """Returns a factor for each box type: if payload runs out first, dense cargo comes last."""
    lightest_first = np.argsort(cargo["weight"] / cargo["volume"], kind="stable")
    if precedence is not None:
        lightest_first = lightest_first[np.argsort(-precedence[lightest_first], kind="stable")]
    weights = (cargo["weight"] * stock)[lightest_first]
    factors = np.ones(len(stock))
    factors[lightest_first[weights.cumsum() - weights > payload]] = _LAST_RESORT
    return factors
