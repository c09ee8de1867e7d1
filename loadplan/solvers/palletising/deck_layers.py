"""Layers on a deck: centred, within the overhang, and turned or mirrored to tie the columns."""

import math
from collections.abc import Iterator
from decimal import Decimal
from itertools import product

import numpy as np

from loadplan.arrays import Ints
from loadplan.geometry.five_block import five_block_pattern, most_in_a_layer
from loadplan.geometry.patterns import Grid, Pattern, Size
from loadplan.solvers.instance.pallet_type import PalletType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.palletising.limits import Limits
from loadplan.solvers.single_container.layers import Layer, fullest_layers

_MOST_BOXES_TO_TIGHTEN = 100
_LEAST_ON_DECK = 0.5  # of a box's base, even where the request would let it float


def layers_by_overhang(
    limits: Limits, box_type: int, work: int, is_hurried: bool
) -> Iterator[list[Layer]]:
    """Yields each thickness's fullest layer: on the deck alone, then wherever overhang adds.

    Without `work` to spend on patterns, it yields just the plain grid that loads a pallet best.
    """
    pallet_type, best = limits.pallet_type, dict[int, Layer]()
    length, width = pallet_type.deck
    if not work and (grids := _plain_layers(limits, box_type)):
        yield [max(grids, key=lambda each: limits.height // each.thickness * each.pattern.boxes)]
        return
    for along, across in _overhangs(limits, box_type):
        room, gains = (length + 2 * along, width + 2 * across, limits.height), {}
        for pattern, thickness in fullest_layers(pallet_type.problem, box_type, room, work):
            if thickness not in best or pattern.boxes > best[thickness].pattern.boxes:
                squared = pattern.pushed_back(0) if is_hurried else _tighten(pattern, work)
                if _rests_on_deck(pallet_type, squared):
                    gains[thickness] = Layer(squared, thickness)
        if gains:
            best |= gains
            yield list(best.values())


def centred(pallet_type: PalletType, layer: Layer, box_type: int, z: int, count: int = 0) -> Ints:
    """Places a layer's boxes at height `z`, or just `count` boxes from the middle of it."""
    sides, size = pallet_type.room.sides, layer.pattern.size
    corner = (sides[0] - size[0]) // 2, (sides[1] - size[1]) // 2, z
    if not count or count >= layer.pattern.boxes:
        return layer.boxes(box_type, corner)
    boxes = layer._replace(pattern=_crop(layer.pattern, count)).boxes(box_type, corner)
    distances = np.abs(boxes[:, 1:3] + boxes[:, 4:6] / 2 - np.divide(sides[:2], 2))
    return boxes[np.sort(np.lexsort((distances.sum(axis=1), distances.max(axis=1)))[:count])]


def moved_to_the_middle(pallet_type: PalletType, boxes: Ints) -> Ints:
    low, high = boxes[:, 1:3].min(axis=0), (boxes[:, 1:3] + boxes[:, 4:6]).max(axis=0)
    moved = boxes.copy()
    moved[:, 1:3] += (pallet_type.room.sides[:2] - high - low) // 2
    return moved


def crosswise(pallet_type: PalletType, layer: Layer, box_type: int) -> list[Layer]:
    """Lists other ways to lay the layer, first those that leave the fewest boxes in place."""
    pattern, problem = layer.pattern, pallet_type.problem
    ways = [pattern.mirrored(0).mirrored(1), pattern.mirrored(0), pattern.mirrored(1)]
    room = max(pattern.size[0], pallet_type.deck[0]), max(pattern.size[1], pallet_type.deck[1])
    _, _, dx, dy, _, _ = pattern.grids[0]
    allowed = problem.rotations[box_type][problem.is_distinct_rotation[box_type]].tolist()
    if [dy, dx, layer.thickness] in allowed:
        ways += [pattern.turned(), Pattern((Grid.within(room, (dy, dx)),))]

    def places(way: Pattern) -> set[tuple[int, ...]]:
        """Returns twice each box's centre, measured from the middle of the layer."""
        doubled = 2 * way.rectangles[:, :2] + way.rectangles[:, 2:] - way.size
        return set(map(tuple, doubled.tolist()))

    before = places(pattern)
    unmoved = {
        way: len(places(way) & before)
        for way in ways
        if way.boxes == pattern.boxes and way.size[0] <= room[0] and way.size[1] <= room[1]
    }
    useful = (way for way, boxes in unmoved.items() if boxes < pattern.boxes)
    return [layer._replace(pattern=way) for way in sorted(useful, key=unmoved.__getitem__)]


def cover(pallet_type: PalletType, layer: Layer) -> float:
    """Returns the area of the layer's boxes, as a share of the deck."""
    grid = layer.pattern.grids[0]
    return layer.pattern.boxes * grid.dx * grid.dy / math.prod(pallet_type.deck)


def safe_overhangs(problem: Problem, box_type: int) -> tuple[int, int]:
    """Returns how far such a box may overhang the deck: at a corner, and along one edge."""
    extents = problem.rotations[box_type][problem.is_distinct_rotation[box_type], :2]
    shortest, support = int(extents.min()), max(problem.min_support, _LEAST_ON_DECK) * (1 + 1e-9)
    return max(0, int(shortest * (1 - math.sqrt(support)))), max(0, int(shortest * (1 - support)))


def _plain_layers(limits: Limits, box_type: int) -> list[Layer]:
    problem, deck = limits.pallet_type.problem, limits.pallet_type.deck
    [fits] = problem.rotations_within((*deck, limits.height), np.array([box_type]))
    rotations = problem.rotations[box_type][fits].tolist()
    return [Layer(Pattern((Grid.within(deck, (dx, dy)),)), dz) for dx, dy, dz in rotations]


def _overhangs(limits: Limits, box_type: int) -> list[Size]:
    """Lists the overhangs to try, the least first, with those that leave a box enough deck."""
    safe = safe_overhangs(limits.pallet_type.problem, box_type)
    choices = ({0, most, *(min(most, each) for each in safe)} for most in limits.overhang)
    overhangs = [(along, across) for along, across in product(*choices)]
    return sorted(overhangs, key=lambda overhang: (sum(overhang), overhang))


def _tighten(pattern: Pattern, work: int) -> Pattern:
    """Packs as many boxes into the least area found, so that the layer bears the next well."""
    start, box = pattern.squared_up(), (pattern.grids[0].dx, pattern.grids[0].dy)
    if len(pattern.grids) == 1 or pattern.boxes > _MOST_BOXES_TO_TIGHTEN:
        return start

    def shrink(best: Pattern, axis: int) -> Pattern:
        while True:
            room = best.size[0] - (axis == 0), best.size[1] - (axis == 1)
            if most_in_a_layer(room, box) < best.boxes:
                return best
            smaller = five_block_pattern(room, box, work)
            if smaller.boxes != best.boxes:
                return best
            best = smaller.squared_up()

    ways = (shrink(shrink(start, first), 1 - first) for first in range(2))
    return min(ways, key=lambda way: (math.prod(way.size), len(way.grids)))


def _rests_on_deck(pallet_type: PalletType, pattern: Pattern) -> bool:
    """Whether the corner boxes of every grid have enough of their base on the deck."""
    min_support = pallet_type.problem.request.options.min_support
    needed, out_of = max(min_support, Decimal(_LEAST_ON_DECK)).as_integer_ratio()
    for grid in pattern.grids:
        area = 1
        for axis, extent in enumerate((grid.dx, grid.dy)):
            side, room = pallet_type.deck[axis], pallet_type.room.sides[axis]
            start = (room - pattern.size[axis]) // 2 - pallet_type.overhang + grid.start(axis)
            ends = start, start + grid.size(axis) - extent
            area *= max(0, min(min(side, at + extent) - max(0, at) for at in ends))
        if area * out_of < grid.dx * grid.dy * needed:
            return False
    return True


def _crop(pattern: Pattern, count: int) -> Pattern:
    """Cuts a plain grid, which may be huge, to the middle rows and files that hold `count`."""
    if len(pattern.grids) > 1:
        return pattern
    [grid] = pattern.grids
    square = math.ceil(math.sqrt(count * grid.dy / grid.dx))
    rows = min(grid.rows, count, max(square, math.ceil(count / grid.files)))
    files = math.ceil(count / rows)
    rows = math.ceil(count / files)
    x, y = (grid.rows - rows) // 2 * grid.dx, (grid.files - files) // 2 * grid.dy
    return Pattern((Grid(x, y, grid.dx, grid.dy, rows, files),))
