"""The cargo as seen in one orientation of the container. Layers are stacked along the frame's y."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Records, record_type
from loadplan.compiled import inlined
from loadplan.model.item import Extents
from loadplan.solvers.cargo import ROTATIONS, extents_of, rotations_of, without_repeats
from loadplan.solvers.contacts import Cuboid

Axes = tuple[int, int, int]

# The container's axes that become the frame's x, y and z, in the thesis's order.
_ORIENTATIONS: tuple[Axes, ...] = ((0, 1, 2), (2, 1, 0), (2, 0, 1), (1, 0, 2), (0, 2, 1), (1, 2, 0))

TURN = record_type(
    x=np.int64,
    y=np.int64,
    z=np.int64,
    kind=np.int64,
    precedence=np.int64,  # the lower wins a tie for a gap
    listing=np.int64,  # the lower wins a tie between thicknesses
)
# Where the slope of a kind's distance from a thickness changes. Doubled, to keep halves whole.
_BEND = record_type(twice_at=np.int64, kind=np.int64, change=np.int64)


class Frame(NamedTuple):
    turns: Records  # each allowed rotation of each kind, thinnest first
    bends: Records  # in order
    thinnest: Ints  # (kinds,)
    frame_axes: Axes  # the frame's axis for each of the container's


def orientations(sides: Extents) -> list[Axes]:
    distinct: dict[Extents, Axes] = {}
    for axes in _ORIENTATIONS:
        distinct.setdefault(sizes_in(axes, sides), axes)
    return list(distinct.values())


def sizes_in(axes: Axes, sides: Extents) -> Extents:
    return sides[axes[0]], sides[axes[1]], sides[axes[2]]


def frame_of(cargo: Records, axes: Axes) -> Frame:
    frame_axes = axes.index(0), axes.index(1), axes.index(2)
    in_container = [ROTATIONS.tolist().index(turn) for turn in ROTATIONS[:, frame_axes].tolist()]
    extents = extents_of(cargo)
    allowed = without_repeats(extents, rotations_of(cargo)[:, in_container])
    kinds, rotations = allowed.nonzero()
    turns = np.empty(len(kinds), TURN)
    turns["x"], turns["y"], turns["z"] = extents[allowed].T
    turns["kind"], lines = kinds, cargo["line"][kinds]
    turns["precedence"] = lines * len(ROTATIONS) + rotations
    turns["listing"] = 3 * lines + (cargo["sides"][kinds] == turns["y"][:, None]).argmax(axis=1)
    thinnest = np.where(allowed, extents[:, :, 1], np.iinfo(np.int64).max).min(axis=1)
    return Frame(turns[np.argsort(turns["y"], kind="stable")], _bends(turns), thinnest, frame_axes)


def _bends(turns: Records) -> Records:
    """The distance to a kind's nearest side turns upward at each side, and downward between two."""
    order = np.lexsort((turns["y"], turns["kind"]))
    kinds, sides = turns["kind"][order], turns["y"][order]
    is_new = np.append(True, (kinds[1:] != kinds[:-1]) | (sides[1:] != sides[:-1]))
    kinds, sides = kinds[is_new], sides[is_new]
    follows = kinds[1:] == kinds[:-1]
    bends = np.empty(len(kinds) + follows.sum(), _BEND)
    bends["twice_at"] = np.concatenate([2 * sides, (sides[1:] + sides[:-1])[follows]])
    bends["kind"] = np.concatenate([kinds, kinds[1:][follows]])
    bends["change"] = np.repeat([2, -2], [len(kinds), follows.sum()])
    return bends[np.argsort(bends["twice_at"], kind="stable")]


@inlined
def to_container(frame: Frame, corner: Extents, extents: Extents) -> Cuboid:
    along, across, up = frame.frame_axes
    return Cuboid(
        corner[along], corner[across], corner[up], extents[along], extents[across], extents[up]
    )
