"""The boxes in one container or on one pallet, with their loading order and their figures."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.model.container import Container
from loadplan.model.item import ROUNDNESS, Item
from loadplan.model.numbers import ticks
from loadplan.model.placements import NO_AXIS, Placements, axes_of
from loadplan.model.rate import MINIMUM, Measures
from loadplan.model.units import Units
from loadplan.model.vehicle import Vehicle
from loadplan.reviewing.handling import HandlingLimits, handling_limits, ticks_in_a_millimetre
from loadplan.reviewing.loading_order import loading_order
from loadplan.reviewing.lying_cylinders import over_their_bearers
from loadplan.reviewing.stacking import Stacking


class GroupPart(NamedTuple):
    """The boxes of one group in a piece."""

    group: str | None
    volume: int  # in cubic ticks
    weight: Decimal


class Piece(NamedTuple):
    """What a placement names: a box of an item line, or a built pallet."""

    id: str
    weight: Decimal
    stop: int
    volume: int  # of the boxes alone, in cubic ticks
    parts: Sequence[GroupPart]
    dangerous: Sequence[Item]  # the lines of dangerous goods in it
    item: Item | None = None  # unless it is a pallet

    @classmethod
    def of(cls, item: Item) -> Self:
        volume = item.volume
        parts = [GroupPart(item.group, volume, item.weight)]
        return cls(item.id, item.weight, item.stop, volume, parts, [item] * item.is_dangerous, item)

    @classmethod
    def of_pallet(cls, name: str, tare: Decimal, load: "Load") -> Self:
        volumes, weights = Counter[str | None](), defaultdict[str | None, Decimal](Decimal)
        for piece, count in sorted(load.counts, key=lambda each: each[0].id):
            volumes[piece.parts[0].group] += piece.volume * count
            weights[piece.parts[0].group] += piece.weight * count
        by_group = [GroupPart(group, volumes[group], weights[group]) for group in volumes]
        dangerous = [item for piece in load.pieces for item in piece.dangerous]
        return cls(name, tare + load.weight, load.pieces[0].stop, load.volume, by_group, dangerous)

    @property
    def is_pallet(self) -> bool:
        return self.item is None

    @property
    def needs_forklift(self) -> bool:
        return self.item is None or self.item.forklift


@dataclass(frozen=True, eq=False)
class Load:
    """Lengths are in ticks, from the corner of the room. It holds at least one box."""

    room: Container
    units: Units
    is_pallet: bool
    pieces: Sequence[Piece]  # each that it holds, once
    boxes: Ints  # (boxes, 7): an index into the pieces, the lowest corner, the extents
    axes: Ints  # (boxes,) of the cylinders, and NO_AXIS for the others
    on_board: int = 0  # so many of the first boxes keep their order, and stay first
    in_order: int = 0  # so many keep their order as far as it is a sound one

    @classmethod
    def of(
        cls,
        placements: Placements,
        room: Container,
        units: Units,
        pieces: Mapping[str, Piece],
        overhang: Decimal | None = None,
    ) -> Self:
        """`overhang` is given for a pallet, whose placements are measured from its deck."""
        used, kinds = np.unique(placements.items, return_inverse=True)
        margin = ticks(overhang or Decimal())
        corners = placements.corners + np.array([margin, margin, 0])
        held = [pieces[placements.item_ids[each]] for each in used.tolist()]
        boxes = np.column_stack([kinds, corners, placements.extents])
        axes = axes_of([each.item for each in held], kinds, placements.extents, placements.axes)
        return cls(room, units, overhang is not None, held, boxes, axes)

    def starting_with(self, indexes: Ints, on_board: int) -> Self:
        """The load with these boxes first, in this order, of which so many are on board."""
        if not len(indexes):
            return self
        rest = np.setdiff1d(np.arange(len(self.boxes)), indexes)
        ordered = self._in_order(np.concatenate([indexes, rest]))
        return replace(ordered, on_board=on_board, in_order=len(indexes))

    def in_loading_order(self) -> Self:
        """Every box must be inside the room, and overlap no other."""
        if self.is_pallet:
            kinds, x, y, z = self.boxes.T[:4]
            return self._in_order(np.lexsort((y, x, kinds, z)))
        ranks = self._stop_ranks
        boxes = self.boxes if ranks.any() else over_their_bearers(self.boxes, self.axes)
        return self._in_order(
            loading_order(boxes, ranks, self.limits, self.on_board, self.in_order)
        )

    def in_plain_order(self) -> Self:
        """By stop and then by height, which serves for boxes in any places."""
        _, x, y, z = self.boxes.T[:4]
        turns = np.arange(len(x)).clip(max=self.on_board)
        return self._in_order(np.lexsort((y, x, z, self._stop_ranks, turns)))

    def placements(self, overhang: int = 0) -> Placements:
        ids, corners = [piece.id for piece in self.pieces], self.corners
        corners = corners - np.array([overhang, overhang, 0])
        axes = self.axes if (self.axes != NO_AXIS).any() else None
        return Placements(ids, self.boxes[:, 0], corners, self.extents, axes)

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
        return handling_limits(self.room, self.room.sides, self.metre / 1000, self.is_pallet)

    @cached_property
    def metre(self) -> float:
        """In ticks."""
        return 1000 * ticks_in_a_millimetre(self.units.length)

    @cached_property
    def vehicle(self) -> Vehicle | None:
        return self.room.weighed_vehicle(self.units)

    @cached_property
    def stacking(self) -> Stacking:
        return Stacking(self.corners, self.extents)

    @cached_property
    def doubled_centres(self) -> Ints:
        """(pieces, 3) For each piece, twice the sum of the centres of its boxes."""
        doubled = np.zeros((len(self.pieces), 3), np.int64)
        np.add.at(doubled, self.boxes[:, 0], 2 * self.corners + self.extents)
        return doubled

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
    def charge(self) -> tuple[Decimal, str]:
        """What its container costs, and what decides that."""
        if not self.room.rate:
            return self.room.price, MINIMUM
        weight = self.weight - self.room.fixed_weight
        return self.room.charge(Measures.of(self.corners, self.extents, weight, self.units))

    @cached_property
    def protrusion(self) -> tuple[int, int, int]:
        """How far it reaches past the container: left, right and above."""
        _, right, above = (self.far_corner - self.room.sides).clip(0).tolist()
        return max(0, -int(self.corners[:, 1].min())), right, above

    @cached_property
    def centre_of_gravity(self) -> Floats:
        """(3,) With the obstacles, or by volume if nothing has weight.

        The sums are exact, so it does not depend on the order of the boxes.
        """
        masses = np.array([float(piece.weight) for piece in self.pieces])
        total = float(self.weight)
        if not total:
            masses[self.boxes[:, 0]] = np.sort(self.extents).prod(axis=1, dtype=float)
            masses[self.boxes[self.axes != NO_AXIS, 0]] *= ROUNDNESS
            total = math.fsum(masses[self.boxes[:, 0]].tolist())
        fixed = [float(each.weight) * np.add(each.low, each.high) for each in self.room.obstacles]
        moments = np.vstack([masses[:, None] * self.doubled_centres, *fixed]).T.tolist()
        return np.array([math.fsum(each) / total / 2 for each in moments])

    @property
    def _stop_ranks(self) -> Ints:
        """(boxes,) 0 for the stop that is loaded first, 1 for the next, and so on."""
        stops = np.array([piece.stop for piece in self.pieces])
        return np.asarray(np.unique(-stops, return_inverse=True)[1][self.boxes[:, 0]])

    def _in_order(self, order: Ints) -> Self:
        return replace(self, boxes=self.boxes[order], axes=self.axes[order])
