"""Cuboids and rectangles by their two far corners, as the block search holds them."""

from typing import NamedTuple

from loadplan.arrays import Record
from loadplan.compiled import inlined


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
    """Returns the cuboid, grown by these lengths at both ends of each axis."""
    x0, y0, z0, x1, y1, z1 = bounds
    return Bounds(x0 - along, y0 - across, z0 - up, x1 + along, y1 + across, z1 + up)


@inlined
def beyond(space: Bounds, solid: Bounds, face: int) -> Bounds:
    """Returns the slab of a space that lies beyond a solid's bound number `face`."""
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
    """Returns the part of a rectangle that lies within a cuboid's floor."""
    x0, y0, x1, y1 = rectangle
    return Rectangle(max(x0, bounds.x0), max(y0, bounds.y0), min(x1, bounds.x1), min(y1, bounds.y1))
