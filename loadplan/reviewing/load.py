"""The boxes in one container or on one pallet, with their loading order and their figures."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.model.container import Container
from loadplan.model.item import Item
from loadplan.model.numbers import ticks
from loadplan.model.placements import Placements
from loadplan.model.units import LengthUnit
from loadplan.reviewing.handling import HandlingLimits, handling_limits, ticks_in_a_millimetre
from loadplan.reviewing.loading_order import loading_order


class Piece(NamedTuple):
    """What a placement names: a box of an item line, or a built pallet."""

    id: str
    weight: Decimal
    stop: int
    volume: int  # of the boxes alone, in cubic ticks
    is_pallet: bool = False

    @classmethod
    def of(cls, item: Item) -> Self:
        return cls(item.id, item.weight, item.stop, math.prod(item.sides))


@dataclass(frozen=True, eq=False)
class Load:
    """Lengths are in ticks, from the corner of the room. It holds at least one box."""

    room: Container
    unit: LengthUnit
    is_pallet: bool
    pieces: Sequence[Piece]  # each that it holds, once
    boxes: Ints  # (boxes, 7): an index into the pieces, the lowest corner, the extents
    on_board: int = 0  # so many of the first boxes keep their order, and stay first
    in_order: int = 0  # so many keep their order as far as it is a sound one

    @classmethod
    def of(
        cls,
        placements: Placements,
        room: Container,
        unit: LengthUnit,
        pieces: Mapping[str, Piece],
        overhang: Decimal | None = None,
    ) -> Self:
        """`overhang` is given for a pallet, whose placements are measured from its deck."""
        used, kinds = np.unique(placements.items, return_inverse=True)
        margin = ticks(overhang or Decimal())
        corners = placements.corners + np.array([margin, margin, 0])
        held = [pieces[placements.item_ids[each]] for each in used.tolist()]
        boxes = np.column_stack([kinds, corners, placements.extents])
        return cls(room, unit, overhang is not None, held, boxes)

    def starting_with(self, indexes: Ints, on_board: int) -> Self:
        """The load with these boxes first, in this order, of which so many are on board."""
        if not len(indexes):
            return self
        rest = np.setdiff1d(np.arange(len(self.boxes)), indexes)
        boxes = self.boxes[np.concatenate([indexes, rest])]
        return replace(self, boxes=boxes, on_board=on_board, in_order=len(indexes))

    def in_loading_order(self) -> Self:
        """Every box must be inside the room, and overlap no other."""
        if self.is_pallet:
            kinds, x, y, z = self.boxes.T[:4]
            return self._in_order(np.lexsort((y, x, kinds, z)))
        return self._in_order(
            loading_order(self.boxes, self._stop_ranks, self.limits, self.on_board, self.in_order)
        )

    def in_plain_order(self) -> Self:
        """By stop and then by height, which serves for boxes in any places."""
        _, x, y, z = self.boxes.T[:4]
        turns = np.arange(len(x)).clip(max=self.on_board)
        return self._in_order(np.lexsort((y, x, z, self._stop_ranks, turns)))

    def placements(self, overhang: int = 0) -> Placements:
        ids, corners = [piece.id for piece in self.pieces], self.corners
        corners = corners - np.array([overhang, overhang, 0])
        return Placements(ids, self.boxes[:, 0], corners, self.extents)

    @property
    def corners(self) -> Ints:
        return self.boxes[:, 1:4]

    @property
    def extents(self) -> Ints:
        return self.boxes[:, 4:]

    @cached_property
    def far_corner(self) -> Ints:
        """The highest corner of the cuboid around all boxes."""
        return np.asarray((self.corners + self.extents).max(axis=0))

    @cached_property
    def limits(self) -> HandlingLimits:
        millimetre, has_door = ticks_in_a_millimetre(self.unit), self.room.door is not None
        return handling_limits(self.room.sides, millimetre, has_door, self.is_pallet)

    @cached_property
    def counts(self) -> list[tuple[Piece, int]]:
        return list(zip(self.pieces, np.bincount(self.boxes[:, 0]).tolist(), strict=True))

    @cached_property
    def volume(self) -> int:
        return sum(piece.volume * count for piece, count in self.counts)

    @cached_property
    def weight(self) -> Decimal:
        """With the obstacles."""
        return sum((piece.weight * count for piece, count in self.counts), self.room.fixed_weight)

    @cached_property
    def centre_of_gravity(self) -> Floats:
        """(3,) With the obstacles, or by volume if nothing has weight.

        The sums are exact, so it does not depend on the order of the boxes.
        """
        doubled = np.zeros((len(self.pieces), 3), np.int64)
        np.add.at(doubled, self.boxes[:, 0], 2 * self.corners + self.extents)
        masses = np.array([float(piece.weight) for piece in self.pieces])
        total = float(self.weight)
        if not total:
            masses[self.boxes[:, 0]] = np.sort(self.extents).prod(axis=1, dtype=float)
            total = math.fsum(masses[self.boxes[:, 0]].tolist())
        fixed = [float(each.weight) * np.add(each.low, each.high) for each in self.room.obstacles]
        moments = np.vstack([masses[:, None] * doubled, *fixed]).T.tolist()
        return np.array([math.fsum(each) / total / 2 for each in moments])

    @property
    def _stop_ranks(self) -> Ints:
        """(boxes,) 0 for the stop that is loaded first, 1 for the next, and so on."""
        stops = np.array([piece.stop for piece in self.pieces])
        return np.asarray(np.unique(-stops, return_inverse=True)[1][self.boxes[:, 0]])

    def _in_order(self, order: Ints) -> Self:
        return replace(self, boxes=self.boxes[order])
