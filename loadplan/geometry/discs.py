"""The area that a disc shares with a rectangle, or with another disc."""

import math

from loadplan.compiled import inlined, step


@step
def area_within(radius: float, x0: float, y0: float, x1: float, y1: float) -> float:
    """For a disc about the origin, and a rectangle within the square around it."""
    area = 0.0
    for corner in range(4):
        x, y = x1 if corner % 2 else x0, y1 if corner // 2 else y0
        sign = 1 if corner in (0, 3) else -1
        area += sign * math.copysign(_area_to_corner(radius, abs(x), abs(y)), x * y)
    return area


@inlined
def _area_to_corner(radius: float, x: float, y: float) -> float:
    """Of the disc, within the rectangle from its centre to this corner."""
    straight = min(x, math.sqrt(max(0.0, radius * radius - y * y)))
    return straight * y + _area_under_arc(radius, x) - _area_under_arc(radius, straight)


@step
def _area_under_arc(radius: float, x: float) -> float:
    angle = math.asin(min(1.0, x / radius))
    return radius * radius * (angle + math.sin(2 * angle) / 2) / 2


@inlined
def area_shared(radius: float, other: float, apart: float) -> float:
    """For two discs whose centres are so far apart."""
    apart = max(apart, 1e-9)
    return _segment(radius, other, apart) + _segment(other, radius, apart)


@step
def _segment(radius: float, other: float, apart: float) -> float:
    """The part of the first disc beyond the chord that the two have in common."""
    cosine = (apart * apart + (radius - other) * (radius + other)) / (2 * apart * radius)
    angle = math.acos(max(-1.0, min(1.0, cosine)))
    return radius * radius * (angle - math.sin(2 * angle) / 2)
