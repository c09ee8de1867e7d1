"""A container's placements, joined with the items that they are boxes of."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from loadplan.arrays import Flags, Floats, Ints
from loadplan.model.checker.violation import Violation
from loadplan.model.container import Door
from loadplan.model.document import quote
from loadplan.model.item import Item
from loadplan.model.numbers import ticks
from loadplan.model.placements import NO_AXIS, Placements, axes_of


class Catalogue:
    """Items as columns. `contents` has the volume of the boxes on each that is a built pallet."""

    def __init__(self, items: Sequence[Item], contents: Mapping[str, float] | None = None) -> None:
        self.items = items
        self.volume = np.array([float(item.volume) for item in items])
        self.cargo_volume = self.volume.copy()
        # (items, 6, 3) ticks. An item with fewer than six rotations repeats them.
        self.extents = np.array([([*item.allowed_extents()] * 6)[:6] for item in items])
        self.has_cylinders = any(item.is_cylinder for item in items)
        self._index_of = {item.id: index for index, item in enumerate(items)}
        for name, volume in (contents or {}).items():
            self.cargo_volume[self._index_of[name]] = volume
        self._passes: dict[Door, Flags] = {}
        self._columns: dict[str, NDArray[Any]] = {}

    def column(self, field: str) -> NDArray[Any]:
        """A flag or a number of every item. A limit that is not given is infinite."""
        if field not in self._columns:
            values = (getattr(item, field) for item in self.items)
            column = np.array([np.inf if value is None else value for value in values])
            self._columns[field] = column.astype(float) if column.dtype == object else column
        return self._columns[field]

    def passes(self, door: Door) -> Flags:
        """Whether each item passes the door in one of its rotations."""
        if door not in self._passes:
            _, across, up = self.extents.T
            fits = (across <= ticks(door.width)) & (up <= ticks(door.height))
            self._passes[door] = np.logical_or.reduce(fits)
        return self._passes[door]

    def boxes(self, placements: Placements) -> "Boxes":
        used = np.bincount(placements.items).nonzero()[0]
        index = np.empty(len(placements.item_ids), np.int64)
        index[used] = [self._index_of[placements.item_ids[item]] for item in used.tolist()]
        low = np.ascontiguousarray(placements.corners)
        high = np.add(low, placements.extents, order="C")
        return Boxes(self, index[placements.items], low, high, placements.axes)


@dataclass(frozen=True)
class Boxes:
    catalogue: Catalogue
    items: Ints  # (boxes,) indexes into the catalogue
    low: Ints  # (boxes, 3) ticks
    high: Ints  # (boxes, 3) ticks
    stated_axes: Ints | None = None

    @cached_property
    def axes(self) -> Ints:
        """(boxes,) of the cylinders, and NO_AXIS for the others."""
        if not self.catalogue.has_cylinders:
            return np.full(len(self.items), NO_AXIS)
        used, kinds = np.unique(self.items, return_inverse=True)
        items = [self.catalogue.items[each] for each in used.tolist()]
        return axes_of(items, kinds, self.high - self.low, self.stated_axes)

    @cached_property
    def has_cylinders(self) -> bool:
        return self.catalogue.has_cylinders and bool((self.axes != NO_AXIS).any())

    @cached_property
    def volumes(self) -> Floats:
        return self.catalogue.volume[self.items]

    @cached_property
    def weights(self) -> Floats:
        return self.column("weight")

    @property
    def stops(self) -> Ints:
        return self.column("stop")

    def column(self, field: str) -> NDArray[Any]:
        """For each box, a field of its item."""
        return self.catalogue.column(field)[self.items]

    def item(self, box: int) -> Item:
        return self.catalogue.items[int(self.items[box])]

    def name(self, box: int) -> str:
        return f"placement {box + 1} ({quote(self.item(box).id)})"

    def violation(self, rule: str, box: int, wrong: str) -> Violation:
        return Violation(rule=rule, message=f"{self.name(box)} {wrong}", placement=box + 1)

    def violations(self, rule: str, broken: Flags, wrong: str) -> Iterator[Violation]:
        return (self.violation(rule, box, wrong) for box in broken.nonzero()[0].tolist())

    def clashes(self, rule: str, others: Ints, wrong: str) -> Iterator[Violation]:
        """One violation for each box whose entry in `others` names a second box."""
        for box in (others >= 0).nonzero()[0].tolist():
            yield self.violation(rule, box, wrong.format(self.name(others[box])))
