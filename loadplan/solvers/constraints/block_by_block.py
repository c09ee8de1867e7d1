"""Applies the stacking rules to blocks: as they are built, and as they are placed in a space.

A block holds a summary of its boxes for each rule. A surface, which is the top of a placed block
or the bearing of a space, holds a summary of what lies under it.
"""

import math

from loadplan.arrays import Record
from loadplan.compiled import inlined
from loadplan.solvers.constraints import (
    cylinders,
    floor_only,
    load_bearing,
    max_stack,
    stack_class,
    stops,
    support,
)


def describe_floor(surface: Record) -> None:
    """Makes a surface of zeros the container's floor."""
    surface["strength"] = math.inf
    stack_class.describe_floor(surface)


@inlined
def copy_surface(source: Record, target: Record) -> None:
    target.strength, target.bears_class = source.strength, source.bears_class
    target.top_lines, target.top_tier = source.top_lines, source.top_tier
    target.disc_size = source.disc_size


@inlined
def tallest_column(merged_type: Record, box: Record) -> int:
    """Returns how many boxes of one type and rotation may stand one on another."""
    return cylinders.tallest_column(merged_type, box, most_tiers(merged_type))


@inlined
def most_tiers(merged_type: Record) -> int:
    boxes = floor_only.tallest_column(merged_type, merged_type.stock)
    boxes = max_stack.tallest_column(merged_type, boxes)
    return load_bearing.tallest_column(merged_type, boxes)


@inlined
def describe_grid(block: Record, merged_type: Record, box: Record, tiers: int) -> None:
    """Sums up a block of one type in one rotation, `tiers` boxes high."""
    support.describe_grid(block, box)
    load_bearing.describe_grid(block, merged_type, box, tiers)
    max_stack.describe_grid(block, merged_type, tiers)
    stack_class.describe_stack(block, merged_type, merged_type)
    floor_only.describe_grid(block, merged_type)
    stops.describe_grid(block, merged_type)
    cylinders.describe_grid(block, merged_type, box)


@inlined
def may_join(one: Record, other: Record) -> bool:
    """Whether two blocks may be parts of one."""
    return stops.may_join(one, other) and cylinders.may_join(one, other)


@inlined
def describe_beside(block: Record, first: Record, second: Record, is_along: bool) -> None:
    """Sums up two blocks that stand side by side, the taller first."""
    support.describe_beside(block, first, second, is_along)
    load_bearing.describe_beside(block, first, second)
    max_stack.describe_beside(block, first, second)
    stack_class.describe_beside(block, first, second)
    floor_only.describe_join(block, first, second)
    stops.describe_join(block, first)
    cylinders.describe_join(block)


@inlined
def may_stack(lower: Record, upper: Record, min_support: float) -> bool:
    """Whether one block may stand on another, within a new block."""
    return (
        floor_only.allows_height(upper, lower.dz)
        and load_bearing.carries(lower, upper, 1.0)
        and max_stack.carries(lower, upper)
        and stack_class.carries(lower, upper)
        and support.share_on(upper, lower.top_dx, lower.top_dy) >= min_support
    )


@inlined
def describe_on_top(block: Record, lower: Record, upper: Record) -> None:
    support.describe_on_top(block, lower, upper)
    load_bearing.describe_on_top(block, lower, upper)
    max_stack.describe_on_top(block, lower, upper)
    stack_class.describe_stack(block, lower, upper)
    floor_only.describe_join(block, lower, upper)
    stops.describe_join(block, lower)
    cylinders.describe_join(block)


@inlined
def may_stand(space: Record, block: Record, min_support: float) -> bool:
    """Whether a block that fits a space may be placed there."""
    if not floor_only.allows_height(block, space.z0):
        return False
    if not min_support:
        return True
    share = support.share_in(space, block)
    is_carried = load_bearing.carries(space, block, share) and max_stack.carries(space, block)
    return share >= min_support and is_carried and stack_class.carries(space, block)


@inlined
def describe_top(top: Record, space: Record, block: Record, needs_contacts: bool) -> None:
    """Sums up the top of a block that is placed in a space."""
    if needs_contacts:
        top.strength = load_bearing.strength_above(space, block, support.share_in(space, block))
        max_stack.describe_top(top, space, block)
        top.bears_class, top.disc_size = block.bears_class, block.disc_size
    else:
        copy_surface(block, top)


@inlined
def bears_anything(surface: Record) -> bool:
    return bool(surface.strength >= 0)


@inlined
def score_factor(space: Record, block: Record, density: float) -> float:
    """Returns a factor of at most 1, which marks down a block that wastes the room above it."""
    share = support.share_in(space, block)
    by_strength = load_bearing.usable_headroom(space, block, share, density)
    return min(by_strength, stack_class.usable_headroom(space, block))
