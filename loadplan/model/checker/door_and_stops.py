"""The rules about getting boxes in and out: the door, and the order of the stops."""

from collections.abc import Iterator
from decimal import Decimal

import numpy as np

from loadplan.model.checker.boxes import Boxes
from loadplan.model.checker.tree import Tree, reranked
from loadplan.model.checker.violation import Violation
from loadplan.model.checker.ways import ABOVE, closing, closing_every_way
from loadplan.model.container import Body, Door
from loadplan.model.numbers import plain, ticks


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


def stop_violations(boxes: Boxes, tree: Tree, body: Body) -> Iterator[Violation]:
    stops = boxes.stops
    if stops.min() == stops.max():
        return
    is_late = np.diff(stops, prepend=stops[0]) > 0
    yield from boxes.violations("stop_order", is_late, "is listed after a box for an earlier stop")
    by_stop = reranked(tree, stops)
    above = closing(by_stop, boxes.low, boxes.high, stops, ABOVE)
    yield from boxes.clashes("stop_above", above, "lies under {}, which leaves later")
    behind = closing_every_way(by_stop, boxes.low, boxes.high, stops, body)
    ways = "the door" if body == Body.BOX else "the door and every other way out"
    yield from boxes.clashes(
        "stop_door", behind, f"is cut off from {ways} by {{}}, which leaves later"
    )
