"""Turns a sequence of pieces into stacks on the floor, each pushed up against the cargo ahead."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, step, unspecialised
from loadplan.geometry.cuboids import NONE, Cuboid
from loadplan.solvers.constraints import floor_only, keep_clear, stack_class
from loadplan.solvers.constraints.item_rules import TYPE_FIELDS

NEW_ROW, BESIDE, ON_TOP = range(3)
CENTRED, LEFT, RIGHT, AT_BOTH_WALLS = ALIGNMENTS = tuple(range(4))

KIND = record_type(
    box_type=np.int64,
    base=(np.int64, (2, 2)),  # dx and dy: lengthwise, and then turned. They may be the same.
    dz=np.int64,
    weight=np.float64,
    stop_rank=np.int64,
    **TYPE_FIELDS,
)
# One place in the sequence. The first slot of a row gives the row's alignment.
SLOT = record_type(kind=np.int64, is_turned=np.int64, joins=np.int64, alignment=np.int64)
PLACE = record_type(
    **dict.fromkeys(Cuboid._fields, np.int64),
    stack=np.int64,
    tier=np.int64,  # among the pieces of its own line
    spare_strength=np.float64,  # the weight that it and all under it still bear
)
STACK = record_type(
    **dict.fromkeys(Cuboid._fields, np.int64),
    row=np.int64,
    alignment=np.int64,
    weight=np.float64,
    first_rank=np.int64,  # of the stop of its lowest piece, which leaves last
    last_rank=np.int64,
    furthest=np.int64,  # the x that it or any earlier stack reaches
)


class Floor(NamedTuple):
    """The container and its cargo, and the places of the last sequence that was laid out."""

    container: Record
    regions: Ints  # to keep clear
    kinds: Records
    places: Records  # (slots,)
    stacks: Records  # (slots,) of which the first ones are in use
    drops: Records  # (stops,)
    side_moments: Records  # (stops,) the same, about the left wall


@step
def lay_out(floor: Floor, slots: Records) -> int:
    """Notes each piece's place, and returns the number of stacks. They may reach past the door."""
    count = row_start = row = taken = unspecialised(0)
    for at in range(len(slots)):
        slot, place = slots[at], floor.places[at]
        kind = floor.kinds[slot.kind]
        if not (slot.joins == ON_TOP and at and _set_on_top(floor, slots, at)):
            place.dx, place.dy = kind.base[slot.is_turned, 0], kind.base[slot.is_turned, 1]
            if count and (slot.joins == NEW_ROW or taken + place.dy > floor.container.sides[1]):
                _push_in(floor, row_start, count, taken)
                row_start, row, taken = count, row + 1, unspecialised(0)
            stack, place.stack, place.z, place.tier = floor.stacks[count], count, 0, 1
            place.spare_strength = kind.max_load
            stack.dx, stack.dy, stack.row, stack.alignment = place.dx, place.dy, row, slot.alignment
            stack.weight, stack.first_rank = 0.0, kind.stop_rank
            count, taken = count + 1, taken + place.dy
        stack, place.dz = floor.stacks[place.stack], kind.dz
        stack.dz, stack.last_rank = place.z + kind.dz, kind.stop_rank
        stack.weight += kind.weight
    _push_in(floor, row_start, count, taken)
    for place in floor.places:
        stack = floor.stacks[place.stack]
        place.x = stack.x + (stack.dx - place.dx) // 2
        place.y = stack.y + (stack.dy - place.dy) // 2
    return count


@inlined
def _set_on_top(floor: Floor, slots: Records, at: int) -> bool:
    """Sets a piece wholly on the one before it, turned either way, if every rule allows that."""
    place, under = floor.places[at], floor.places[at - 1]
    kind, bearer = floor.kinds[slots[at].kind], floor.kinds[slots[at - 1].kind]
    place.z, place.stack = under.z + under.dz, under.stack
    place.tier = 1 + under.tier * (slots[at].kind == slots[at - 1].kind)
    place.spare_strength = min(kind.max_load, under.spare_strength - kind.weight)
    if (
        kind.weight > under.spare_strength
        or place.z + kind.dz > floor.container.sides[2]
        or kind.stop_rank < bearer.stop_rank
        or place.tier > kind.max_stack
        or not (floor_only.allows_height(kind, place.z) and stack_class.carries(bearer, kind))
    ):
        return False
    for turn in range(2):
        place.dx, place.dy = kind.base[turn, 0], kind.base[turn, 1]
        if place.dx <= under.dx and place.dy <= under.dy:
            return True
    return False


@step
def _push_in(floor: Floor, first: int, end: int, taken: int) -> None:
    """Lines a row's stacks up across the floor, and pushes each forward as far as it goes."""
    stacks, spare = floor.stacks, int(floor.container.sides[1]) - taken
    alignment = stacks[first].alignment
    y = spare // 2 if alignment == CENTRED else spare * (alignment == RIGHT)
    for at in range(first, end):
        stack = stacks[at]
        y += spare * (alignment == AT_BOTH_WALLS and at == (first + end + 1) // 2)
        stack.x, stack.y, y = 0, y, y + stack.dy
        for ahead in range(first - 1, -1, -1):
            if stacks[ahead].furthest <= stack.x:
                break
            if shared_width(stack, stacks[ahead]) > 0:
                stack.x = max(stack.x, stacks[ahead].x + stacks[ahead].dx)
        while entered_region(floor, stack, 0) != NONE:
            region = floor.regions[entered_region(floor, stack, 0)]
            stack.x = region[0] + region[3]
        stack.furthest = max(stack.x + stack.dx, stacks[at - 1].furthest if at else 0)


@inlined
def entered_region(floor: Floor, stack: Record, shift: int) -> int:
    cuboid = Cuboid(stack.x + shift, stack.y, 0, stack.dx, stack.dy, stack.dz)
    return keep_clear.first_entered(floor.regions, cuboid)


@inlined
def shared_width(one: Record, other: Record) -> int:
    return int(min(one.y + one.dy, other.y + other.dy) - max(one.y, other.y))


@inlined
def shared_length(one: Record, other: Record) -> int:
    return int(min(one.x + one.dx, other.x + other.dx) - max(one.x, other.x))
