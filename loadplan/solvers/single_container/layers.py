"""Layers of one size of box: as floors, or as walls across or along the container."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints
from loadplan.geometry.five_block import five_block_pattern
from loadplan.geometry.patterns import Grid, Pattern, Size
from loadplan.geometry.staggering import staggered_patterns
from loadplan.model.item import Extents
from loadplan.model.placements import UP, axes_shown
from loadplan.solvers.constraints.trial_load import find_legal_boxes
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading

_WORK_PER_SECOND = 10**8
_LEAST_WORK, _MOST_WORK = 8**7, 8**9
_MOST_BOXES = 20_000  # in one container. With more, blocks come as close.
_MOST_DISCS = 1000  # in a staggered layer
_MOST_SHAPES = 3
_MOST_ODD_LAYERS = 12  # of a thickness other than the best
_WALL_SHARE = 1 / 16  # of the work for floors. Few walls with gaps have the support.


class Layer(NamedTuple):
    pattern: Pattern
    thickness: int

    def boxes(self, box_type: int, corner: Sequence[int], axis: int = UP) -> Ints:
        """Places the boxes of a layer that lies across `axis` and starts at `corner`."""
        rectangles, plane = self.pattern.rectangles, np.delete(np.arange(3), axis)
        boxes = np.zeros((len(rectangles), 7), np.int64)
        boxes[:, 1 + plane], boxes[:, 4 + plane] = rectangles[:, :2], rectangles[:, 2:]
        boxes[:, 0], boxes[:, 4 + axis] = box_type, self.thickness
        boxes[:, 1:4] += corner
        return boxes


def work_for(seconds: float) -> int:
    """Returns the work for one pattern, in coarse steps so that cached patterns are reused."""
    work = min(max(seconds * _WORK_PER_SECOND, _LEAST_WORK), _MOST_WORK)
    return int(8 ** round(math.log(work, 8)))


def fullest_layers(
    problem: Problem, box_type: int, room: Extents, work: int, axis: int = UP
) -> list[Layer]:
    """Returns the fullest layer for each thickness in which such a box fits the room."""
    rotations = problem.rotations[box_type][problem.is_distinct_rotation[box_type]].tolist()
    faces: dict[int, list[Size]] = {}
    for extents in rotations:
        if all(size <= side for size, side in zip(extents, room, strict=True)):
            faces.setdefault(extents[axis], []).append(_without(extents, axis))
    plane = _without(room, axis)
    record = problem.cargo[box_type]

    def is_disc(face: Size, thickness: int) -> bool:
        if axis != UP or not record["is_round"]:
            return False
        return bool(axes_shown(np.array([*face, thickness]), not record["only_lies"]) == UP)

    return [
        Layer(_fullest_pattern(plane, turns, work, is_disc(turns[0], thickness)), thickness)
        for thickness, turns in faces.items()
    ]


def _fullest_pattern(plane: Size, turns: Sequence[Size], work: int, is_disc: bool) -> Pattern:
    if len(turns) > 1:
        return five_block_pattern(plane, max(turns), work)
    grid = Pattern((Grid.within(plane, turns[0]),))
    others = staggered_patterns(plane, turns[0][0]) if is_disc and grid.boxes < _MOST_DISCS else ()
    return max([grid, *others], key=lambda pattern: pattern.boxes)


def fullest_sequences(layers: Sequence[Layer], depth: int, boxes: int) -> list[list[Layer]]:
    """Lists stacks of each layer alone, the best cover first, and the mix that holds most.

    A sequence ends with the depth, or once it holds `boxes`.
    """
    ordered = sorted(layers, key=lambda layer: -layer.pattern.boxes / layer.thickness)
    sequences = [[layer] * _layers_for(layer, depth, boxes) for layer in ordered]
    if len(ordered) < 2 or boxes_in(sequences[0]) >= boxes:
        return sequences
    best, *others = ordered

    def with_odd_layers(counts: Sequence[int]) -> list[Layer]:
        odd = [layer for layer, count in zip(others, counts, strict=True) for _ in range(count)]
        rest = depth - sum(layer.thickness for layer in odd)
        return [best] * (rest // best.thickness) + odd if rest >= 0 else []

    ranges = (range(min(_MOST_ODD_LAYERS, depth // each.thickness) + 1) for each in others)
    mix = max(map(with_odd_layers, product(*ranges)), key=boxes_in)
    return sequences + [mix] * (mix not in sequences)


def boxes_in(layers: Sequence[Layer]) -> int:
    return sum(layer.pattern.boxes for layer in layers)


def layered_loadings(
    problem: Problem, container: ContainerType, stock: Ints, to_beat: int, budget: Budget
) -> Iterator[Loading]:
    """Yields loadings of one shape each, for shapes that could fill more than `to_beat`."""
    cargo = problem.cargo
    volumes = np.bincount(cargo["shape"], cargo["volume"] * stock)
    shapes = np.flatnonzero(volumes > to_beat)
    for shape in shapes[np.argsort(-volumes[shapes], kind="stable")][:_MOST_SHAPES].tolist():
        [box_types] = ((cargo["shape"] == shape) & (stock > 0)).nonzero()
        if container.volume <= _MOST_BOXES * cargo["volume"][box_types[0]]:
            heaviest_first = np.repeat(box_types, stock[box_types].clip(max=_MOST_BOXES))[::-1]
            yield from _loadings_of(problem, container, heaviest_first, to_beat, budget)


def _loadings_of(
    problem: Problem, container: ContainerType, waiting: Ints, to_beat: int, budget: Budget
) -> Iterator[Loading]:
    """Yields ever fuller loadings in layers. `waiting` has a box type for each box."""
    cargo, box_type = problem.cargo, int(waiting[0])
    weight, fewest = cargo["weight"][waiting[-1]], int(to_beat / cargo["volume"][box_type]) + 1
    if fewest * weight > container.payload:
        return
    for axis in (UP, 0, 1):
        work = work_for(budget.seconds * (1 if axis == UP else _WALL_SHARE))
        layers = fullest_layers(problem, box_type, container.sides, work, axis)
        # In a wall, boxes settle.
        layers = [Layer(pattern.pushed_back(1), thickness) for pattern, thickness in layers]
        for sequence in fullest_sequences(layers, container.sides[axis], len(waiting)):
            if min(boxes_in(sequence), len(waiting)) < fewest or budget.must_stop():
                continue
            boxes = _lowest_first(sequence, axis)[: len(waiting)]
            boxes[:, 0] = waiting[: len(boxes)]
            limits = problem.min_support, container.payload, container.keep_clear
            boxes = boxes[find_legal_boxes(cargo, boxes, *limits)]
            if len(boxes) >= fewest:
                fewest = len(boxes) + 1
                yield Loading(problem, container, boxes)


def _lowest_first(sequence: Sequence[Layer], axis: int) -> Ints:
    corner, parts = [0, 0, 0], []
    for layer in sequence:
        parts.append(layer.boxes(0, corner, axis))
        corner[axis] += layer.thickness
    boxes = np.concatenate(parts)
    return boxes[np.lexsort((boxes[:, 1], boxes[:, 3]))]


def _layers_for(layer: Layer, depth: int, boxes: int) -> int:
    return min(depth // layer.thickness, -(-boxes // layer.pattern.boxes))


def _without(extents: Sequence[int], axis: int) -> Size:
    first, second = (size for each, size in enumerate(extents) if each != axis)
    return first, second
