"""Chooses the next space, and the best blocks for it."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from loadplan.arrays import Record, Records, record_type
from loadplan.compiled import inlined, step
from loadplan.solvers.blocks.catalogue import WORD, Catalogue, levels_below, size_levels
from loadplan.solvers.blocks.cover import Surroundings, corner_of, survey
from loadplan.solvers.blocks.geometry import bearing_of, bounds_of
from loadplan.solvers.blocks.load import Load, give_up_space, start_next_phase
from loadplan.solvers.blocks.scores import (
    CORNER_COVER,
    Opening,
    cover,
    headroom,
    most_cover,
    opening_of,
    share_on,
    strength_above,
    usable_share,
)
from loadplan.solvers.blocks.spaces import NO_SPACE, nearest_space, takes_a_box

# With thousands of sorts, one choice must not cost a look at every block.
_MOST_SCORED = 1500

PICK = record_type(score=np.float64, block=np.int64)


class Chooser(NamedTuple):
    around: Surroundings
    picks: Records  # the best first


@step
def choose(load: Load, catalogue: Catalogue, chooser: Chooser, wanted: int) -> tuple[int, int]:
    """The nearest space that takes a block, and its number of picks: 0 if the load is full."""
    tally = load.now.tally[0]
    while tally.solids + 2 * (tally.solids - tally.shaded) + 3 < len(load.solids):
        space = nearest_space(load.now.spaces, tally.spaces)
        if space != NO_SPACE:
            nearest = load.now.spaces[space]
            if takes_a_box(load.free, bounds_of(nearest), bearing_of(nearest)):
                picks = _pick_blocks(load, catalogue, chooser, nearest, wanted)
                if picks:
                    return space, picks
            give_up_space(load, catalogue, space)
        elif tally.spaces and tally.phase + 2 < len(catalogue.phase_starts):
            start_next_phase(load)
        else:
            break
    return NO_SPACE, 0


@inlined
def position(rules: Record, space: Record, catalogue: Catalogue, index: int, solid: Record) -> None:
    """Write where a block goes in a space: as near to the corner of the bearing as it fits."""
    block, corner = catalogue.blocks[index], corner_of(rules, space)
    solid.x0 = min(space.bearing_x0, space.x1 - block.dx)
    if corner.at_door:
        solid.x0 = max(space.bearing_x1 - block.dx, space.x0)
    solid.y0 = min(space.bearing_y0, space.y1 - block.dy)
    if corner.at_far_side:
        solid.y0 = max(space.bearing_y1 - block.dy, space.y0)
    solid.z0 = space.z1 - block.dz if corner.at_ceiling else space.z0
    solid.x1, solid.y1, solid.z1 = solid.x0 + block.dx, solid.y0 + block.dy, solid.z0 + block.dz
    solid.block = index
    solid.from_door, solid.from_far_side = corner.at_door, corner.at_far_side
    solid.strength = strength_above(space, block) if rules.clearance else block.strength


@inlined
def _pick_blocks(
    load: Load, catalogue: Catalogue, chooser: Chooser, space: Record, wanted: int
) -> int:
    rules, tally, in_stock = load.free.rules, load.now.tally[0], load.now.in_stock
    opening, fits, first_fit = opening_of(rules, space), catalogue.fits, catalogue.first_fit
    x, y, z = size_levels(catalogue.size_scale, opening.room)
    loose_x, loose_y, loose_z = levels_below(catalogue.size_scale, opening.snug)
    first = max(0, first_fit[0, x], first_fit[1, y], first_fit[2, z])
    starts = catalogue.phase_starts
    picks = scored = 0
    is_surveyed, bar = False, 0.0
    may_be_loose = -1  # all ones, until only a block that is snug on some axis can still win
    for word in range(max(first, starts[tally.phase]), starts[tally.phase + 1]):
        loose = fits[0, loose_x, word] & fits[1, loose_y, word] & fits[2, loose_z, word]
        bits = in_stock[word] & fits[0, x, word] & fits[1, y, word] & fits[2, z, word]
        bits &= may_be_loose | ~loose
        while bits:
            bit = trailing_zeros(bits)
            entry = catalogue.entries[np.uint64(word * WORD + bit)]
            # Every factor of a score is a share, so no later block scores above its appeal.
            if entry.appeal <= bar or (scored > _MOST_SCORED and picks == wanted):
                return picks
            may_be_loose = -int(entry.appeal * CORNER_COVER > bar)
            bits &= (bits - 1) & (may_be_loose | ~loose)
            scored += 1
            score = entry.appeal * usable_share(catalogue, opening, entry)
            if score * most_cover(opening, entry) <= bar or not _fits(opening, entry):
                continue
            if not is_surveyed:
                survey(chooser.around, rules, space, load.solids[: tally.solids])
                is_surveyed = True
            score *= cover(rules, chooser.around, opening, entry)
            if score <= bar:
                continue
            block = catalogue.blocks[entry.block]
            score *= headroom(rules, space, block)
            if not _is_in_stock(load, catalogue, block):
                in_stock[word] &= ~(1 << bit)
            elif score > bar and _may_stand(rules, space, block):
                picks = _insert(chooser.picks, picks, wanted, score, entry.block)
                bar = chooser.picks[picks - 1].score if picks == wanted else 0.0
    return picks


@inlined
def _fits(opening: Opening, entry: Record) -> bool:
    along, across, up = opening.room
    return bool((entry.dx <= along) & (entry.dy <= across) & (entry.dz <= up))


@inlined
def _is_in_stock(load: Load, catalogue: Catalogue, block: Record) -> bool:
    is_in_stock: bool = load.now.tally[0].weight + block.weight <= load.free.rules.payload
    for index in range(block.first_part, block.end_part):
        part = catalogue.parts[index]
        is_in_stock &= part.count <= load.now.stock[part.sort]
    return is_in_stock


@inlined
def _may_stand(rules: Record, space: Record, block: Record) -> bool:
    if block.floor_only and space.z0 > 0:
        return False
    if not rules.min_support:
        return True
    share = share_on(space, block)
    return bool(share >= rules.min_support and block.pressure <= space.strength * share)


@inlined
def _insert(picks: Records, count: int, wanted: int, score: float, block: int) -> int:
    at = min(count, wanted - 1)
    while at and picks[at - 1].score < score:
        picks[at] = picks[at - 1]
        at -= 1
    picks[at].score, picks[at].block = score, block
    return min(count + 1, wanted)
