"""Rates a layout in rows as one number. Lower is better, and 1 is about one danger."""

import math

import numpy as np

from loadplan.arrays import Record, Records, record_type
from loadplan.compiled import inlined, step
from loadplan.geometry.cuboids import NONE
from loadplan.reviewing.handling import crushes, has_wall, landing_strip, lowest_safe_landing
from loadplan.solvers.arrangement.container_records import axle_shifts
from loadplan.solvers.arrangement.rows.stacks import (
    CENTRED,
    Floor,
    entered_region,
    lay_out,
    shared_length,
    shared_width,
)

_ILLEGAL, _BY_HOW_MUCH = 4.0, 30.0  # the second is times a share of the side
_OVER_AN_AXLE, _SLIDING, _DANGER = 3.0, 1.5, 1.0
_LENGTH = 0.3  # for each width's worth of floor length
# A weighbridge never shows quite what a plan says, so a load keeps off its limits where it can.
_RESERVE, _WITHOUT_RESERVE = 0.015, 0.25  # the first is a share of the length
_OFF_THE_MIDDLE, _LEANING = 0.3, 4.0
_UNHELD, _BY_A_SIDE = 0.12, 0.1
_NEW_PATTERN, _RAGGED, _NEW_LINE, _NOT_CENTRED = 0.035, 0.025, 0.012, 0.004

# What the search is asked, and what it found out about the last layout.
VERDICT = record_type(
    cost_of_stacking=np.float64,  # for each piece that is not on the floor
    aims_at_the_middle=np.bool_,
    line_load=np.float64,  # the weight that the floor bears for each unit of its length
    shift=np.int64,  # toward the door, where the axles leave no other choice
    is_legal=np.bool_,
    is_safe=np.bool_,
)


@step
def cost_of(verdict: Record, floor: Floor, slots: Records) -> float:
    stacks, sides = floor.stacks[: lay_out(floor, slots)], floor.container.sides
    verdict.is_legal = verdict.is_safe = True
    length = stacks[len(stacks) - 1].furthest
    cost = _LENGTH * length / sides[1] + _illegal(verdict, (length - sides[0]) / sides[0])
    cost += _cost_of_weights(verdict, floor, slots, sides[0] - length)
    for stack in stacks[: len(stacks) * (verdict.shift > 0)]:
        cost += _illegal(verdict, 0.01 * (entered_region(floor, stack, verdict.shift) != NONE))
    cost += _cost_of_rows(verdict, floor.container, stacks) + _cost_of_stops(verdict, floor, stacks)
    return float(cost + _cost_of_pieces(verdict, floor, slots, stacks))


@inlined
def _illegal(verdict: Record, miss: float) -> float:
    verdict.is_legal &= miss <= 0
    return _ILLEGAL + _BY_HOW_MUCH * miss if miss > 0 else 0.0


@inlined
def _unsafe(verdict: Record, cost: float) -> float:
    verdict.is_safe &= cost <= 0
    return cost


@step
def _cost_of_weights(verdict: Record, floor: Floor, slots: Records, room_behind: float) -> float:
    """Rates the axles and the centre of gravity, and notes how far the load must move for them."""
    container, drops = floor.container, floor.drops
    for rank in range(len(drops)):
        drops[rank].moment = floor.side_moments[rank].moment = 0.0
    for at in range(len(slots)):
        kind, place = floor.kinds[slots[at].kind], floor.places[at]
        drops[kind.stop_rank].moment += kind.weight * (place.x + place.dx / 2)
        floor.side_moments[kind.stop_rank].moment += kind.weight * (place.y + place.dy / 2)
    weight, along, across = 0.0, container.fixed_moments[0], container.fixed_moments[1]
    length, width, cost = container.sides[0], container.sides[1], 0.0
    for rank in range(len(drops)):
        weight, along = weight + drops[rank].weight, along + drops[rank].moment
        across += floor.side_moments[rank].moment
        leaning = abs(across - (weight + container.fixed_weight) * container.middle[1])
        cost += _LEANING * leaning / (min(container.payload, 4 * weight + 1) * width * len(drops))
    verdict.shift, gross = 0, weight + container.fixed_weight
    if not weight:
        return cost
    cost += _illegal(verdict, _miss(container.legal_centre[1], across / gross) / width)
    least, most = axle_shifts(container, drops)
    lowest = max(0.0, (container.legal_centre[0, 0] * gross - along) / weight)
    highest = min(max(0.0, room_behind), (container.legal_centre[0, 1] * gross - along) / weight)
    shift = math.ceil(max(lowest, least))
    miss = (shift - min(highest, most)) / length
    if miss > 0 and not container.are_axles_ruled:
        cost += _unsafe(verdict, _OVER_AN_AXLE + _BY_HOW_MUCH * miss)
        shift = math.ceil(lowest)
        miss = (shift - highest) / length
    elif container.is_on_the_road:
        cost += (
            _WITHOUT_RESERVE
            * max(0.0, 1 - min(shift - least, most - shift) / (_RESERVE * length))
            * (miss <= 0)
        )
    verdict.shift = shift
    cost += _illegal(verdict, miss) + _BY_HOW_MUCH * shift / length
    cost += _unsafe(verdict, _SLIDING * (shift > container.gap)) + _WITHOUT_RESERVE * (shift > 0)
    if gross > container.centring_weight:
        off_across = _miss(container.best_centre[1], across / gross) / width
        off_along = _miss(container.best_centre[0], (along + shift * weight) / gross) / length
        cost += _unsafe(verdict, _DANGER + _BY_HOW_MUCH * off_across) if off_across > 0 else 0.0
        if off_along > 0 and not container.is_on_the_road:
            cost += _unsafe(verdict, _DANGER + _BY_HOW_MUCH * off_along)
        elif off_along > 0 and verdict.aims_at_the_middle:
            cost += _OFF_THE_MIDDLE * min(1.0, 0.6 + 4 * off_along)
    return float(cost)


@inlined
def _miss(span: Records, value: float) -> float:
    return float(max(span[0] - value, value - span[1]))


@step
def _cost_of_rows(verdict: Record, container: Record, stacks: Records) -> float:
    """Rates faces that nothing ahead holds, ragged rows, new patterns, and the line load."""
    cost = line_load = 0.0
    pattern = last_pattern = 0
    for at in range(len(stacks)):
        stack, held = stacks[at], 0
        for ahead in range(at - 1, -1, -1):
            other = stacks[ahead]
            if other.furthest < stack.x - container.gap:
                break
            if other.x + other.dx >= stack.x - container.gap:
                held += max(0, shared_width(stack, other))
        cost += _UNHELD * (stack.x > 0) * (1 - min(1.0, held / stack.dy)) ** 2
        pattern, line_load = (
            31 * pattern + stack.y + 7 * stack.dy,
            line_load + stack.weight / stack.dx,
        )
        if at + 1 == len(stacks) or stacks[at + 1].row != stack.row:
            cost += _NEW_PATTERN * (pattern != last_pattern)
            cost += _unsafe(verdict, _DANGER * max(0.0, line_load / verdict.line_load - 1))
            pattern, last_pattern, line_load = 0, pattern, 0.0
        elif stacks[at + 1].x + stacks[at + 1].dx != stack.x + stack.dx:
            cost += _RAGGED
        cost += _NOT_CENTRED * (stack.alignment != CENTRED)
    return float(cost)


@step
def _cost_of_stops(verdict: Record, floor: Floor, stacks: Records) -> float:
    """Rates stacks that later stops cut off from the door. A forklift reaches over none."""
    cost, least_rank_behind = 0.0, len(floor.drops)
    for at in range(len(stacks) - 1, -1, -1):
        stack, is_cut_off = stacks[at], False
        for other in stacks[at + 1 : len(stacks) * (least_rank_behind < stack.last_rank)]:
            is_cut_off |= other.first_rank < stack.last_rank and shared_width(stack, other) > 0
        least_rank_behind = min(least_rank_behind, stack.first_rank)
        if is_cut_off:
            is_free = not floor.container.has_side_walls and _leaves_by_a_side(stack, stacks)
            cost += _BY_A_SIDE if is_free else _illegal(verdict, 0.01)
    return cost


@inlined
def _leaves_by_a_side(stack: Record, stacks: Records) -> bool:
    """Whether nothing stands on one side of it, or nothing for a later stop on either."""
    has_left = has_right = has_later = False
    for other in stacks:
        if other.y != stack.y and shared_length(stack, other) > 0:
            has_left, has_right = has_left | (other.y < stack.y), has_right | (other.y > stack.y)
            has_later |= other.first_rank < stack.last_rank
    return not (has_left and has_right and has_later)


@step
def _cost_of_pieces(verdict: Record, floor: Floor, slots: Records, stacks: Records) -> float:
    """Rates pieces that are stacked, crush another or could fall, and lines that are mixed."""
    cost = 0.0
    for at in range(len(slots)):
        place, kind = floor.places[at], floor.kinds[slots[at].kind]
        cost += _NEW_LINE * (at > 0 and slots[at].kind != slots[at - 1].kind)
        if place.z:
            under, bearer = floor.places[at - 1], floor.kinds[slots[at - 1].kind]
            base, under_base = float(place.dx) * place.dy, float(under.dx) * under.dy
            cost += verdict.cost_of_stacking * (1 + (kind.weight > bearer.weight))
            cost += _unsafe(
                verdict, _DANGER * crushes(kind.weight, base, bearer.weight, under_base)
            )
        for side in range(4):
            if _can_fall(floor.container, stacks, place, side, verdict.shift):
                cost += _unsafe(verdict, _DANGER / 2)
    return cost


@inlined
def _can_fall(container: Record, stacks: Records, place: Record, side: int, shift: int) -> bool:
    """Whether on this side the piece is high above what stands there, or could tip over."""
    is_across = side % 2
    start, size = (place.y, place.dy) if is_across else (place.x, place.dx)
    lowest_safe = lowest_safe_landing(container.fall, place.z, place.z + place.dz, size)
    if lowest_safe <= 0:
        return False
    strip = landing_strip(container.gap, size)
    near = start + size if side >= 2 else start - strip
    moved = near + shift * (not is_across)
    if not 0 < moved < container.sides[is_across] - strip and has_wall(container, side):
        return False
    for at in range(len(stacks)):
        other = stacks[at]
        low, extent = (other.y, other.dy) if is_across else (other.x, other.dx)
        is_in_strip = low < near + strip and near < low + extent and at != place.stack
        beside = shared_length(place, other) if is_across else shared_width(place, other)
        if is_in_strip and beside > 0 and other.dz >= lowest_safe:
            return False
    return True
