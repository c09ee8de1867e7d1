"""The rules about getting boxes in and out: the door, and the order of the stops."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from loadplan.model.checker.boxes import Boxes
from loadplan.model.checker.tree import FARTHEST, Tree, intruders, reranked
from loadplan.model.checker.violation import Violation
from loadplan.model.container import Door
from loadplan.model.numbers import plain, ticks

_WAYS_OUT = (
    (2, "stop_above", "lies under {}, which leaves later"),
    (0, "stop_door", "is cut off from the door by {}, which leaves later"),
)


def door_violations(boxes: Boxes, door: Door, length: Decimal) -> Iterator[Violation]:
    passes = boxes.catalogue.passes(door)[boxes.items]
    yield from boxes.violations("door", ~passes, "cannot pass the door")
    if door.depth:
        is_near = boxes.high[:, 0] > ticks(length - door.depth)
        is_high = boxes.high[:, 2] > ticks(door.height)
        wrong = (
            f"hits the door's header: within {plain(door.depth)} of the door, "
            f"nothing may stand higher than {plain(door.height)}"
        )
        yield from boxes.violations("door_header", is_near & is_high, wrong)


def stop_violations(boxes: Boxes, tree: Tree) -> Iterator[Violation]:
    stops = boxes.stops
    if stops.min() == stops.max():
        return
    is_late = np.diff(stops, prepend=stops[0]) > 0
    yield from boxes.violations("stop_order", is_late, "is listed after a box for an earlier stop")
    by_stop = reranked(tree, stops)
    for axis, rule, wrong in _WAYS_OUT:
        low, high = boxes.low.copy(), boxes.high.copy()
        low[:, axis], high[:, axis] = boxes.high[:, axis], FARTHEST
        yield from boxes.clashes(rule, intruders(by_stop, low, high, stops), wrong)
