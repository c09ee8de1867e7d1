"""The least that any plan can cost which carries some boxes on pallets.

Beside the bound for loose boxes, the fewest pallets add their tare, and may each need a place on
the floor.
"""

import math
from functools import lru_cache

import numpy as np

from loadplan.arrays import Ints
from loadplan.geometry.five_block import most_in_a_layer
from loadplan.model.numbers import ticks
from loadplan.solvers.bounds.linear_programme import TOLERANCE
from loadplan.solvers.bounds.shipment_cost import (
    carriers_of,
    cheapest_booking,
    least_allotted,
    least_price,
)
from loadplan.solvers.constraints import filler
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.pallet_type import PalletType, pallet_types_of
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.charges import has_rates, tariff


def least_price_on_pallets(problem: Problem, counts: Ints) -> int:
    """Returns a lower bound on the price of carrying `counts` boxes of each type on pallets."""
    if not problem.request.containers:
        return 0
    as_if_loose, containers = least_price(problem, counts), list(problem.container_types)
    is_loose, kinds = problem.is_loose, pallet_types_of(problem)
    pallets = _fewest_pallets(problem, kinds, counts * ~is_loose)
    if filler.is_all(problem.items) or not pallets:
        return as_if_loose
    tare = min(float(each.kind.tare) for each in kinds)
    weight = problem.cargo["weight"] @ counts + pallets * tare
    shares = [[container.payload / weight if weight else 1 for container in containers]]
    may_be_raised = any(each.kind.stackable for each in kinds) or bool(counts[is_loose].any())
    may_be_raised |= any(
        each.bears for offer in problem.request.containers for each in offer.obstacles
    )
    if on_the_floor := bool(problem.min_support) and not may_be_raised:
        shares.append([_floor_places(container, kinds) / pallets for container in containers])
    least = as_if_loose
    if has_rates(problem):
        least = max(least, _least_by_rate(problem, counts.tobytes(), pallets, on_the_floor))
    if any(each.price for each in containers):
        least = max(least, cheapest_booking(containers, np.array(shares)))
    return least


@lru_cache(maxsize=4)
def _least_by_rate(problem: Problem, packed_counts: bytes, pallets: int, on_the_floor: bool) -> int:
    """The empty pallets are allotted as one more box type."""
    counts, kinds = np.frombuffer(packed_counts, np.int64), pallet_types_of(problem)
    area = min(math.prod(each.deck) for each in kinds)
    deck = min(ticks(each.kind.deck_height) for each in kinds) / problem.scale
    tare = min(float(each.kind.tare) for each in kinds)
    measures, carriers = pallets * np.array([area * deck, tare, area * on_the_floor]), []
    for container, boxes in zip(problem.container_types, carriers_of(problem, counts), strict=True):
        places = _floor_places(container, kinds) if on_the_floor else math.inf
        sizes, charges = (np.pad(each, ((0, 1), (0, 1))) for each in (boxes.sizes, boxes.charges))
        sizes[-1, -1], charges[:, -1] = pallets / max(1, places), tariff(container) * measures
        takes = np.append(boxes.takes, True)
        carriers.append(boxes._replace(takes=takes, sizes=sizes, charges=charges))
    return least_allotted(carriers, np.append((problem.cargo["volume"] * counts)[counts > 0], 1))


def _fewest_pallets(problem: Problem, kinds: list[PalletType], counts: Ints) -> int:
    """Returns a lower bound on the pallets, by volume and by weight. A pallet holds one stop."""
    cargo = problem.cargo
    stops = np.unique(cargo["stop"], return_inverse=True)[1]
    room = max(each.room.volume for each in kinds)
    by_volume = np.bincount(stops, cargo["volume"] * counts) / room
    payload = max(1e-30, *(each.room.payload for each in kinds))
    by_weight = np.bincount(stops, cargo["weight"] * counts) / payload
    return int(np.ceil(np.maximum(by_volume, by_weight) * (1 - TOLERANCE)).sum())


def _floor_places(container: ContainerType, kinds: list[PalletType]) -> int:
    length, width, _ = container.sides
    if len(kinds) == 1:
        return most_in_a_layer((length, width), kinds[0].deck)
    return length * width // min(math.prod(each.deck) for each in kinds)
