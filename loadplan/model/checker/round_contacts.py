"""What rests on what, in a load with cylinders."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.model.checker.boxes import Boxes
from loadplan.model.checker.obstacles import resting_on
from loadplan.model.checker.round_shapes import gaps, level_areas, radii
from loadplan.model.checker.tree import Tree, pairs_within
from loadplan.model.item import ROUNDNESS, Extents
from loadplan.model.obstacle import Obstacle
from loadplan.model.placements import NO_AXIS, TOUCH, UP, are_lying

_GRAZE = 1e-8  # of a base. A smaller contact is a rounding error.


class Bearings(NamedTuple):
    """Pairs of which the upper rests on the lower. Shares are of a base, or of a lying length."""

    upper: Ints
    lower: Ints
    shares: Floats  # (pairs,)
    borne_shares: Floats  # (pieces,) on all of its bearers, obstacles too
    supported: Floats  # (pieces,) in a hollow, only as far as it is held from both sides


def bearings_of(
    boxes: Boxes, tree: Tree, obstacles: Sequence[Obstacle], walls: Extents
) -> Bearings:
    """No two pieces may overlap. `walls` are the sizes of the room."""
    upper, lower, shares = _on_level_tops(boxes, tree)
    on_level = np.bincount(upper, shares, len(boxes.low)) + _on_obstacles(boxes, tree, obstacles)
    nested, bearers, lengths, held = _in_hollows(boxes, tree, walls)
    counts = (held > on_level)[nested]  # One that a level top bears only brushes its neighbours.
    nested, bearers, lengths = nested[counts], bearers[counts], lengths[counts]
    borne = on_level + np.bincount(nested, lengths, len(boxes.low))
    pairs = np.append(upper, nested), np.append(lower, bearers), np.append(shares, lengths)
    return Bearings(*pairs, borne, np.maximum(on_level, held))


def _bases(boxes: Boxes) -> Floats:
    squares = (boxes.high - boxes.low)[:, :2].prod(axis=1, dtype=float)
    return np.asarray(squares * np.where(boxes.axes == UP, ROUNDNESS, 1))


def _shared_lengths(boxes: Boxes, lying: Ints, others: Ints) -> Floats:
    """As shares of the lying cylinders' own."""
    along, low, high = boxes.axes[lying], boxes.low, boxes.high
    start = np.maximum(low[lying, along], low[others, along])
    end = np.minimum(high[lying, along], high[others, along])
    return np.asarray((end - start).clip(0) / (high - low)[lying, along])


def _on_level_tops(boxes: Boxes, tree: Tree) -> tuple[Ints, Ints, Floats]:
    low, high, axes, is_lying = boxes.low, boxes.high, boxes.axes, are_lying(boxes.axes)
    film = low - (0, 0, 1), np.column_stack([high[:, :2], low[:, 2]])
    upper, lower = pairs_within(tree, *film).T
    is_level = (high[lower, 2] == low[upper, 2]) & ~is_lying[lower]
    upper, lower = upper[is_level], lower[is_level]
    shares = level_areas(low, high, axes, upper, lower) / _bases(boxes)[upper]
    lying, under = upper[is_lying[upper]], lower[is_lying[upper]]
    across = 1 - axes[lying]
    line = (low + high)[lying, across] / 2
    bears = (axes[under] == NO_AXIS) & (low[under, across] <= line) & (line <= high[under, across])
    shares[is_lying[upper]] = _shared_lengths(boxes, lying, under) * bears
    rests = shares > _GRAZE
    return upper[rests], lower[rests], shares[rests]


def _on_obstacles(boxes: Boxes, tree: Tree, obstacles: Sequence[Obstacle]) -> Floats:
    """A cylinder is taken to be borne least where its cuboid is not."""
    if not obstacles:
        return np.zeros(len(boxes.low))
    resting, sides = resting_on(boxes, tree, obstacles)
    extents = (boxes.high - boxes.low)[:, :2]
    areas = np.bincount(resting, sides.prod(axis=1, dtype=float), len(extents))
    bare = (extents.prod(axis=1, dtype=float) - areas) / _bases(boxes)
    return np.asarray((1 - bare * (1 + are_lying(boxes.axes))).clip(0))


def _in_hollows(boxes: Boxes, tree: Tree, walls: Extents) -> tuple[Ints, Ints, Floats, Floats]:
    """Returns the pairs and their shares, and the share of each piece that cannot roll off."""
    low, high, axes, count = boxes.low, boxes.high, boxes.axes, len(boxes.low)
    raised = np.flatnonzero(are_lying(boxes.axes) & (low[:, 2] > 0))
    middles, near = (low + high) / 2, 2 * TOUCH * radii(low, high, axes)
    reach = np.ceil(near[raised, None]).astype(np.int64)
    region, other = pairs_within(tree, low[raised] - reach, high[raised] + reach).T
    lying = raised[region]
    touches = (lying != other) & (gaps(low, high, axes, lying, other) < near[lying])
    touches &= (axes[other] == NO_AXIS) | (axes[other] == axes[lying])
    touches &= (low[other, 2] < middles[lying, 2]) & (_shared_lengths(boxes, lying, other) > 0)
    lying, other = lying[touches], other[touches]
    lengths, across = _shared_lengths(boxes, lying, other), 1 - axes[lying]
    is_below = (axes[other] != NO_AXIS) & (middles[other, 2] < (middles[:, 2] - near)[lying])
    held: Floats = np.bincount(lying, lengths * is_below, count).astype(float)
    offsets = middles[other, across] - middles[lying, across]
    sideways = np.arange(count), (1 - axes) % 2
    to_walls = low[sideways], (walls - high)[sideways]
    for is_on_side, to_wall in zip((offsets < 0, offsets > 0), to_walls, strict=True):
        on_side = np.bincount(lying, lengths * is_on_side, count)
        held = np.minimum(held, np.where(to_wall < near, 1, on_side))
    return lying[is_below], other[is_below], lengths[is_below], held
