"""The blocks built so far. A block is a grid of one box type, or two blocks joined."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined
from loadplan.geometry.hashing import is_new, scrambled
from loadplan.solvers.constraints import support
from loadplan.solvers.constraints.item_rules import BLOCK_FIELDS

GRID = -1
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
    joint=np.int64,  # GRID, or the axis along which `second` follows `first`
    first=np.int64,  # of a grid, its rotation
    second=np.int64,
    **support.BLOCK_FIELDS,
    **BLOCK_FIELDS,
)
PART = record_type(merged_type=np.int64, count=np.int64)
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
    blocks: Records
    parts: Records  # what each block is made of, by ascending merged type
    seen: Ints  # (a power of two,) a hash set of the blocks


@inlined
def is_new_block(pool: BlockPool, signature: int, dx: float, dy: float, dz: float) -> bool:
    key = scrambled(scrambled(scrambled(signature + int(dx)) + int(dy)) + int(dz))
    return is_new(pool.seen, key)
