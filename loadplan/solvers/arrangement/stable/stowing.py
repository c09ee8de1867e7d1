"""Follows a recipe: stows its lots one after another, in the block search's free spaces."""

import math
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Record, Records, new_record, record_type
from loadplan.compiled import inlined, step
from loadplan.geometry.cuboids import NONE
from loadplan.reviewing.handling import crushes
from loadplan.solvers.arrangement.stable.cargo_to_arrange import CargoToArrange
from loadplan.solvers.arrangement.stable.grids import GRID, MOST_GRIDS, count_of, shared
from loadplan.solvers.arrangement.stable.lots import (
    LOT,
    MIDDLE,
    RIGHT,
    fitted_pattern,
    kept_files,
    place_across,
    takes,
    within_stock,
)
from loadplan.solvers.constraints import block_by_block, floor_only
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.blocks.block_pool import BLOCK
from loadplan.solvers.single_container.blocks.load import (
    WALLS,
    Load,
    occupy,
    reserve_all,
    turn_to_next_stop,
)
from loadplan.solvers.single_container.blocks.maximal_spaces import SOLID, SPACE
from loadplan.solvers.single_container.blocks.workspace import empty_room, room_settings

_GRIDS_PER_LOT = 12

_STATE = record_type(
    grids=np.int64,
    end=np.float64,  # of the load, toward the door
    until=np.float64,  # where the current lot would end if it were spread evenly
    attempt=np.int64,  # marks the spaces that the current lot has refused
    work=np.int64,
)


class Stowage(NamedTuple):
    """One container as it is being loaded, and the scratch that this takes."""

    state: Record
    load: Load
    grids: Records
    floor: Records  # (1,) a space
    lot: Records  # (1,) the current one, whose wishes are relaxed until its boxes are placed
    block: Record
    solid: Record


def new_stowage(problem: Problem, cargo: CargoToArrange, most_lots: int) -> Stowage:
    most = int(min(cargo.lines["stock"].sum(), _GRIDS_PER_LOT * most_lots, MOST_GRIDS))
    min_support = problem.safe_support
    settings = room_settings(problem, cargo.containers[0]["sides"], cargo.poses, min_support)
    load = empty_room(settings, cargo.clear_regions, most)
    floor = np.zeros(1, SPACE)
    block_by_block.describe_floor(floor[0])
    scratch = np.zeros(1, LOT), new_record(BLOCK), new_record(SOLID)
    return Stowage(new_record(_STATE), load, np.zeros(most, GRID), floor, *scratch)


@step
def stow(stowage: Stowage, cargo: CargoToArrange, container: Record, lots: Records) -> None:
    """Loads an empty container with the lots, the last stop's first. Notes what each has left."""
    _empty(stowage, cargo, container)
    stop_rank = 0
    while stop_rank != NONE:
        next_rank = NONE
        for lot in lots:
            rank = cargo.lines[lot.line].stop_rank
            if rank == stop_rank:
                lot.left = _stow_lot(stowage, cargo, lot)
            elif rank > stop_rank and (next_rank == NONE or rank < next_rank):
                next_rank = rank
        if next_rank != NONE:
            turn_to_next_stop(stowage.load)
        stop_rank = next_rank


@inlined
def _empty(stowage: Stowage, cargo: CargoToArrange, container: Record) -> None:
    load, floor = stowage.load, stowage.floor[0]
    settings, totals = load.free.settings, load.now.totals[0]
    settings.length = floor.x1 = floor.bearing_x1 = container.sides[0]
    settings.width = floor.y1 = floor.bearing_y1 = container.sides[1]
    settings.height = floor.z1 = container.sides[2]
    load.now.spaces[0] = floor
    totals.solids = totals.with_shadows = WALLS
    totals.spaces, totals.stop_rank = 1, 0
    stowage.state.grids, stowage.state.end = 0, 0.0
    reserve_all(load, cargo.clear_regions[container.first_region : container.end_region], floor)


@inlined
def _stow_lot(stowage: Stowage, cargo: CargoToArrange, wish: Record) -> int:
    """Stows a lot as wished, then on top nearby, then anywhere, then in other poses."""
    stowage.lot[0] = wish
    lot, line = stowage.lot[0], cargo.lines[wish.line]
    lot.left = lot.count
    start = stowage.state.end - lot.look_back
    _fill_spaces(stowage, cargo, lot, start)
    lot.ceiling, lot.in_layers, lot.keeps_files = math.inf, True, False
    if start > 0:
        _fill_spaces(stowage, cargo, lot, start)
    _fill_spaces(stowage, cargo, lot, 0.0)
    for pose in range(line.first_pose, line.first_pose + line.poses):
        if cargo.poses[pose].turned >= pose and cargo.poses[pose].dz != cargo.poses[wish.pose].dz:
            lot.pose = pose
            _fill_spaces(stowage, cargo, lot, 0.0)
    return int(lot.left)


@step
def _fill_spaces(stowage: Stowage, cargo: CargoToArrange, lot: Record, start: float) -> None:
    state = stowage.state
    state.attempt += 1
    state.until = 0.0
    while lot.left and state.grids < len(stowage.grids):
        index = _next_space(stowage, cargo, lot, start)
        if index == NONE:
            return
        space = stowage.load.now.spaces[index]
        if _lay_out_grid(stowage, cargo, lot, space):
            _place_grid(stowage, lot, space)
        else:
            space.distance = -state.attempt


@inlined
def _next_space(stowage: Stowage, cargo: CargoToArrange, lot: Record, start: float) -> int:
    """Finds the lowest or the foremost space that takes a box, and of equals the largest."""
    load, pose, line = stowage.load, cargo.poses[lot.pose], cargo.lines[lot.line]
    min_support = load.free.settings.min_support
    best, best_rank = NONE, (math.inf, 0.0, 0.0)
    stowage.state.work += load.now.totals[0].spaces
    for index in range(load.now.totals[0].spaces):
        space = load.now.spaces[index]
        top = space.z0 + pose.dz
        if top > space.z1 or space.distance == -stowage.state.attempt:
            continue
        if space.z0 and (top > lot.ceiling or space.bearing_x0 < start):
            continue
        area = (space.bearing_x1 - space.bearing_x0) * (space.bearing_y1 - space.bearing_y0)
        room = area * (space.z1 - space.z0)
        rank = (space.z0, space.bearing_x0, -room)
        if not lot.in_layers:
            rank = (space.bearing_x0, space.z0, -room)
        if rank >= best_rank or not floor_only.allows_height(line, space.z0):
            continue
        if takes(space, pose, min_support) or takes(space, cargo.poses[pose.turned], min_support):
            best, best_rank = index, rank
    return best


@inlined
def _lay_out_grid(stowage: Stowage, cargo: CargoToArrange, lot: Record, space: Record) -> bool:
    """Writes the next grid and its block. Returns False if the space takes none."""
    settings, grid = stowage.load.free.settings, stowage.grids[stowage.state.grids]
    keeps_files = lot.keeps_files and not space.z0 and not lot.in_layers and lot.side != MIDDLE
    offset = 0.0
    if keeps_files:
        grid.pose, files, offset = kept_files(cargo.poses, lot, space, settings.width)
        rows = int((space.x1 - space.x0) / cargo.poses[grid.pose].dx)
    else:
        grid.pose, rows, files = fitted_pattern(cargo.poses, lot, space, settings.min_support)
    if rows < 1 or files < 1:
        return False
    pose, line = cargo.poses[grid.pose], cargo.lines[lot.line]
    tiers = max(1, int((min(space.z1, lot.ceiling) - space.z0) / pose.dz))
    tiers = min(tiers, block_by_block.tallest_column(line, pose))
    rows, tiers = _spread_evenly(stowage, lot, space, pose, rows, tiers)
    rows, files, tiers = within_stock(lot, rows, files, tiers)
    if not _shrink_to_stand(stowage, line, space, pose, (rows, files, tiers)):
        return False
    block = stowage.block
    x = min(space.bearing_x0, space.x1 - block.dx)
    y = place_across(space, block.dy, lot.side)
    if keeps_files:
        y = settings.width - offset - block.dy if lot.side == RIGHT else offset
    grid.low[0], grid.low[1], grid.low[2] = x, y, space.z0
    grid.high[0], grid.high[1], grid.high[2] = x + block.dx, y + block.dy, space.z0 + block.dz
    return bool(lot.may_crush or not space.z0 or not _would_crush(stowage, cargo, grid))


@inlined
def _spread_evenly(
    stowage: Stowage, lot: Record, space: Record, pose: Record, rows: int, tiers: int
) -> tuple[int, int]:
    """Cuts the rows or tiers, so that the spaces beside this one get their share of the lot."""
    state, settings = stowage.state, stowage.load.free.settings
    length_in_one_tier = lot.left * pose.dx * pose.dy / settings.width
    if lot.in_layers:
        if state.until < space.z0 + pose.dz:
            state.until = space.z0 + pose.dz * length_in_one_tier / settings.length
        return rows, min(tiers, max(1, int((state.until - space.z0) / pose.dz)))
    if space.z0:
        return rows, tiers
    if state.until < space.x0 + pose.dx:
        state.until = space.x0 + length_in_one_tier / tiers
    return min(rows, max(1, int((state.until - space.x0) / pose.dx))), tiers


@inlined
def _shrink_to_stand(
    stowage: Stowage, line: Record, space: Record, pose: Record, counts: tuple[int, int, int]
) -> bool:
    """Gives up overhang, and then tiers, until the stacking rules let the grid stand."""
    block, grid = stowage.block, stowage.grids[stowage.state.grids]
    rows, files, tiers = counts
    while tiers:
        block.dx, block.dy, block.dz = rows * pose.dx, files * pose.dy, tiers * pose.dz
        block_by_block.describe_grid(block, line, pose, tiers)
        if block_by_block.may_stand(space, block, stowage.load.free.settings.min_support):
            grid.counts[0], grid.counts[1], grid.counts[2] = rows, files, tiers
            return True
        if rows > 1 and block.dx > space.bearing_x1 - space.bearing_x0:
            rows -= 1
        elif files > 1 and block.dy > space.bearing_y1 - space.bearing_y0:
            files -= 1
        else:
            tiers -= 1
    return False


@inlined
def _would_crush(stowage: Stowage, cargo: CargoToArrange, grid: Record) -> bool:
    pose = cargo.poses[grid.pose]
    for other in stowage.grids[: stowage.state.grids]:
        if other.high[2] == grid.low[2] and shared(grid, other, 0) > 0 < shared(grid, other, 1):
            bearer = cargo.poses[other.pose]
            weight, bearer_weight = cargo.lines[pose.line].weight, cargo.lines[bearer.line].weight
            if crushes(weight, pose.dx * pose.dy, bearer_weight, bearer.dx * bearer.dy):
                return True
    return False


@inlined
def _place_grid(stowage: Stowage, lot: Record, space: Record) -> None:
    state, solid = stowage.state, stowage.solid
    grid = stowage.grids[state.grids]
    solid.x0, solid.y0, solid.z0 = grid.low[0], grid.low[1], grid.low[2]
    solid.x1, solid.y1, solid.z1 = grid.high[0], grid.high[1], grid.high[2]
    needs_contacts = stowage.load.free.settings.air_gap > 0
    block_by_block.describe_top(solid, space, stowage.block, needs_contacts)
    occupy(stowage.load, solid, stowage.block)
    lot.left -= count_of(grid)
    state.grids += 1
    state.end = max(state.end, solid.x1)
