"""The blocks built so far. A block is of one box type, or is two blocks joined."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined
from loadplan.geometry.hashing import is_new, scrambled
from loadplan.solvers.constraints import support
from loadplan.solvers.constraints.item_rules import BLOCK_FIELDS

GRID, STAGGERED = -1, -2
ALONG, ACROSS, UP = 0, 1, 2

BLOCK = record_type(
    dx=np.float64,
    dy=np.float64,
    dz=np.float64,
    volume=np.float64,
    weight=np.float64,
    moment_x=np.float64,  # of its weight, about its lowest corner
    moment_y=np.float64,
    boxes=np.int64,
    signature=np.int64,
    first_part=np.int64,
    end_part=np.int64,
    joint=np.int64,  # GRID, STAGGERED, or the axis along which `second` follows `first`
    first=np.int64,  # of a block of one type, its rotation
    second=np.int64,  # of a staggered one, its staggering
    **support.BLOCK_FIELDS,
    **BLOCK_FIELDS,
)
PART = record_type(merged_type=np.int64, count=np.int64)
# How the cylinders of a block lie. The last four fields are those of a `Stagger`.
STAGGERING = record_type(
    **dict.fromkeys(("rotation", "dx", "dy", "dz", "boxes", "tiers"), np.int64),
    axis=np.int64,  # of the cylinders
    row_axis=np.int64,
    in_line=np.int64,  # cylinders end to end
    **dict.fromkeys(("steps", "span", "is_pyramid", "pitch"), np.int64),
)
POOL_STATE = record_type(
    blocks=np.int64,
    parts=np.int64,
    length=np.float64,
    width=np.float64,
    height=np.float64,
    payload=np.float64,
    least_fill=np.float64,
    least_top=np.float64,
    inner_support=np.float64,  # what a box needs from the others in its block
)


class BlockPool(NamedTuple):
    """The blocks of one subproblem. `state` holds their count and the limits on them."""

    state: Record
    types: Records
    rotations: Records
    staggerings: Records
    blocks: Records
    parts: Records  # what each block is made of, by ascending merged type
    seen: Ints  # (a power of two,) a hash set of the blocks


@inlined
def is_new_block(pool: BlockPool, signature: int, dx: float, dy: float, dz: float) -> bool:
    key = scrambled(scrambled(scrambled(signature + int(dx)) + int(dy)) + int(dz))
    return is_new(pool.seen, key)
