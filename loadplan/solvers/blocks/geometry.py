"""Cuboids by their bounds, and the records in which the search keeps them."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Record, record_type
from loadplan.compiled import inlined

_BOUNDS = dict.fromkeys(("x0", "y0", "z0", "x1", "y1", "z1"), np.float64)
NO_BLOCK = -1

# A free cuboid. Blocks stand on the part of its floor that bears, and may overhang the rest.
SPACE = record_type(
    **_BOUNDS,
    distance=np.float64,  # from the nearest corner; infinite while it waits for the next phase
    strength=np.float64,  # the weight per area that it bears
    **dict.fromkeys(("bearing_x0", "bearing_y0", "bearing_x1", "bearing_y1"), np.float64),
)
# A placed block; or, with NO_BLOCK, a wall or a stretch that must stay clear.
SOLID = record_type(
    **_BOUNDS,
    block=np.int64,
    strength=np.float64,  # what is left for its top
    from_door=np.bool_,  # blocks are mirrored, so that their tops lie toward their corner
    from_far_side=np.bool_,
)


class Bounds(NamedTuple):
    x0: float
    y0: float
    z0: float
    x1: float
    y1: float
    z1: float


class Rectangle(NamedTuple):
    x0: float
    y0: float
    x1: float
    y1: float


@inlined
def bounds_of(cuboid: Record) -> Bounds:
    return Bounds(cuboid.x0, cuboid.y0, cuboid.z0, cuboid.x1, cuboid.y1, cuboid.z1)


@inlined
def bearing_of(space: Record) -> Rectangle:
    return Rectangle(space.bearing_x0, space.bearing_y0, space.bearing_x1, space.bearing_y1)


@inlined
def covers(outer: Rectangle, inner: Rectangle) -> bool:
    starts = (outer.x0 <= inner.x0) & (outer.y0 <= inner.y0)
    return starts & (inner.x1 <= outer.x1) & (inner.y1 <= outer.y1)


@inlined
def widened(bounds: Bounds, along: float, across: float, up: float) -> Bounds:
    x0, y0, z0, x1, y1, z1 = bounds
    return Bounds(x0 - along, y0 - across, z0 - up, x1 + along, y1 + across, z1 + up)


@inlined
def beyond(space: Bounds, solid: Bounds, face: int) -> Bounds:
    """The slab of a space that lies beyond a solid's bound number `face`."""
    return Bounds(
        solid.x1 if face == 3 else space.x0,
        solid.y1 if face == 4 else space.y0,
        solid.z1 if face == 5 else space.z0,
        solid.x0 if face == 0 else space.x1,
        solid.y0 if face == 1 else space.y1,
        solid.z0 if face == 2 else space.z1,
    )


@inlined
def clipped(rectangle: Rectangle, bounds: Bounds) -> Rectangle:
    x0, y0, x1, y1 = rectangle
    return Rectangle(max(x0, bounds.x0), max(y0, bounds.y0), min(x1, bounds.x1), min(y1, bounds.y1))
