"""The rules of a contour, and of cargo that is out of gauge."""

from collections.abc import Iterator, Sequence

import numpy as np

from loadplan.model.checker.boxes import Boxes
from loadplan.model.checker.violation import Violation, misstatements
from loadplan.model.container import Container
from loadplan.model.numbers import TICKS_PER_UNIT, plain
from loadplan.model.outline import Corner, edges_of, is_within
from loadplan.model.plan import LoadedContainer


def contour_violations(boxes: Boxes, contour: Sequence[Corner]) -> Iterator[Violation]:
    crosses = np.zeros(len(boxes.low), bool)
    for edge in edges_of(contour):
        y0, z0, y1, z1 = edge
        # Only the corner of a box that faces the edge can cross it.
        across = (boxes.high if z1 > z0 else boxes.low)[:, 1]
        up = (boxes.low if y1 > y0 else boxes.high)[:, 2]
        corners, index = np.unique(np.column_stack([across, up]), axis=0, return_inverse=True)
        crosses |= ~np.array([is_within(edge, y, z) for y, z in corners.tolist()])[index.ravel()]
    yield from boxes.violations("contour", crosses, "crosses the contour")


def wrong_outline(loaded: LoadedContainer, offer: Container, boxes: Boxes) -> Iterator[Violation]:
    contour = tuple((plain(y), plain(z)) for y, z in offer.contour or ())
    if (loaded.contour or ()) != contour:
        yield Violation(rule="container", message="its contour is not the request's")
    if loaded.out_of_gauge:
        _, right, above = (boxes.high.max(axis=0) - offer.sides).tolist()
        reaches = {"left": -int(boxes.low[:, 1].min()), "right": right, "above": above}
        true = {name: max(0, each) / TICKS_PER_UNIT for name, each in reaches.items()}
        yield from misstatements("figures", "its out_of_gauge.", loaded.out_of_gauge, true)


def off_the_floor(boxes: Boxes, width: int) -> Iterator[Violation]:
    left, right = boxes.low[:, 1], boxes.high[:, 1]
    on_the_floor = right.clip(max=width) - left.clip(min=0)
    is_off = (boxes.low[:, 2] == 0) & (2 * on_the_floor < right - left)
    yield from boxes.violations("out_of_gauge", is_off, "has over half of its base off the floor")
