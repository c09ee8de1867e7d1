"""Fills containers one after another, sharing a budget among them."""

import math

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.budget import Budget
from loadplan.solvers.capacity import LOADINGS_PER_KIND
from loadplan.solvers.fleet.filler import Filler
from loadplan.solvers.fleet.values import Values
from loadplan.solvers.hold import Hold
from loadplan.solvers.loading import Loading
from loadplan.solvers.shipment import Shipment

_SECONDS_PER_KIND = 3e-5
_FEWEST_KINDS = 150
_CHOICE = 3  # containers' worth of cargo to choose from


def complete(shipment: Shipment, filler: Filler, values: Values, budget: Budget) -> None:
    def fill(hold: Hold, stock: Ints) -> Loading:
        needed = containers_needed(filler, hold, stock)
        available = sum(shipment.spare.values())
        loadings = min(needed, available, LOADINGS_PER_KIND * int(np.count_nonzero(stock)))
        share = budget.part(1 / (math.ceil(loadings) * min(6, len(shipment.spare))))
        stock = _sample(stock * hold.admits, needed, share)
        is_last = available == 1 or needed < 0.8
        is_short = needed > available and len(shipment.spare) == 1
        return filler.fill(
            hold, stock, None if is_last or is_short else values.of(hold, stock), share
        )

    shipment.fill_in_turn(fill, budget.must_stop)


def containers_needed(filler: Filler, hold: Hold, stock: Ints) -> float:
    """By volume and weight alone."""
    stock = stock * hold.admits
    weight = (filler.problem.cargo["weight"] * stock).sum()
    return float(
        max((filler.volumes * stock).sum() / hold.volume, weight and weight / hold.payload)
    )


def _sample(stock: Ints, needed: float, budget: Budget) -> Ints:
    """With many containers to fill and little time, each chooses from a part of the kinds."""
    kinds = stock.nonzero()[0]
    affordable = max(_FEWEST_KINDS, budget.seconds / _SECONDS_PER_KIND)
    stride = max(1, int(min(len(kinds) / affordable, needed / _CHOICE)))
    sample = np.zeros_like(stock)
    sample[kinds[::stride]] = stock[kinds[::stride]]
    return sample
