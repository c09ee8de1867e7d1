"""A load in the making: the blocks placed, the stock left and the space free."""

import math
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, kernel, step
from loadplan.geometry.regions import Bounds, Rectangle, bearing_of, bounds_of, covers, widened
from loadplan.geometry.simd import overlaps
from loadplan.solvers.constraints import stops
from loadplan.solvers.constraints.block_by_block import bears_anything, copy_surface
from loadplan.solvers.constraints.keep_clear import BEARS
from loadplan.solvers.single_container.blocks.block_list import BlockList
from loadplan.solvers.single_container.blocks.maximal_spaces import (
    NO_BLOCK,
    FreeSpace,
    add_space,
    cut,
    distance_of,
    takes_a_box,
)

WALLS = 6

TOTALS = record_type(
    solids=np.int64,
    spaces=np.int64,
    stop_rank=np.int64,
    with_shadows=np.int64,  # so many solids have their stops.shadows among the solids
    stop_volume=np.float64,  # loaded for the current stop
    signature=np.int64,
    value=np.float64,
    weight=np.float64,
)


class Snapshot(NamedTuple):
    """All that placing a block changes. Solids are only ever added, so their count is enough."""

    totals: Records  # (1,)
    spaces: Records
    stock: Ints  # (types,)
    in_stock: Ints  # (words,) a bitset over the block list's entries


class Load(NamedTuple):
    now: Snapshot
    solids: Records  # the walls come first
    free: FreeSpace  # over the spaces of `now`


@inlined
def copy_snapshot(source: Snapshot, target: Snapshot) -> None:
    target.totals[0] = source.totals[0]
    for index in range(source.totals[0].spaces):
        target.spaces[index] = source.spaces[index]
    for merged_type in range(len(source.stock)):
        target.stock[merged_type] = source.stock[merged_type]
    for word in range(len(source.in_stock)):
        target.in_stock[word] = source.in_stock[word]


@step
def place(load: Load, block_list: BlockList, solid: Record) -> None:
    """Adds a positioned block, and uses its stock."""
    totals, block = load.now.totals[0], block_list.blocks[solid.block]
    totals.signature += block.signature
    totals.value += block_list.values[solid.block]
    totals.weight += block.weight
    _use_stock(load.now, block_list, block)
    occupy(load, solid, block)
    if block.stop_rank < totals.stop_rank:
        _cast_shadows(load, solid)
    elif totals.stop_rank + 2 < len(block_list.stop_starts):
        totals.stop_volume += block.volume
        whole_stop = block_list.stop_volumes[totals.stop_rank]
        if totals.stop_volume > load.free.settings.turning_share * whole_stop:
            turn_to_next_stop(load)


@step
def occupy(load: Load, solid: Record, block: Record) -> None:
    """Takes a positioned block out of the spaces, and opens the space on its top."""
    totals, settings = load.now.totals[0], load.free.settings
    load.solids[totals.solids] = solid
    totals.solids += 1
    taken = widened(bounds_of(solid), 0.0, 0.0, settings.air_gap)
    totals.spaces = cut(load.free, 0, totals.spaces, taken)
    if settings.min_support and bears_anything(solid):
        _open_tops(load, solid, _top_of(solid, block))


@step
def reserve(load: Load, region: Bounds) -> None:
    """Keeps every later block out of a region."""
    totals = load.now.totals[0]
    solid = load.solids[totals.solids]
    solid.x0, solid.y0, solid.z0, solid.x1, solid.y1, solid.z1 = region
    solid.block = NO_BLOCK
    totals.solids += 1
    totals.spaces = cut(load.free, 0, totals.spaces, region)


@kernel
def reserve_all(load: Load, regions: Ints, floor: Record) -> None:
    """Keeps blocks out of the regions. The top of one that bears is as good as the `floor`."""
    for region in regions:
        x, y, z = float(region[0]), float(region[1]), float(region[2])
        bounds = Bounds(x, y, z, x + region[3], y + region[4], z + region[5])
        reserve(load, bounds)
        if region[BEARS] and load.free.settings.min_support:
            solid = load.solids[load.now.totals[0].solids - 1]
            copy_surface(floor, solid)
            _open_tops(load, solid, Rectangle(x, y, bounds.x1, bounds.y1))
    load.now.totals[0].with_shadows = load.now.totals[0].solids


@inlined
def _use_stock(now: Snapshot, block_list: BlockList, block: Record) -> None:
    for index in range(block.first_part, block.end_part):
        part = block_list.parts[index]
        now.stock[part.merged_type] -= part.count
        if now.stock[part.merged_type] < block_list.runs_short.shape[1]:
            runs_short = block_list.runs_short[part.merged_type, now.stock[part.merged_type]]
            for word in range(len(runs_short)):
                now.in_stock[word] &= ~runs_short[word]


@inlined
def _top_of(solid: Record, block: Record) -> Rectangle:
    x0 = solid.x1 - block.top_dx if solid.from_door else solid.x0
    y0 = solid.y1 - block.top_dy if solid.from_far_side else solid.y0
    return Rectangle(x0, y0, x0 + block.top_dx, y0 + block.top_dy)


@inlined
def _open_tops(load: Load, solid: Record, top: Rectangle) -> None:
    """Opens the space above a block, and those that it spans together with level neighbours."""
    totals, settings = load.now.totals[0], load.free.settings
    is_spanned = False
    for index in range(0 if settings.air_gap or solid.disc_size else totals.spaces):
        space = load.now.spaces[index]
        if space.z0 == solid.z1 and not space.disc_size:
            span = _span(top, bearing_of(space))
            if span.x0 < span.x1 and span.y0 < span.y1:
                _open_above(load, solid, span)
                is_spanned |= covers(span, top)
    if not is_spanned:
        _open_above(load, solid, top)


@inlined
def _span(one: Rectangle, other: Rectangle) -> Rectangle:
    """Returns the rectangle that runs across two that share an edge, or else an empty one."""
    x0, y0 = max(one.x0, other.x0), max(one.y0, other.y0)
    x1, y1 = min(one.x1, other.x1), min(one.y1, other.y1)
    if x0 == x1:
        return Rectangle(min(one.x0, other.x0), y0, max(one.x1, other.x1), y1)
    if y0 == y1:
        return Rectangle(x0, min(one.y0, other.y0), x1, max(one.y1, other.y1))
    return Rectangle(x0, y0, x0, y0)


@step
def _open_above(load: Load, solid: Record, bearing: Rectangle) -> None:
    totals, settings = load.now.totals[0], load.free.settings
    above = Bounds(
        max(0.0, bearing.x0 - settings.overhang),
        max(0.0, bearing.y0 - settings.overhang),
        solid.z1,
        min(settings.length, bearing.x1 + settings.overhang),
        min(settings.width, bearing.y1 + settings.overhang),
        settings.height,
    )
    if not takes_a_box(load.free, above, bearing):
        return
    first = totals.spaces
    count = add_space(load.free, first, above, bearing, solid)
    if settings.overhang or totals.stop_rank or settings.has_clear_regions:
        reach = widened(above, 0.0, 0.0, settings.air_gap)
        for other in load.solids[WALLS : totals.solids - 1]:
            if overlaps(other, reach):
                air_gap = settings.air_gap if other.block != NO_BLOCK else 0.0
                taken = widened(bounds_of(other), 0.0, 0.0, air_gap)
                count = cut(load.free, first, count, taken)
    totals.spaces = count


@inlined
def drop_useless_spaces(load: Load) -> None:
    totals, spaces = load.now.totals[0], load.now.spaces
    for index in range(totals.spaces - 1, -1, -1):
        if not takes_a_box(load.free, bounds_of(spaces[index]), bearing_of(spaces[index])):
            totals.spaces -= 1
            spaces[index] = spaces[totals.spaces]


@inlined
def give_up_space(load: Load, block_list: BlockList, index: int) -> None:
    """Drops a space that takes no block, or sets it aside for the next stop."""
    totals, spaces = load.now.totals[0], load.now.spaces
    if totals.stop_rank + 2 < len(block_list.stop_starts):
        spaces[index].distance = math.inf
    else:
        totals.spaces -= 1
        spaces[index] = spaces[totals.spaces]


@step
def turn_to_next_stop(load: Load) -> None:
    """Turns to the stop before, whose boxes may go neither behind nor beneath those loaded."""
    totals = load.now.totals[0]
    totals.stop_rank += 1
    totals.stop_volume = 0.0
    for solid in load.solids[totals.with_shadows : totals.solids]:
        if solid.block != NO_BLOCK:
            _cast_shadows(load, solid)
    totals.with_shadows = totals.solids
    for space in load.now.spaces[: totals.spaces]:
        space.distance = distance_of(load.free.settings, bounds_of(space), bearing_of(space))


@step
def _cast_shadows(load: Load, solid: Record) -> None:
    for shadow in stops.shadows(bounds_of(solid)):
        if shadow.x1 > 0 and shadow.z1 > 0:
            reserve(load, shadow)
