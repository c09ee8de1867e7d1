"""The rules that one loaded container must obey."""

from collections.abc import Iterator

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.model.checker.balance import Mass, axle_violations, weight_violations, wrong_figures
from loadplan.model.checker.boxes import Boxes
from loadplan.model.checker.door_and_stops import door_violations, stop_violations
from loadplan.model.checker.fit import mark_misshapen, mark_protruding
from loadplan.model.checker.obstacles import clearance_violations, obstacle_violations
from loadplan.model.checker.outline import contour_violations, off_the_floor, wrong_outline
from loadplan.model.checker.round_shapes import first_overlaps
from loadplan.model.checker.stacking import stacking_violations
from loadplan.model.checker.tree import build_tree, intruders
from loadplan.model.checker.violation import Violation
from loadplan.model.container import Container
from loadplan.model.numbers import plain
from loadplan.model.options import Options
from loadplan.model.placements import NO_AXIS, UP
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
    yield from wrong_outline(loaded, offer, boxes)
    yield from missing_axes(boxes)
    yield from box_violations(boxes, offer, options)


def box_violations(boxes: Boxes, offer: Container, options: Options) -> Iterator[Violation]:
    """The rules about where single boxes stand. Each violation names one."""
    yield from misfits(boxes, offer)
    if door := offer.limiting_door:
        yield from door_violations(boxes, door, offer.length)
    if offer.clearance:
        yield from clearance_violations(boxes, offer.clearance, offer.envelope)
    if offer.contour:
        yield from contour_violations(boxes, offer.contour)
    if offer.out_of_gauge:
        yield from off_the_floor(boxes, offer.sides[1])
    yield from neighbour_violations(boxes, options, offer)


def neighbour_violations(boxes: Boxes, options: Options, room: Container) -> Iterator[Violation]:
    """The rules about how boxes lie to one another, and to the obstacles."""
    positions = np.arange(len(boxes.items))
    tree = build_tree(boxes.low, boxes.high, positions)
    if room.obstacles:
        yield from obstacle_violations(boxes, tree, room.obstacles)
    if boxes.has_cylinders:
        overlapped = first_overlaps(boxes.low, boxes.high, boxes.axes)
    else:
        overlapped = intruders(tree, boxes.low, boxes.high, positions)
    if (overlapped >= 0).any():
        # What rests on what has no meaning among boxes that overlap.
        yield from boxes.clashes("overlap", overlapped, "overlaps {}")
    else:
        yield from stacking_violations(boxes, tree, options.min_support, room)
        yield from stop_violations(boxes, tree, room.body)


def misfits(boxes: Boxes, offer: Container, place: str = "container") -> Iterator[Violation]:
    sticks_out, is_misshapen = np.empty((2, len(boxes.items)), bool)
    allowed, (start, end) = boxes.catalogue.extents, np.array(offer.envelope)
    mark_protruding(boxes.low - start, boxes.high - start, end - start, sticks_out)
    mark_misshapen(boxes.high - boxes.low, boxes.items, allowed, is_misshapen)
    if boxes.stated_axes is not None:
        is_misshapen |= _has_wrong_axis(boxes, boxes.stated_axes)
    yield from boxes.violations("inside", sticks_out, f"sticks out of the {place}")
    wrong = "has a size or rotation that its item does not allow"
    yield from boxes.violations("rotation", is_misshapen, wrong)


def _has_wrong_axis(boxes: Boxes, stated: Ints) -> Flags:
    used, kinds = np.unique(boxes.items, return_inverse=True)
    items = [boxes.catalogue.items[each] for each in used.tolist()]
    lengths = (boxes.high - boxes.low)[np.arange(len(stated)), stated]
    is_wrong = lengths != np.array([item.sides[UP] for item in items])[kinds]
    rotations = np.array([str(item.rotation) for item in items])[kinds]
    is_wrong |= rotations == np.where(stated == UP, "lying", "upright")
    return np.asarray((stated != NO_AXIS) & (is_wrong | (boxes.axes == NO_AXIS)))


def missing_axes(boxes: Boxes) -> Iterator[Violation]:
    """A layout may leave a cylinder's axis to its extents, but a plan states it."""
    if boxes.has_cylinders:
        stated = NO_AXIS if boxes.stated_axes is None else boxes.stated_axes
        is_missing = (boxes.axes != NO_AXIS) & (stated == NO_AXIS)
        yield from boxes.violations("rotation", is_missing, "is a cylinder, but has no axis")
