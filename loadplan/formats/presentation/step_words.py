"""The crew's steps in words: what goes in, how it stands, and where."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints
from loadplan.formats.presentation.cylinder_words import cylinder_words, place_to_chock
from loadplan.formats.presentation.figures import PAST_THE_LEFT, Measures, counted, joined
from loadplan.formats.presentation.pieces import handling_of, stays_upright
from loadplan.formats.presentation.securing import corners_of
from loadplan.formats.presentation.walls import Walls
from loadplan.formats.presentation.ways import other_ways, way_words
from loadplan.model.container import Body
from loadplan.model.item import Item
from loadplan.model.numbers import TICKS_PER_UNIT, ticks
from loadplan.model.placements import NO_AXIS, UP, Placements, are_lying
from loadplan.model.plan import BuiltPallet, LoadedContainer, Securing
from loadplan.reviewing.handling import most_lifted

# The index of its item, then dx, dy, dz, x, y and z in ticks.
Box = list[int]
_ITEM, _DX, _DY, _DZ, _X, _Y, _Z = range(7)


@dataclass(frozen=True, slots=True)
class Line:
    """The next `count` placements, which are of one piece of cargo."""

    piece: str
    count: int
    text: str


@dataclass(frozen=True, slots=True)
class Step:
    amount: str
    weight: str
    lines: list[Line]


class _Block(NamedTuple):
    across: int
    high: int
    deep: int
    gap: int
    """Between neighbours across."""


def cargo_words(pallets: int, loose: int, cages: int, noun: str) -> str:
    """The `cages` are among the `pallets`. The `loose` are counted in `noun`."""
    if not pallets:
        return counted(loose, noun)
    counts = {"pallet": pallets - cages, "cage": cages, f"loose {noun}": loose}
    return joined(*(count and counted(count, name) for name, count in counts.items()))


def places_to_chock(placed: Placements, ends: Sequence[int]) -> Iterator[tuple[Securing, int]]:
    """For each line whose words ask for chocks: where, and how many placements are in with it."""
    if placed.axes is None or not are_lying(placed.axes).any():
        return
    table, axes, done = _table(placed), placed.axes.tolist(), 0
    for start, end in pairwise([0, *ends]):
        for boxes in _lines(table[start:end].tolist(), axes[start:end], _blocks):
            first, done = done, done + len(boxes)
            if place := place_to_chock(placed, slice(first, done), axes[first]):
                yield place, done


def _table(placed: Placements) -> Ints:
    """A `Box` in each row."""
    return np.column_stack([placed.items, placed.extents, placed.corners])


class StepWriter:
    def __init__(
        self, items: Mapping[str, Item], pallets: Sequence[BuiltPallet], measures: Measures
    ) -> None:
        self._items, self._measures = items, measures
        self._handling = handling_of(items, pallets)
        self._cages = {built.id for built in pallets if built.cage}

    def steps(
        self, loaded: LoadedContainer | BuiltPallet, ends: Sequence[int], body: Body, walls: Walls
    ) -> Iterator[Step]:
        """`ends` has how many placements are in after each step."""
        placed = loaded.placements
        table = _table(placed)
        on_pallet = isinstance(loaded, BuiltPallet)
        fixed = () if isinstance(loaded, BuiltPallet) else loaded.obstacles or ()
        obstacles = [corners_of(each).tolist() for each in fixed]
        ways, done = self._ways_in(placed, body), 0
        if body == Body.OPEN_TOP and not isinstance(loaded, BuiltPallet):
            # What stands higher than the walls cannot pass the door.
            tops = (placed.corners + placed.extents)[:, UP]
            is_tall = tops > round(loaded.height * TICKS_PER_UNIT)
            ways |= dict.fromkeys(np.flatnonzero(is_tall).tolist(), "above")
        axes = placed.axis_of_each().tolist()
        for start, end in pairwise([0, *ends]):
            lines = []
            cut = _levels if on_pallet else _blocks
            for boxes in _lines(table[start:end].tolist(), axes[start:end], cut):
                name = placed.item_ids[boxes[0][_ITEM]]
                how, where = (
                    self._on_deck(boxes) if on_pallet else self._in_hold(boxes, obstacles, walls)
                )
                first, done = done, done + len(boxes)
                way = way_words(map(ways.get, range(first, done)))
                if axes[first] == NO_AXIS:
                    pose = joined(self._pose(name, boxes[0]), how)
                else:
                    pose = cylinder_words(placed, slice(first, done), axes[first], self._measures)
                text = joined(way and f"load {way}", pose, where, by="; ")
                lines.append(Line(name, len(boxes), text))
            loose = sum(line.count for line in lines if line.piece in self._items)
            weight = sum(line.count * self._handling[line.piece].weight for line in lines)
            cages = sum(line.count for line in lines if line.piece in self._cages)
            amount = cargo_words(end - start - loose, loose, cages, self._measures.noun)
            is_lifted = all(self._handling[line.piece].needs_forklift for line in lines)
            if (loose and is_lifted) or max(axes[start:end]) != NO_AXIS:
                amount = counted(end - start, "piece")
            yield Step(amount, self._measures.weight(weight) if weight else "", lines)

    def _ways_in(self, placed: Placements, body: Body) -> dict[int, str]:
        if body == Body.BOX:
            return {}
        most = most_lifted(self._measures.units.weight)
        kinds = map(self._handling.__getitem__, placed.item_ids)
        asked = np.array([kind.needs_forklift or kind.weight > most for kind in kinds], bool)
        return other_ways(placed, asked[placed.items], -np.arange(len(placed)), body)

    def _pose(self, name: str, box: Box) -> str:
        """A box that may be turned could stand in several ways, so its height says in which."""
        if (item := self._items.get(name)) is None:
            return ""
        _, dx, dy, dz, *_ = box
        is_height_up = item.may_stand_upright and dz == ticks(item.height)
        is_low = dz <= min(dx, dy) and dz < max(dx, dy)
        if stays_upright(item) or (is_height_up and not is_low):
            return "upright"
        pose = "lying flat" if is_height_up else "on end" if dz > max(dx, dy) else "on its side"
        return f"{pose} ({self._measures.ticks(dz)} tall)"

    def _on_deck(self, boxes: list[Box]) -> tuple[str, str]:
        _, dx, dy, _, _, _, z = boxes[0]
        along = sum(box[_DX] > box[_DY] for box in boxes)
        across = len(boxes) - along
        ways = "lengthwise" if along else "crosswise"
        if along and across:
            ways = f"{along} lengthwise and {across} crosswise"
        z = self._measures.rounded_ticks(z)
        where = f"{self._measures.ticks(z)} above the deck" if z else "on the deck"
        return ways if dx != dy else "", where

    def _in_hold(
        self, boxes: list[Box], obstacles: list[list[list[int]]], walls: Walls
    ) -> tuple[str, str]:
        """Distances are to the corner that is nearest to the front, the left and the floor."""
        _, dx, dy, _, *corner = map(min, zip(*boxes, strict=True))
        x, y, z = map(self._measures.rounded_ticks, corner)
        length = self._measures.ticks
        rear = "door" if walls.has_door else "rear"
        front = "against the front wall" if walls.has_front_wall else "at the front edge"
        left = "wall" if walls.has_side_walls else "edge"
        side = "from the left" if y > 0 else PAST_THE_LEFT
        way = dx != dy and f"{'short' if dx > dy else 'long'} side to the {rear}"
        where = joined(
            f"{length(x)} from the front" if x else front,
            f"{length(abs(y))} {side}" if y else f"at the left {left}",
            f"{length(z)} up" if z else "on the floor",
            obstacles and _bearers(boxes, obstacles),
        )
        return joined(way, len(boxes) > 1 and self._pattern(boxes)), where

    def _pattern(self, boxes: list[Box]) -> str:
        if (block := _block_of(boxes)) is None:
            return "as drawn"
        across, high, deep, gap = block
        row = f"{across} across"
        if gap := self._measures.rounded_ticks(gap):
            apart = f"{self._measures.ticks(gap)} apart"
            row = f"{row} ({apart})" if 2 * gap < boxes[0][_DY] else f"{across} spaced {apart}"
        counts = across > 1 and row, high > 1 and f"{high} high", deep > 1 and f"{deep} deep"
        if high == 1 or deep == 1:
            return joined(*counts, by=" × ")
        only_rises = all(one[_Z] <= other[_Z] for one, other in pairwise(boxes))
        return f"{joined(*counts, by=' × ')}, {'layer by layer' if only_rises else 'wall by wall'}"


def _levels(boxes: list[Box]) -> Iterator[list[Box]]:
    return (list(run) for _, run in groupby(boxes, itemgetter(_ITEM, _Z, _DZ)))


def _lines(
    boxes: list[Box], axes: list[int], cut: Callable[[list[Box]], Iterator[list[Box]]]
) -> Iterator[list[Box]]:
    """Like cylinders share a line, unless they lie end to end along the hold. Boxes are `cut`."""

    def kind(pair: tuple[Box, int]) -> tuple[int, ...]:
        box, axis = pair
        return () if axis == NO_AXIS else (axis, box[_ITEM], box[_X] if axis == 0 else 0)

    for cylinders, pairs in groupby(zip(boxes, axes, strict=True), kind):
        run = [box for box, _ in pairs]
        yield from [run] if cylinders else cut(run)


def _blocks(boxes: list[Box]) -> Iterator[list[Box]]:
    """Runs of like boxes, cut into blocks, or else into boxes equally far from the front."""
    for _, alike in groupby(boxes, itemgetter(_ITEM, _DX, _DY, _DZ)):
        run = list(alike)
        if len(run) == 1 or _block_of(run):
            yield run
            continue
        line, *walls = (list(wall) for _, wall in groupby(run, itemgetter(_X)))
        for wall in walls:
            if _block_of(line + wall):
                line += wall
            else:
                yield line
                line = wall
        yield line


def _block_of(boxes: list[Box]) -> _Block | None:
    """None unless these like boxes make a full block, which may be spread evenly across."""
    _, dx, dy, dz, *_ = boxes[0]
    xs, ys, zs = (sorted(set(axis)) for axis in list(zip(*boxes, strict=True))[_X:])
    gaps = {other - one - dy for one, other in pairwise(ys)} or {0}
    is_closed = xs[-1] - xs[0] == (len(xs) - 1) * dx and zs[-1] - zs[0] == (len(zs) - 1) * dz
    if is_closed and len(gaps) == 1 and len(xs) * len(ys) * len(zs) == len(boxes):
        return _Block(len(ys), len(zs), len(xs), *gaps)
    return None


def _bearers(boxes: list[Box], obstacles: list[list[list[int]]]) -> str:
    """As in "2 of them on obstacle O1"."""
    contacts = [
        (number, index)
        for number, (low, high) in enumerate(obstacles, 1)
        for index, (_, dx, dy, _, x, y, z) in enumerate(boxes)
        if z == high[2] and low[0] - dx < x < high[0] and low[1] - dy < y < high[1]
    ]
    if not contacts:
        return ""
    labels = dict.fromkeys(f"O{number}" for number, _ in contacts)
    borne = len({index for _, index in contacts})
    some = f"{borne} of them " if borne < len(boxes) else ""
    return f"{some}on obstacle{'s' if len(labels) > 1 else ''} {', '.join(labels)}"
