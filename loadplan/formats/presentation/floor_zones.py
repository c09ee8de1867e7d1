"""Cuts the floor under a load into the patches that a floor plan has room to name.

A rectangle is (2, 2) ticks: its lowest x and y, and its highest.
"""

from collections.abc import Iterator

import numpy as np

from loadplan.arrays import Flags, Ints

_MOST_CUTS_DEEP = 8
_NEAR_THE_MIDDLE = 0.4  # of the way from there to an end


def zones_of(bases: Ints, taken: Ints, longest: float, depth: int = 0) -> Iterator[Ints]:
    """Rectangles over these `bases`, which keep off the `taken` ones and off one another."""
    if not len(bases):
        return
    low, high = bases[:, 0].min(axis=0), bases[:, 1].max(axis=0)
    is_under: Flags = ((taken[:, 0] < high) & (low < taken[:, 1])).all(axis=1)
    cut = None
    if depth < _MOST_CUTS_DEEP and is_under.any():
        cut = _cut_along(taken[is_under], low, high)
    elif depth < _MOST_CUTS_DEEP and high[0] - low[0] > longest:
        cut = _cut_across(bases, int(low[0]), int(high[0]))
    if cut is None:
        yield np.array([low, high])
        return
    axis, at = cut
    is_before = bases[:, :, axis].sum(axis=1) < 2 * at
    before, after = bases[is_before], bases[~is_before]
    before[:, 1, axis] = before[:, 1, axis].clip(max=at)
    after[:, 0, axis] = after[:, 0, axis].clip(min=at)
    for part in before, after:
        yield from zones_of(part, taken[is_under], longest, depth + 1)


def _cut_along(taken: Ints, low: Ints, high: Ints) -> tuple[int, int] | None:
    """At the most central edge of what is taken, and across the hold if there is one."""
    for axis in 0, 1:
        edges = taken[:, :, axis].ravel()
        if len(edges := edges[(low[axis] < edges) & (edges < high[axis])]):
            return axis, int(edges[np.abs(2 * edges - low[axis] - high[axis]).argmin()])
    return None


def _cut_across(bases: Ints, start: int, end: int) -> tuple[int, int] | None:
    """Near the middle, through as few boxes as can be."""
    starts, ends = np.sort(bases[:, 0, 0]), np.sort(bases[:, 1, 0])
    edges = np.unique(starts)
    offsets = np.abs(2 * edges - start - end) / (end - start)
    crossed = starts.searchsorted(edges) - ends.searchsorted(edges, "right")
    best = np.lexsort((offsets, crossed, offsets > _NEAR_THE_MIDDLE))[0]
    return (0, int(edges[best])) if offsets[best] <= _NEAR_THE_MIDDLE else (0, (start + end) // 2)


def nearest(rectangles: Ints, doubled_points: Ints) -> Ints:
    """For each point, the first rectangle that holds it, or else the nearest one."""
    x, y = np.ascontiguousarray(doubled_points.T)
    found, least = np.zeros(len(x), np.int64), np.full(len(x), np.iinfo(np.int64).max)
    for number, ((x0, y0), (x1, y1)) in enumerate(2 * rectangles):
        distance = np.maximum(x0 - x, x - x1).clip(0) + np.maximum(y0 - y, y - y1).clip(0)
        found[distance < least] = number
        least = np.minimum(least, distance)
    return found
