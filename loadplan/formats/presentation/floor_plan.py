"""A container's load from above: each stack, and the zones in which cartons stand."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.formats.presentation.figures import Measures, counted, joined, ranges
from loadplan.formats.presentation.floor_zones import nearest, zones_of
from loadplan.formats.presentation.loads import ContainerLoad
from loadplan.formats.presentation.pieces import Handling, Piece
from loadplan.formats.presentation.ways import other_ways, way_words
from loadplan.model.placements import UP, are_lying

# A piece is named by itself if it covers this many square metres, as a half pallet does.
_LEAST_STACK_AREA = 0.45
_MOST_STACKS = 120
_MOST_DISCS = 600
_FEW_STACKS = 12  # So few are named whatever their size.
_ZONES_IN_A_LENGTH = 7  # at the least, under a load from end to end
_MOST_LETTERS = 6


class Patch(NamedTuple):
    """A stack or a zone, with all that stands in it."""

    rectangle: list[int]
    """x, y, dx and dy, in ticks."""
    is_zone: bool
    counts: Counter[str]
    """By the pieces' ids, from the floor up."""
    cargo: str
    """In letters, as in "B on A"."""
    stops: list[int]
    """Empty if all cargo has the same."""
    weight: float
    way_out: str
    """Empty unless later stops' cargo stands between it and the rear."""
    is_dangerous: bool
    is_round: bool = False
    """A stack on a standing cylinder."""

    def words(self, say: Measures) -> list[str]:
        """The lines of its label. Where room is short, the last are left out."""
        lines = [
            joined(self.is_dangerous and "\N{BLACK DIAMOND}", self.cargo, by=" "),
            self.stops and f"stop{'s' * (len(self.stops) > 1)} {ranges(self.stops)}",
            self.weight and say.weight(self.weight),
            self.is_zone and counted(self.counts.total(), say.noun),
            self.way_out and f"out {self.way_out}",
        ]
        return [str(line) for line in lines if line]


class FloorPlan:
    def __init__(
        self, load: ContainerLoad, pieces: Mapping[str, Piece], handling: Mapping[str, Handling]
    ) -> None:
        self._load, self._pieces, self._handling = load, pieces, handling
        boxes = load.loaded.placements
        self._names = list(map(boxes.item_ids.__getitem__, boxes.items.tolist()))
        low, extents = boxes.corners[:, :2], boxes.extents[:, :2]
        self._bases = np.stack([low, low + extents], axis=1)
        self._needs_forklift = np.array([handling[name].needs_forklift for name in self._names])
        self._is_lying = are_lying(boxes.axis_of_each())
        areas = (extents / load.metre).prod(axis=1)
        self._is_large: Flags = self._needs_forklift | (areas >= _LEAST_STACK_AREA)

    @property
    def serves_a_driver(self) -> bool:
        """Whether it is worth a printed page: there are axle loads, or pieces for a forklift."""
        return bool(self._load.weighing or self._needs_forklift.any())

    def patches(self) -> list[Patch]:
        """From the front wall to the rear. Every piece is in one: that under its middle."""
        boxes, bases = self._load.loaded.placements, self._bases
        heights = boxes.corners[:, 2]
        is_lowest = heights == heights.min()
        is_stack = is_lowest & (self._is_large | (is_lowest.sum() <= _FEW_STACKS))
        if (self._is_lying & ~is_lowest).any():
            is_stack &= ~self._is_lying  # An upper one rests on two, so they make no stacks.
        is_stack &= is_stack.sum() <= _MOST_STACKS
        pipe = int(boxes.extents[self._is_lying & ~is_stack, 0].max(initial=0))
        longest = max(self._load.metre, self._load.length / _ZONES_IN_A_LENGTH, pipe)
        zones = zones_of(bases[is_lowest & ~is_stack], bases[is_stack], longest)
        rectangles = np.array([*bases[is_stack], *zones])
        owners = nearest(rectangles, bases.sum(axis=1))
        stops = np.array([self._pieces[name].stop or 0 for name in self._names])
        ways = other_ways(boxes, self._is_large, stops, self._load.body)
        members = np.split(np.lexsort((heights, owners)), np.bincount(owners).cumsum()[:-1])
        patches = (
            self._patch(rectangles[at], at >= is_stack.sum(), held.tolist(), ways)
            for at, held in enumerate(members)
            if len(held)
        )
        return sorted(patches, key=lambda patch: patch.rectangle)

    def discs(self) -> list[list[int]]:
        """The rectangles around the cylinders that stand on the floor, if few enough to see."""
        boxes = self._load.loaded.placements
        if boxes.axes is None:
            return []
        bases = self._bases[(boxes.axes == UP) & (boxes.corners[:, UP] == 0)]
        return list(map(_corner_and_extents, bases)) if len(bases) <= _MOST_DISCS else []

    def bridges(self) -> Iterator[list[int]]:
        """The rectangles of large pieces that lie on others, and reach past any one of them."""
        heights = self._load.loaded.placements.corners[:, 2]
        below = self._bases[self._is_large & (heights == 0)][:_MOST_STACKS]
        for base in self._bases[self._is_large & ~self._is_lying & (heights > 0)][:_MOST_STACKS]:
            if not ((below[:, 0] <= base[0]) & (base[1] <= below[:, 1])).all(axis=1).any():
                yield _corner_and_extents(base)

    def _patch(self, at: Ints, is_zone: bool, held: list[int], ways: dict[int, str]) -> Patch:
        counts = Counter(map(self._names.__getitem__, held))
        pieces = [self._pieces[name] for name in counts]
        letters = Counter({piece.letter: counts[piece.id] for piece in pieces})
        return Patch(
            _corner_and_extents(at),
            bool(is_zone),
            counts,
            _zone_words(letters) if is_zone else _stack_words(letters),
            sorted({piece.stop for piece in pieces if piece.stop}),
            sum(self._handling[name].weight * count for name, count in counts.items()),
            way_words(map(ways.get, held)),
            any(piece.hazard for piece in pieces),
            not is_zone and self._load.loaded.placements[held[0]].axis == "z",
        )


def _corner_and_extents(rectangle: Ints) -> list[int]:
    return [*rectangle[0].tolist(), *(rectangle[1] - rectangle[0]).tolist()]


def _zone_words(letters: Counter[str]) -> str:
    named = sorted(dict(letters.most_common(_MOST_LETTERS)), key=lambda each: (len(each), each))
    return joined(*named, len(letters) > len(named) and f"+{len(letters) - len(named):,}", by=" ")


def _stack_words(letters: Counter[str]) -> str:
    """The first letter is that of the piece on the floor."""
    base = next(iter(letters))
    above = letters - Counter([base])
    if len(above) > 2:
        return f"{above.total():,} on {base}"
    named = "+".join(f"{count:,}×{each}" if count > 1 else each for each, count in above.items())
    return joined(named, base, by=" on ")
