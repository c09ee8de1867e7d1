"""Builds the blocks for one container, and takes placed blocks apart into boxes."""

import numpy as np

from loadplan.arrays import Ints, Record, Records, new_record
from loadplan.compiled import inlined, kernel
from loadplan.geometry.cuboids import BOX, rows_of
from loadplan.model.item import Extents
from loadplan.solvers.single_container.blocks.block_pool import (
    ACROSS,
    ALONG,
    BLOCK,
    GRID,
    PART,
    POOL_STATE,
    STAGGERED,
    UP,
    BlockPool,
)
from loadplan.solvers.single_container.blocks.grid_blocks import FEWEST_GRIDS, build_grids
from loadplan.solvers.single_container.blocks.joined_blocks import MOST_PARTS, build_joins
from loadplan.solvers.single_container.blocks.merged_cargo import MergedCargo
from loadplan.solvers.single_container.blocks.parameters import SearchParameters
from loadplan.solvers.single_container.blocks.staggered_blocks import (
    build_staggered,
    lay_staggered,
    staggerings_of,
)

_PAIRS_PER_BLOCK = 3000


def build_blocks(
    merged: MergedCargo,
    room: Extents,
    payload: float,
    inner_support: float,
    parameters: SearchParameters,
    walls: int,
) -> BlockPool:
    """Builds the grids, the joined and the staggered blocks that fit the room and the payload.

    `inner_support` is the share of its base that a box needs from the others in its block.
    `walls` is how high both sides of the room are walls that hold a lying cylinder.
    """
    state = new_record(POOL_STATE)
    state["length"], state["width"], state["height"] = room
    state["payload"], state["inner_support"] = payload, inner_support
    state["least_fill"] = 1 - parameters.most_gaps
    state["least_top"] = parameters.least_top if inner_support else 0
    most = parameters.most_blocks
    staggerings = staggerings_of(merged, room, payload, walls, most)
    capacity = most + FEWEST_GRIDS * len(merged.rotations) + len(staggerings) + 1
    pool = BlockPool(
        state,
        merged.types,
        merged.rotations,
        staggerings,
        np.empty(capacity, BLOCK),
        np.empty(capacity + MOST_PARTS * (most + 1), PART),
        np.zeros(2 << capacity.bit_length(), np.int64),
    )
    build_grids(pool, most)
    build_joins(pool, most, _PAIRS_PER_BLOCK * most, np.empty((5, most)))
    build_staggered(pool)  # Called even without cylinders, so that any warm-up reaches the kernel.
    return pool._replace(blocks=pool.blocks[: state["blocks"]], parts=pool.parts[: state["parts"]])


def boxes_in(pool: BlockPool, solids: Records) -> Ints:
    """Takes placed blocks apart into rows of merged type, lowest corner and extents."""
    solids = solids[solids["block"] >= 0]
    counts = pool.blocks["boxes"][solids["block"]]
    boxes = np.empty(counts.sum(), BOX)
    _take_apart(pool, solids, np.empty(counts.max(initial=0), BOX), boxes)
    return rows_of(boxes)


@kernel
def _take_apart(pool: BlockPool, solids: Records, pending: Records, boxes: Records) -> None:
    """Writes the blocks' boxes. `pending` is a stack of parts, with their corners in a block."""
    count = 0
    for solid in solids:
        first_box, waiting = count, 1
        pending[0].box_type, pending[0].x, pending[0].y, pending[0].z = solid.block, 0, 0, 0
        while waiting:
            entry = pending[waiting - 1]
            block = pool.blocks[entry.box_type]
            if block.joint in (GRID, STAGGERED):
                rotation = pool.rotations[block.first]
                if block.joint == GRID:
                    _lay_grid(block, rotation, entry, boxes[count:])
                else:
                    lay_staggered(pool.staggerings[block.second], rotation, entry, boxes[count:])
                count += block.boxes
                waiting -= 1
                continue
            first, following = pool.blocks[block.first], pending[waiting]
            entry.box_type, following.box_type = block.first, block.second
            following.x = entry.x + first.dx * (block.joint == ALONG)
            following.y = entry.y + first.dy * (block.joint == ACROSS)
            following.z = entry.z + first.dz * (block.joint == UP)
            waiting += 1
        for box in boxes[first_box:count]:
            box.x = solid.x1 - box.x - box.dx if solid.from_door else solid.x0 + box.x
            box.y = solid.y1 - box.y - box.dy if solid.from_far_side else solid.y0 + box.y
            box.z += solid.z0


@inlined
def _lay_grid(grid: Record, rotation: Record, corner: Record, boxes: Records) -> None:
    across, up = int(grid.dy / rotation.dy), int(grid.dz / rotation.dz)
    for index in range(grid.boxes):
        box = boxes[index]
        box.box_type = rotation.merged_type
        box.dx, box.dy, box.dz = rotation.dx, rotation.dy, rotation.dz
        box.x = corner.x + box.dx * (index // (across * up))
        box.y = corner.y + box.dy * (index // up % across)
        box.z = corner.z + box.dz * (index % up)
