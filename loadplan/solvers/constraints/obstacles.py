"""`obstacles`: no box enters one, and a box rests on one only if it `bears`.

They become regions to keep clear. Their weight is a matter of `payload` and `balance`.
"""

from collections.abc import Iterator

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.container import Container
from loadplan.model.numbers import ticks
from loadplan.solvers.constraints.keep_clear import REGION_COLUMNS

_UNITS_ACROSS_A_CONTOUR = 10_000  # at least


def bounds_in_ticks(offer: Container) -> Iterator[tuple[int, ...]]:
    """Yields the lengths that must be whole in the solvers' unit, for all that is in the way.

    A slope may bound a box anywhere, so it also asks for a fine unit.
    """
    yield from _corners(offer)
    if offer.contour:
        yield from (tuple(map(ticks, corner)) for corner in offer.contour)
        yield (max(1, 10 ** len(str(offer.sides[1] // _UNITS_ACROSS_A_CONTOUR)) // 10),)


def _corners(offer: Container) -> Iterator[tuple[int, ...]]:
    """Yields the lowest and the highest corner of each obstacle, within the container."""
    for obstacle in offer.obstacles:
        yield *obstacle.low, *map(min, obstacle.high, offer.envelope[1])


def regions_of(offer: Container, scale: int) -> Ints:
    """Returns the obstacles as regions, from the container's corner. `scale` must divide them."""
    regions = np.empty((len(offer.obstacles), REGION_COLUMNS), np.int64)
    regions[:, :6] = np.reshape(list(_corners(offer)), (-1, 6)) // scale
    regions[:, 3:6] -= regions[:, :3]
    regions[:, 6] = [obstacle.bears for obstacle in offer.obstacles]
    return regions
