"""What each kind of box is worth to the container that is being filled, when more will follow."""

from collections.abc import Sequence
from random import Random

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.solvers.hold import Hold
from loadplan.solvers.problem import Problem
from loadplan.solvers.shipment import Booking

_USUAL_FILL = 0.85
_MOST_WEIGHT_PRESSURE = 4.0
_LARGE_FIRST = 0.08
_MOST_CORRECTION = 0.25
_MEMORY = 0.97
_POOREST_FILL = 0.5
_LEARNING_RATE = 0.35


class Values:
    """Sequential value correction: kinds that were left for last are worth more the next time."""

    def __init__(self, problem: Problem, random: Random) -> None:
        self._random = random
        self._volumes, self._weights = problem.cargo["volume"], problem.cargo["weight"]
        self._favour = (self._volumes / self._volumes.max()) ** _LARGE_FIRST
        self._correction = np.ones(len(problem.cargo))
        takers = sum(hold.admits * float(hold.volume * hold.quantity) for hold in problem.holds)
        is_limited = any(hold.quantity < problem.stock.sum() for hold in problem.holds)
        # A box that few containers take must get its place in one of those.
        self._favour *= np.where(is_limited & (takers < np.max(takers)), 2, 1)

    def of(self, hold: Hold, stock: Ints) -> Floats:
        bulk = self._volumes / hold.volume
        heft = self._weights / max(hold.payload, 1e-30)
        # Where weight binds, a container that leaves payload unused is what costs another.
        pressure = _USUAL_FILL * (heft * stock).sum() / (bulk * stock).sum()
        values: Floats = bulk * self._favour + min(pressure**3, _MOST_WEIGHT_PRESSURE) * heft
        return values * self._correction

    def learn_from(self, bookings: Sequence[Booking]) -> None:
        """Kinds that travelled in poorly filled containers, or not at all, gain value."""
        kinds = np.concatenate([loading.kinds for loading, _ in bookings])
        sizes = [len(loading.boxes) for loading, _ in bookings]
        copies = np.repeat([booking.copies for booking in bookings], sizes)
        fills = np.repeat([loading.fullness for loading, _ in bookings], sizes)
        boxes = np.bincount(kinds, copies, len(self._volumes))
        filled = np.bincount(kinds, copies * fills, len(self._volumes))
        usual_fill = np.maximum(_POOREST_FILL, filled / np.maximum(boxes, 1))
        self._correction *= (usual_fill.max() / usual_fill) ** _LEARNING_RATE

    def correct(self, stranded: Ints, offered: Ints) -> None:
        shares = stranded / np.maximum(offered, 1)
        self._correction **= _MEMORY
        self._correction *= 1 + self._random.uniform(0, _MOST_CORRECTION) * np.sqrt(shares)
