"""Uses the payload that full pallets leave: each container gets a lighter pallet beside them.

The boxes for those come from the lightest containers, which are saved, or from pallets left behind.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

from loadplan.arrays import Ints
from loadplan.solvers.instance.pallet_type import PalletType
from loadplan.solvers.palletising.building import Builder
from loadplan.solvers.palletising.policies import Choices
from loadplan.solvers.palletising.pools import fit_to_travel
from loadplan.solvers.solution.freight import Freight, FreightShipment, Piece
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.pallet_load import PalletLoad

_MOST_LINES_TRIED = 12  # for each container


@dataclass
class _Truck:
    pieces: Counter[Piece]
    weight: float
    spare_weight: float
    spare_floor: float  # in square ticks

    @classmethod
    def of(cls, freight: Freight, loading: Loading) -> Self:
        container, on_floor = loading.container, loading.extents[loading.corners[:, 2] == 0]
        floor = math.prod(container.sides[:2]) - on_floor[:, :2].prod(axis=1, dtype=float).sum()
        pieces, spare = freight.pieces_in(loading.counts), container.payload - loading.weight
        return cls(pieces, loading.weight, spare, floor * container.scale**2)


def top_ups(shipment: FreightShipment, builder: Builder, choices: Choices) -> Iterator[Freight]:
    """Yields freight with such lighter pallets, the most promising first."""
    freight = shipment.freight
    lightest_first = sorted(shipment.bookings, key=lambda each: each.loading.weight)
    trucks = [_Truck.of(freight, each) for each, copies in lightest_first for _ in range(copies)]
    if all(each.spare_weight >= freight.onward.cargo["weight"].max() for each in trucks):
        return  # No payload keeps a pallet out.
    behind = freight.pieces - shipment.pieces - freight.loose
    most = 0 if behind else _most_saved(trucks, builder.pallet_types)
    savings = (0,) if behind else filter(None, (most, max(0, most - 1), most // 2))
    for saved in dict.fromkeys(savings):
        pool = freight.boxes_in(_pieces_in(trucks[:saved]) + behind) * ~freight.problem.is_loose
        for in_whole_layers in (True, False):
            kept = [replace(truck, pieces=truck.pieces.copy()) for truck in trucks[saved:]]
            left = _share_out(pool, kept, builder, choices, in_whole_layers)
            if not left.any() or (behind and not in_whole_layers and (left < pool).any()):
                pieces = _pieces_in(kept) | freight.loose
                yield fit_to_travel(replace(freight, pieces=pieces, topped_up_from=shipment))
                break


def _most_saved(lightest_first: Sequence[_Truck], pallet_types: Sequence[PalletType]) -> int:
    tare = min(float(each.kind.tare) for each in pallet_types)
    deck = _least_deck(pallet_types)
    usable = [
        max(0.0, truck.spare_weight - tare) if truck.spare_floor >= deck else 0.0
        for truck in lightest_first
    ]
    spare = sum(usable)
    for saved, truck in enumerate(lightest_first):
        spare -= usable[saved] + truck.weight - tare * truck.pieces.total()
        if not 0 <= spare < math.inf or not truck.weight:
            return saved
    return 0


def _share_out(
    pool: Ints, trucks: Sequence[_Truck], builder: Builder, choices: Choices, in_whole_layers: bool
) -> Ints:
    """Adds the pool's boxes to the trucks, and gives those that find no place."""
    left, problem = pool.copy(), builder.problem
    spare = Counter({each: each.quantity for each in builder.pallet_types})
    for piece, copies in _pieces_in(trucks).items():
        if isinstance(piece, PalletLoad):
            spare[piece.pallet_type] -= copies
    weights = problem.cargo["weight"]
    waiting = sorted(left.nonzero()[0].tolist(), key=lambda at: -weights[at] * left[at])
    for truck in sorted(trucks, key=lambda each: -each.spare_weight):
        if truck.spare_floor < _least_deck(builder.pallet_types):
            continue
        waiting = [each for each in waiting if left[each]]
        for box_type in waiting[:_MOST_LINES_TRIED]:
            weight, boxes = float(weights[box_type]), int(left[box_type])
            line = truck.spare_weight > weight and builder.line(choices, box_type, boxes, spare)
            if line:
                pallet_type = line.limits.pallet_type
                net = truck.spare_weight - float(pallet_type.kind.tare)
                count = min(boxes, line.capacity)
                if count * weight > net:
                    count = int(net / weight) if net > 0 else 0
                if in_whole_layers and count < boxes:
                    scheme = next(each for each in line.schemes if each.capacity >= count)
                    count = scheme.in_whole_layers(count)
                deck = _least_deck([pallet_type])
                if count and truck.spare_floor >= deck:
                    truck.pieces[line.load(count)] += 1
                    truck.spare_weight = net - count * weight
                    truck.spare_floor -= deck
                    spare[pallet_type] -= 1
                    left[box_type] -= count
    return left


def _least_deck(pallet_types: Sequence[PalletType]) -> int:
    """Returns the area of the smallest deck, in square ticks."""
    return min(math.prod(each.deck) * each.problem.scale**2 for each in pallet_types)


def _pieces_in(trucks: Sequence[_Truck]) -> Counter[Piece]:
    pieces = Counter[Piece]()
    for truck in trucks:
        pieces.update(truck.pieces)
    return pieces
