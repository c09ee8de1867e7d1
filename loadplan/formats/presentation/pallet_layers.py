"""A built pallet's boxes in layers, each of which one drawing from above can show in full."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints
from loadplan.formats.presentation.figures import ranges
from loadplan.model.placements import Placements


class Pattern(NamedTuple):
    """Layers that are laid alike."""

    numbers: list[int]
    """Counted from the deck, from 1."""
    boxes: list[int]
    """Those of the first such layer, as indexes into the pallet's placements."""

    @property
    def name(self) -> str:
        """As in "Layers 1-8, 10"."""
        return f"Layer{'s' if len(self.numbers) > 1 else ''} {ranges(self.numbers)}"


def layers(boxes: Placements) -> list[list[int]]:
    """From the deck up, each as indexes into `boxes`, in their order.

    Boxes that start at one height are in one layer. Those that start higher join it, unless one of
    them lies over a box of it. So a mixed pallet has few layers, however many heights it has.
    """
    low, high = boxes.corners, boxes.corners + boxes.extents
    rising = np.argsort(low[:, 2], kind="stable")
    found: list[list[int]] = []
    for level in np.split(rising, np.flatnonzero(np.diff(low[rising, 2])) + 1):
        if not found or _lies_over(low, high, level, found[-1]):
            found.append([])
        found[-1] += level.tolist()
    return [sorted(layer) for layer in found]


def _lies_over(low: Ints, high: Ints, upper: Ints, lower: list[int]) -> bool:
    starts, ends = low[lower, :2], high[lower, :2]
    return any(((starts < high[box, :2]) & (low[box, :2] < ends)).all(1).any() for box in upper)


def patterns(boxes: Placements) -> list[Pattern]:
    """Each different layer once, in the order in which it is first laid."""
    found: dict[frozenset[tuple[int, ...]], Pattern] = {}
    figures = np.column_stack([boxes.corners, boxes.extents, boxes.items])
    for number, layer in enumerate(layers(boxes), 1):
        rows = figures[layer]
        rows[:, 2] -= rows[:, 2].min()
        key = frozenset(map(tuple, rows.tolist()))
        found.setdefault(key, Pattern([], layer)).numbers.append(number)
    return list(found.values())
