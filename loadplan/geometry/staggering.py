"""Equal discs in staggered rows, each of which lies in the hollows of the row before.

A row is cut into `steps` equal steps. Even rows have a disc at every even step, and odd rows at
every odd one. The further apart the discs of a row are, the closer the rows lie.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple, Self

from loadplan.geometry.patterns import Grid, Pattern, Size

_WIDEST_STEP = math.sqrt(3) / 2  # of a diameter. Beyond it, every second row touches.
_MOST_SPREADS = 3


class Stagger(NamedTuple):
    diameter: int
    steps: int
    span: int  # from the centre at the first step to that at the last
    is_pyramid: bool = False  # each row is one disc shorter than the row before

    @classmethod
    def tight(cls, diameter: int, steps: int, is_pyramid: bool = False) -> Self:
        """The discs of a row touch."""
        return cls(diameter, steps, -(-steps * diameter // 2), is_pyramid)

    @property
    def width(self) -> int:
        return self.span + self.diameter

    @property
    def pitch(self) -> int:
        """From one row to the next."""
        square = self.diameter**2 - (self.span // self.steps) ** 2
        return max(math.isqrt(max(square, 1) - 1) + 1, -(-self.diameter // 2))

    @property
    def play(self) -> float:
        """The widest gap that rounding leaves to a disc of the next row, in diameters."""
        return math.hypot(-(-self.span // self.steps), self.pitch) / self.diameter - 1

    def depth(self, rows: int) -> int:
        return self.diameter + (rows - 1) * self.pitch

    def rows_within(self, depth: int) -> int:
        rows = (depth - self.diameter) // self.pitch + 1
        return min(rows, self.steps // 2 + 1) if self.is_pyramid else rows

    def discs_in(self, rows: int) -> int:
        first = self.steps // 2 + 1
        if self.is_pyramid:
            return rows * first - rows * (rows - 1) // 2
        return rows * first - rows // 2 * (self.steps % 2 == 0)


def most_steps(diameter: int, width: int) -> int:
    return 2 * (width - diameter) // diameter


def spread_over(diameter: int, width: int, depth: int) -> list[Stagger]:
    """Lists the few ways that span the whole width and hold most within the depth, best first."""
    most, span = most_steps(diameter, width), width - diameter
    fewest = max(1, math.ceil(span / (_WIDEST_STEP * diameter)) - 1)
    ways = (Stagger(diameter, steps, span) for steps in range(most, fewest - 1, -1))
    ranked = sorted(ways, key=lambda way: -way.discs_in(way.rows_within(depth)))
    return ranked[:_MOST_SPREADS]


class StaggeredPattern(Pattern):
    """It has a grid for each disc. Their squares overlap, so none can be moved by itself."""

    def pushed_back(self, axis: int) -> Self:
        return self

    def squared_up(self) -> Self:
        return self


def staggered_patterns(room: Size, diameter: int) -> Iterator[Pattern]:
    """Yields the fullest pattern whose rows run across the room, and that whose rows run along."""
    for depth, width, is_turned in ((*room, False), (*room[::-1], True)):
        for way in spread_over(diameter, width, depth)[:1]:
            grids = (
                Grid(row * way.pitch, at * way.span // way.steps, diameter, diameter, 1, 1)
                for row in range(way.rows_within(depth))
                for at in range(row % 2, way.steps + 1, 2)
            )
            pattern = StaggeredPattern(tuple(grids))
            yield pattern.turned() if is_turned else pattern
