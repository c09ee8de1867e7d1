"""A load that grows box by box, and knows whether one more box would obey the stacking rules."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, new_record, record_type
from loadplan.compiled import inlined, step
from loadplan.solvers.contacts import (
    BOTTOM,
    BOX,
    CONTACT,
    TOP,
    Cuboid,
    Faces,
    file_face,
    find_contacts,
    forget_faces,
    new_faces,
)
from loadplan.solvers.hold import WEIGHT_SLACK
from loadplan.solvers.loading import rows_of
from loadplan.solvers.problem import Problem

_CONTACTS_PER_BOX = 16

_STATE = record_type(
    count=np.int64,
    contacts=np.int64,
    payload_left=np.float64,
    min_support=np.float64,
    has_load_limits=np.bool_,
)
_BURDEN = record_type(
    borne=np.float64,
    extra=np.float64,  # on its way down, while a box is being tried
    area_under=np.float64,
    first_contact=np.int64,
    end_contact=np.int64,
)


class Pile(NamedTuple):
    state: Record
    cargo: Records
    stock: Ints  # (kinds,) not yet placed
    boxes: Records
    burdens: Records  # one for each box
    contacts: Records  # what each box rests on; kept only under load limits
    faces: Faces


def new_pile(problem: Problem) -> Pile:
    cargo, stock = problem.cargo, problem.stock
    room = max(hold.volume for hold in problem.holds)
    most = min(int(stock.sum()), int(room / cargo["volume"].min()) + 1)
    state = new_record(_STATE)
    state["min_support"] = problem.min_support
    state["has_load_limits"] = problem.has_load_limits
    return Pile(
        state,
        cargo,
        stock.copy(),
        np.empty(most + 1, BOX),
        np.zeros(most + 1, _BURDEN),
        np.empty(_CONTACTS_PER_BOX * (most + 64), CONTACT),
        new_faces(cargo["sides"], stock, most),
    )


def boxes_of(pile: Pile) -> Ints:
    return rows_of(pile.boxes[: pile.state["count"]]).copy()


@inlined
def empty_pile(pile: Pile, stock: Ints, payload: float) -> None:
    pile.state.count = pile.state.contacts = 0
    pile.state.payload_left = payload
    for kind in range(len(stock)):
        pile.stock[kind] = stock[kind]
    forget_faces(pile.faces)


@inlined
def is_available(pile: Pile, kind: int) -> bool:
    return bool(pile.stock[kind] > 0 and pile.cargo[kind].weight <= pile.state.payload_left)


@inlined
def _contacts_matter(pile: Pile) -> bool:
    return bool(pile.state.min_support > 0 or pile.state.has_load_limits)


@inlined
def can_stand(pile: Pile, kind: int, box: Cuboid) -> bool:
    """Whether a box may take this place, which must be free."""
    if box.z > 0 and pile.cargo[kind].floor_only:
        return False
    return not _contacts_matter(pile) or _is_held(pile, kind, box)


@inlined
def place(pile: Pile, kind: int, box: Cuboid) -> None:
    index = pile.state.count
    placed = pile.boxes[index]
    placed.kind = kind
    placed.x, placed.y, placed.z, placed.dx, placed.dy, placed.dz = box
    if _contacts_matter(pile):
        _settle(pile, kind, box)
    pile.stock[kind] -= 1
    pile.state.payload_left -= pile.cargo[kind].weight
    pile.state.count += 1


@step
def _settle(pile: Pile, kind: int, box: Cuboid) -> None:
    index = pile.state.count
    if pile.state.has_load_limits:
        _find_bearers(pile, box)
        _pass_down(pile, pile.cargo[kind].weight, True)
        pile.state.contacts = pile.burdens[index].end_contact
        file_face(pile.faces, BOTTOM, index, box)
    file_face(pile.faces, TOP, index, box)


@step
def _is_held(pile: Pile, kind: int, box: Cuboid) -> bool:
    if not _find_bearers(pile, box):
        return False
    supported = pile.burdens[pile.state.count].area_under / (float(box.dx) * box.dy)
    if box.z > 0 and supported < pile.state.min_support:
        return False
    if not pile.state.has_load_limits:
        return True
    # Slipping under a placed box would change how that box shares out its weight.
    if find_contacts(pile.faces, BOTTOM, pile.boxes, box, pile.contacts[:0]):
        return False
    return _pass_down(pile, pile.cargo[kind].weight, False)


@inlined
def _find_bearers(pile: Pile, box: Cuboid) -> bool:
    """Note what the next box would rest on. False if there is no room to note it."""
    burden = pile.burdens[pile.state.count]
    found = pile.contacts[pile.state.contacts :]
    count = find_contacts(pile.faces, TOP, pile.boxes, box, found) if box.z > 0 else 0
    burden.borne = burden.area_under = 0.0
    burden.first_contact = pile.state.contacts
    burden.end_contact = pile.state.contacts + count
    for contact in range(min(count, len(found))):
        burden.area_under += found[contact].area
    return count <= len(found)


@step
def _pass_down(pile: Pile, weight: float, keep: bool) -> bool:
    """Send the next box's weight to the floor, and tell whether every box bears it."""
    top = lowest = index = pile.state.count
    is_borne = True
    # Boxes rest on earlier boxes only, so one pass backward reaches them all.
    while index >= lowest:
        burden = pile.burdens[index]
        passed = weight if index == top else burden.extra
        if passed > 0 or index == top:
            for contact in pile.contacts[burden.first_contact : burden.end_contact]:
                bearer = pile.burdens[contact.box]
                bearer.extra += passed * contact.area / burden.area_under
                limit = pile.cargo[pile.boxes[contact.box].kind].max_load
                is_borne &= bearer.borne + bearer.extra <= limit * WEIGHT_SLACK
                lowest = min(lowest, contact.box)
        if keep:
            burden.borne += burden.extra
        burden.extra = 0.0
        index -= 1
    return is_borne
