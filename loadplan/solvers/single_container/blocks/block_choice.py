"""Chooses the next space, and the best blocks for it."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from loadplan.arrays import Record, Records, record_type
from loadplan.compiled import inlined, step
from loadplan.geometry.regions import bearing_of, bounds_of
from loadplan.geometry.simd import overlaps
from loadplan.solvers.constraints import block_by_block, stops, support
from loadplan.solvers.single_container.blocks.block_list import (
    WORD,
    BlockList,
    levels_below,
    size_levels,
)
from loadplan.solvers.single_container.blocks.contact_surface import (
    Corner,
    Neighbours,
    corner_of,
    find_neighbours,
)
from loadplan.solvers.single_container.blocks.load import Load, give_up_space, turn_to_next_stop
from loadplan.solvers.single_container.blocks.maximal_spaces import (
    NO_BLOCK,
    NO_SPACE,
    nearest_space,
    takes_a_box,
)
from loadplan.solvers.single_container.blocks.scores import (
    CORNER_CONTACT,
    Opening,
    contact_share,
    most_contact_share,
    opening_of,
    usable_share,
)

# With thousands of merged types, one choice must not cost a look at every block.
_MOST_SCORED = 1500
_KEENNESS_FOR_STRAGGLERS = 2.0

PICK = record_type(score=np.float64, block=np.int64)


class Chooser(NamedTuple):
    neighbours: Neighbours
    picks: Records  # the best first


@step
def choose(load: Load, block_list: BlockList, chooser: Chooser, wanted: int) -> tuple[int, int]:
    """Finds the nearest space that takes a block, and writes its best blocks to `chooser.picks`.

    Returns the index of the space and the number of picks, which is 0 if the load is full.
    """
    totals = load.now.totals[0]
    while totals.solids + 2 * (totals.solids - totals.with_shadows) + 5 < len(load.solids):
        space = nearest_space(load.now.spaces, totals.spaces)
        if space != NO_SPACE:
            nearest = load.now.spaces[space]
            if takes_a_box(load.free, bounds_of(nearest), bearing_of(nearest)):
                picks = _pick_blocks(load, block_list, chooser, nearest, wanted)
                if picks:
                    return space, picks
            give_up_space(load, block_list, space)
        elif totals.spaces and totals.stop_rank + 2 < len(block_list.stop_starts):
            turn_to_next_stop(load)
        else:
            break
    return NO_SPACE, 0


@inlined
def position(
    settings: Record, space: Record, block_list: BlockList, index: int, solid: Record
) -> None:
    """Writes where a block goes in a space: as near to the corner of the bearing as it fits."""
    block, corner = block_list.blocks[index], corner_of(settings, space)
    solid.x0 = min(space.bearing_x0, space.x1 - block.dx)
    if corner.at_door:
        solid.x0 = max(space.bearing_x1 - block.dx, space.x0)
    solid.y0 = min(space.bearing_y0, space.y1 - block.dy)
    if corner.at_far_side:
        solid.y0 = max(space.bearing_y1 - block.dy, space.y0)
    if settings.leans and space.z0 and not space.disc_size:
        _lean(settings.min_support, space, block, corner, solid)
    solid.z0 = space.z1 - block.dz if corner.at_ceiling else space.z0
    solid.x1, solid.y1, solid.z1 = solid.x0 + block.dx, solid.y0 + block.dy, solid.z0 + block.dz
    solid.block = index
    solid.from_door, solid.from_far_side = corner.at_door, corner.at_far_side
    block_by_block.describe_top(solid, space, block, settings.air_gap > 0)


@inlined
def _lean(min_support: float, space: Record, block: Record, corner: Corner, solid: Record) -> None:
    """Pushes a block past the corner of its bearing, so that the load closes over an obstacle."""
    over_x = max(0.0, block.dx - (space.bearing_x1 - space.bearing_x0))
    over_y = max(0.0, block.dy - (space.bearing_y1 - space.bearing_y0))
    most = support.most_overhang(block.foot_dy, 1 - over_x / block.foot_dx, min_support)
    if corner.at_far_side:
        solid.y0 = max(solid.y0, min(space.y1, space.bearing_y1 + most) - block.dy)
        over_y = max(over_y, solid.y0 + block.dy - space.bearing_y1)
    else:
        solid.y0 = min(solid.y0, max(space.y0, space.bearing_y0 - most))
        over_y = max(over_y, space.bearing_y0 - solid.y0)
    most = support.most_overhang(block.foot_dx, 1 - over_y / block.foot_dy, min_support)
    if corner.at_door:
        solid.x0 = max(solid.x0, min(space.x1, space.bearing_x1 + most) - block.dx)
    else:
        solid.x0 = min(solid.x0, max(space.x0, space.bearing_x0 - most))


@inlined
def _pick_blocks(
    load: Load, block_list: BlockList, chooser: Chooser, space: Record, wanted: int
) -> int:
    """Picks among the blocks of the current stop, and the stragglers of the one before."""
    current, picks = load.now.totals[0].stop_rank, 0
    has_stragglers = current > 0 and load.free.settings.turning_share < 1
    for stop_rank in range(current - has_stragglers, current + 1):
        picks = _pick_of_stop(load, block_list, chooser, space, wanted, stop_rank, picks)
    return picks


@inlined
def _pick_of_stop(
    load: Load,
    block_list: BlockList,
    chooser: Chooser,
    space: Record,
    wanted: int,
    stop_rank: int,
    picks: int,
) -> int:
    """Scans the blocks by falling preference, until none can outscore the worst pick."""
    settings, totals, in_stock = load.free.settings, load.now.totals[0], load.now.in_stock
    opening, fits, first_fit = opening_of(settings, space), block_list.fits, block_list.first_fit
    x, y, z = size_levels(block_list.size_scale, opening.room)
    loose_x, loose_y, loose_z = levels_below(block_list.size_scale, opening.snug)
    first = max(0, first_fit[0, x], first_fit[1, y], first_fit[2, z])
    starts, is_straggler = block_list.stop_starts, stop_rank < totals.stop_rank
    keenness = _KEENNESS_FOR_STRAGGLERS if is_straggler else 1.0
    scored, has_neighbours = 0, False
    bar = chooser.picks[picks - 1].score / keenness if picks == wanted else 0.0
    may_be_loose = -1  # all ones, until only a block that is snug on some axis can still win
    for word in range(max(first, starts[stop_rank]), starts[stop_rank + 1]):
        loose = fits[0, loose_x, word] & fits[1, loose_y, word] & fits[2, loose_z, word]
        bits = in_stock[word] & fits[0, x, word] & fits[1, y, word] & fits[2, z, word]
        bits &= may_be_loose | ~loose
        while bits:
            bit = trailing_zeros(bits)
            entry = block_list.entries[np.uint64(word * WORD + bit)]
            # Every factor of a score is a share, so no later block scores above its preference.
            if entry.preference <= bar or (scored > _MOST_SCORED and picks == wanted):
                return picks
            may_be_loose = -int(entry.preference * CORNER_CONTACT > bar)
            bits &= (bits - 1) & (may_be_loose | ~loose)
            scored += 1
            score = entry.preference * usable_share(block_list, opening, entry)
            if score * most_contact_share(opening, entry) <= bar or not _fits(opening, entry):
                continue
            if not has_neighbours:
                find_neighbours(chooser.neighbours, settings, space, load.solids[: totals.solids])
                has_neighbours = True
            score *= contact_share(settings, chooser.neighbours, opening, entry)
            if score <= bar:
                continue
            block = block_list.blocks[entry.block]
            if settings.air_gap:
                score *= block_by_block.score_factor(space, block, settings.density)
            if not _is_in_stock(load, block_list, block):
                in_stock[word] &= ~(1 << bit)
            elif score > bar and block_by_block.may_stand(space, block, settings.min_support):
                if is_straggler and _is_in_the_way(load, block_list, space, entry.block):
                    continue
                picks = _insert(chooser.picks, picks, wanted, score * keenness, entry.block)
                bar = chooser.picks[picks - 1].score / keenness if picks == wanted else 0.0
    return picks


@step
def _is_in_the_way(load: Load, block_list: BlockList, space: Record, straggler: int) -> bool:
    """Whether the block would lie above, or on the door's side of, one of the current stop."""
    totals = load.now.totals[0]
    tried = load.solids[totals.solids]
    position(load.free.settings, space, block_list, straggler, tried)
    behind, beneath = stops.shadows(bounds_of(tried))
    for solid in load.solids[totals.with_shadows : totals.solids]:
        is_current = (
            solid.block != NO_BLOCK and block_list.blocks[solid.block].stop_rank == totals.stop_rank
        )
        if is_current and (overlaps(solid, behind) or overlaps(solid, beneath)):
            return True
    return False


@inlined
def _fits(opening: Opening, entry: Record) -> bool:
    along, across, up = opening.room
    return bool((entry.dx <= along) & (entry.dy <= across) & (entry.dz <= up))


@inlined
def _is_in_stock(load: Load, block_list: BlockList, block: Record) -> bool:
    is_in_stock: bool = load.now.totals[0].weight + block.weight <= load.free.settings.payload
    for index in range(block.first_part, block.end_part):
        part = block_list.parts[index]
        is_in_stock &= part.count <= load.now.stock[part.merged_type]
    return is_in_stock


@inlined
def _insert(picks: Records, count: int, wanted: int, score: float, block: int) -> int:
    at = min(count, wanted - 1)
    while at and picks[at - 1].score < score:
        picks[at] = picks[at - 1]
        at -= 1
    picks[at].score, picks[at].block = score, block
    return min(count + 1, wanted)
