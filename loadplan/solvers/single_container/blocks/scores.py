"""The factors, each at most 1, that turn a block's preference into its score in a space."""

from typing import NamedTuple

from loadplan.arrays import Record
from loadplan.compiled import inlined
from loadplan.solvers.single_container.blocks.block_list import BlockList, Triple, level_of
from loadplan.solvers.single_container.blocks.contact_surface import Neighbours, contact_area

CORNER_CONTACT = 0.5  # the three faces in the corner
_LEAST_SHARE = 0.02


class Opening(NamedTuple):
    """What is worked out once for a space, and used for every block."""

    room: Triple  # the largest block that may fit
    snug: Triple  # from these sizes on, a block's far face may be covered
    bearing: Triple  # the bearing's sizes, and the height
    waste_costs: Triple


@inlined
def opening_of(settings: Record, space: Record) -> Opening:
    along, across = space.bearing_x1 - space.bearing_x0, space.bearing_y1 - space.bearing_y0
    dx = min(space.x1 - space.x0, along + settings.overhang)
    dy = min(space.y1 - space.y0, across + settings.overhang)
    dz, snug, cost = space.z1 - space.z0, 1 / (1 + settings.nearness), settings.waste_weight
    return Opening(
        (dx, dy, dz),
        (dx * snug, dy * snug, dz * snug),
        (along, across, dz),
        (cost / along, cost / across, cost / dz),
    )


@inlined
def usable_share(block_list: BlockList, opening: Opening, entry: Record) -> float:
    """Returns the share of the space that the block and further rows of boxes could fill."""
    share, sizes = 1.0, (entry.dx, entry.dy, entry.dz)
    for axis in range(3):
        remainder = max(0.0, opening.bearing[axis] - sizes[axis])
        waste = block_list.waste[axis, level_of(remainder, block_list.remainder_scale[axis])]
        share *= max(_LEAST_SHARE, 1 - waste * opening.waste_costs[axis])
    return share


@inlined
def most_contact_share(opening: Opening, entry: Record) -> float:
    """Returns a cheap upper bound on `contact_share`."""
    along, across, up = opening.snug
    far = entry.end_share * (entry.dx >= along) + entry.side_share * (entry.dy >= across)
    return float(CORNER_CONTACT + far + entry.top_share * (entry.dz >= up))


@inlined
def contact_share(
    settings: Record, neighbours: Neighbours, opening: Opening, entry: Record
) -> float:
    """Returns the share of the block's surface that faces a wall or another block."""
    dx, dy, dz = entry.dx, entry.dy, entry.dz
    area = 0.0
    for axis in range(3):
        depth, du, dv = (dx, dy, dz) if axis == 0 else (dy, dx, dz) if axis == 1 else (dz, dx, dy)
        near = settings.nearness * depth
        area += contact_area(settings, neighbours, 2 * axis, near, du, dv)
        if depth >= opening.snug[axis]:
            area += contact_area(settings, neighbours, 2 * axis + 1, depth + near, du, dv)
    return float(max(_LEAST_SHARE, area / (2 * (dx * dy + dx * dz + dy * dz))))
