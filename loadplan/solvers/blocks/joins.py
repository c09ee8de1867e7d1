"""Blocks made of two smaller blocks, built round after round."""

from loadplan.arrays import Floats, Record
from loadplan.compiled import inlined, kernel, step
from loadplan.solvers.blocks.block import (
    ACROSS,
    ALONG,
    UP,
    Yard,
    is_new_block,
    supported_share,
)

MOST_PARTS = 8


@kernel
def build_joins(yard: Yard, most: int, most_pairs: int, sizes: Floats) -> None:
    """`sizes` is scratch, (5, blocks): the blocks' sizes and volumes as rows, which vectorise."""
    works = yard.works
    dx, dy, dz, volume, slack = sizes[0], sizes[1], sizes[2], sizes[3], sizes[4]
    newer = 0
    while newer < works.blocks < most and most_pairs > 0:
        block = yard.blocks[newer]
        x, y, z, filled = block.dx, block.dy, block.dz, block.volume
        dx[newer], dy[newer], dz[newer], volume[newer] = x, y, z, filled
        least_fill = works.least_fill
        for older in range(newer + 1):
            wide_x, wide_y, wide_z = max(x, dx[older]), max(y, dy[older]), max(z, dz[older])
            along = (x + dx[older]) * wide_y * wide_z
            across = wide_x * (y + dy[older]) * wide_z
            up = wide_x * wide_y * (z + dz[older])
            slack[older] = filled + volume[older] - least_fill * min(along, across, up)
        for older in range(newer + 1):
            if slack[older] >= 0 and works.blocks + 3 <= most:
                _join_every_way(yard, newer, older)
        newer += 1
        most_pairs -= newer if works.blocks + 3 <= most else most_pairs


@step
def _join_every_way(yard: Yard, one: int, other: int) -> None:
    if not _gather_parts(yard, yard.blocks[one], yard.blocks[other]):
        return
    # Side by side, the taller goes first: the top that offers support starts at the lowest corner.
    taller, lower = (one, other) if yard.blocks[one].dz >= yard.blocks[other].dz else (other, one)
    _join(yard, taller, lower, ALONG)
    _join(yard, taller, lower, ACROSS)
    if not _join(yard, one, other, UP):
        _join(yard, other, one, UP)


@step
def _gather_parts(yard: Yard, one: Record, other: Record) -> int:
    """Merge two blocks' parts into the next free ones and count them; 0 if they cannot join."""
    if one.phase != other.phase or one.weight + other.weight > yard.works.payload:
        return 0
    parts, count = yard.parts, 0
    mine, theirs = one.first_part, other.first_part
    while mine < one.end_part or theirs < other.end_part:
        my_sort = parts[mine].sort if mine < one.end_part else len(yard.sorts)
        their_sort = parts[theirs].sort if theirs < other.end_part else len(yard.sorts)
        sort, boxes = min(my_sort, their_sort), 0
        if my_sort == sort:
            boxes += parts[mine].count
            mine += 1
        if their_sort == sort:
            boxes += parts[theirs].count
            theirs += 1
        if count == MOST_PARTS or boxes > yard.sorts[sort].stock:
            return 0
        parts[yard.works.parts + count].sort, parts[yard.works.parts + count].count = sort, boxes
        count += 1
    return count


@step
def _join(yard: Yard, first_index: int, second_index: int, joint: int) -> bool:
    works = yard.works
    first, second = yard.blocks[first_index], yard.blocks[second_index]
    block = yard.blocks[works.blocks]
    block.dx = first.dx + second.dx if joint == ALONG else max(first.dx, second.dx)
    block.dy = first.dy + second.dy if joint == ACROSS else max(first.dy, second.dy)
    block.dz = first.dz + second.dz if joint == UP else max(first.dz, second.dz)
    block.volume = first.volume + second.volume
    if block.dx > works.length or block.dy > works.width or block.dz > works.height:
        return False
    if block.volume < works.least_fill * (block.dx * block.dy * block.dz):
        return False
    if joint != UP:
        _set_beside(block, first, second, joint)
    elif not _set_on_top(block, first, second, works.inner_support):
        return False
    if block.top_dx * block.top_dy < works.least_top * block.dx * block.dy:
        return False
    block.signature = first.signature + second.signature
    if not is_new_block(yard, block.signature, block.dx, block.dy, block.dz):
        return False
    block.weight, block.boxes = first.weight + second.weight, first.boxes + second.boxes
    block.moment_x = first.moment_x + second.moment_x + second.weight * first.dx * (joint == ALONG)
    block.moment_y = first.moment_y + second.moment_y + second.weight * first.dy * (joint == ACROSS)
    block.phase, block.floor_only = first.phase, first.floor_only or second.floor_only
    block.joint, block.first, block.second = joint, first_index, second_index
    block.first_part = works.parts
    works.parts += _gather_parts(yard, first, second)
    block.end_part = works.parts
    works.blocks += 1
    return True


@inlined
def _set_beside(block: Record, first: Record, second: Record, joint: int) -> None:
    block.foot_dx = min(first.foot_dx, second.foot_dx)
    block.foot_dy = min(first.foot_dy, second.foot_dy)
    block.pressure = max(first.pressure, second.pressure)
    block.strength = min(first.strength, second.strength)
    top_dx, top_dy = min(first.top_dx, second.top_dx), min(first.top_dy, second.top_dy)
    if joint == ALONG and first.top_dx == first.dx:
        top_dx = first.dx + second.top_dx
    elif joint == ACROSS and first.top_dy == first.dy:
        top_dy = first.dy + second.top_dy
    if first.dz != second.dz or top_dx * top_dy < first.top_dx * first.top_dy:
        top_dx, top_dy = first.top_dx, first.top_dy
    block.top_dx, block.top_dy = top_dx, top_dy


@inlined
def _set_on_top(block: Record, lower: Record, upper: Record, min_support: float) -> bool:
    if upper.floor_only or upper.pressure > lower.strength:
        return False
    block.foot_dx, block.foot_dy = lower.foot_dx, lower.foot_dy
    block.top_dx, block.top_dy = upper.top_dx, upper.top_dy
    block.pressure = lower.pressure + upper.pressure
    block.strength = min(upper.strength, lower.strength - upper.pressure)
    return supported_share(upper, lower.top_dx, lower.top_dy) >= min_support
