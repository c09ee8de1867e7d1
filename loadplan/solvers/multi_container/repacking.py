"""Unloads a few containers and loads them again: into a cheaper mix, or to drain the emptiest."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations_with_replacement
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
_PENALTY_FOR_A_FAILURE = 0.02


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
        offered, kept = trial.stock.copy(), len(trial.bookings)
        containers = (shipment.bookings[at].loading.container for at in unloaded)
        old = tuple(sorted(containers, key=_larger_first))
        mix = min(self._better_mixes(trial, old), key=lambda each: each[0], default=(0, old))[1]
        for position, container in enumerate(mix):
            if trial.waiting @ container.admits:
                share, is_last = budget.part(0.9 / (len(mix) - position)), position == len(mix) - 1
                loading = search_next_loading(
                    trial, container, self._loader, self._values, share, is_last
                )
                if loading.volume:
                    trial.book(loading, most=1)
        stranded = trial.waiting
        self._failures[mix] += bool(stranded.any())
        if not stranded.any() and len(trial.bookings) > kept + 1:
            stranded = trial.bookings[-1].loading.counts
        self._values.correct(stranded, offered)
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

    def _better_mixes(self, shipment: Shipment, old: Mix) -> Iterator[tuple[float, Mix]]:
        """Yields mixes that beat the old one and might hold the cargo, with their difficulty."""
        stock = shipment.waiting
        cargo, box_types = shipment.problem.cargo, stock.nonzero()[0]
        volume, weight = (cargo["volume"] * stock).sum(), (cargo["weight"] * stock).sum()
        container_types = sorted(shortlist(shipment), key=_larger_first)
        for size in range(1, len(old) + 3):
            for mix in combinations_with_replacement(container_types, size):
                room, payload = sum(each.volume for each in mix), sum(each.payload for each in mix)
                if _expense(mix) >= _expense(old) or volume > room or weight > payload:
                    continue
                is_on_offer = all(mix.count(each) <= shipment.spare[each] for each in mix)
                if is_on_offer and np.any([each.admits[box_types] for each in mix], axis=0).all():
                    # A mix that only saves room is tried less often than one that saves money.
                    saves_no_money = _expense(mix)[0] == _expense(old)[0]
                    failures = self._failures[mix] * (1 + 4 * saves_no_money)
                    yield volume / room + _PENALTY_FOR_A_FAILURE * failures, mix


def _larger_first(container: ContainerType) -> int:
    return -container.volume


def _expense(mix: Mix) -> tuple[int, int]:
    return sum(each.price for each in mix), sum(each.inner_volume for each in mix)
