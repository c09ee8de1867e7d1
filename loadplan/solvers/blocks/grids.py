"""Blocks of one sort in one rotation."""

import math

from loadplan.arrays import Record
from loadplan.compiled import inlined, kernel, step
from loadplan.solvers.blocks.block import GRID, Yard, is_new_block

FEWEST_GRIDS = 2  # for each pose: the single box, and the largest grid
_GROWTHS = (1.0, 1.1, 1.2, 1.35, 1.5, 2.0, 3.0, 5.0, 1e6)


@kernel
def build_grids(yard: Yard, most: int) -> None:
    """Every pose gets its share of `most`, so that no sort is crowded out."""
    for pose in range(len(yard.poses)):
        # What earlier poses left unused is shared among the rest.
        quota = max(FEWEST_GRIDS, (most - yard.works.blocks) // (len(yard.poses) - pose))
        if not _add_ladder(yard, pose, quota):
            _add_grid(yard, pose, 1, 1, 1)
            along, across, up, boxes = _limits(yard, pose)
            up = min(up, boxes)
            across = min(across, boxes // up)
            _add_grid(yard, pose, min(along, boxes // (up * across)), across, up)


@inlined
def _add_ladder(yard: Yard, pose: int, quota: int) -> bool:
    for growth in _GROWTHS:
        if _climb(yard, pose, growth, quota, False) <= quota:
            _climb(yard, pose, growth, quota, True)
            return True
    return False


@step
def _climb(yard: Yard, pose: int, growth: float, quota: int, build: bool) -> int:
    """Count or build the grids whose rows grow by a factor, up to the longest possible."""
    most_along, most_across, most_up, boxes = _limits(yard, pose)
    count, up = 0, 1
    while up and count <= quota:
        across = 1
        while across and count <= quota:
            along = 1
            while along and count <= quota:
                count += 1
                if build:
                    _add_grid(yard, pose, along, across, up)
                along = _next_rung(along, growth, min(most_along, boxes // (up * across)))
            across = _next_rung(across, growth, min(most_across, boxes // up))
        up = _next_rung(up, growth, min(most_up, boxes))
    return count


@inlined
def _next_rung(count: int, growth: float, most: int) -> int:
    return 0 if count >= most else min(most, max(count + 1, int(count * growth)))


@step
def _limits(yard: Yard, pose: int) -> tuple[int, int, int, int]:
    """The most boxes along each axis, and in all."""
    box, works = yard.poses[pose], yard.works
    sort = yard.sorts[box.sort]
    boxes = sort.stock
    if sort.weight * boxes > works.payload:
        boxes = max(1, int(works.payload / sort.weight))
    up = min(int(works.height // box.dz), _tallest_stack(sort))
    return int(works.length // box.dx), int(works.width // box.dy), up, boxes


@inlined
def _tallest_stack(sort: Record) -> int:
    if sort.floor_only or sort.max_load < 0:
        return 1
    carried = sort.max_load / sort.weight if sort.weight else math.inf
    return 1 + int(min(carried, sort.stock))


@step
def _add_grid(yard: Yard, pose: int, along: int, across: int, up: int) -> None:
    box, works = yard.poses[pose], yard.works
    sort, block = yard.sorts[box.sort], yard.blocks[works.blocks]
    block.dx, block.dy, block.dz = along * box.dx, across * box.dy, up * box.dz
    block.boxes = along * across * up
    block.signature = block.boxes * sort.signature
    if not is_new_block(yard, block.signature, block.dx, block.dy, block.dz):
        return
    block.volume = block.dx * block.dy * block.dz
    block.weight = block.boxes * sort.weight
    block.moment_x, block.moment_y = block.weight * block.dx / 2, block.weight * block.dy / 2
    block.top_dx, block.top_dy, block.foot_dx, block.foot_dy = block.dx, block.dy, box.dx, box.dy
    block.pressure = up * sort.weight / (box.dx * box.dy)
    block.strength = (sort.max_load - (up - 1) * sort.weight) / (box.dx * box.dy)
    block.phase, block.floor_only = sort.phase, sort.floor_only
    block.joint, block.first = GRID, pose
    block.first_part, block.end_part = works.parts, works.parts + 1
    yard.parts[works.parts].sort, yard.parts[works.parts].count = box.sort, block.boxes
    works.parts += 1
    works.blocks += 1
