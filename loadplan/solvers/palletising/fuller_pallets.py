"""Fills the room on loaded pallets with what would stay behind: filler, and lower priorities."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from loadplan.arrays import Ints
from loadplan.geometry.cuboids import lowest_first
from loadplan.solvers.arrangement.topping_up import TopUp
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.palletising.limits import Limits
from loadplan.solvers.palletising.policies import Choices
from loadplan.solvers.palletising.pools import fit_to_travel
from loadplan.solvers.single_container.loader import ContainerLoader
from loadplan.solvers.solution.freight import Freight, FreightShipment, Piece
from loadplan.solvers.solution.pallet_load import PalletLoad


def with_fuller_pallets(
    shipment: FreightShipment, choices: Choices, budget: Budget
) -> Freight | None:
    """Returns the loaded pieces with more boxes on the pallets, or None if none can be added.

    Boxes of groups that have rules are not added.
    """
    freight, problem = shipment.freight, shipment.freight.problem
    is_free = ~problem.is_loose
    if groups := problem.groups:
        is_free &= ~groups.is_ruled[groups.of_type]
    stock = (problem.stock - shipment.boxes) * is_free
    loader = ContainerLoader(problem)
    limits = {each.pallet_type: each for equals in choices[::-1] for each in equals}
    pieces, was = shipment.pieces.copy(), stock.sum()
    for pallets, spare_weight, copies in _by_container(shipment):
        for done, load in enumerate(pallets):
            if budget.is_spent() or not stock.any():
                break
            share = budget.part(1 / (len(pallets) - done + len(shipment.bookings)))
            within = limits[load.pallet_type]
            fuller = fuller_pallet(load, within, stock // copies, spare_weight, loader, share)
            if len(fuller.boxes) > len(load.boxes):
                pieces.update({load: -copies, fuller: copies})
                stock -= copies * (fuller.loading.counts - load.loading.counts)
                spare_weight -= fuller.loading.weight - load.loading.weight
    if stock.sum() == was:
        return None
    # Loose filler that stayed behind may find room in the new layout.
    pieces, origin = +pieces | freight.loose, freight.topped_up_from or shipment
    return fit_to_travel(replace(freight, pieces=pieces, topped_up_from=origin))


def _by_container(shipment: FreightShipment) -> Iterator[tuple[list[PalletLoad], float, int]]:
    """Yields each booking's pallets, emptiest first, with its spare payload and its copies."""

    def emptiest_first(pieces: Counter[Piece]) -> list[PalletLoad]:
        pallets = (each for each in pieces.elements() if isinstance(each, PalletLoad))
        return sorted(pallets, key=lambda load: load.loading.fullness)

    if not shipment.bookings:
        yield emptiest_first(shipment.pieces), math.inf, 1
    for loading, copies in sorted(shipment.bookings, key=lambda each: each.loading.fullness):
        pieces = shipment.freight.pieces_in(loading.counts)
        yield emptiest_first(pieces), loading.container.payload - loading.weight, copies


def fuller_pallet(
    load: PalletLoad,
    limits: Limits,
    stock: Ints,
    spare_weight: float,
    loader: ContainerLoader,
    budget: Budget,
) -> PalletLoad:
    """Adds boxes to one pallet. They stay above the deck, and within the limits."""
    loading, cargo, margin = load.loading, load.loading.problem.cargo, load.pallet_type.overhang
    length, width, height = loading.container.sides
    top = limits.for_mixed_pallets().height
    barred = np.array(
        [
            [0, 0, top, length, width, height - top, 0],
            *([x, 0, 0, margin, width, height, 0] for x in (0, length - margin)),
            *([0, y, 0, length, margin, height, 0] for y in (0, width - margin)),
        ]
    )
    stock = stock * (cargo["stop"] == loading.cargo["stop"][0])
    payload = min(limits.payload, loading.weight + spare_weight)
    boxes = TopUp(loader, barred, payload).around_or_anew(loading, stock, budget).boxes
    return PalletLoad(load.pallet_type, lowest_first(boxes))
