"""The rules that one loaded container must obey."""

import math
from collections.abc import Iterator

import numpy as np

from loadplan.model.checker.boxes import Boxes
from loadplan.model.checker.stacking import stacking_violations
from loadplan.model.checker.tree import build_tree, intruders
from loadplan.model.checker.violation import Violation
from loadplan.model.container import Container
from loadplan.model.numbers import WEIGHT_TOLERANCE, plain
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
    yield from _overweight(boxes, offer)

    positions = np.arange(len(boxes.items))
    tree = build_tree(boxes.low, boxes.high, positions)
    overlapped = intruders(tree, boxes.low, boxes.high, positions)
    if (overlapped >= 0).any():
        # What rests on what has no meaning among boxes that overlap.
        yield from boxes.clashes("overlap", overlapped, "overlaps {}")
    else:
        yield from stacking_violations(boxes, tree, options.min_support)


def _wrong_extents(boxes: Boxes) -> Iterator[Violation]:
    used, which = np.unique(boxes.items, return_inverse=True)
    allowed = np.full((len(used), 6, 3), -1)
    for row, item in enumerate(used.tolist()):
        extents = list(boxes.catalogue.items[item].allowed_extents())
        allowed[row, : len(extents)] = extents
    is_allowed = np.zeros(len(which), bool)
    placed = boxes.high - boxes.low
    for rotation in range(6):
        is_allowed |= (allowed[which, rotation] == placed).all(axis=1)
    wrong = "has a size or rotation that its item does not allow"
    return boxes.violations("rotation", ~is_allowed, wrong)


def _overweight(boxes: Boxes, offer: Container) -> Iterator[Violation]:
    weight = math.fsum(boxes.weights.tolist())
    if offer.max_weight is not None and weight > float(offer.max_weight) * (1 + WEIGHT_TOLERANCE):
        message = f"it holds {weight:.10g}, over its payload of {plain(offer.max_weight)}"
        yield Violation(rule="max_weight", message=message)
