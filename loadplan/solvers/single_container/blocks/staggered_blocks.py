"""Blocks of cylinders in staggered rows: standing on the floor, or lying in one another's hollows.

The outer ones of a lying stack would roll off, so it is a pyramid or it reaches from wall to wall.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from loadplan.arrays import Record, Records
from loadplan.compiled import inlined, kernel
from loadplan.geometry.staggering import Stagger, most_steps, spread_over
from loadplan.model.item import Extents
from loadplan.model.placements import TOUCH, UP, axes_shown
from loadplan.solvers.constraints import block_by_block, cylinders, load_bearing
from loadplan.solvers.single_container.blocks.block_pool import STAGGERED, STAGGERING, BlockPool
from loadplan.solvers.single_container.blocks.grid_blocks import add_block
from loadplan.solvers.single_container.blocks.merged_cargo import MergedCargo

_FEWEST_CYLINDERS, _FEWEST_BLOCKS = 2, 4  # of one rotation
_WIDTHS, _DEPTHS, _HEIGHTS, _LYING_TIERS = 6, 10, 4, 24  # how many of each are tried
_NONE: Records = np.empty(0, STAGGERING)


def staggerings_of(
    merged: MergedCargo, room: Extents, payload: float, walls: int, most: int
) -> Records:
    """Lists about `most` blocks. `walls` is the height of the side walls that bound the room."""
    if not np.count_nonzero(merged.types["is_round"]):
        return _NONE
    types = merged.types[merged.rotations["merged_type"]]
    wanted = np.flatnonzero(types["is_round"] & (types["stock"] >= _FEWEST_CYLINDERS)).tolist()
    parts = [_NONE]
    for rotation in wanted:
        _, *extents = map(int, merged.rotations[rotation].tolist())
        (dx, dy, dz), kind = extents, types[rotation]
        axis = int(axes_shown(np.array(extents), not kind["only_lies"]))
        stock = min(kind["stock"], 2 * room[0] * room[1] * room[2] // (dx * dy * dz))
        stock = int(min(stock, payload / kind["weight"] if kind["weight"] else stock))
        found = _staggerings(room, (dx, dy, dz), axis, stock, walls)
        parts.append(found[: max(_FEWEST_BLOCKS, most // len(wanted))].copy())
        parts[-1]["rotation"] = rotation
    return np.concatenate(parts, dtype=STAGGERING)


@lru_cache(maxsize=256)
def _staggerings(room: Extents, extents: Extents, axis: int, stock: int, walls: int) -> Records:
    """Those with the most cylinders come first."""
    blocks, most_across = [], 0
    ways = _standing(room, extents) if axis == UP else _lying(room, extents, axis, stock, walls)
    for way, row_axis, most_rows, in_line in ways:
        rows_for_all = 1 + bisect_left(
            range(1, most_rows), stock, key=lambda rows: way.discs_in(rows) * in_line
        )
        for rows in _some_of(2, rows_for_all, _DEPTHS if axis == UP else _LYING_TIERS):
            sizes = [way.depth(rows)] * 3
            sizes[axis], sizes[row_axis] = in_line * extents[axis], way.width
            boxes = min(stock, way.discs_in(rows) * in_line)
            as_a_grid = np.prod(np.floor_divide(sizes, extents)) if axis == UP else 0
            # A short last row along the load would leave it lopsided. Rows across come first.
            is_lopsided = row_axis == 0 and boxes < way.discs_in(rows) * in_line
            if boxes > as_a_grid and not (is_lopsided and axis == UP and boxes <= most_across):
                most_across = max(most_across, boxes * (row_axis == 1))
                tiers, shape = in_line if axis == UP else rows, (*way[1:], way.pitch)
                blocks.append((0, *sizes, boxes, tiers, axis, row_axis, in_line, *shape))
    listed = np.array(blocks, STAGGERING)
    return listed[np.argsort(-listed["boxes"], kind="stable")]


def _standing(room: Extents, extents: Extents) -> Iterator[tuple[Stagger, int, int, int]]:
    """Yields each way with the axis of its rows, the most rows, and the tiers."""
    diameter, _, height = extents
    for row_axis in (1, 0):
        width, depth = room[row_axis], room[1 - row_axis]
        counts = _some_of(1, most_steps(diameter, width), _WIDTHS)
        tight = [Stagger.tight(diameter, steps) for steps in counts]
        for way in (*spread_over(diameter, width, depth), *tight):
            for tiers in _some_of(1, room[UP] // height, _HEIGHTS):
                yield way, row_axis, way.rows_within(depth), tiers


def _lying(
    room: Extents, extents: Extents, axis: int, stock: int, walls: int
) -> Iterator[tuple[Stagger, int, int, int]]:
    diameter, width = extents[UP], room[1 - axis]
    bases = _some_of(1, most_steps(diameter, width) // 2, _WIDTHS)
    ways = [(Stagger.tight(diameter, 2 * base, is_pyramid=True), room[UP]) for base in bases]
    if axis == 0 and (height := min(walls, room[UP])) > diameter < width:
        # A floor row with gaps needs chocks for each cylinder, so it is spread only to hold more.
        closest = Stagger(diameter, max(1, most_steps(diameter, width)), width - diameter)
        holds_all = closest.discs_in(closest.rows_within(height)) >= stock
        spread = [] if holds_all else spread_over(diameter, width, height)
        ways += [(way, height) for way in dict.fromkeys([closest, *spread])]
    for way, height in ways:
        if way.play < TOUCH and way.steps <= most_steps(diameter, width):
            yield way, 1 - axis, way.rows_within(height), 1


def _some_of(least: int, most: int, count: int) -> list[int]:
    """About `count` whole numbers, with both ends and closer together near the least."""
    if most - least < count:
        return list(range(least, most + 1))
    return sorted({round(least * (most / least) ** (at / (count - 1))) for at in range(count)})


@kernel
def build_staggered(pool: BlockPool) -> None:
    for index, each in enumerate(pool.staggerings):
        merged_type = pool.types[pool.rotations[each.rotation].merged_type]
        # In hollows the weight is shared unevenly, but none bears twice its share.
        tiers_borne = each.tiers if each.axis == UP else 2 * each.tiers - 1
        is_borne = load_bearing.tallest_column(merged_type, tiers_borne) == tiers_borne
        if is_borne and each.tiers <= block_by_block.most_tiers(merged_type):
            block = pool.blocks[pool.state.blocks]
            block.dx, block.dy, block.dz, block.boxes = each.dx, each.dy, each.dz, each.boxes
            block.joint, block.second = STAGGERED, index
            add_block(pool, each.rotation, each.tiers)
            cylinders.bear_nothing(block)


@inlined
def lay_staggered(staggering: Record, rotation: Record, corner: Record, boxes: Records) -> None:
    axis, row_axis = staggering.axis, staggering.row_axis
    length = (rotation.dx, rotation.dy, rotation.dz)[axis]
    row = at = 0
    for index in range(staggering.boxes):
        if at > staggering.steps - row * staggering.is_pyramid:
            row += 1
            at = row if staggering.is_pyramid else row % 2
        in_line, in_row = (
            index % staggering.in_line * length,
            at * staggering.span // staggering.steps,
        )
        box, between = boxes[index], row * staggering.pitch
        box.box_type = rotation.merged_type
        box.dx, box.dy, box.dz = rotation.dx, rotation.dy, rotation.dz
        box.x = corner.x + (in_line if axis == 0 else in_row if row_axis == 0 else between)
        box.y = corner.y + (in_line if axis == 1 else in_row if row_axis == 1 else between)
        box.z = corner.z + (in_line if axis == UP else between)
        at += 2 * ((index + 1) % staggering.in_line == 0)
