"""The rules that one loaded container must obey."""

from collections.abc import Iterator, Sequence

import numpy as np

from loadplan.model.checker.balance import Mass, axle_violations, weight_violations, wrong_figures
from loadplan.model.checker.boxes import Boxes
from loadplan.model.checker.door_and_stops import door_violations, stop_violations
from loadplan.model.checker.fit import mark_misshapen, mark_protruding
from loadplan.model.checker.obstacles import clearance_violations, obstacle_violations
from loadplan.model.checker.stacking import stacking_violations
from loadplan.model.checker.tree import build_tree, intruders
from loadplan.model.checker.violation import Violation
from loadplan.model.container import Body, Container
from loadplan.model.numbers import plain
from loadplan.model.obstacle import Obstacle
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
    mass = Mass.of(boxes, offer.obstacles)
    yield from weight_violations(mass, offer)
    yield from axle_violations(boxes, offer)
    yield from wrong_figures(loaded, offer, boxes, mass)
    yield from box_violations(boxes, offer, options)


def box_violations(boxes: Boxes, offer: Container, options: Options) -> Iterator[Violation]:
    """The rules about where single boxes stand. Each violation names one."""
    yield from misfits(boxes, offer)
    if door := offer.limiting_door:
        yield from door_violations(boxes, door, offer.length)
    if offer.clearance:
        yield from clearance_violations(boxes, offer.clearance, offer.sides)
    yield from neighbour_violations(boxes, options, offer.obstacles, offer.body)


def neighbour_violations(
    boxes: Boxes, options: Options, obstacles: Sequence[Obstacle] = (), body: Body = Body.BOX
) -> Iterator[Violation]:
    """The rules about how boxes lie to one another, and to the obstacles."""
    positions = np.arange(len(boxes.items))
    tree = build_tree(boxes.low, boxes.high, positions)
    if obstacles:
        yield from obstacle_violations(boxes, tree, obstacles)
    overlapped = intruders(tree, boxes.low, boxes.high, positions)
    if (overlapped >= 0).any():
        # What rests on what has no meaning among boxes that overlap.
        yield from boxes.clashes("overlap", overlapped, "overlaps {}")
    else:
        yield from stacking_violations(boxes, tree, options.min_support, obstacles)
        yield from stop_violations(boxes, tree, body)


def misfits(boxes: Boxes, offer: Container, place: str = "container") -> Iterator[Violation]:
    sticks_out, is_misshapen = np.empty((2, len(boxes.items)), bool)
    allowed, sides = boxes.catalogue.extents, np.array(offer.sides)
    mark_protruding(boxes.low, boxes.high, sides, sticks_out)
    mark_misshapen(boxes.high - boxes.low, boxes.items, allowed, is_misshapen)
    yield from boxes.violations("inside", sticks_out, f"sticks out of the {place}")
    wrong = "has a size or rotation that its item does not allow"
    yield from boxes.violations("rotation", is_misshapen, wrong)
