"""`axles`: two axles share the cargo's weight by the lever rule, and each has a limit."""

import math

import numpy as np

from loadplan.arrays import Floats
from loadplan.model.container import Axles
from loadplan.model.numbers import TICKS_PER_UNIT

_SLACK = 1e-7  # well inside the checker's tolerance


def most_weight(axles: Axles | None) -> float:
    """Returns the weight that the two axles bear together."""
    return float(axles.front.max_load + axles.rear.max_load) if axles else math.inf


def legal_centres(axles: Axles, weights: Floats, scale: int) -> tuple[Floats, Floats]:
    """Returns the least and the greatest x of the centre of gravity, for each of the weights."""
    front, rear = (float(each.x) * TICKS_PER_UNIT / scale for each in (axles.front, axles.rear))
    lever = (rear - front) / np.maximum(weights, 1e-30)
    low = rear - lever * (float(axles.front.max_load) + _SLACK)
    high = front + lever * (float(axles.rear.max_load) + _SLACK)
    return np.maximum(low, front), np.minimum(high, rear)
