"""Tries a layout that was made without the rules, box by box."""

import math

import numpy as np

from loadplan.arrays import Flags, Ints, Records
from loadplan.compiled import kernel
from loadplan.geometry.cuboids import BOX, cuboid_of
from loadplan.solvers.constraints.box_by_box import (
    PartialLoad,
    can_place,
    is_available,
    new_load,
    place,
    set_regions,
)


def find_legal_boxes(
    cargo: Records, boxes: Ints, min_support: float, payload: float, regions: Ints
) -> Flags:
    """Which boxes may go in, if each is tried in turn and left out when it breaks a rule.

    `boxes` is (boxes, 7). They must not overlap, and each must follow those that it rests on.
    """
    load, records = _empty_load_for(cargo, boxes, min_support, len(regions))
    load.state["payload_left"] = payload
    set_regions(load, regions)
    is_placed = np.zeros(len(boxes), bool)
    _place_in_turn(load, records, is_placed)
    return is_placed


def loaded_with(cargo: Records, boxes: Ints) -> PartialLoad:
    """Builds a load of these legal boxes, which knows what each rests on and bears."""
    load, records = _empty_load_for(cargo, boxes, 0.0, 0)
    load.state["payload_left"], load.state["needs_contacts"] = math.inf, True
    _place_in_turn(load, records, np.zeros(len(boxes), bool))
    return load


def _empty_load_for(
    cargo: Records, boxes: Ints, min_support: float, regions: int
) -> tuple[PartialLoad, Records]:
    """Makes a load that knows only the box types in use, as the cargo may have thousands."""
    box_types, renumbered, counts = np.unique(boxes[:, 0], return_inverse=True, return_counts=True)
    rows = np.column_stack([renumbered, boxes[:, 1:]])
    used = cargo[box_types]
    load = new_load(used, counts, used["volume"] @ counts, min_support, regions)
    return load, np.ascontiguousarray(rows).view(BOX)[:, 0]


@kernel
def _place_in_turn(load: PartialLoad, boxes: Records, is_placed: Flags) -> None:
    for number, box in enumerate(boxes):
        if is_available(load, box.box_type) and can_place(load, box.box_type, cuboid_of(box)):
            place(load, box.box_type, cuboid_of(box))
            is_placed[number] = True
