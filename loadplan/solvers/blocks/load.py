"""A load in the making: the blocks placed, the stock left and the space free."""

import math
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, step
from loadplan.solvers.blocks.catalogue import Catalogue
from loadplan.solvers.blocks.geometry import (
    NO_BLOCK,
    Bounds,
    Rectangle,
    bearing_of,
    bounds_of,
    covers,
    widened,
)
from loadplan.solvers.blocks.lanes import overlaps
from loadplan.solvers.blocks.spaces import FreeSpace, add_space, cut, distance_of, takes_a_box

WALLS = 6

TALLY = record_type(
    solids=np.int64,
    spaces=np.int64,
    phase=np.int64,
    shaded=np.int64,  # the solids before this one have cast their shadows
    signature=np.int64,
    value=np.float64,
    weight=np.float64,
)


class Snapshot(NamedTuple):
    """All that placing a block changes. Solids are only ever added, so their count is enough."""

    tally: Records  # (1,)
    spaces: Records
    stock: Ints  # (sorts,)
    in_stock: Ints  # (words,) a bitset over the catalogue's entries


class Load(NamedTuple):
    now: Snapshot
    solids: Records  # the walls come first
    free: FreeSpace  # over the spaces of `now`


@inlined
def copy_snapshot(source: Snapshot, target: Snapshot) -> None:
    target.tally[0] = source.tally[0]
    for index in range(source.tally[0].spaces):
        target.spaces[index] = source.spaces[index]
    for sort in range(len(source.stock)):
        target.stock[sort] = source.stock[sort]
    for word in range(len(source.in_stock)):
        target.in_stock[word] = source.in_stock[word]


@step
def place(load: Load, catalogue: Catalogue, solid: Record) -> None:
    tally, rules = load.now.tally[0], load.free.rules
    block = catalogue.blocks[solid.block]
    load.solids[tally.solids] = solid
    tally.solids += 1
    tally.signature += block.signature
    tally.value += catalogue.values[solid.block]
    tally.weight += block.weight
    _use_stock(load.now, catalogue, block)
    taken = widened(bounds_of(solid), 0.0, 0.0, rules.clearance)
    tally.spaces = cut(load.free, 0, tally.spaces, taken)
    if rules.min_support and solid.strength >= 0:
        _open_tops(load, solid, _top_of(solid, block))


@inlined
def _use_stock(now: Snapshot, catalogue: Catalogue, block: Record) -> None:
    for index in range(block.first_part, block.end_part):
        part = catalogue.parts[index]
        now.stock[part.sort] -= part.count
        if now.stock[part.sort] < catalogue.runs_short.shape[1]:
            runs_short = catalogue.runs_short[part.sort, now.stock[part.sort]]
            for word in range(len(runs_short)):
                now.in_stock[word] &= ~runs_short[word]


@inlined
def _top_of(solid: Record, block: Record) -> Rectangle:
    x0 = solid.x1 - block.top_dx if solid.from_door else solid.x0
    y0 = solid.y1 - block.top_dy if solid.from_far_side else solid.y0
    return Rectangle(x0, y0, x0 + block.top_dx, y0 + block.top_dy)


@inlined
def _open_tops(load: Load, solid: Record, top: Rectangle) -> None:
    """Open the space above a block, and those that it spans together with level neighbours."""
    tally, rules = load.now.tally[0], load.free.rules
    is_spanned = False
    for index in range(0 if rules.clearance else tally.spaces):
        space = load.now.spaces[index]
        if space.z0 == solid.z1:
            span = _span(top, bearing_of(space))
            if span.x0 < span.x1 and span.y0 < span.y1:
                _open_above(load, solid, span)
                is_spanned |= covers(span, top)
    if not is_spanned:
        _open_above(load, solid, top)


@inlined
def _span(one: Rectangle, other: Rectangle) -> Rectangle:
    """The rectangle that runs across two that share an edge. Empty if they share none."""
    x0, y0 = max(one.x0, other.x0), max(one.y0, other.y0)
    x1, y1 = min(one.x1, other.x1), min(one.y1, other.y1)
    if x0 == x1:
        return Rectangle(min(one.x0, other.x0), y0, max(one.x1, other.x1), y1)
    if y0 == y1:
        return Rectangle(x0, min(one.y0, other.y0), x1, max(one.y1, other.y1))
    return Rectangle(x0, y0, x0, y0)


@step
def _open_above(load: Load, solid: Record, bearing: Rectangle) -> None:
    tally, rules = load.now.tally[0], load.free.rules
    above = Bounds(
        max(0.0, bearing.x0 - rules.overhang),
        max(0.0, bearing.y0 - rules.overhang),
        solid.z1,
        min(rules.length, bearing.x1 + rules.overhang),
        min(rules.width, bearing.y1 + rules.overhang),
        rules.height,
    )
    if not takes_a_box(load.free, above, bearing):
        return
    first = tally.spaces
    count = add_space(load.free, first, above, bearing, solid.strength)
    if rules.overhang or tally.phase:
        reach = widened(above, 0.0, 0.0, rules.clearance)
        for other in load.solids[WALLS : tally.solids - 1]:
            if overlaps(other, reach):
                clearance = rules.clearance if other.block != NO_BLOCK else 0.0
                taken = widened(bounds_of(other), 0.0, 0.0, clearance)
                count = cut(load.free, first, count, taken)
    tally.spaces = count


@inlined
def drop_useless_spaces(load: Load) -> None:
    tally, spaces = load.now.tally[0], load.now.spaces
    for index in range(tally.spaces - 1, -1, -1):
        if not takes_a_box(load.free, bounds_of(spaces[index]), bearing_of(spaces[index])):
            tally.spaces -= 1
            spaces[index] = spaces[tally.spaces]


@inlined
def give_up_space(load: Load, catalogue: Catalogue, index: int) -> None:
    tally, spaces = load.now.tally[0], load.now.spaces
    if tally.phase + 2 < len(catalogue.phase_starts):
        spaces[index].distance = math.inf
    else:
        tally.spaces -= 1
        spaces[index] = spaces[tally.spaces]


@step
def start_next_phase(load: Load) -> None:
    """Turn to the stop before. Its boxes may go neither behind nor beneath those now loaded."""
    tally = load.now.tally[0]
    tally.phase += 1
    for index in range(tally.shaded, tally.solids):
        x0, y0, z0, x1, y1, z1 = bounds_of(load.solids[index])
        for shadow in (Bounds(0.0, y0, z0, x0, y1, z1), Bounds(x0, y0, 0.0, x1, y1, z0)):
            if shadow.x1 > 0 and shadow.z1 > 0:
                solid = load.solids[tally.solids]
                solid.x0, solid.y0, solid.z0, solid.x1, solid.y1, solid.z1 = shadow
                solid.block = NO_BLOCK
                tally.solids += 1
                tally.spaces = cut(load.free, 0, tally.spaces, shadow)
    tally.shaded = tally.solids
    for space in load.now.spaces[: tally.spaces]:
        space.distance = distance_of(load.free.rules, bounds_of(space), bearing_of(space))
