"""Rates how unsafe and how hard to build a layout is, as one number. Lower is better.

A danger costs the square root of the boxes that it concerns, so that the last one is worth most.
"""

import math
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Floats, Ints, Record, Records, new_record, record_type
from loadplan.compiled import inlined, kernel, step
from loadplan.geometry.regions import Rectangle
from loadplan.reviewing.handling import TIPPING_RATIO, crushes, has_wall, landing_strip, most_borne
from loadplan.solvers.arrangement.stable.cargo_to_arrange import CargoToArrange
from loadplan.solvers.arrangement.stable.grids import MOST_GRIDS, count_of, shared
from loadplan.solvers.arrangement.stable.imbalance import DANGER, area_on_obstacles, imbalance_of

_SURE_DANGER = 3 * DANGER  # What a column crushes is only an estimate, and costs DANGER.
_TIPPING = 0.25
_AWKWARD = 10.0
_HEIGHT, _WEIGHT_HEIGHT = 2.0, 1.0
_OPEN_SIDES = 0.1
_STACKED_MACHINE = 4.0
_PEAK = 2.0
_BARE_FLOOR = 1.0
_OVERHANG = 2.0
_OPEN_LINES = 0.6
_GRIDS = 0.08
_LINE, _UNEVEN = 0.1, 6.0  # for each line in a container, and for a fill unlike the others'
_EVEN = 0.025  # a share of the mean fill, within which a container's counts as even
_LIFTED_HIGH = 0.08
_CLIFF = 0.1  # of the height: an open side costs double this far above what is beside it
_TIPPING_MARGIN = 0.75  # stacks lean on one another

_TALLY = record_type(
    shift=(np.float64, 2),  # that brings the centre of gravity into range
    is_legal=np.bool_,
    falling=np.float64,
    tipping=np.float64,
    crushing=np.float64,
    out_of_reach=np.float64,
    open_area=np.float64,
    overhang=np.float64,
    is_clean=np.bool_,
)


class Evaluation(NamedTuple):
    """The findings about the last layout that was rated, and scratch arrays for the next."""

    tally: Record
    near: Ints  # (grids,)
    spans: Floats  # (lines, 2) where each line starts and ends


def new_evaluation(cargo: CargoToArrange) -> Evaluation:
    spans = np.zeros((len(cargo.lines), 2))
    return Evaluation(new_record(_TALLY), np.empty(MOST_GRIDS, np.int64), spans)


@kernel
def difficulty(evaluation: Evaluation, cargo: CargoToArrange, number: int, grids: Records) -> float:
    """Rates the layout of container `number`. Each grid must follow those that it rests on."""
    tally, container = evaluation.tally, cargo.containers[number]
    tally.falling = tally.tipping = tally.crushing = tally.out_of_reach = 0.0
    tally.open_area = tally.overhang = 0.0
    tally.is_legal = tally.is_clean = True
    imbalance = imbalance_of(tally, cargo, container, grids)
    for index in range(len(grids)):
        near = evaluation.near[: _find_near(evaluation.near, cargo, container, grids, index)]
        _rate_bearers(tally, cargo, container, grids, near, grids[index])
        _rate_sides(tally, cargo, container, grids, near, grids[index])
    under_columns = _crushed_by_columns(cargo, container, grids)
    if len(cargo.drops) > 1 and container.has_side_walls:
        tally.out_of_reach += _behind_later_stops(cargo, container, grids)
    length, width, height = container.sides[0], container.sides[1], container.sides[2]
    dangers = math.sqrt(tally.falling) + math.sqrt(tally.crushing) + math.sqrt(tally.out_of_reach)
    tally.is_clean &= not (dangers or under_columns)
    return float(
        _SURE_DANGER * dangers
        + DANGER * math.sqrt(under_columns)
        + _TIPPING * math.sqrt(tally.tipping)
        + _OPEN_SIDES * tally.open_area / (width * height)
        + _OVERHANG * tally.overhang / (length * width)
        + imbalance
        + _posture(cargo, container, grids)
        + _disorder(evaluation.spans, cargo, container, grids)
    )


@step
def _posture(cargo: CargoToArrange, container: Record, grids: Records) -> float:
    """Returns the cost of boxes that are tipped or high up, of bare floor, and of an odd fill."""
    awkward = volume_moment = weight_moment = covered = end = peak = volume = lifted = 0.0
    stacked, start = 0, math.inf
    for grid in grids:
        pose = cargo.poses[grid.pose]
        line, middle = cargo.lines[pose.line], (grid.low[2] + grid.high[2]) / 2
        awkward += count_of(grid) * pose.awkwardness
        volume += count_of(grid) * line.volume
        volume_moment += count_of(grid) * line.volume * middle
        high_tiers = _tiers_above(grid, pose, container.shoulder_height + pose.dz)
        lifted += line.is_heavy_lift * high_tiers * grid.counts[0] * grid.counts[1]
        weight_moment += count_of(grid) * line.weight * middle
        on_floor = 0 if grid.low[2] else grid.counts[0] * grid.counts[1]
        covered += on_floor * pose.dx * pose.dy
        stacked += (count_of(grid) - on_floor) * line.is_machine
        start, end, peak = min(start, grid.low[0]), max(end, grid.high[0]), max(peak, grid.high[2])
    length, width, height = container.sides[0], container.sides[1], container.sides[2]
    weight_height = weight_moment / cargo.weight if cargo.weight else 0.0
    return float(
        _AWKWARD * (awkward / cargo.boxes + 0.02 * min(1.0, awkward))
        + (_HEIGHT * volume_moment / cargo.volume + _WEIGHT_HEIGHT * weight_height) / height
        + _UNEVEN * max(0.0, abs(volume / (cargo.volume * container.room_share) - 1) - _EVEN)
        + _LIFTED_HIGH * math.sqrt(lifted)
        + _STACKED_MACHINE * stacked / cargo.boxes
        + _PEAK * (not container.is_walk_in) * peak / height
        + _BARE_FLOOR * (max(0.0, end - start) - covered / width) / length
    )


@step
def _disorder(spans: Floats, cargo: CargoToArrange, container: Record, grids: Records) -> float:
    """Returns the cost of lines that are loaded between one another, and of many patterns."""
    axis, end = 0 if container.is_walk_in else 2, 0.0
    for grid in grids:
        span = spans[cargo.poses[grid.pose].line]
        span[0] = min(span[0], grid.low[axis]) if span[1] else grid.low[axis]
        span[1] = max(span[1], grid.high[axis])
        end = max(end, grid.high[axis])
    spanned = held = 0.0
    for grid in grids:
        span = spans[cargo.poses[grid.pose].line]
        spanned, held = spanned + span[1] - span[0], held + (span[1] > 0)
        span[0] = span[1] = 0.0
    open_lines = math.log(max(1.0, spanned / end)) if end else 0.0
    lines = len(cargo.lines) / len(cargo.containers)
    return 2 * _OPEN_LINES * open_lines + _LINE * held + _GRIDS * len(grids) / max(1.0, lines)


@step
def _crushed_by_columns(cargo: CargoToArrange, container: Record, grids: Records) -> float:
    """Passes the weight down from grid to grid, and counts those whose lowest boxes give way."""
    crushed = 0.0
    for index in range(len(grids) - 1, -1, -1):
        grid = grids[index]
        pose, stacks = cargo.poses[grid.pose], grid.counts[0] * grid.counts[1]
        line = cargo.lines[pose.line]
        lowest = max(grid.most_on_a_box, grid.borne / stacks) + (grid.counts[2] - 1) * line.weight
        if line.max_load == math.inf:
            crushed += lowest > most_borne(line.weight, pose.dz, container.column)
        pressure = (grid.borne / stacks + grid.counts[2] * line.weight) / (pose.dx * pose.dy)
        for other in grids[: index if grid.low[2] else 0]:
            if other.high[2] == grid.low[2] and shared(grid, other, 0) > 0 < shared(grid, other, 1):
                along, across = shared(grid, other, 0), shared(grid, other, 1)
                bearer = cargo.poses[other.pose]
                on_a_box = pressure * min(along, bearer.dx) * min(across, bearer.dy)
                other.borne += pressure * along * across
                other.most_on_a_box = max(other.most_on_a_box, on_a_box)
    return crushed


@step
def _behind_later_stops(cargo: CargoToArrange, container: Record, grids: Records) -> float:
    """Counts the rows that a loader cannot reach past cargo which had to go in before them."""
    boxes = 0.0
    for grid in grids:
        pose, front = cargo.poses[grid.pose], 0.0
        rank, elbow_room = cargo.lines[pose.line].stop_rank, max(0.0, container.shoulders - pose.dy)
        for other in grids:
            if other.high[0] > front and shared(grid, other, 1) > -elbow_room:
                is_earlier = cargo.lines[cargo.poses[other.pose].line].stop_rank < rank
                front = max(front, other.high[0] * is_earlier)
        rows = np.ceil((front - container.reach - grid.low[0]) / pose.dx) - 1
        boxes += min(1.0, max(0.0, rows) / grid.counts[0]) * count_of(grid)
    return boxes


@inlined
def _highest_obstacle(
    tally: Record,
    cargo: CargoToArrange,
    container: Record,
    axis: int,
    patch: Rectangle,
    below: float,
) -> float:
    """Finds the top of the obstacles that start below a height. `patch` has `axis` for its x."""
    top, other = 0.0, 1 - axis
    for region in cargo.clear_regions[container.first_region : container.end_region]:
        x, y = region[axis] - tally.shift[axis], region[other] - tally.shift[other]
        is_along = x < patch.x1 and patch.x0 < x + region[3 + axis]
        if is_along and y < patch.y1 and patch.y0 < y + region[3 + other] and region[2] < below:
            top = max(top, float(region[2] + region[5]))
    return top


@inlined
def _find_near(
    near: Ints, cargo: CargoToArrange, container: Record, grids: Records, index: int
) -> int:
    """Lists the grids that may bear this one, or catch a box that falls off it."""
    grid = grids[index]
    pose, count = cargo.poses[grid.pose], 0
    along, across = landing_strip(container.gap, pose.dx), landing_strip(container.gap, pose.dy)
    for other in range(len(grids)):
        near[count] = other
        is_along = shared(grid, grids[other], 0) > -along
        count += is_along & (shared(grid, grids[other], 1) > -across) & (other != index)
    return count


@inlined
def _rate_bearers(
    tally: Record,
    cargo: CargoToArrange,
    container: Record,
    grids: Records,
    near: Ints,
    grid: Record,
) -> None:
    grid.overshoot = grid.borne = grid.most_on_a_box = 0.0
    if not grid.low[2]:
        return
    pose, borne = cargo.poses[grid.pose], area_on_obstacles(cargo, container, grid)
    base, weight = pose.dx * pose.dy, cargo.lines[pose.line].weight
    for index in near:
        other = grids[index]
        along, across = shared(grid, other, 0), shared(grid, other, 1)
        if other.high[2] != grid.low[2] or along <= 0 or across <= 0:
            continue
        bearer = cargo.poses[other.pose]
        borne += along * across
        if crushes(weight, base, cargo.lines[bearer.line].weight, bearer.dx * bearer.dy):
            tally.crushing += max(1.0, along * across / base)
        for row in range(1, grid.counts[0] + 1):
            face = grid.low[0] + row * pose.dx
            if other.low[0] < face < other.high[0] + pose.dx:
                bearer_face = min(other.high[0], face + (other.low[0] - face) % bearer.dx)
                overshoot = bearer_face - face + other.overshoot
                grid.overshoot = max(grid.overshoot, overshoot)
                is_too_far = overshoot > container.reach
                tally.out_of_reach += is_too_far * count_of(grid) / grid.counts[0]
    area = grid.counts[0] * grid.counts[1] * base
    tally.overhang += area - borne
    tally.falling += count_of(grid) * (2 * borne < area)


@inlined
def _rate_sides(
    tally: Record,
    cargo: CargoToArrange,
    container: Record,
    grids: Records,
    near: Ints,
    grid: Record,
) -> None:
    """Looks at what stands beside each stack on the grid's edge."""
    pose, cliff = cargo.poses[grid.pose], _CLIFF * container.sides[2]
    for axis in range(2):
        size, breadth = (pose.dx, pose.dy) if axis == 0 else (pose.dy, pose.dx)
        strip, other_axis = landing_strip(container.gap, size), 1 - axis
        for start in (grid.low[axis] - strip, grid.high[axis]):
            is_inside = 0 < start + tally.shift[axis] < container.sides[axis] - strip
            if not is_inside and has_wall(container, axis + 2 * (start > grid.low[axis])):
                continue
            for stack in range(grid.counts[other_axis]):
                edge = grid.low[other_axis] + stack * breadth
                patch = Rectangle(start, edge, start + strip, edge + breadth)
                landing = _highest_obstacle(tally, cargo, container, axis, patch, grid.high[2] / 2)
                for index in near:
                    other = grids[index]
                    is_in_strip = (other.low[axis] < patch.x1) & (other.high[axis] > start)
                    is_in_lane = (other.low[other_axis] < patch.y1) & (
                        other.high[other_axis] > edge
                    )
                    landing = max(landing, other.high[2] * (is_in_strip & is_in_lane))
                if landing < grid.high[2]:
                    foot = max(landing, grid.low[2])
                    drop = (grid.high[2] + foot) / 2 - landing
                    tally.open_area += breadth * (grid.high[2] - foot) * (1 + drop / cliff)
                    tally.falling += _tiers_above(grid, pose, landing + container.fall + pose.dz)
                    steady = _TIPPING_MARGIN * TIPPING_RATIO * size
                    tally.tipping += _tiers_above(grid, pose, landing + steady)


@inlined
def _tiers_above(grid: Record, pose: Record, height: float) -> float:
    """Counts the grid's tiers whose top is above this height."""
    return float(min(grid.counts[2], max(0.0, np.ceil((grid.high[2] - height) / pose.dz))))
