"""Column generation (Gilmore and Gomory 1961), for many boxes of few types.

A linear programme says how often to use each known loading. Its shadow prices become the values of
the boxes in the search for a new loading.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from random import Random

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.bounds.linear_programme import Optimum, cheapest_cover
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.container_choice import shortlist
from loadplan.solvers.multi_container.sequential_fill import complete
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.solution.charges import likely_price, price_of_loading
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Shipment

_MOST_BOX_TYPES = 30
_MOST_BOXES = 400  # in a container
_FIRST_ROUND_SECONDS, _GROWTH = 0.15, 1.6
_SEARCHES_IN_A_DIVE = 50
_PRICE_OF_LEAVING = 20  # for a containerful, against the dearest container
_LEAST_VALUE = 1e-3
_TRIALS_PER_PROGRAMME = 30
_MOST_SECONDS_FOR_WHOLE_AMOUNTS = 0.4


def suits(problem: Problem, containers: float) -> bool:
    """Whether the order has few enough box types for its number of containers.

    Hundreds of boxes fill a container well in almost any mix, and then an even fill does better.
    The programme knows nothing of groups.
    """
    box_types, boxes = np.count_nonzero(problem.loadable), problem.loadable.sum()
    is_repetitive = box_types <= _MOST_BOX_TYPES and containers >= max(3, box_types / 2)
    return bool(is_repetitive and boxes <= _MOST_BOXES * containers and not problem.groups)


class ColumnGeneration:
    """Keeps the loadings found so far, each of which is a column of the programme."""

    def __init__(self, loader: BalancedLoader, values: ValueCorrection, random: Random) -> None:
        self._loader, self._values, self._random = loader, values, random
        self._problem = loader.problem
        self._pool: dict[tuple[ContainerType, bytes], Loading] = {}
        problem = self._problem
        prices = (likely_price(problem, each, problem.loadable) for each in problem.container_types)
        self._dearest = max(1, *prices)

    def shipments(self, first: Shipment, budget: Budget) -> Iterator[Shipment]:
        """Starts with the loadings of a first shipment, and makes ever longer rounds."""
        self._remember(first)
        seconds = _FIRST_ROUND_SECONDS
        while not budget.is_spent():
            yield from self._round(budget.part(most=seconds))
            seconds *= _GROWTH

    def _remember(self, shipment: Shipment) -> None:
        for booking in shipment.bookings:
            self._add(booking.loading)

    def _round(self, budget: Budget) -> Iterator[Shipment]:
        """Yields two shipments: from a dive, and from the programme in whole numbers."""
        yield (dived := self._dive(budget.part(0.85)))
        self._remember(dived)
        shipment = Shipment(self._problem)
        seconds = budget.wall_seconds(_MOST_SECONDS_FOR_WHOLE_AMOUNTS)
        if not budget.must_stop() and (optimum := self._solve(shipment, budget, seconds)):
            for loading, amount in zip(list(self._pool.values()), optimum.amounts, strict=False):
                self._book(shipment, loading, round(amount), budget)
            complete(shipment, self._loader, self._values, budget.part(0.1))
            yield shipment

    def _dive(self, budget: Budget) -> Shipment:
        """Books the whole part of each amount, and solves again for the boxes left."""
        shipment, seconds = Shipment(self._problem), budget.seconds / _SEARCHES_IN_A_DIVE
        while shortlist(shipment) and (optimum := self._generate(shipment, seconds, budget)):
            pool, before = list(self._pool.values()), len(shipment.bookings)
            amounts = optimum.amounts[: len(pool)]
            copies = np.floor(amounts + 1e-6).astype(int)
            if not copies.any():
                copies[self._random.choices(range(len(pool)), amounts.clip(1e-9) ** 3)[0]] = 1
            for at in copies.nonzero()[0]:
                self._book(shipment, pool[at], int(copies[at]), budget)
            if len(shipment.bookings) == before:
                break
        complete(shipment, self._loader, self._values, budget.part(0.5))
        return shipment

    def _generate(self, shipment: Shipment, seconds: float, budget: Budget) -> Optimum | None:
        """Adds loadings until the search finds none that is worth its price."""
        box_types, stock = len(shipment.stock), shipment.stock
        while not budget.must_stop() and (optimum := self._solve(shipment, budget)):
            prices, has_new_column = optimum.shadow_prices, False
            for container in [] if budget.is_spent() else shortlist(shipment):
                least = _LEAST_VALUE * self._loader.volumes / container.volume
                values = prices[:box_types].clip(0) + least
                loading = self._loader.fill(container, stock, values, budget.part(most=seconds))
                row = box_types + self._problem.container_types.index(container)
                gain = loading.value(prices[:box_types]) - (self._price(loading) + prices[row])
                has_new_column |= bool(loading.volume) and gain > 1e-6 and self._add(loading)
            if not has_new_column:
                return optimum
        return None

    def _solve(
        self, shipment: Shipment, budget: Budget, seconds_for_whole: float | None = None
    ) -> Optimum | None:
        """Solves the programme: a column for each loading, and for leaving each type behind."""
        budget.charge(_TRIALS_PER_PROGRAMME)
        container_types, pool = self._problem.container_types, self._pool.values()
        stock = shipment.waiting
        carried = np.array([np.minimum(loading.counts, stock) for loading in pool]).T
        booked = np.array([[each.container is kind for each in pool] for kind in container_types])
        left_behind = np.eye(len(stock) + len(container_types), len(stock))
        yields = np.hstack([np.vstack([carried, -1.0 * booked]), left_behind])
        alone = np.maximum(self._loader.volumes / max(each.volume for each in container_types), 0.1)
        costs = np.append([self._price(each) for each in pool], _PRICE_OF_LEAVING * alone)
        demands = np.append(stock, [-shipment.spare[each] for each in container_types]).astype(
            float
        )
        whole, seconds = seconds_for_whole is not None, seconds_for_whole or math.inf
        return cheapest_cover(costs, yields, demands, whole=whole, seconds=seconds)

    def _price(self, loading: Loading) -> float:
        return max(price_of_loading(loading) / self._dearest, 1e-3)

    def _add(self, loading: Loading) -> bool:
        key = loading.container, loading.counts.tobytes()
        return self._pool.setdefault(key, loading) is loading

    def _book(self, shipment: Shipment, loading: Loading, copies: int, budget: Budget) -> None:
        while copies and shipment.spare[loading.container]:
            part = self._within(loading, shipment.stock, budget)
            if not part.volume:
                return
            shipment.book(part, most=copies)
            copies -= shipment.bookings[-1].copies

    def _within(self, loading: Loading, stock: Ints, budget: Budget) -> Loading:
        """Returns the loading without the boxes that have run out."""
        counts = np.minimum(loading.counts, stock)
        if (counts == loading.counts).all():
            return loading
        if self._problem.min_support or self._problem.needs_contacts or loading.weight:
            return self._loader.fill(loading.container, counts, None, budget.part(0.1))
        boxes = loading.boxes[np.lexsort((loading.corners[:, 0], loading.box_types))]
        nth = np.arange(len(boxes)) - np.searchsorted(boxes[:, 0], boxes[:, 0])
        return replace(loading, boxes=boxes[nth < counts[boxes[:, 0]]])
