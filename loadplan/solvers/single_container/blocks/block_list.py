"""The blocks, best first, with bitsets that tell at once which are in stock and which fit.

The bitsets only narrow the choice. Sizes and stock are checked exactly before a block is taken.
"""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Floats, Ints, Records, record_type
from loadplan.compiled import inlined, kernel
from loadplan.solvers.single_container.blocks.block_pool import BlockPool
from loadplan.solvers.single_container.blocks.parameters import SearchParameters

WORD = 64
_SIZE_LEVELS = 256
_MOST_STOCK_LEVELS = 128
_MOST_STOCK_WORDS = 2**20
_REMAINDER_LEVELS = 2048

ENTRY = record_type(
    dx=np.float64,
    dy=np.float64,
    dz=np.float64,
    preference=np.float64,
    end_share=np.float64,  # of the surface, for one face across each axis
    side_share=np.float64,
    top_share=np.float64,
    block=np.int64,
)
Triple = tuple[float, float, float]
_AXES = ("dx", "dy", "dz")


class BlockList(NamedTuple):
    blocks: Records
    parts: Records
    values: Floats  # (blocks,)
    entries: Records  # (words * 64,) by stop, each starting on a word; then by preference
    stop_starts: Ints  # (stops + 1,) in words; after the last stop the single boxes come again
    stop_volumes: Floats  # (stops,) in stock
    fits: Ints  # (3, size levels, words)
    first_fit: Ints  # (3, size levels) the first word with a bit set
    runs_short: Ints  # (types, boxes left, words)
    waste: Floats  # (3, remainder levels) the length that is lost of a remainder
    size_scale: Triple  # from a length to its level
    remainder_scale: Triple


def block_list_of(
    pool: BlockPool, values: Floats, preferences: Floats, parameters: SearchParameters
) -> BlockList:
    """Sorts and indexes the blocks.

    The search maximises the sum of `values`, and scores blocks by `preferences`. Both have a figure
    for each merged type.
    """
    blocks, state = pool.blocks, pool.state
    # The score's root keeps its order, and spares the kernels a power of the contact share.
    preference = _sum_by_block(pool, preferences) / blocks["boxes"] ** parameters.boxes_exponent
    preference **= 1 / parameters.contact_exponent
    order = np.lexsort((-preference, blocks["stop_rank"]))
    sizes = np.bincount(blocks["stop_rank"])
    stop_starts = np.append(0, (-(-sizes // WORD)).cumsum())
    padding = WORD * stop_starts[:-1] - (sizes.cumsum() - sizes)
    singles = (blocks["boxes"] == 1).nonzero()[0]
    words = int(stop_starts[-1]) + -(-len(singles) // WORD)
    entries = np.zeros(WORD * words, ENTRY)
    entries["block"] = -1
    places = np.arange(len(blocks)) + np.repeat(padding, sizes)
    entries["block"][places], entries["preference"][places] = order, preference[order]
    entries["block"][WORD * stop_starts[-1] :][: len(singles)] = singles

    room = state["length"], state["width"], state["height"]
    size_scale, remainder_scale = _scales(room, _SIZE_LEVELS), _scales(room, _REMAINDER_LEVELS)
    levels = min(_SIZE_LEVELS, int(max(room)) + 1)
    affordable = _MOST_STOCK_WORDS // (len(pool.types) * words)
    stock_levels = min(int(pool.types["stock"].max()), _MOST_STOCK_LEVELS, affordable)
    block_list = BlockList(
        blocks,
        pool.parts,
        _sum_by_block(pool, values),
        entries,
        stop_starts,
        _stop_volumes(pool),
        np.zeros((3, levels, words), np.int64),
        np.empty((3, levels), np.int64),
        np.zeros((len(pool.types), stock_levels, words), np.int64),
        np.zeros((3, min(_REMAINDER_LEVELS, int(max(room)) + 1))),
        size_scale,
        remainder_scale,
    )
    _mark_entries(block_list)
    scratch = np.empty((3, block_list.waste.shape[1]), np.int64)
    _rate_remainders(block_list, pool, min(1.0, parameters.scarcity), scratch)
    return block_list


@inlined
def size_levels(scale: Triple, sizes: Triple) -> tuple[np.uint64, np.uint64, np.uint64]:
    return level_of(sizes[0], scale[0]), level_of(sizes[1], scale[1]), level_of(sizes[2], scale[2])


@inlined
def levels_below(scale: Triple, sizes: Triple) -> tuple[np.uint64, np.uint64, np.uint64]:
    """Returns the highest levels that hold only smaller sizes, or else the lowest."""
    along, across, up = sizes
    along, across, up = along - 1 / scale[0], across - 1 / scale[1], up - 1 / scale[2]
    return size_levels(scale, (max(0.0, along), max(0.0, across), max(0.0, up)))


@inlined
def level_of(length: float, scale: float) -> np.uint64:
    """Returns a length's level, unsigned so that Numba need not test it for wraparound."""
    return np.uint64(int(length * scale))


def _sum_by_block(pool: BlockPool, by_merged_type: Floats) -> Floats:
    by_part = by_merged_type[pool.parts["merged_type"]] * pool.parts["count"]
    sums: Floats = np.add.reduceat(by_part, pool.blocks["first_part"])
    return sums


def _stop_volumes(pool: BlockPool) -> Floats:
    rotations, volumes = pool.rotations, np.empty(len(pool.types))
    volumes[rotations["merged_type"]] = rotations["dx"] * rotations["dy"] * rotations["dz"]
    return np.bincount(pool.types["stop_rank"], volumes * pool.types["stock"]).astype(float)


def _scales(room: Triple, levels: int) -> Triple:
    along, across, up = (min(1.0, (levels - 1) / float(side)) for side in room)
    return along, across, up


@kernel
def _rate_remainders(
    block_list: BlockList, pool: BlockPool, scarcity: float, scratch: Ints
) -> None:
    """Fills `waste`: the part of each leftover length that no row of boxes can use.

    It counts for more where only a small part of the cargo is thin enough.
    """
    boxes_of_size, sizes, is_row = scratch[0], scratch[1], scratch[2]
    for axis in range(3):
        scale, waste, boxes = block_list.remainder_scale[axis], block_list.waste[axis], 0
        for level in range(len(boxes_of_size)):
            boxes_of_size[level] = 0
        for rotation in pool.rotations:
            size = max(1, int((rotation.dx, rotation.dy, rotation.dz)[axis] * scale))
            boxes_of_size[size] += pool.types[rotation.merged_type].stock
            boxes += pool.types[rotation.merged_type].stock
        distinct = thin_enough = longest_row = 0
        for level in range(1, len(waste)):
            is_row[level] = _ends_a_row(level, sizes[:distinct], is_row)
            if boxes_of_size[level] and not is_row[level]:
                sizes[distinct], is_row[level] = level, True
                distinct += 1
            longest_row = level if is_row[level] else longest_row
            thin_enough += boxes_of_size[level]
            too_thick = 1 - thin_enough / boxes
            waste[level] = (level - longest_row * (1 - scarcity * too_thick**2)) / scale


@inlined
def _ends_a_row(length: int, sizes: Ints, is_row: Ints) -> bool:
    for size in sizes:  # noqa: SIM110
        if is_row[length - size]:
            return True
    return False


@kernel
def _mark_entries(block_list: BlockList) -> None:
    """Fills in the entries' sizes, and the bitsets."""
    fits, runs_short = block_list.fits, block_list.runs_short
    for place, entry in enumerate(block_list.entries):
        if entry.block < 0:
            continue
        block, word, bit = block_list.blocks[entry.block], place // WORD, 1 << place % WORD
        entry.dx, entry.dy, entry.dz = block.dx, block.dy, block.dz
        end, side, top = block.dy * block.dz, block.dx * block.dz, block.dx * block.dy
        surface = 2 * (end + side + top)
        entry.end_share, entry.side_share = end / surface, side / surface
        entry.top_share = top / surface
        for axis, size in enumerate((block.dx, block.dy, block.dz)):
            fits[axis, level_of(size, block_list.size_scale[axis]), word] |= bit
        for part in block_list.parts[block.first_part : block.end_part]:
            for boxes_left in range(min(part.count, runs_short.shape[1])):
                runs_short[part.merged_type, boxes_left, word] |= bit
    for axis in range(3):
        for level in range(fits.shape[1]):
            block_list.first_fit[axis, level] = fits.shape[2]
            for word in range(fits.shape[2] - 1, -1, -1):
                fits[axis, level, word] |= fits[axis, max(0, level - 1), word]
                if fits[axis, level, word]:
                    block_list.first_fit[axis, level] = word
