"""A pattern: equal rectangles in a plane, as a few grids."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from loadplan.arrays import Ints

Size = tuple[int, int]


class Grid(NamedTuple):
    x: int
    y: int
    dx: int  # of one rectangle
    dy: int
    rows: int  # along x
    files: int

    @classmethod
    def within(cls, room: Size, box: Size) -> Self:
        return cls(0, 0, *box, room[0] // box[0], room[1] // box[1])

    @property
    def boxes(self) -> int:
        return self.rows * self.files

    def start(self, axis: int) -> int:
        return self.y if axis else self.x

    def size(self, axis: int) -> int:
        return self.dy * self.files if axis else self.dx * self.rows

    def end(self, axis: int) -> int:
        return self.start(axis) + self.size(axis)

    def at(self, axis: int, start: int) -> Self:
        return self._replace(y=start) if axis else self._replace(x=start)

    def is_in_line(self, other: Self, axis: int) -> bool:
        """Whether the two could meet if they moved along an axis."""
        side = 1 - axis
        return self.start(side) < other.end(side) and other.start(side) < self.end(side)


@dataclass(frozen=True)
class Pattern:
    grids: tuple[Grid, ...]

    @cached_property
    def boxes(self) -> int:
        return sum(grid.boxes for grid in self.grids)

    @cached_property
    def size(self) -> Size:
        """The length and the width from the origin to the furthest edges."""
        along, across = (max(grid.end(axis) for grid in self.grids) for axis in range(2))
        return along, across

    @cached_property
    def rectangles(self) -> Ints:
        """The lowest corner and the extents of each rectangle, as an array of (boxes, 4)."""
        parts = []
        for grid in self.grids:
            rows, files = np.divmod(np.arange(grid.boxes), grid.files)
            part = np.tile(grid[:4], (grid.boxes, 1))
            part[:, 0] += rows * grid.dx
            part[:, 1] += files * grid.dy
            parts.append(part)
        return np.concatenate(parts)

    def mirrored(self, axis: int) -> Self:
        side = self.size[axis]
        return type(self)(tuple(grid.at(axis, side - grid.end(axis)) for grid in self.grids))

    def turned(self) -> Self:
        """Returns the pattern with x and y exchanged."""
        return type(self)(
            tuple(Grid(y, x, dy, dx, files, rows) for x, y, dx, dy, rows, files in self.grids)
        )

    def pushed_back(self, axis: int) -> Self:
        """Moves each grid as near to the origin on this axis as the others let it go."""
        grids = list(self.grids)
        order = sorted(range(len(grids)), key=lambda at: grids[at].start(axis))
        for done, at in enumerate(order):
            before = (grids[other] for other in order[:done])
            ends = (other.end(axis) for other in before if other.is_in_line(grids[at], axis))
            grids[at] = grids[at].at(axis, max(ends, default=0))
        return type(self)(tuple(grids))

    def squared_up(self) -> Self:
        """Tightens the pattern as crews build it: with flush outer edges, and gaps inside."""
        tight = self.pushed_back(0).pushed_back(1).pushed_back(0)
        return tight._spread(0)._spread(1)

    def _spread(self, axis: int) -> Self:
        """Moves each grid to the nearer edge. One that could reach both stays in the middle."""
        near, side = self.pushed_back(axis), self.size[axis]
        far = self.mirrored(axis).pushed_back(axis)
        grids = []
        for grid, from_far_edge in zip(near.grids, far.grids, strict=True):
            least, behind = grid.start(axis), from_far_edge.start(axis)
            most = side - behind - grid.size(axis)
            start = least if least < behind else most if least > behind else (least + most) // 2
            grids.append(grid.at(axis, start))
        return type(self)(tuple(grids))
