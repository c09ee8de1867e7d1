"""Fits the most equal rectangles into a larger one, by the recursive five-block heuristic.

A rectangle is filled by one grid, cut in two, or cut into a pinwheel of five, and so is each part
(Morabito and Morales 1998; Birgin, Lobato and Morabito 2010). Cuts lie on raster points
(Scheithauer and Terno 1996), and a part that meets the bound of Barnes (1979) is left as it is.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Floats, Ints, Records, record_type
from loadplan.compiled import inlined, kernel
from loadplan.geometry.patterns import Grid, Pattern, Size

_MOST_IN_A_ROW = 400  # with more, a plain grid is within a quarter of a per cent
_MOST_STRAIGHT_CUTS = 3 * 10**7  # in all parts together

# Indexes into the points. A straight cut has only x1 or only y1, and a grid has none.
_CUT = record_type(x1=np.int32, x2=np.int32, y1=np.int32, y2=np.int32)


class _Parts(NamedTuple):
    """A table of every rectangle whose sides are raster points."""

    xs: Ints
    ys: Ints
    x_rests: Ints  # [a, b] the last point within xs[a] - xs[b]
    y_rests: Ints
    counts: Ints  # (xs, ys) the most boxes so far
    bounds: Floats  # (xs, ys) no pattern holds more
    cuts: Records  # (xs, ys)
    box_area: float


@lru_cache(maxsize=1024)
def five_block_pattern(room: Size, box: Size, work: int) -> Pattern:
    """Returns the fullest pattern found. `work` limits the pinwheels that are tried."""
    if max(room) // min(box) > _MOST_IN_A_ROW:
        return Pattern((_fuller_grid(0, 0, room, box),))
    if room[0] < room[1]:
        return five_block_pattern((room[1], room[0]), box, work).turned()
    parts = _table(room, box)
    whole = len(parts.xs) - 1, len(parts.ys) - 1
    # Straight cuts and one pinwheel are quick, and settle most cases.
    rounds = ((1, 1), 0), (whole, work), ((1, 1), work), (whole, work)
    for first, pinwheels in rounds:
        if parts.counts[whole] < parts.bounds[whole]:
            _cut_parts(parts, *first, pinwheels)
    return Pattern(tuple(grid for grid in _grids(parts, box) if grid.boxes))


def most_in_a_layer(room: Size, box: Size) -> int:
    """Returns an upper bound on the number of boxes that any pattern holds."""
    if max(room) // min(box) > _MOST_IN_A_ROW:
        return room[0] * room[1] // (box[0] * box[1])
    xs, ys = (_row_lengths(side, box)[-1:] for side in room)
    return int(_bounds(xs, ys, box)[0, 0])


def _row_lengths(side: int, box: Size) -> Ints:
    sums = np.add.outer(*(np.arange(0, side + 1, size) for size in box))
    return np.unique(sums[sums <= side])


def _raster_points(side: int, box: Size) -> Ints:
    rows = _row_lengths(side, box)
    return np.unique(rows[np.searchsorted(rows, side - rows, "right") - 1])


def _plain_rows(side: int, box: Size) -> Ints:
    """Lists fewer cut points, for very many boxes: rows that lie one way, and the whole side."""
    return np.unique(np.concatenate([*(np.arange(0, side, size) for size in box), [side]]))


def _table(room: Size, box: Size) -> _Parts:
    xs, ys = (_raster_points(side, box) for side in room)
    if len(xs) * len(ys) * (len(xs) + len(ys)) > _MOST_STRAIGHT_CUTS:
        xs, ys = (_plain_rows(side, box) for side in room)
    x_rests, y_rests = (np.searchsorted(at, at[:, None] - at, "right") - 1 for at in (xs, ys))
    counts = np.maximum(*(np.outer(xs // dx, ys // dy) for dx, dy in (box, box[::-1])))
    cuts, area = np.zeros(counts.shape, _CUT), float(box[0]) * box[1]
    return _Parts(xs, ys, x_rests, y_rests, counts, _bounds(xs, ys, box), cuts, area)


def _bounds(xs: Ints, ys: Ints, box: Size) -> Floats:
    """Bounds each part's boxes by Barnes's rule: a box is a bundle of bars, of known waste."""
    waste = np.zeros((len(xs), len(ys)))
    for bar in box:
        along, across = (xs % bar).astype(float), (ys % bar).astype(float)
        least = np.minimum(np.outer(along, across), np.outer(bar - along, bar - across))
        waste = np.maximum(waste, least)
    usable = np.outer(xs.astype(float), ys) - waste
    bounds: Floats = np.floor(usable / box[0] / box[1] * (1 + 1e-12))
    return bounds


@kernel
def _cut_parts(parts: _Parts, first_x: int, first_y: int, work: int) -> None:
    """Improves the parts from this one on, the smaller first."""
    counts = parts.counts
    for x in range(first_x, len(parts.xs)):
        for y in range(first_y, len(parts.ys)):
            if counts[x, y] >= parts.bounds[x, y]:
                continue
            for x1 in range(1, x):
                _keep(parts, x, y, counts[x1, y] + counts[parts.x_rests[x, x1], y], (x1, 0, 0, 0))
            for y1 in range(1, y):
                _keep(parts, x, y, counts[x, y1] + counts[x, parts.y_rests[y, y1]], (0, 0, y1, 0))
            work = _cut_pinwheels(parts, x, y, work)


@inlined
def _cut_pinwheels(parts: _Parts, x: int, y: int, work: int) -> int:
    """Tries the cuts of one part into five, and returns how much of `work` is left."""
    xs, ys, counts, y_rests = parts.xs, parts.ys, parts.counts, parts.y_rests
    for x1 in range(1, x):
        for x2 in range(x1 + 1, x):
            if work <= 0 or counts[x, y] >= parts.bounds[x, y]:
                return work
            work -= y
            upper, right = counts[parts.x_rests[x, x1]], counts[parts.x_rests[x, x2]]
            centre = counts[parts.x_rests[x2, x1]]
            for y1 in range(1, y):
                boxes = counts[x1, y_rests[y, y1]] + counts[x2, y1]
                area = float(xs[x] - xs[x1]) * (ys[y] - ys[y1]) + float(xs[x] - xs[x2]) * ys[y1]
                if area < (counts[x, y] + 1 - boxes) * parts.box_area:
                    continue
                work -= y - y1
                for y2 in range(y1 + 1, y):
                    others = upper[y_rests[y, y2]] + centre[y_rests[y2, y1]] + right[y2]
                    _keep(parts, x, y, boxes + others, (x1, x2, y1, y2))
    return work


@inlined
def _keep(parts: _Parts, x: int, y: int, boxes: int, places: tuple[int, int, int, int]) -> None:
    if boxes > parts.counts[x, y]:
        parts.counts[x, y] = boxes
        cut = parts.cuts[x, y]
        cut.x1, cut.x2, cut.y1, cut.y2 = places[0], places[1], places[2], places[3]


def _grids(parts: _Parts, box: Size) -> Iterator[Grid]:
    waiting = [(0, 0, len(parts.xs) - 1, len(parts.ys) - 1)]
    xs, ys, x_rests, y_rests = parts.xs.tolist(), parts.ys.tolist(), parts.x_rests, parts.y_rests
    while waiting:
        left, low, x, y = waiting.pop()
        x1, x2, y1, y2 = parts.cuts[x, y].tolist()
        if x2:
            waiting += [
                (left, low + ys[y1], x1, y_rests[y, y1]),
                (left + xs[x1], low + ys[y2], x_rests[x, x1], y_rests[y, y2]),
                (left + xs[x1], low + ys[y1], x_rests[x2, x1], y_rests[y2, y1]),
                (left, low, x2, y1),
                (left + xs[x2], low, x_rests[x, x2], y2),
            ]
        elif x1:
            waiting += [(left, low, x1, y), (left + xs[x1], low, x_rests[x, x1], y)]
        elif y1:
            waiting += [(left, low, x, y1), (left, low + ys[y1], x, y_rests[y, y1])]
        else:
            yield _fuller_grid(left, low, (xs[x], ys[y]), box)


def _fuller_grid(x: int, y: int, room: Size, box: Size) -> Grid:
    turns = (Grid.within(room, each)._replace(x=x, y=y) for each in (box, (box[1], box[0])))
    return max(turns, key=lambda grid: grid.boxes)
