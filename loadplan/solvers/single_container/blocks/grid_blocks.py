"""Simple blocks: grids of one box type in one rotation."""

from loadplan.compiled import inlined, kernel, step
from loadplan.solvers.constraints import block_by_block
from loadplan.solvers.single_container.blocks.block_pool import GRID, BlockPool, is_new_block

FEWEST_GRIDS = 2  # for each rotation: the single box, and the largest grid
_GROWTHS = (1.0, 1.1, 1.2, 1.35, 1.5, 2.0, 3.0, 5.0, 1e6)


@kernel
def build_grids(pool: BlockPool, most: int) -> None:
    """Builds about `most` grids. Each rotation gets its share, so no type is crowded out."""
    for rotation in range(len(pool.rotations)):
        # What earlier rotations left unused is shared among the rest.
        quota = max(FEWEST_GRIDS, (most - pool.state.blocks) // (len(pool.rotations) - rotation))
        if not _add_series(pool, rotation, quota):
            _add_grid(pool, rotation, 1, 1, 1)
            along, across, up, boxes = _limits(pool, rotation)
            up = min(up, boxes)
            across = min(across, boxes // up)
            _add_grid(pool, rotation, min(along, boxes // (up * across)), across, up)


@inlined
def _add_series(pool: BlockPool, rotation: int, quota: int) -> bool:
    """Adds the densest series of grids that stays within the quota. False if none does."""
    for growth in _GROWTHS:
        if _walk_series(pool, rotation, growth, quota, False) <= quota:
            _walk_series(pool, rotation, growth, quota, True)
            return True
    return False


@step
def _walk_series(pool: BlockPool, rotation: int, growth: float, quota: int, build: bool) -> int:
    """Counts, and with `build` adds, the grids whose rows grow by a factor up to the longest."""
    most_along, most_across, most_up, boxes = _limits(pool, rotation)
    count, up = 0, 1
    while up and count <= quota:
        across = 1
        while across and count <= quota:
            along = 1
            while along and count <= quota:
                count += 1
                if build:
                    _add_grid(pool, rotation, along, across, up)
                along = _next_count(along, growth, min(most_along, boxes // (up * across)))
            across = _next_count(across, growth, min(most_across, boxes // up))
        up = _next_count(up, growth, min(most_up, boxes))
    return count


@inlined
def _next_count(count: int, growth: float, most: int) -> int:
    return 0 if count >= most else min(most, max(count + 1, int(count * growth)))


@step
def _limits(pool: BlockPool, rotation: int) -> tuple[int, int, int, int]:
    """Returns the most boxes that a grid may have along each axis, and in all."""
    box, state = pool.rotations[rotation], pool.state
    merged_type = pool.types[box.merged_type]
    boxes = merged_type.stock
    if merged_type.weight * boxes > state.payload:
        boxes = max(1, int(state.payload / merged_type.weight))
    up = min(int(state.height // box.dz), block_by_block.tallest_column(merged_type, box))
    return int(state.length // box.dx), int(state.width // box.dy), up, boxes


@step
def _add_grid(pool: BlockPool, rotation: int, along: int, across: int, up: int) -> None:
    box, block = pool.rotations[rotation], pool.blocks[pool.state.blocks]
    block.dx, block.dy, block.dz = along * box.dx, across * box.dy, up * box.dz
    block.boxes, block.joint = along * across * up, GRID
    add_block(pool, rotation, up)


@step
def add_block(pool: BlockPool, rotation: int, tiers: int) -> None:
    """Adds the next block if it is new. Its sizes, boxes and joint must have been written."""
    box, state = pool.rotations[rotation], pool.state
    merged_type, block = pool.types[box.merged_type], pool.blocks[state.blocks]
    block.signature = block.boxes * merged_type.signature
    if not is_new_block(pool, block.signature, block.dx, block.dy, block.dz):
        return
    block.volume = block.dx * block.dy * block.dz
    block.weight = block.boxes * merged_type.weight
    block.moment_x, block.moment_y = block.weight * block.dx / 2, block.weight * block.dy / 2
    block_by_block.describe_grid(block, merged_type, box, tiers)
    block.first = rotation
    block.first_part, block.end_part = state.parts, state.parts + 1
    pool.parts[state.parts].merged_type = box.merged_type
    pool.parts[state.parts].count = block.boxes
    state.parts += 1
    state.blocks += 1
