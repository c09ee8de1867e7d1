"""Built pallets and loose boxes as the cargo of the containers, and a shipment of them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, count

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.model.item import Item
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.pallet_load import PalletLoad
from loadplan.solvers.solution.ranking import expense_of
from loadplan.solvers.solution.shipment import Booking, room_of

# What a container's crew handles: a pallet, or a loose box by its box type.
Piece = PalletLoad | int


@dataclass(frozen=True, eq=False)
class Freight:
    problem: Problem  # of the boxes
    pieces: Counter[Piece]
    is_refused: Flags  # (box types,) no pallet that a container takes can hold one
    topped_up_from: "FreightShipment | None" = None  # which knows why boxes stay behind
    care: int = 0  # higher if its pallets had more time to be laid out well
    is_rushed: bool = False  # there was no time to mix the odd boxes of some lines

    @cached_property
    def onward(self) -> Problem:
        """The problem of loading the pieces. There must be some, and containers for them."""
        items = tuple(self._item_of(piece, quantity) for piece, quantity in self.pieces.items())
        return Problem.of(self.problem.request.model_copy(update={"items": items, "pallets": ()}))

    @cached_property
    def names(self) -> dict[PalletLoad, str]:
        return name_pallets(self.problem, (p for p in self.pieces if not isinstance(p, int)))

    @property
    def loose(self) -> Counter[Piece]:
        return Counter({piece: n for piece, n in self.pieces.items() if isinstance(piece, int)})

    @property
    def loadable(self) -> Ints:
        """The boxes that are due, less those that no pallet or container takes."""
        return self.problem.loadable * ~self.is_refused

    @cached_property
    def onward_pieces(self) -> list[Piece]:
        """The piece that each box type of the onward problem stands for."""
        pieces = list(self.pieces)
        return [pieces[line] for line in self.onward.cargo["line"].tolist()]

    @property
    def needs_containers(self) -> bool:
        return bool(self.problem.request.containers and self.pieces)

    def _item_of(self, piece: Piece, quantity: int) -> Item:
        if isinstance(piece, int):
            return self.problem.items[piece].model_copy(update={"quantity": quantity})
        return piece.item.model_copy(update={"quantity": quantity, "id": self.names[piece]})

    def pieces_in(self, counts: Ints) -> Counter[Piece]:
        """Turns counts by box type of the onward problem into counts of pieces."""
        held = counts.nonzero()[0].tolist()
        return Counter({self.onward_pieces[each]: int(counts[each]) for each in held})

    def boxes_in(self, pieces: Counter[Piece]) -> Ints:
        """Counts the boxes of each type that these pieces hold."""
        boxes = np.zeros_like(self.problem.stock)
        for piece, quantity in pieces.items():
            np.add.at(boxes, piece if isinstance(piece, int) else piece.loading.box_types, quantity)
        return boxes


@dataclass(frozen=True, eq=False)
class FreightShipment:
    freight: Freight
    bookings: Sequence[Booking]  # of the onward problem

    @cached_property
    def pieces(self) -> Counter[Piece]:
        """The pieces that are loaded. Without containers, every pallet counts as loaded."""
        if not self.freight.problem.request.containers:
            return self.freight.pieces
        pieces = Counter[Piece]()
        for loading, copies in self.bookings:
            pieces.update(self.freight.pieces_in(copies * loading.counts))
        return pieces

    @cached_property
    def pallets(self) -> dict[PalletLoad, int]:
        return {piece: n for piece, n in self.pieces.items() if isinstance(piece, PalletLoad)}

    @cached_property
    def boxes(self) -> Ints:
        """How many boxes of each type are loaded."""
        return self.freight.boxes_in(self.pieces)

    @cached_property
    def volume(self) -> int:
        return self.freight.problem.volume_of(self.boxes)

    @cached_property
    def room(self) -> int:
        """The volume of the containers, or else of the pallets, in the boxes' problem's units."""
        if self.bookings:
            freight = self.freight
            return room_of(self.bookings) * freight.onward.scale**3 // freight.problem.scale**3
        return sum(load.pallet_type.room.volume * n for load, n in self.pallets.items())

    @cached_property
    def economy(self) -> tuple[int, ...]:
        """Ranks as `ranking.economy_of` does, but by pallets before filler, and last by care."""
        pallets = sum(self.pallets.values())
        sizes = (self.room, pallets) if self.bookings else (pallets, self.room)
        cargo, filler = self.freight.problem.volumes_by_priority(self.boxes)
        expense = expense_of(self.bookings)
        return *cargo, *expense, -sizes[0], -sizes[1], *filler, self.freight.care


Packing = Sequence[Booking] | FreightShipment  # of boxes, or of pallets


def name_pallets(problem: Problem, pallets: Iterable[PalletLoad]) -> dict[PalletLoad, str]:
    """Names them P1, P2 and so on, or with a longer prefix where an item has such an id.

    A pallet of the start keeps its name, and no other pallet gets one that the start has.
    """
    request = problem.request
    taken = {item.id.rstrip("0123456789") for item in request.items}
    prefixes = chain(("P", "PAL"), (f"PAL{number}-" for number in count(1)))
    prefix = next(each for each in prefixes if each not in taken)
    earlier = {each.id for each in request.start.pallets or ()} if request.start else set()
    names = (name for number in count(1) if (name := f"{prefix}{number}") not in earlier)
    return {load: load.name or next(names) for load in pallets}
