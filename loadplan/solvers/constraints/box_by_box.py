"""A load that grows box by box, and knows whether one more box would obey the rules.

Whoever places the boxes keeps them apart, inside the container and in the order of their stops.
"""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, new_record, record_type
from loadplan.compiled import inlined, step
from loadplan.geometry.contacts import (
    BOTTOM,
    CONTACT,
    TOP,
    Faces,
    file_face,
    find_contacts,
    forget_faces,
    new_faces,
)
from loadplan.geometry.cuboids import BOX, NONE, Cuboid, rows_of, set_box
from loadplan.solvers.constraints import (
    cylinders,
    floor_only,
    keep_clear,
    load_bearing,
    max_stack,
    stack_class,
    support,
)
from loadplan.solvers.constraints.item_rules import BOX_FIELDS, needs_contacts

_CONTACTS_PER_BOX = 16

_LOAD_STATE = record_type(
    count=np.int64,
    contacts=np.int64,
    regions=np.int64,
    payload_left=np.float64,
    min_support=np.float64,
    needs_contacts=np.bool_,
    has_cylinders=np.bool_,
)
_BOX_STATE = record_type(
    area_under=np.float64,
    first_contact=np.int64,
    end_contact=np.int64,
    **BOX_FIELDS,
)


class PartialLoad(NamedTuple):
    state: Record
    cargo: Records
    stock: Ints  # (box types,) not yet placed
    boxes: Records  # the entry after the last placed box holds the one that is being tried
    box_states: Records
    contacts: Records  # what each box rests on; kept only if a rule needs them
    faces: Faces
    regions: Ints  # to keep clear; the state says how many are in use


def new_load(
    cargo: Records, stock: Ints, volume: float, min_support: float, most_regions: int
) -> PartialLoad:
    """Makes an empty load, with arrays for as much of the stock as could fit the volume."""
    most = min(int(stock.sum()), int(volume / cargo["volume"].min()) + 1)
    state = new_record(_LOAD_STATE)
    state["min_support"] = min_support
    state["needs_contacts"] = needs_contacts(cargo)
    state["has_cylinders"] = cargo["is_round"].any()
    return PartialLoad(
        state,
        cargo,
        stock.copy(),
        np.empty(most + 1, BOX),
        np.zeros(most + 1, _BOX_STATE),
        np.empty(_CONTACTS_PER_BOX * (most + 64), CONTACT),
        new_faces(cargo["sides"], stock, most),
        np.empty((most_regions, keep_clear.REGION_COLUMNS), np.int64),
    )


def set_regions(load: PartialLoad, regions: Ints) -> None:
    """Names the regions to keep clear from now on, in the coordinates of the room."""
    load.regions[: len(regions)] = regions
    load.state["regions"] = len(regions)


def boxes_of(load: PartialLoad) -> Ints:
    """Returns a copy of the placed boxes, as an array of (boxes, 7)."""
    return rows_of(load.boxes[: load.state["count"]]).copy()


@inlined
def empty_load(load: PartialLoad, stock: Ints, payload: float) -> None:
    take_all_off(load, payload)
    for box_type in range(len(stock)):
        load.stock[box_type] = stock[box_type]


@inlined
def take_all_off(load: PartialLoad, payload: float) -> None:
    """Empties the load without resetting its stock, for a caller that keeps its own."""
    load.state.count = load.state.contacts = 0
    load.state.payload_left = payload
    forget_faces(load.faces)


@inlined
def is_available(load: PartialLoad, box_type: int) -> bool:
    """Whether such a box is in stock, and within the payload that is left."""
    return bool(load.stock[box_type] > 0 and load.cargo[box_type].weight <= load.state.payload_left)


@inlined
def can_place(load: PartialLoad, box_type: int, box: Cuboid) -> bool:
    """Whether a box may take this place, which must be free."""
    regions = load.state.regions
    is_clear = not regions or keep_clear.first_entered(load.regions[:regions], box) == NONE
    if not (is_clear and floor_only.allows_height(load.cargo[box_type], box.z)):
        return False
    return not _looks_below(load) or _may_rest(load, box_type, box)


@inlined
def place(load: PartialLoad, box_type: int, box: Cuboid) -> None:
    set_box(load.boxes[load.state.count], box_type, box)
    if _looks_below(load):
        _rest(load, box)
    load.stock[box_type] -= 1
    load.state.payload_left -= load.cargo[box_type].weight
    load.state.count += 1


@inlined
def _looks_below(load: PartialLoad) -> bool:
    return bool(load.state.min_support > 0 or load.state.needs_contacts)


@step
def _rest(load: PartialLoad, box: Cuboid) -> None:
    index = load.state.count
    if load.state.needs_contacts:
        _find_bearers(load, load.boxes[index].box_type, box)
        _obeys_contact_rules(load, True)
        load.state.contacts = load.box_states[index].end_contact
        file_face(load.faces, BOTTOM, index, box)
    file_face(load.faces, TOP, index, box)


@step
def _may_rest(load: PartialLoad, box_type: int, box: Cuboid) -> bool:
    index = load.state.count
    if not _find_bearers(load, box_type, box):
        return False
    if not support.is_enough(load.box_states[index].area_under, box, load.state.min_support):
        return False
    if not load.state.needs_contacts:
        return True
    # Slipping under a placed box would change what that box rests on.
    if find_contacts(load.faces, BOTTOM, load.boxes, box, load.contacts[:0]):
        return False
    set_box(load.boxes[index], box_type, box)
    return _obeys_contact_rules(load, False)


@inlined
def _obeys_contact_rules(load: PartialLoad, keep: bool) -> bool:
    """Asks each rule about the next box, whose bearers are noted. With `keep`, it is placed."""
    cargo, boxes, states, index = load.cargo, load.boxes, load.box_states, load.state.count
    if not max_stack.allows_box(cargo, boxes, states, load.contacts, index):
        return False
    if not stack_class.allows_box(cargo, boxes, states, load.contacts, index):
        return False
    return load_bearing.pass_down(cargo, boxes, states, load.contacts, index, keep)


@inlined
def _find_bearers(load: PartialLoad, box_type: int, box: Cuboid) -> bool:
    """Notes what the next box would rest on. Returns False if there is no room to note it."""
    state = load.box_states[load.state.count]
    found = load.contacts[load.state.contacts :]
    count = find_contacts(load.faces, TOP, load.boxes, box, found) if box.z > 0 else 0
    state.area_under = 0.0
    if load.state.regions:
        state.area_under = keep_clear.area_under(load.regions[: load.state.regions], box)
    if load.state.has_cylinders and count <= len(found):
        count = cylinders.keep_true_contacts(load.cargo, load.boxes, box_type, box, found[:count])
        if load.cargo[box_type].is_round and state.area_under < float(box.dx) * box.dy:
            state.area_under = 0.0  # A region bears a cylinder wholly or not at all.
    state.first_contact = load.state.contacts
    state.end_contact = load.state.contacts + count
    for contact in range(min(count, len(found))):
        state.area_under += found[contact].area
    return count <= len(found)
