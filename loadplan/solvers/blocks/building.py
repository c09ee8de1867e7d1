"""Builds the blocks for one container, and takes placed blocks apart into boxes."""

import numpy as np

from loadplan.arrays import Ints, Record, Records, new_record
from loadplan.compiled import inlined, kernel
from loadplan.model.item import Extents
from loadplan.solvers.blocks.assortment import Assortment
from loadplan.solvers.blocks.block import ACROSS, ALONG, BLOCK, GRID, PART, UP, WORKS, Yard
from loadplan.solvers.blocks.grids import FEWEST_GRIDS, build_grids
from loadplan.solvers.blocks.joins import MOST_PARTS, build_joins
from loadplan.solvers.blocks.style import Style
from loadplan.solvers.contacts import BOX
from loadplan.solvers.loading import rows_of

_PAIRS_PER_BLOCK = 3000


def build_blocks(
    assortment: Assortment, room: Extents, payload: float, inner_support: float, style: Style
) -> Yard:
    works = new_record(WORKS)
    works["length"], works["width"], works["height"] = room
    works["payload"], works["inner_support"] = payload, inner_support
    works["least_fill"] = style.least_fill
    works["least_top"] = style.least_top if inner_support else 0
    most = style.most_blocks
    capacity = most + FEWEST_GRIDS * len(assortment.poses) + 1
    yard = Yard(
        works,
        assortment.sorts,
        assortment.poses,
        np.empty(capacity, BLOCK),
        np.empty(capacity + MOST_PARTS * (most + 1), PART),
        np.zeros(2 << capacity.bit_length(), np.int64),
    )
    build_grids(yard, most)
    build_joins(yard, most, _PAIRS_PER_BLOCK * most, np.empty((5, most)))
    return yard._replace(blocks=yard.blocks[: works["blocks"]], parts=yard.parts[: works["parts"]])


def boxes_in(yard: Yard, solids: Records) -> Ints:
    """The boxes of placed blocks, with a sort where a loading has a kind."""
    solids = solids[solids["block"] >= 0]
    counts = yard.blocks["boxes"][solids["block"]]
    boxes = np.empty(counts.sum(), BOX)
    _take_apart(yard, solids, np.empty(counts.max(initial=0), BOX), boxes)
    return rows_of(boxes)


@kernel
def _take_apart(yard: Yard, solids: Records, pending: Records, boxes: Records) -> None:
    """`pending` is a stack of blocks, with their corners within the placed one."""
    count = 0
    for solid in solids:
        first_box, waiting = count, 1
        pending[0].kind, pending[0].x, pending[0].y, pending[0].z = solid.block, 0, 0, 0
        while waiting:
            entry = pending[waiting - 1]
            block = yard.blocks[entry.kind]
            if block.joint == GRID:
                _lay_grid(block, yard.poses[block.first], entry, boxes[count:])
                count += block.boxes
                waiting -= 1
                continue
            first, following = yard.blocks[block.first], pending[waiting]
            entry.kind, following.kind = block.first, block.second
            following.x = entry.x + first.dx * (block.joint == ALONG)
            following.y = entry.y + first.dy * (block.joint == ACROSS)
            following.z = entry.z + first.dz * (block.joint == UP)
            waiting += 1
        for box in boxes[first_box:count]:
            box.x = solid.x1 - box.x - box.dx if solid.from_door else solid.x0 + box.x
            box.y = solid.y1 - box.y - box.dy if solid.from_far_side else solid.y0 + box.y
            box.z += solid.z0


@inlined
def _lay_grid(grid: Record, pose: Record, corner: Record, boxes: Records) -> None:
    across, up = int(grid.dy / pose.dy), int(grid.dz / pose.dz)
    for index in range(grid.boxes):
        box = boxes[index]
        box.kind, box.dx, box.dy, box.dz = pose.sort, pose.dx, pose.dy, pose.dz
        box.x = corner.x + box.dx * (index // (across * up))
        box.y = corner.y + box.dy * (index // up % across)
        box.z = corner.z + box.dz * (index % up)
