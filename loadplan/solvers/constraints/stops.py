"""`stop`: no box lies above one that leaves earlier, or between that one and the door.

So the last stop is loaded first. A load may be shifted, or mirrored across its width, but one of
several stops may not be mirrored along its length. That suits every body. Only the search in rows
also lets a piece leave by a curtain.
"""

from collections.abc import Iterator

import numpy as np

from loadplan.arrays import Flags, Ints, Record, Records
from loadplan.compiled import inlined
from loadplan.geometry.cuboids import Cuboid, overlapping_axes
from loadplan.geometry.regions import Bounds
from loadplan.model.item import Extents
from loadplan.solvers.constraints.rule import ItemRule

RULE = ItemRule(
    type_fields={"stop": np.int64},
    read=lambda items: {"stop": [item.stop for item in items]},
    culprits=lambda left, loaded: {"stop": left["stop"] > loaded["stop"].min()},
    block_fields={"stop_rank": np.int64},
)


def loading_ranks(cargo: Records) -> Ints:
    """Ranks each box type by its stop: 0 if that is loaded first, 1 if next, and so on."""
    return np.unique(-cargo["stop"], return_inverse=True)[1]


def one_by_one(cargo: Records, stock: Ints) -> Iterator[Flags]:
    """Yields the box types of each stop that has boxes in stock, in loading order."""
    ranks = loading_ranks(cargo)
    return (ranks == rank for rank in np.unique(ranks[stock > 0]))


def are_several(cargo: Records) -> bool:
    return bool(cargo["stop"].min() < cargo["stop"].max())


def may_mirror(cargo: Records, axis: int) -> bool:
    """Whether a load of these box types stays legal when it is mirrored along an axis."""
    return axis != 0 or not are_several(cargo)


@inlined
def obstruct(one_type: Record, one: Cuboid, other_type: Record, other: Cuboid) -> bool:
    """Whether, of two boxes, the one that leaves later is in the way of the other."""
    along, across, up = overlapping_axes(one, other)
    if not (across and (along or up)):
        return False
    further_out = one.z - other.z if along else one.x - other.x
    return bool(np.sign(one_type.stop - other_type.stop) * further_out > 0)


@inlined
def shadows(solid: Bounds) -> tuple[Bounds, Bounds]:
    """The regions behind and beneath a placed block, where no earlier stop may go."""
    x0, y0, z0, x1, y1, z1 = solid
    return Bounds(0.0, y0, z0, x0, y1, z1), Bounds(x0, y0, 0.0, x1, y1, z0)


def is_any_cut_off(cuboids: Ints) -> bool:
    """Whether a later stop closes a way to the door. Each row is a rank, a corner and extents."""
    ranks, low, high = cuboids[:, 0], cuboids[:, 1:4], cuboids[:, 1:4] + cuboids[:, 4:]
    for at in np.flatnonzero(ranks).tolist():
        is_in_line = ((low < high[at]) & (low[at] < high))[:, 1:].all(axis=1)
        if (is_in_line & (ranks < ranks[at]) & (low[:, 0] > low[at, 0])).any():
            return True
    return False


def side_ways(cuboids: Ints, room: Extents) -> Ints:
    """The strips across the whole width by which these cuboids may have to leave."""
    strips = cuboids.copy()
    strips[:, 1], strips[:, 4] = 0, room[1]
    return strips


def barred_beside(cuboids: Ints, leave_later: Ints, room: Extents) -> Ints:
    """Where no further box may go, as rows of corner and extents like those of `cuboids`.

    `leave_later` is 1 for a cuboid that leaves after that box, 0 with it and -1 before it.
    """
    parts = list[Ints]()
    for axis in (0, 2):
        before, past = cuboids[leave_later > 0], cuboids[leave_later < 0]
        before[:, 3 + axis], before[:, axis] = before[:, axis], 0
        past[:, axis] += past[:, 3 + axis]
        past[:, 3 + axis] = room[axis] - past[:, axis]
        parts += before, past
    return np.vstack(parts)


@inlined
def describe_grid(block: Record, merged_type: Record) -> None:
    """Notes the stop of a block of like boxes."""
    block.stop_rank = merged_type.stop_rank


@inlined
def may_join(one: Record, other: Record) -> bool:
    return bool(one.stop_rank == other.stop_rank)


@inlined
def describe_join(block: Record, first: Record) -> None:
    """Notes the stop of two joined blocks, which share it."""
    block.stop_rank = first.stop_rank
