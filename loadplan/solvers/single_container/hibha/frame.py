"""The cargo as seen in one orientation of the container. Layers are stacked along the frame's y."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Records, record_type
from loadplan.compiled import inlined
from loadplan.geometry.cuboids import Cuboid
from loadplan.model.item import Extents
from loadplan.solvers.constraints.rotation import (
    SIDE_ORDERS,
    allowed_rotations,
    extents_of,
    without_repeats,
)

Axes = tuple[int, int, int]

# The container's axes that become the frame's x, y and z, in the thesis's order.
_ORIENTATIONS: tuple[Axes, ...] = ((0, 1, 2), (2, 1, 0), (2, 0, 1), (1, 0, 2), (0, 2, 1), (1, 2, 0))

FRAME_ROTATION = record_type(
    x=np.int64,
    y=np.int64,
    z=np.int64,
    box_type=np.int64,
    precedence=np.int64,  # the lower wins a tie for a gap
    listing=np.int64,  # the lower wins a tie between thicknesses
)
# Where the slope of a box type's distance from a thickness changes. Doubled, to keep halves whole.
_BEND = record_type(twice_at=np.int64, box_type=np.int64, change=np.int64)


class Frame(NamedTuple):
    rotations: Records  # each allowed rotation of each box type, thinnest first
    bends: Records  # in order
    thinnest: Ints  # (box types,)
    frame_axes: Axes  # the frame's axis for each of the container's


def orientations(sides: Extents) -> list[Axes]:
    """Lists the container's distinct orientations, in the thesis's order."""
    distinct: dict[Extents, Axes] = {}
    for axes in _ORIENTATIONS:
        distinct.setdefault(sizes_in(axes, sides), axes)
    return list(distinct.values())


def sizes_in(axes: Axes, sides: Extents) -> Extents:
    return sides[axes[0]], sides[axes[1]], sides[axes[2]]


def frame_of(cargo: Records, axes: Axes) -> Frame:
    frame_axes = axes.index(0), axes.index(1), axes.index(2)
    orders = SIDE_ORDERS.tolist()
    in_container = [orders.index(rotation) for rotation in SIDE_ORDERS[:, frame_axes].tolist()]
    extents = extents_of(cargo)
    allowed = without_repeats(extents, allowed_rotations(cargo)[:, in_container])
    box_types, columns = allowed.nonzero()
    rotations = np.empty(len(box_types), FRAME_ROTATION)
    rotations["x"], rotations["y"], rotations["z"] = extents[allowed].T
    rotations["box_type"], lines = box_types, cargo["line"][box_types]
    rotations["precedence"] = lines * len(SIDE_ORDERS) + columns
    stacked_side = (cargo["sides"][box_types] == rotations["y"][:, None]).argmax(axis=1)
    rotations["listing"] = 3 * lines + stacked_side
    thinnest = np.where(allowed, extents[:, :, 1], np.iinfo(np.int64).max).min(axis=1)
    thinnest_first = rotations[np.argsort(rotations["y"], kind="stable")]
    return Frame(thinnest_first, _bends(rotations), thinnest, frame_axes)


def _bends(rotations: Records) -> Records:
    """Lists where each type's distance from a thickness bends: up at each side, down between."""
    order = np.lexsort((rotations["y"], rotations["box_type"]))
    box_types, sides = rotations["box_type"][order], rotations["y"][order]
    is_new = np.append(True, (box_types[1:] != box_types[:-1]) | (sides[1:] != sides[:-1]))
    box_types, sides = box_types[is_new], sides[is_new]
    follows = box_types[1:] == box_types[:-1]
    bends = np.empty(len(box_types) + follows.sum(), _BEND)
    bends["twice_at"] = np.concatenate([2 * sides, (sides[1:] + sides[:-1])[follows]])
    bends["box_type"] = np.concatenate([box_types, box_types[1:][follows]])
    bends["change"] = np.repeat([2, -2], [len(box_types), follows.sum()])
    return bends[np.argsort(bends["twice_at"], kind="stable")]


@inlined
def to_container(frame: Frame, corner: Extents, extents: Extents) -> Cuboid:
    along, across, up = frame.frame_axes
    return Cuboid(
        corner[along], corner[across], corner[up], extents[along], extents[across], extents[up]
    )
