"""The rules about room that is not the cargo's: the clearance and the obstacles."""

from collections.abc import Iterator, Sequence

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.checker.boxes import Boxes
from loadplan.model.checker.tree import Tree, pairs_within
from loadplan.model.checker.violation import Violation
from loadplan.model.item import Extents
from loadplan.model.numbers import plain, ticks
from loadplan.model.obstacle import Clearance, Obstacle

_Top = tuple[int, int, int, int, int]  # x0, y0, x1, y1, z


def clearance_violations(
    boxes: Boxes, clearance: Clearance, envelope: tuple[Extents, Extents]
) -> Iterator[Violation]:
    before, beyond = boxes.low - envelope[0], envelope[1] - boxes.high
    for where, wanted, free in (
        ("at the door", clearance.length, beyond[:, 0]),
        ("across the width", clearance.width, 2 * np.minimum(before[:, 1], beyond[:, 1])),
        ("under the roof", clearance.height, beyond[:, 2]),
    ):
        wrong = f"lies in the clearance of {plain(wanted)} {where}"
        yield from boxes.violations("clearance", (free >= 0) & (free < ticks(wanted)), wrong)


def obstacle_violations(
    boxes: Boxes, tree: Tree, obstacles: Sequence[Obstacle]
) -> Iterator[Violation]:
    low = np.array([obstacle.low for obstacle in obstacles])
    high = np.array([obstacle.high for obstacle in obstacles])
    just_above = high + np.array([0, 0, 1])
    pairs = pairs_within(tree, low, just_above)
    is_inside = boxes.low[pairs[:, 1], 2] < high[pairs[:, 0], 2]
    for index, box in pairs[is_inside].tolist():
        yield boxes.violation("obstacles", box, f"overlaps obstacle {index + 1}")
    bears = np.array([obstacle.bears for obstacle in obstacles])
    for index, box in pairs[~is_inside & ~bears[pairs[:, 0]]].tolist():
        yield boxes.violation(
            "obstacles", box, f"rests on obstacle {index + 1}, which bears nothing"
        )


def resting_on(boxes: Boxes, tree: Tree, obstacles: Sequence[Obstacle]) -> tuple[Ints, Ints]:
    """For each place where a box rests on an obstacle: the box, and the two sides of that place."""
    x0, y0, x1, y1, z = np.array(_tops(obstacles), np.int64).reshape(-1, 5).T
    low, high = np.column_stack([x0, y0, z]), np.column_stack([x1, y1, z + 1])
    pairs = pairs_within(tree, low, high)
    top, box = pairs[boxes.low[pairs[:, 1], 2] == z[pairs[:, 0]]].T
    sides = np.minimum(boxes.high[box], high[top]) - np.maximum(boxes.low[box], low[top])
    return box, sides[:, :2]


def _tops(obstacles: Sequence[Obstacle]) -> list[_Top]:
    """Obstacles may overlap, but no part of a top is listed twice."""
    tops: list[_Top] = []
    for obstacle in obstacles:
        top = (*obstacle.low[:2], *obstacle.high)
        tops = [part for other in tops for part in _outside(other, top)] + [top]
    return tops


def _outside(top: _Top, other: _Top) -> list[_Top]:
    x0, y0, x1, y1, z = top
    front, left = max(x0, other[0]), max(y0, other[1])
    back, right = min(x1, other[2]), min(y1, other[3])
    if z != other[4] or front >= back or left >= right:
        return [top]
    parts = (
        (x0, y0, front, y1, z),
        (back, y0, x1, y1, z),
        (front, y0, back, left, z),
        (front, right, back, y1, z),
    )
    return [part for part in parts if part[0] < part[2] and part[1] < part[3]]
