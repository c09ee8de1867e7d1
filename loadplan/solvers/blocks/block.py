"""A block: boxes that are placed as one. It is a grid of one sort, or two blocks joined."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined
from loadplan.solvers.hashing import is_new, scrambled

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
    top_dx=np.float64,  # the fully covered rectangle of its top, from its lowest corner
    top_dy=np.float64,
    foot_dx=np.float64,  # the least extents among its lowest boxes
    foot_dy=np.float64,
    pressure=np.float64,  # the most weight per area under any of its lowest boxes
    strength=np.float64,  # the weight per area that its top bears; negative for none at all
    phase=np.int64,
    floor_only=np.bool_,
    joint=np.int64,  # GRID, or the axis along which `second` follows `first`
    first=np.int64,  # of a grid, its pose
    second=np.int64,
)
PART = record_type(sort=np.int64, count=np.int64)
WORKS = record_type(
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


class Yard(NamedTuple):
    """Where blocks are built."""

    works: Record
    sorts: Records
    poses: Records
    blocks: Records
    parts: Records  # what each block is made of, by ascending sort
    seen: Ints  # (a power of two,) a hash set of the blocks


@inlined
def is_new_block(yard: Yard, signature: int, dx: float, dy: float, dz: float) -> bool:
    key = scrambled(scrambled(scrambled(signature + int(dx)) + int(dy)) + int(dz))
    return is_new(yard.seen, key)


@inlined
def supported_share(block: Record, bearing_dx: float, bearing_dy: float) -> float:
    """The least that any lowest box gets from a rectangle that the block covers as best it can."""
    along = block.foot_dx - max(0.0, block.dx - bearing_dx)
    across = block.foot_dy - max(0.0, block.dy - bearing_dy)
    return float(max(0.0, along) * max(0.0, across) / (block.foot_dx * block.foot_dy))
