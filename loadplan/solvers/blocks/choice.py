"""Chooses the next space, and the best blocks for it."""

from typing import NamedTuple

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from loadplan.arrays import Record, Records, record_type
from loadplan.compiled import inlined, step
from loadplan.solvers.blocks.block import supported_share
from loadplan.solvers.blocks.catalogue import WORD, Catalogue
from loadplan.solvers.blocks.cover import Surroundings, corner_of, covered_area, survey
from loadplan.solvers.blocks.load import Load, give_up_space, start_next_phase
from loadplan.solvers.blocks.spaces import NO_SPACE, nearest_space

# With thousands of sorts, one choice must not cost a look at every block.
_MOST_SCORED = 1500
_LEAST_SHARE = 0.02

PICK = record_type(score=np.float64, block=np.int64)


class Chooser(NamedTuple):
    around: Surroundings
    picks: Records  # the best first


@step
def choose(load: Load, catalogue: Catalogue, chooser: Chooser, wanted: int) -> tuple[int, int]:
    """The nearest space that takes a block, and how many picks it has. No picks: the load is full."""
    tally = load.now.tally[0]
    while tally.solids + 2 * (tally.solids - tally.shaded) + 3 < len(load.solids):
        space = nearest_space(load.now.spaces, tally.spaces)
        if space != NO_SPACE:
            picks = _pick_blocks(load, catalogue, chooser, load.now.spaces[space], wanted)
            if picks:
                return space, picks
            give_up_space(load, catalogue, space)
        elif tally.spaces:
            start_next_phase(load)
        else:
            break
    return NO_SPACE, 0


@inlined
def position(rules: Record, space: Record, catalogue: Catalogue, index: int, solid: Record) -> None:
    """Write where a block goes in a space: in the corner of the bearing, as far as it fits there."""
    block, corner = catalogue.blocks[index], corner_of(rules, space)
    solid.x0 = min(space.bearing_x0, space.x1 - block.dx)
    if corner.at_door:
        solid.x0 = max(space.bearing_x1 - block.dx, space.x0)
    solid.y0 = min(space.bearing_y0, space.y1 - block.dy)
    if corner.at_far_side:
        solid.y0 = max(space.bearing_y1 - block.dy, space.y0)
    solid.z0 = space.z1 - block.dz if corner.at_ceiling else space.z0
    solid.x1, solid.y1, solid.z1 = solid.x0 + block.dx, solid.y0 + block.dy, solid.z0 + block.dz
    solid.block, solid.distance = index, space.distance
    solid.from_door, solid.from_far_side = corner.at_door, corner.at_far_side
    solid.strength = _strength_above(space, block) if rules.clearance else block.strength


@inlined
def _share_on(space: Record, block: Record) -> float:
    bearing_dx = space.bearing_x1 - space.bearing_x0
    return supported_share(block, bearing_dx, space.bearing_y1 - space.bearing_y0)


@inlined
def _strength_above(space: Record, block: Record) -> float:
    return float(min(block.strength, space.strength * _share_on(space, block) - block.pressure))


@inlined
def _pick_blocks(
    load: Load, catalogue: Catalogue, chooser: Chooser, space: Record, wanted: int
) -> int:
    rules, tally, in_stock = load.free.rules, load.now.tally[0], load.now.in_stock
    bearing = space.bearing_x1 - space.bearing_x0, space.bearing_y1 - space.bearing_y0
    room = (
        min(space.x1 - space.x0, bearing[0] + rules.overhang),
        min(space.y1 - space.y0, bearing[1] + rules.overhang),
        space.z1 - space.z0,
    )
    scale = catalogue.size_scale
    along, across, up = int(room[0] * scale[0]), int(room[1] * scale[1]), int(room[2] * scale[2])
    fits_x, fits_y, fits_z = catalogue.fits[0, along], catalogue.fits[1, across], catalogue.fits[2, up]
    first_fit = catalogue.first_fit
    first = max(first_fit[0, along], first_fit[1, across], first_fit[2, up])
    starts = catalogue.phase_starts
    picks = scored = 0
    is_surveyed, bar = False, 0.0
    for word in range(max(0, first, starts[tally.phase]), starts[tally.phase + 1]):
        bits = in_stock[word] & fits_x[word] & fits_y[word] & fits_z[word]
        while bits:
            bit = trailing_zeros(bits)
            bits &= bits - 1
            entry = catalogue.entries[word * WORD + bit]
            # Cover and usable space are shares, so no later block can score above its appeal.
            if entry.appeal <= bar or (scored > _MOST_SCORED and picks == wanted):
                return picks
            scored += 1
            if (entry.dx > room[0]) | (entry.dy > room[1]) | (entry.dz > room[2]):
                continue
            score = entry.appeal * _usable_share(rules, catalogue, entry, bearing, room[2])
            if score * _most_cover(rules, entry, room) <= bar:
                continue
            block = catalogue.blocks[entry.block]
            if not _is_in_stock(load, catalogue, block):
                in_stock[word] &= ~(1 << bit)
                continue
            if not _may_stand(rules, space, block):
                continue
            if not is_surveyed:
                survey(chooser.around, rules, space, load.solids[: tally.solids])
                is_surveyed = True
            score *= _cover(rules, chooser.around, entry, room) * _headroom(rules, space, block)
            if score > bar:
                picks = _insert(chooser.picks, picks, wanted, score, entry.block)
                bar = chooser.picks[picks - 1].score if picks == wanted else 0.0
    return picks


@inlined
def _usable_share(
    rules: Record, catalogue: Catalogue, entry: Record, bearing: tuple[float, float], height: float
) -> float:
    share = 1.0
    sizes, room = (entry.dx, entry.dy, entry.dz), (bearing[0], bearing[1], height)
    for axis in range(3):
        remainder = max(0.0, room[axis] - sizes[axis])
        waste = catalogue.waste[axis, np.uint64(np.int64(remainder * catalogue.remainder_scale[axis]))]
        share *= max(_LEAST_SHARE, 1 - waste * (rules.waste_weight / room[axis]))
    return share


@inlined
def _most_cover(rules: Record, entry: Record, room: tuple[float, float, float]) -> float:
    """A face away from the corner can be covered only if it nearly reaches the end of the space."""
    end, side, top = entry.dy * entry.dz, entry.dx * entry.dz, entry.dx * entry.dy
    reach = 1 + rules.nearness
    far = end * (entry.dx * reach >= room[0]) + side * (entry.dy * reach >= room[1])
    return float(0.5 + 0.5 * (far + top * (entry.dz * reach >= room[2])) / (end + side + top))


@inlined
def _cover(
    rules: Record, around: Surroundings, entry: Record, room: tuple[float, float, float]
) -> float:
    dx, dy, dz = entry.dx, entry.dy, entry.dz
    area = 0.0
    for axis in range(3):
        depth, du, dv = (dx, dy, dz) if axis == 0 else (dy, dx, dz) if axis == 1 else (dz, dx, dy)
        near = rules.nearness * depth
        area += covered_area(around, 2 * axis, near, du, dv)
        if depth + near >= room[axis]:
            area += covered_area(around, 2 * axis + 1, depth + near, du, dv)
    return float(max(_LEAST_SHARE, area / (2 * (dx * dy + dx * dz + dy * dz))))


@inlined
def _headroom(rules: Record, space: Record, block: Record) -> float:
    """The share of the column over a block that stays of use, given what the block bears."""
    above = space.z1 - space.z0 - block.dz
    if not rules.clearance or not above:
        return 1.0
    strength = _strength_above(space, block)
    bearable = 0.0 if strength < 0 else strength / rules.density
    return float(np.sqrt((block.dz + min(above, bearable)) / (block.dz + above)))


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
    share = _share_on(space, block)
    return bool(share >= rules.min_support and block.pressure <= space.strength * share)


@inlined
def _insert(picks: Records, count: int, wanted: int, score: float, block: int) -> int:
    at = min(count, wanted - 1)
    while at and picks[at - 1].score < score:
        picks[at] = picks[at - 1]
        at -= 1
    picks[at].score, picks[at].block = score, block
    return min(count + 1, wanted)
