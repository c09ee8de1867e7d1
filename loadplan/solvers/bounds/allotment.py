"""Allots cargo to whole containers and to groupage at the least cost, as if it were a liquid.

A mixed-integer programme chooses how many containers of each type to book, and which share of each
box type they take. With true capacities it gives a lower bound, and with likely ones a plan to try.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.solvers.bounds.linear_programme import cheapest_cover

_MOST_SHARES, _FEWEST_CLASSES = 400, 8
# Costs are scaled to suit the solver's absolute tolerances.
_USUAL_COST, _GREATEST_COST = 1e3, 1e9
_COST_OF_A_BOOKING = 0.01  # Of equally cheap plans, that with the fewest containers is tried.


class Carrier(NamedTuple):
    """A type of container. Figures by box type are for all the boxes of that type together."""

    price: float  # of one container, or its minimum charge
    quantity: int
    takes: Flags  # (box types,)
    sizes: Floats  # (any, box types) in each row, one container holds at most 1
    charges: Floats  # (any, box types) the row with the greatest sum is charged


class Allotment(NamedTuple):
    containers: Ints  # (carriers,)
    shares: Floats  # (carriers, box types)
    least_cost: float


def cheapest_allotment(
    carriers: Sequence[Carrier], volumes: Floats, is_bound: bool, seconds: float = math.inf
) -> Allotment | None:
    """None if the carriers cannot take the cargo. `volumes` is by box type.

    Many box types are merged into classes. For a bound, a class is as cheap as its cheapest member.
    """
    classes = _classes(carriers, volumes)
    carriers = [_merged(each, classes, volumes, is_bound) for each in carriers]
    kinds, types = len(carriers), int(classes.max()) + 1
    prices = [max(each.price, each.charges.sum(axis=1).max(initial=0)) for each in carriers]
    unit = min(filter(None, prices), default=1) / _USUAL_COST
    # A carrier's columns are its containers, its cost, and its share of each class.
    width = 2 + types
    rows = [np.tile(np.eye(types, width, 2), kinds)]
    for at, carrier in enumerate(carriers):
        own = np.pad(_limits(carrier, unit), ((0, 0), (at * width, (kinds - at - 1) * width)))
        rows.append(own)
    yields = np.vstack(rows)
    demands = np.where(np.arange(len(yields)) < types, 1.0, 0.0)
    most = np.concatenate([[each.quantity, np.inf, *each.takes] for each in carriers])
    column = np.tile(np.arange(width), kinds)
    costs = (column == 1) + (column == 0) * (0.0 if is_bound else _COST_OF_A_BOOKING)
    optimum = cheapest_cover(costs, yields, demands, most, whole=column == 0, seconds=seconds)
    if optimum is None:
        return None
    amounts = optimum.amounts.reshape(kinds, width)
    containers = np.rint(amounts[:, 0]).astype(np.int64)
    return Allotment(containers, amounts[:, 2:][:, classes], optimum.least_cost * unit)


def _limits(carrier: Carrier, unit: float) -> Floats:
    """Rows over the carrier's own columns, none of which may sum to less than 0."""
    types = len(carrier.takes)
    sizes = np.vstack([carrier.sizes, np.full(types, 1 / types)])  # Any cargo needs a container.
    limits = np.zeros((len(sizes) + len(carrier.charges) + 1, 2 + types))
    room, cost = limits[: len(sizes)], limits[len(sizes) :]
    room[:, 0], room[:, 2:] = 1, -sizes
    cost[:, 1], cost[0, 0], cost[1:, 2:] = 1, -carrier.price / unit, -carrier.charges / unit
    limits[:, 2:][:, ~carrier.takes] = 0
    return limits.clip(-_GREATEST_COST)


def _classes(carriers: Sequence[Carrier], volumes: Floats) -> Ints:
    """Numbers the box types, with one number for those of like charges if there are too many."""
    types, most = len(volumes), max(_FEWEST_CLASSES, _MOST_SHARES // len(carriers))
    if types <= most:
        return np.arange(types)
    dearness = sum(each.charges.sum(axis=0) for each in carriers) / volumes
    order = np.lexsort((dearness, *(each.takes for each in carriers)))
    return np.asarray(order.argsort() * most // types)


def _merged(carrier: Carrier, classes: Ints, volumes: Floats, is_bound: bool) -> Carrier:
    members = classes == np.arange(classes.max() + 1)[:, None]

    def merge(rows: Floats) -> Floats:
        if not is_bound:
            return np.asarray(np.where(carrier.takes, rows, 0) @ members.T)
        least = [(rows[:, each] / volumes[each]).min(axis=1) for each in members]
        return np.asarray(np.transpose(least) * (members @ volumes))

    takes = (members & carrier.takes).any(axis=1)
    return carrier._replace(takes=takes, sizes=merge(carrier.sizes), charges=merge(carrier.charges))
