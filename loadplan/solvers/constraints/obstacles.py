"""`obstacles`: no box enters one, and a box rests on one only if it `bears`.

They become regions to keep clear. Their weight is a matter of `payload` and `balance`.
"""

from collections.abc import Iterator

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.container import Container
from loadplan.solvers.constraints.keep_clear import REGION_COLUMNS


def bounds_in_ticks(offer: Container) -> Iterator[tuple[int, ...]]:
    """Yields the lowest and the highest corner of each obstacle, within the container."""
    for obstacle in offer.obstacles:
        yield *obstacle.low, *map(min, obstacle.high, offer.sides)


def regions_of(offer: Container, scale: int) -> Ints:
    """Returns the obstacles as regions, from the container's corner. `scale` must divide them."""
    regions = np.empty((len(offer.obstacles), REGION_COLUMNS), np.int64)
    regions[:, :6] = np.reshape(list(bounds_in_ticks(offer)), (-1, 6)) // scale
    regions[:, 3:6] -= regions[:, :3]
    regions[:, 6] = [obstacle.bears for obstacle in offer.obstacles]
    return regions
