"""General blocks (Fanslau and Bortfeldt 2010): two smaller blocks joined, round after round."""

from loadplan.arrays import Floats, Record
from loadplan.compiled import kernel, step
from loadplan.solvers.constraints import block_by_block
from loadplan.solvers.single_container.blocks.block_pool import (
    ACROSS,
    ALONG,
    UP,
    BlockPool,
    is_new_block,
)

MOST_PARTS = 8


@kernel
def build_joins(pool: BlockPool, most: int, most_pairs: int, sizes: Floats) -> None:
    """Joins pairs until there are `most` blocks, or `most_pairs` have been looked at.

    `sizes` is scratch, (5, blocks): the sizes and volumes as rows, which vectorise.
    """
    state = pool.state
    dx, dy, dz, volume, slack = sizes[0], sizes[1], sizes[2], sizes[3], sizes[4]
    newer = 0
    while newer < state.blocks < most and most_pairs > 0:
        block = pool.blocks[newer]
        x, y, z, filled = block.dx, block.dy, block.dz, block.volume
        dx[newer], dy[newer], dz[newer], volume[newer] = x, y, z, filled
        least_fill = state.least_fill
        for older in range(newer + 1):
            wide_x, wide_y, wide_z = max(x, dx[older]), max(y, dy[older]), max(z, dz[older])
            along = (x + dx[older]) * wide_y * wide_z
            across = wide_x * (y + dy[older]) * wide_z
            up = wide_x * wide_y * (z + dz[older])
            slack[older] = filled + volume[older] - least_fill * min(along, across, up)
        for older in range(newer + 1):
            if slack[older] >= 0 and state.blocks + 3 <= most:
                _join_every_way(pool, newer, older)
        newer += 1
        most_pairs -= newer if state.blocks + 3 <= most else most_pairs


@step
def _join_every_way(pool: BlockPool, one: int, other: int) -> None:
    if not _gather_parts(pool, pool.blocks[one], pool.blocks[other]):
        return
    # Side by side, the taller goes first: the top that offers support starts at the lowest corner.
    taller, lower = (one, other) if pool.blocks[one].dz >= pool.blocks[other].dz else (other, one)
    _join(pool, taller, lower, ALONG)
    _join(pool, taller, lower, ACROSS)
    if not _join(pool, one, other, UP):
        _join(pool, other, one, UP)


@step
def _gather_parts(pool: BlockPool, one: Record, other: Record) -> int:
    """Merges two blocks' parts into the next free ones, and counts them: 0 if they can't join."""
    if not block_by_block.may_join(one, other) or one.weight + other.weight > pool.state.payload:
        return 0
    parts, count = pool.parts, 0
    mine, theirs = one.first_part, other.first_part
    while mine < one.end_part or theirs < other.end_part:
        my_type = parts[mine].merged_type if mine < one.end_part else len(pool.types)
        their_type = parts[theirs].merged_type if theirs < other.end_part else len(pool.types)
        merged_type, boxes = min(my_type, their_type), 0
        if my_type == merged_type:
            boxes += parts[mine].count
            mine += 1
        if their_type == merged_type:
            boxes += parts[theirs].count
            theirs += 1
        if count == MOST_PARTS or boxes > pool.types[merged_type].stock:
            return 0
        parts[pool.state.parts + count].merged_type = merged_type
        parts[pool.state.parts + count].count = boxes
        count += 1
    return count


@step
def _join(pool: BlockPool, first_index: int, second_index: int, joint: int) -> bool:
    state = pool.state
    first, second = pool.blocks[first_index], pool.blocks[second_index]
    block = pool.blocks[state.blocks]
    block.dx = first.dx + second.dx if joint == ALONG else max(first.dx, second.dx)
    block.dy = first.dy + second.dy if joint == ACROSS else max(first.dy, second.dy)
    block.dz = first.dz + second.dz if joint == UP else max(first.dz, second.dz)
    block.volume = first.volume + second.volume
    if block.dx > state.length or block.dy > state.width or block.dz > state.height:
        return False
    if block.volume < state.least_fill * (block.dx * block.dy * block.dz):
        return False
    if joint != UP:
        block_by_block.describe_beside(block, first, second, joint == ALONG)
    elif block_by_block.may_stack(first, second, state.inner_support):
        block_by_block.describe_on_top(block, first, second)
    else:
        return False
    if block.top_dx * block.top_dy < state.least_top * block.dx * block.dy:
        return False
    block.signature = first.signature + second.signature
    if not is_new_block(pool, block.signature, block.dx, block.dy, block.dz):
        return False
    block.weight, block.boxes = first.weight + second.weight, first.boxes + second.boxes
    block.moment_x = first.moment_x + second.moment_x + second.weight * first.dx * (joint == ALONG)
    block.moment_y = first.moment_y + second.moment_y + second.weight * first.dy * (joint == ACROSS)
    block.joint, block.first, block.second = joint, first_index, second_index
    block.first_part = state.parts
    state.parts += _gather_parts(pool, first, second)
    block.end_part = state.parts
    state.blocks += 1
    return True
