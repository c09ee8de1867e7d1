"""The blocks, best first, with bitsets that tell at once which are in stock and which fit.

The bitsets only narrow the choice. Sizes and stock are checked exactly before a block is taken.
"""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Floats, Ints, Records, record_type
from loadplan.compiled import inlined, kernel
from loadplan.solvers.blocks.block import Yard
from loadplan.solvers.blocks.style import Style

WORD = 64
_SIZE_LEVELS = 256
_MOST_STOCK_LEVELS = 128
_MOST_STOCK_WORDS = 2**20
_REMAINDER_LEVELS = 2048

ENTRY = record_type(
    dx=np.float64,
    dy=np.float64,
    dz=np.float64,
    appeal=np.float64,
    end_share=np.float64,  # of the surface, for one face across each axis
    side_share=np.float64,
    top_share=np.float64,
    block=np.int64,
)
Triple = tuple[float, float, float]
_AXES = ("dx", "dy", "dz")


class Catalogue(NamedTuple):
    blocks: Records
    parts: Records
    values: Floats  # (blocks,)
    entries: Records  # (words * 64,) phase by phase, each starting on a word, by falling appeal
    phase_starts: Ints  # (phases + 1,) in words; after the last phase the single boxes come again
    fits: Ints  # (3, size levels, words)
    first_fit: Ints  # (3, size levels) the first word with a bit set
    runs_short: Ints  # (sorts, boxes left, words)
    waste: Floats  # (3, remainder levels) the length that is lost of a remainder
    size_scale: Triple  # from a length to its level
    remainder_scale: Triple


def catalogue_of(yard: Yard, values: Floats, appeals: Floats, style: Style) -> Catalogue:
    """`values` is what the search maximises, and `appeals` what draws it; both for each sort."""
    blocks, works = yard.blocks, yard.works
    # The score's root keeps its order, and spares the kernels a power of the cover.
    appeal = _summed(yard, appeals) / blocks["boxes"] ** style.boxes_exponent
    appeal **= 1 / style.cover_exponent
    order = np.lexsort((-appeal, blocks["phase"]))
    sizes = np.bincount(blocks["phase"])
    phase_starts = np.append(0, (-(-sizes // WORD)).cumsum())
    padding = WORD * phase_starts[:-1] - (sizes.cumsum() - sizes)
    singles = (blocks["boxes"] == 1).nonzero()[0]
    words = int(phase_starts[-1]) + -(-len(singles) // WORD)
    entries = np.zeros(WORD * words, ENTRY)
    entries["block"] = -1
    places = np.arange(len(blocks)) + np.repeat(padding, sizes)
    entries["block"][places], entries["appeal"][places] = order, appeal[order]
    entries["block"][WORD * phase_starts[-1] :][: len(singles)] = singles

    room = works["length"], works["width"], works["height"]
    size_scale, remainder_scale = _scales(room, _SIZE_LEVELS), _scales(room, _REMAINDER_LEVELS)
    levels = min(_SIZE_LEVELS, int(max(room)) + 1)
    affordable = _MOST_STOCK_WORDS // (len(yard.sorts) * words)
    stock_levels = min(int(yard.sorts["stock"].max()), _MOST_STOCK_LEVELS, affordable)
    catalogue = Catalogue(
        blocks,
        yard.parts,
        _summed(yard, values),
        entries,
        phase_starts,
        np.zeros((3, levels, words), np.int64),
        np.empty((3, levels), np.int64),
        np.zeros((len(yard.sorts), stock_levels, words), np.int64),
        np.zeros((3, min(_REMAINDER_LEVELS, int(max(room)) + 1))),
        size_scale,
        remainder_scale,
    )
    _mark_entries(catalogue)
    scratch = np.empty((3, catalogue.waste.shape[1]), np.int64)
    _rate_remainders(catalogue, yard, min(1.0, style.scarcity), scratch)
    return catalogue


@inlined
def size_levels(scale: Triple, sizes: Triple) -> tuple[np.uint64, np.uint64, np.uint64]:
    return level_of(sizes[0], scale[0]), level_of(sizes[1], scale[1]), level_of(sizes[2], scale[2])


@inlined
def levels_below(scale: Triple, sizes: Triple) -> tuple[np.uint64, np.uint64, np.uint64]:
    """The highest levels that hold only smaller sizes, or else the lowest."""
    along, across, up = sizes
    along, across, up = along - 1 / scale[0], across - 1 / scale[1], up - 1 / scale[2]
    return size_levels(scale, (max(0.0, along), max(0.0, across), max(0.0, up)))


@inlined
def level_of(length: float, scale: float) -> np.uint64:
    """Unsigned, so that Numba need not test an index for wraparound."""
    return np.uint64(int(length * scale))


def _summed(yard: Yard, by_sort: Floats) -> Floats:
    by_part = by_sort[yard.parts["sort"]] * yard.parts["count"]
    sums: Floats = np.add.reduceat(by_part, yard.blocks["first_part"])
    return sums


def _scales(room: Triple, levels: int) -> Triple:
    along, across, up = (min(1.0, (levels - 1) / float(side)) for side in room)
    return along, across, up


@kernel
def _rate_remainders(catalogue: Catalogue, yard: Yard, scarcity: float, scratch: Ints) -> None:
    """What no row of boxes fills, or more where only a small part of the cargo is thin enough."""
    boxes_of_size, sizes, is_row = scratch[0], scratch[1], scratch[2]
    for axis in range(3):
        scale, waste, boxes = catalogue.remainder_scale[axis], catalogue.waste[axis], 0
        for level in range(len(boxes_of_size)):
            boxes_of_size[level] = 0
        for pose in yard.poses:
            size = max(1, int((pose.dx, pose.dy, pose.dz)[axis] * scale))
            boxes_of_size[size] += yard.sorts[pose.sort].stock
            boxes += yard.sorts[pose.sort].stock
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
def _mark_entries(catalogue: Catalogue) -> None:
    fits, runs_short = catalogue.fits, catalogue.runs_short
    for place, entry in enumerate(catalogue.entries):
        if entry.block < 0:
            continue
        block, word, bit = catalogue.blocks[entry.block], place // WORD, 1 << place % WORD
        entry.dx, entry.dy, entry.dz = block.dx, block.dy, block.dz
        end, side, top = block.dy * block.dz, block.dx * block.dz, block.dx * block.dy
        surface = 2 * (end + side + top)
        entry.end_share, entry.side_share = end / surface, side / surface
        entry.top_share = top / surface
        for axis, size in enumerate((block.dx, block.dy, block.dz)):
            fits[axis, level_of(size, catalogue.size_scale[axis]), word] |= bit
        for part in catalogue.parts[block.first_part : block.end_part]:
            for boxes_left in range(min(part.count, runs_short.shape[1])):
                runs_short[part.sort, boxes_left, word] |= bit
    for axis in range(3):
        for level in range(fits.shape[1]):
            catalogue.first_fit[axis, level] = fits.shape[2]
            for word in range(fits.shape[2] - 1, -1, -1):
                fits[axis, level, word] |= fits[axis, max(0, level - 1), word]
                if fits[axis, level, word]:
                    catalogue.first_fit[axis, level] = word
