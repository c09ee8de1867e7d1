"""Unloads a few containers and loads them again: into a cheaper mix, or to drain the emptiest."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement, islice
from random import Random

import numpy as np

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.multi_container.container_choice import shortlist
from loadplan.solvers.multi_container.sequential_fill import complete, search_next_loading
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.solution.shipment import Booking, Shipment

Mix = tuple[ContainerType, ...]

MOST_UNLOADED = 4
_FAILURE_PENALTY = 0.02
_LAST_TYPES = 6  # the largest that a mix can still afford


class Repacker:
    """A ruin-and-recreate step over whole containers."""

    def __init__(self, loader: BalancedLoader, values: ValueCorrection, random: Random) -> None:
        self._loader, self._values, self._random = loader, values, random
        self._failures = Counter[Mix]()

    def repacked(self, shipment: Shipment, budget: Budget) -> Shipment:
        """Returns a shipment with a few containers loaded anew. It may be better or worse."""
        budget.charge(1)  # so that a counted budget runs out even if nothing can be loaded
        unloaded = self._choose(shipment.bookings)
        trial = shipment.without(unloaded)
        containers = (shipment.bookings[at].loading.container for at in unloaded)
        old = tuple(sorted(containers, key=_larger_first))
        mix = self._easiest_better_mix(trial, old, shipment.price - trial.price)
        for position, container in enumerate(mix):
            if trial.waiting @ container.admits:
                share, is_last = budget.part(0.9 / (len(mix) - position)), position == len(mix) - 1
                loading = search_next_loading(
                    trial, container, self._loader, self._values, share, is_last
                )
                if loading.volume:
                    trial.book(loading, most=1)
        self._failures[mix] += bool(trial.waiting.any())
        complete(trial, self._loader, self._values, budget)
        return trial

    def _choose(self, bookings: Sequence[Booking]) -> list[int]:
        """Picks the containers to unload, mostly with the emptiest, as indexes of bookings."""
        places = [
            at for at, each in enumerate(bookings) for _ in range(min(each.copies, MOST_UNLOADED))
        ]
        if len(places) <= MOST_UNLOADED and self._random.random() < 0.7:
            return places
        emptiest = min(places, key=lambda at: bookings[at].loading.fullness)
        self._random.shuffle(places)
        if self._random.random() < 0.8:
            places.insert(0, places.pop(places.index(emptiest)))
        return places[: self._random.choice([1, 2, 2, 3, 3, MOST_UNLOADED])]

    def _easiest_better_mix(self, shipment: Shipment, old: Mix, price: int) -> Mix:
        """Picks the roomiest mix of whole containers that is better, and might hold the cargo."""
        stock, cargo, expense = shipment.waiting, shipment.problem.cargo, (price, _expense(old)[1])
        volume, weight = cargo["volume"] @ stock, cargo["weight"] @ stock

        def difficulty(mix: Mix) -> float:
            # A mix that only saves room is tried less often than one that saves money.
            failures = self._failures[mix] * (5 if _expense(mix)[0] == expense[0] else 1)
            return float(volume / sum(each.volume for each in mix) + _FAILURE_PENALTY * failures)

        def might_hold(mix: Mix) -> bool:
            return (
                volume <= sum(each.volume for each in mix)
                and weight <= sum(each.payload for each in mix)
                and all(mix.count(each) <= shipment.spare[each] for each in mix)
                and bool(np.any([each.admits[stock > 0] for each in mix], axis=0).all())
            )

        mixes = sorted(dict.fromkeys(_mixes_under(shipment, expense, len(old) + 1)), key=difficulty)
        return next(filter(might_hold, mixes), old)


def _mixes_under(shipment: Shipment, expense: tuple[int, int], most: int) -> Iterator[Mix]:
    """Yields up to `most` containers of good value, with a last one of any type for the rest."""
    whole = [each for each, spare in shipment.spare.items() if spare and not each.offer.rate]
    largest_first = sorted(whole, key=_larger_first)
    good_value = sorted(
        (each for each in shortlist(shipment) if not each.offer.rate), key=_larger_first
    )
    for size in range(most + 1):
        for bulk in combinations_with_replacement(good_value, size):
            if _expense(bulk) < expense:
                lasts = (each for each in largest_first if _expense((*bulk, each)) < expense)
                for last in islice(lasts, _LAST_TYPES):
                    yield tuple(sorted((*bulk, last), key=_larger_first))


def _larger_first(container: ContainerType) -> int:
    return -container.volume


def _expense(mix: Mix) -> tuple[int, int]:
    return sum(each.price for each in mix), sum(each.inner_volume for each in mix)
