"""Sequential value correction (Belov and Scheithauer 2007): which boxes should go in early."""

from collections.abc import Sequence
from random import Random

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.solvers.constraints.payload import weight_pressure
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.shipment import Booking

_USUAL_FILL = 0.85
# Slopes leave corners that only small pieces fill, so those are kept for later containers.
_LARGE_FIRST, _LARGE_FIRST_UNDER_SLOPES = 0.08, 0.4
_POOREST_FILL = 0.5
_LEARNING_RATE = 0.35


class ValueCorrection:
    """A value for each box type. Types that were left for last are worth more the next time."""

    def __init__(self, problem: Problem, random: Random) -> None:
        self.random = random
        self._volumes, self._weights = problem.cargo["volume"], problem.cargo["weight"]
        offered = problem.container_types
        has_slopes = any(each.offer.contour for each in offered)
        exponent = _LARGE_FIRST_UNDER_SLOPES if has_slopes else _LARGE_FIRST
        self.favour = (self._volumes / self._volumes.max()) ** exponent
        self._correction = np.ones(len(problem.cargo))
        takers = sum(each.admits * float(each.volume * each.quantity) for each in offered)
        is_limited = any(each.quantity < problem.stock.sum() for each in offered)
        # A box that few containers take must get its place in one of those.
        self.favour *= np.where(is_limited & (takers < np.max(takers)), 2, 1)

    def of(self, container: ContainerType, stock: Ints) -> Floats:
        """Returns what a box of each type is worth to this container, if more will follow."""
        room_share = self._volumes / container.volume
        payload_share = self._weights / max(container.payload, 1e-30)
        # Where weight binds, a container that leaves payload unused is what costs another.
        ratio = _USUAL_FILL * (payload_share * stock).sum() / (room_share * stock).sum()
        values: Floats = room_share * self.favour + weight_pressure(ratio) * payload_share
        return values * self._correction

    def learn_from(self, bookings: Sequence[Booking]) -> None:
        """Raises the values of types that travelled in poorly filled containers, or stayed."""
        box_types = np.concatenate([loading.box_types for loading, _ in bookings])
        sizes = [len(loading.boxes) for loading, _ in bookings]
        copies = np.repeat([booking.copies for booking in bookings], sizes)
        fills = np.repeat([loading.fullness for loading, _ in bookings], sizes)
        boxes = np.bincount(box_types, copies, len(self._volumes))
        filled = np.bincount(box_types, copies * fills, len(self._volumes))
        usual_fill = np.maximum(_POOREST_FILL, filled / np.maximum(boxes, 1))
        self._correction *= (usual_fill.max() / usual_fill) ** _LEARNING_RATE
