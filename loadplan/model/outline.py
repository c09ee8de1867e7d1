"""A hold whose cross-section is no plain rectangle: cut by slopes, or open to larger cargo."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from loadplan.model.document import Document, quote, refusal, within_limit
from loadplan.model.fields import Allowance, Coordinate
from loadplan.model.limits import MAX_CONTOUR_CORNERS
from loadplan.model.numbers import TICKS_PER_UNIT, plain

Corner = tuple[Decimal, Decimal]
Edge = tuple[Fraction, Fraction, Fraction, Fraction]
"""From (y, z) to (y, z), in ticks. The hold lies on its left."""


class OutOfGauge(Document):
    """How far cargo may reach past an open body."""

    width: Allowance = Decimal(0)
    """Past each side. At least half of a base stays on the floor."""
    height: Allowance = Decimal(0)
    """Above the container's height."""


def edges_of(corners: Sequence[Corner]) -> Iterator[Edge]:
    points = [(Fraction(y) * TICKS_PER_UNIT, Fraction(z) * TICKS_PER_UNIT) for y, z in corners]
    return ((*start, *end) for start, end in zip(points, [*points[1:], points[0]], strict=True))


def area_of(corners: Sequence[Corner]) -> Fraction:
    """In square ticks. It is negative if the corners run clockwise."""
    return sum((y0 * z1 - y1 * z0 for y0, z0, y1, z1 in edges_of(corners)), Fraction()) / 2


def is_within(edge: Edge, y: Fraction | int, z: Fraction | int) -> bool:
    y0, z0, y1, z1 = edge
    return (y1 - y0) * (z - z0) >= (z1 - z0) * (y - y0)


def span_at(corners: Sequence[Corner], z: int) -> tuple[Fraction, Fraction] | None:
    """The least and the greatest y within a contour at this height, all in ticks, if it has any."""
    crossings = [
        y0 + (y1 - y0) * (z - z0) / (z1 - z0)
        for y0, z0, y1, z1 in edges_of(corners)
        if z0 != z1 and min(z0, z1) <= z <= max(z0, z1)
    ]
    return (min(crossings), max(crossings)) if crossings else None


def _pair(corner: object) -> object:
    if not isinstance(corner, list | tuple):
        raise refusal(f"must be a corner as [y, z], got {quote(corner)}")
    if len(corner) != 2:
        raise refusal(f"must be a corner as [y, z], got {len(corner):,} figures")
    return corner


def _convex(written: tuple[Corner, ...]) -> tuple[Corner, ...]:
    """A corner that repeats the next is dropped, since many close an outline with its first."""
    following = (*written[1:], *written[:1])
    corners = tuple(each for each, after in zip(written, following, strict=True) if each != after)
    if len(corners) < 3:
        raise refusal(f"must have at least 3 different corners, got {len(set(written))}")
    if len(set(corners)) < len(corners):
        twice = next(each for each in corners if corners.count(each) > 1)
        raise refusal(f"must have each corner once, got {_worded(twice)} again")
    edges, area = list(edges_of(corners)), area_of(corners)
    if area <= 0:
        found = "clockwise" if area else "corners that enclose nothing"
        raise refusal(f"must run anticlockwise, with y to the right and z up, got {found}")
    for edge, start, end in zip(edges, corners, [*corners[1:], corners[0]], strict=True):
        for corner, (y, z, _, _) in zip(corners, edges, strict=True):
            if not is_within(edge, y, z):
                line = f"the line from {_worded(start)} to {_worded(end)}"
                raise refusal(f"must be convex, got {_worded(corner)} outside {line}")
    if (on_the_floor := sum(not z for _, z in corners)) < 2:
        raise refusal(f"must have a floor: two corners at z = 0, got {on_the_floor}")
    return corners


def _worded(corner: Corner) -> str:
    return str([plain(figure) for figure in corner])


Contour = Annotated[
    tuple[Annotated[tuple[Coordinate, Coordinate], BeforeValidator(_pair)], ...],
    within_limit(MAX_CONTOUR_CORNERS),
    AfterValidator(_convex),
]
