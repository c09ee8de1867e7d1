"""Finds the boxes of a finished load that could fall, crush another, or are hard to reach."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from loadplan.arrays import Floats, Record, Records, record_type
from loadplan.compiled import inlined, kernel
from loadplan.geometry.box_index import (
    BoxIndex,
    beside,
    bounds_around,
    find_within,
    highest_within,
)
from loadplan.geometry.cuboids import NONE, cuboid_of
from loadplan.geometry.regions import Bounds
from loadplan.model.item import Extents
from loadplan.reviewing.handling import (
    HandlingLimits,
    crushes,
    has_wall,
    landing_strip,
    lowest_safe_landing,
    most_borne,
)

_SLIVER = 0.25  # of a tick
_PIECE = record_type(weight=np.float64, needs_forklift=np.bool_, has_load_limit=np.bool_)
HAZARDS = record_type(
    can_fall=np.bool_,
    out_of_reach=np.bool_,
    crushed=np.int64,  # a box under it, or NONE
    borne=np.float64,  # the weight of all that it bears
    upper=np.int64,  # a box that rests on it
)


def piece_records(weights: ArrayLike, need_forklift: ArrayLike, have_limit: ArrayLike) -> Records:
    """A record for each box type, and a last one for obstacles, which are never crushed."""
    records = np.zeros(np.size(weights) + 1, _PIECE)
    records["weight"][:-1], records["needs_forklift"][:-1] = weights, need_forklift
    records["has_load_limit"][:-1] = have_limit
    return records


class _Front(NamedTuple):
    """How far the boxes loaded so far reach toward the door, strip by strip across the width."""

    edges: Floats
    ends: Floats


def hazards_of(
    index: BoxIndex, count: int, pieces: Records, sides: Extents, limits: HandlingLimits
) -> Records:
    """A record for each box. `pieces` is by box type, as `piece_records` makes it.

    The index has `count` boxes in loading order, and then the obstacles.
    """
    boxes = index.boxes[:count]
    edges = np.unique(np.concatenate([boxes["y"], boxes["y"] + boxes["dy"]])).astype(float)
    hazards = np.zeros(len(boxes), HAZARDS)
    _inspect(index, pieces, sides, limits, _Front(edges, np.zeros(len(edges))), hazards)
    return hazards


@kernel
def _inspect(
    index: BoxIndex,
    pieces: Records,
    sides: Extents,
    limits: HandlingLimits,
    front: _Front,
    found: Records,
) -> None:
    for number in range(len(found) - 1, -1, -1):
        _pass_weight_down(index, pieces, limits, found, number)
    furthest = 0.0
    for number in range(len(found)):
        box = bounds_around(cuboid_of(index.boxes[number]))
        if not limits.is_walk_in:
            continue
        found[number].can_fall = _can_fall(index, sides, limits, box)
        if furthest > box.x1 and pieces[index.boxes[number].box_type].needs_forklift:
            found[number].out_of_reach = _lacks_a_straight_way(index, sides, limits, number, box)
        elif furthest > box.x1 and limits.has_side_walls:
            is_far = furthest - box.x1 > limits.reach and _is_out_of_reach(
                front, sides, limits, box
            )
            found[number].out_of_reach = is_far or _is_walled_in(index, sides, limits, number, box)
        for strip in range(_strip_at(front, box.y0), _strip_at(front, box.y1)):
            front.ends[strip] = max(front.ends[strip], box.x1)
        furthest = max(furthest, box.x1)


@inlined
def _pass_weight_down(
    index: BoxIndex, pieces: Records, limits: HandlingLimits, found: Records, number: int
) -> None:
    """Notes whether a box crushes one under it, or is crushed by the whole column above it."""
    placed, own = index.boxes[number], found[number]
    piece, box, own.crushed = pieces[placed.box_type], bounds_around(cuboid_of(placed)), NONE
    if not piece.has_load_limit and own.borne > most_borne(piece.weight, placed.dz, limits.column):
        found[own.upper].crushed = number
    if not (piece.weight or own.borne):
        return
    base, area = float(placed.dx) * placed.dy, 0.0
    bearers = find_within(index, Bounds(box.x0, box.y0, box.z0 - 1, box.x1, box.y1, box.z0))
    for under in index.found[:bearers]:
        area += _contact(box, index.boxes[under])
    for under in index.found[:bearers]:
        bearer = index.boxes[under]
        weight, bearer_base = pieces[bearer.box_type].weight, float(bearer.dx) * bearer.dy
        if own.crushed == NONE and crushes(piece.weight, base, weight, bearer_base):
            own.crushed = under
        if under < number:
            found[under].borne += (piece.weight + own.borne) * _contact(box, bearer) / area
            found[under].upper = number


@inlined
def _contact(box: Bounds, bearer: Record) -> float:
    along = min(box.x1, bearer.x + bearer.dx) - max(box.x0, bearer.x)
    return float(along * (min(box.y1, bearer.y + bearer.dy) - max(box.y0, bearer.y)))


@inlined
def _can_fall(index: BoxIndex, sides: Extents, limits: HandlingLimits, box: Bounds) -> bool:
    """Whether on some side it is high above what stands there, or could tip over."""
    for side in range(4):
        axis = side % 2
        size = box[3 + axis] - box[axis]
        strip = beside(box, side, landing_strip(limits.gap, size))
        lowest_safe = lowest_safe_landing(limits.fall, box.z0, box.z1, size)
        is_at_the_edge = strip[axis] <= 0 or strip[3 + axis] >= sides[axis]
        if lowest_safe > 0 and not (is_at_the_edge and has_wall(limits, side)):
            x0, y0, _, x1, y1, z1 = strip
            is_held = highest_within(index, Bounds(x0, y0, box.z1 - 1, x1, y1, z1)) > 0
            upward = Bounds(x0, y0, lowest_safe - 1, x1, y1, np.inf)
            if not is_held and highest_within(index, upward) < lowest_safe:
                return True
    return False


@inlined
def _is_out_of_reach(front: _Front, sides: Extents, limits: HandlingLimits, box: Bounds) -> bool:
    """The loader may stand with either shoulder in line with a side of the box."""
    lane = min(max(box.y1 - box.y0, limits.shoulders), sides[1])
    for wanted in (box.y0, box.y1 - lane):
        start, end = min(max(wanted, 0.0), sides[1] - lane), 0.0
        first = _strip_at(front, start + _SLIVER) - 1
        for strip in range(max(0, first), _strip_at(front, start + lane - _SLIVER)):
            end = max(end, front.ends[strip])
        if end - box.x1 <= limits.reach:
            return False
    return True


@inlined
def _lacks_a_straight_way(
    index: BoxIndex, sides: Extents, limits: HandlingLimits, number: int, box: Bounds
) -> bool:
    """Whether earlier boxes stand between it and every opening of the body."""
    if limits.is_open_above:
        return False
    for side in range(1, 4):
        if side == 2 or not limits.has_side_walls:
            is_open = True
            for other in index.found[
                : find_within(index, beside(box, side, float(sides[side % 2])))
            ]:
                is_open &= other > number
            if is_open:
                return False
    return True


@inlined
def _is_walled_in(
    index: BoxIndex, sides: Extents, limits: HandlingLimits, number: int, box: Bounds
) -> bool:
    """Whether an earlier box stands in its way, and too high to lift it over."""
    for other in index.found[: find_within(index, beside(box, 2, limits.reach))]:
        top = index.boxes[other].z + index.boxes[other].dz
        if other < number and top + box.z1 - box.z0 > sides[2]:
            return True
    return False


@inlined
def _strip_at(front: _Front, y: float) -> int:
    """The number of edges before y."""
    low, high = 0, len(front.edges)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if front.edges[middle] < y else (low, middle)
    return low
