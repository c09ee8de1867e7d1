"""For many boxes of few kinds: a linear programme says how often to use each known loading.

This is column generation. The programme's shadow prices become the values in the next search.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from random import Random

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.budget import Budget
from loadplan.solvers.fleet.filler import Filler
from loadplan.solvers.fleet.in_turn import complete
from loadplan.solvers.fleet.values import Values
from loadplan.solvers.hold import Hold
from loadplan.solvers.linear import Optimum, cheapest_cover
from loadplan.solvers.loading import Loading
from loadplan.solvers.shipment import Shipment

_MOST_KINDS = 30
_SEARCHES_IN_A_DIVE = 50
_PRICE_OF_LEAVING = 20  # for a containerful, against the dearest container
_LEAST_VALUE = 1e-3
_TRIALS_PER_PROGRAMME = 30
_MOST_SECONDS_FOR_WHOLE_AMOUNTS = 0.4


def suits(shipment: Shipment) -> bool:
    kinds = np.count_nonzero(shipment.problem.loadable)
    containers = sum(booking.copies for booking in shipment.bookings)
    return bool(kinds <= _MOST_KINDS and containers >= max(3, kinds / 2))


class Coverer:
    def __init__(self, filler: Filler, values: Values, random: Random) -> None:
        self._filler, self._values, self._random = filler, values, random
        self._problem = filler.problem
        self._pool: dict[tuple[Hold, bytes], Loading] = {}
        self._dearest = max(1, *(hold.price for hold in self._problem.holds))

    def remember(self, shipment: Shipment) -> None:
        for booking in shipment.bookings:
            self._add(booking.loading)

    def shipments(self, budget: Budget) -> Iterator[Shipment]:
        yield (dived := self._dive(budget.part(0.85)))
        self.remember(dived)
        shipment = Shipment(self._problem)
        seconds = budget.wall_seconds(_MOST_SECONDS_FOR_WHOLE_AMOUNTS)
        if not budget.must_stop() and (optimum := self._solve(shipment, budget, seconds)):
            for loading, amount in zip(list(self._pool.values()), optimum.amounts, strict=False):
                self._book(shipment, loading, round(amount), budget)
            complete(shipment, self._filler, self._values, budget.part(0.1))
            yield shipment

    def _dive(self, budget: Budget) -> Shipment:
        """Book what the programme uses whole, and solve again for the rest."""
        shipment, seconds = Shipment(self._problem), budget.seconds / _SEARCHES_IN_A_DIVE
        while shipment.shortlist() and (optimum := self._generate(shipment, seconds, budget)):
            pool, before = list(self._pool.values()), len(shipment.bookings)
            amounts = optimum.amounts[: len(pool)]
            copies = np.floor(amounts + 1e-6).astype(int)
            if not copies.any():
                copies[self._random.choices(range(len(pool)), amounts.clip(1e-9) ** 3)[0]] = 1
            for at in copies.nonzero()[0]:
                self._book(shipment, pool[at], int(copies[at]), budget)
            if len(shipment.bookings) == before:
                break
        complete(shipment, self._filler, self._values, budget.part(0.5))
        return shipment

    def _generate(self, shipment: Shipment, seconds: float, budget: Budget) -> Optimum | None:
        """Add loadings until the search finds none that is worth its price."""
        kinds, stock = len(shipment.stock), shipment.stock
        while not budget.must_stop() and (optimum := self._solve(shipment, budget)):
            prices, is_richer = optimum.shadow_prices, False
            for hold in [] if budget.is_spent() else shipment.shortlist():
                values = prices[:kinds].clip(0) + _LEAST_VALUE * self._filler.volumes / hold.volume
                loading = self._filler.fill(hold, stock, values, budget.part(most=seconds))
                price = self._price(hold) + prices[kinds + self._problem.holds.index(hold)]
                gain = loading.worth(prices[:kinds]) - price
                is_richer |= bool(loading.volume) and gain > 1e-6 and self._add(loading)
            if not is_richer:
                return optimum
        return None

    def _solve(
        self, shipment: Shipment, budget: Budget, seconds_for_whole: float | None = None
    ) -> Optimum | None:
        """A column for each loading, and one for leaving a box of each kind behind."""
        budget.charge(_TRIALS_PER_PROGRAMME)
        holds, pool = self._problem.holds, self._pool.values()
        stock = shipment.waiting
        carried = np.array([np.minimum(loading.counts, stock) for loading in pool]).T
        booked = np.array([[loading.hold is hold for loading in pool] for hold in holds])
        yields = np.block(
            [[carried, np.eye(len(stock))], [-1.0 * booked, np.zeros((len(holds), len(stock)))]]
        )
        alone = np.maximum(self._filler.volumes / max(hold.volume for hold in holds), 0.1)
        return cheapest_cover(
            np.append([self._price(loading.hold) for loading in pool], _PRICE_OF_LEAVING * alone),
            yields,
            np.append(stock, [-shipment.spare[hold] for hold in holds]).astype(float),
            whole=seconds_for_whole is not None,
            seconds=seconds_for_whole or math.inf,
        )

    def _price(self, hold: Hold) -> float:
        return max(hold.price / self._dearest, 1e-3)

    def _add(self, loading: Loading) -> bool:
        return self._pool.setdefault((loading.hold, loading.counts.tobytes()), loading) is loading

    def _book(self, shipment: Shipment, loading: Loading, copies: int, budget: Budget) -> None:
        while copies and shipment.spare[loading.hold]:
            part = self._within(loading, shipment.stock, budget)
            if not part.volume:
                return
            shipment.book(part, most=copies)
            copies -= shipment.bookings[-1].copies

    def _within(self, loading: Loading, stock: Ints, budget: Budget) -> Loading:
        """The loading without the boxes that have run out."""
        counts = np.minimum(loading.counts, stock)
        if (counts == loading.counts).all():
            return loading
        if self._problem.min_support or self._problem.has_load_limits or loading.weight:
            return self._filler.fill(loading.hold, counts, None, budget.part(0.1))
        boxes = loading.boxes[np.lexsort((loading.corners[:, 0], loading.kinds))]
        nth = np.arange(len(boxes)) - np.searchsorted(boxes[:, 0], boxes[:, 0])
        return replace(loading, boxes=boxes[nth < counts[boxes[:, 0]]])
