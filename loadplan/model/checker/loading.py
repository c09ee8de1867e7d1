"""The rules that one loaded container must obey."""

from collections.abc import Iterator

import numpy as np

from loadplan.model.checker.balance import Mass, weight_violations, wrong_figures
from loadplan.model.checker.boxes import Boxes
from loadplan.model.checker.stacking import stacking_violations
from loadplan.model.checker.tree import build_tree, intruders
from loadplan.model.checker.unloading import door_violations, stop_violations
from loadplan.model.checker.violation import Violation
from loadplan.model.container import Container
from loadplan.model.numbers import plain
from loadplan.model.options import Options
from loadplan.model.plan import LoadedContainer


def loading_violations(
    loaded: LoadedContainer, offer: Container, boxes: Boxes, options: Options
) -> Iterator[Violation]:
    stated = loaded.length, loaded.width, loaded.height
    offered = plain(offer.length), plain(offer.width), plain(offer.height)
    if stated != offered:
        message = f"its sizes are {stated}, but the request gives {offered}"
        yield Violation(rule="container", message=message)
    if not len(boxes.items):
        yield Violation(rule="container", message="it is empty")
        return
    sticks_out = np.logical_or.reduce((boxes.low < 0) | (boxes.high > offer.sides), axis=1)
    yield from boxes.violations("inside", sticks_out, "sticks out of the container")
    yield from _wrong_extents(boxes)
    if offer.door:
        yield from door_violations(boxes, offer.door)
    mass = Mass.of(boxes)
    yield from weight_violations(mass, offer)
    yield from wrong_figures(loaded, offer, boxes, mass)

    positions = np.arange(len(boxes.items))
    tree = build_tree(boxes.low, boxes.high, positions)
    overlapped = intruders(tree, boxes.low, boxes.high, positions)
    if (overlapped >= 0).any():
        # What rests on what has no meaning among boxes that overlap.
        yield from boxes.clashes("overlap", overlapped, "overlaps {}")
    else:
        yield from stacking_violations(boxes, tree, options.min_support)
        yield from stop_violations(boxes, tree)


def _wrong_extents(boxes: Boxes) -> Iterator[Violation]:
    is_allowed = np.zeros(len(boxes.items), bool)
    placed = boxes.high - boxes.low
    for rotation in range(6):
        is_allowed |= (boxes.catalogue.extents[boxes.items, rotation] == placed).all(axis=1)
    wrong = "has a size or rotation that its item does not allow"
    return boxes.violations("rotation", ~is_allowed, wrong)
