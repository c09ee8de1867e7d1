"""Divides cargo anew between whole containers and groupage.

An allotment says which containers to book. The whole ones are filled first, with what would be
dearest as groupage, and the rest goes by rate.
"""

from random import Random

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.topping_up import TopUp
from loadplan.solvers.bounds.allotment import Allotment, Carrier, cheapest_allotment
from loadplan.solvers.bounds.shipment_cost import container_shares
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.multi_container.in_turn import next_loading
from loadplan.solvers.multi_container.least_floor import on_least_floor
from loadplan.solvers.multi_container.repacking import MOST_UNLOADED
from loadplan.solvers.multi_container.sequential_fill import complete
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.solution.charges import FLOOR, likely_measures, tariff
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Shipment

_USUAL_FILL, _FILL_SPREAD, _CHARGE_SPREAD = 0.92, 0.05, 0.04
_TRIALS_PER_PROGRAMME, _MOST_SECONDS_PER_PROGRAMME = 100, 0.3
_LEAST_DEARNESS, _DEARNESS_IF_REFUSED = 0.02, 2


class GroupageSplit:
    """Each try after the first varies the fills and charges that the allotment expects."""

    def __init__(self, loader: BalancedLoader, values: ValueCorrection, random: Random) -> None:
        self._loader, self._values, self._random = loader, values, random
        self._problem, self._tries = loader.problem, 0
        self._fills: dict[ContainerType, float] = {}  # the best so far, of whole containers

    def divided(self, shipment: Shipment, budget: Budget) -> Shipment:
        """Returns a shipment with its groupage and some containers loaded anew. It may be worse."""
        trial = shipment.without(self._choose(shipment))
        # Tries take turns: a whole container is offered what it is allotted, or all by its value.
        keeps_to_shares = self._tries % 2 == 0
        allotment = self._allot(trial, budget)
        if allotment and self._book(trial, allotment, budget.part(0.85), keeps_to_shares, False):
            allotment = self._allot(trial, budget, is_groupage_only=True)
        if allotment:
            self._book(trial, allotment, budget, True, True)
        complete(trial, self._loader, self._values, budget)
        self._tries += 1
        return trial

    def _choose(self, shipment: Shipment) -> list[int]:
        """Picks the containers to unload, as indexes of bookings. The first two tries take all."""
        rated, whole = list[int](), list[int]()
        for at, (loading, copies) in enumerate(shipment.bookings):
            (rated if loading.container.offer.rate else whole).extend([at] * copies)
        if self._tries < 2:
            return rated + whole
        whole.sort(key=lambda at: shipment.bookings[at].loading.fullness)
        if self._random.random() < 0.4:
            self._random.shuffle(whole)
        return rated + whole[: self._random.randint(1, MOST_UNLOADED)]

    def _allot(
        self, shipment: Shipment, budget: Budget, is_groupage_only: bool = False
    ) -> Allotment | None:
        budget.charge(_TRIALS_PER_PROGRAMME)
        stock = shipment.waiting
        if not stock.any() or budget.must_stop():
            return None
        carriers = [
            self._carrier(each, 0 if is_groupage_only and not each.offer.rate else spare, stock)
            for each, spare in shipment.spare.items()
        ]
        volumes = (self._loader.volumes * stock)[stock > 0]
        seconds = budget.part(least=_MOST_SECONDS_PER_PROGRAMME).wall_seconds(np.inf)
        if not (found := cheapest_allotment(carriers, volumes, False, seconds)):
            return None
        shares = np.zeros((len(carriers), len(stock)))
        shares[:, stock > 0] = found.shares
        return found._replace(shares=shares)

    def _carrier(self, container: ContainerType, spare: int, stock: Ints) -> Carrier:
        problem, is_waiting = self._problem, stock > 0
        takes, counts = container.admits[is_waiting], stock[is_waiting]
        if not (spare and takes.any()):
            return Carrier(container.price, 0, takes, *np.zeros((2, 1, len(takes))))
        measures, varies = likely_measures(problem, container)[:, is_waiting], self._tries > 1
        fill = self._fills.get(container, _USUAL_FILL) + varies * self._random.gauss(
            0, _FILL_SPREAD
        )
        sizes = list(container_shares(problem, container, stock, True))
        sizes[0] = sizes[0] / np.clip(fill, _FILL_SPREAD, 1)
        is_top = problem.cargo["max_load"][is_waiting] < 0
        sizes.append(is_top * measures[FLOOR] / np.prod(container.sides[:2], dtype=float))
        prices = tariff(container) * (1 + varies * self._random.gauss(0, _CHARGE_SPREAD))
        charges = prices[:, None] * measures * counts
        return Carrier(container.price, spare, takes, np.minimum(sizes, 1) * counts, charges)

    def _book(
        self,
        shipment: Shipment,
        allotment: Allotment,
        budget: Budget,
        keeps_to_shares: bool,
        by_rate: bool,
    ) -> bool:
        """Books the allotment's whole containers, or its rated ones. False if it has none."""
        wanted = {
            each: (int(count), shares * shipment.waiting)
            for each, count, shares in zip(shipment.spare, *allotment[:2], strict=True)
            if count and bool(each.offer.rate) == by_rate and shares.any()
        }
        to_go = sum(count for count, _ in wanted.values())
        for container in sorted(wanted, key=lambda each: each.volume):
            count, boxes = wanted[container]
            while count and shipment.waiting @ container.admits and not budget.must_stop():
                part = _in_whole_boxes(boxes / count if by_rate else boxes)
                offered = part if keeps_to_shares and not self._problem.groups else shipment.stock
                loading = self._fill(shipment, container, offered, budget.part(1 / to_go))
                if not loading.volume:
                    break
                shipment.book(loading, most=count)
                copies = shipment.bookings[-1].copies
                count, to_go = count - copies, to_go - copies
                boxes = (boxes - copies * loading.counts).clip(0)
        return bool(wanted)

    def _fill(
        self, shipment: Shipment, container: ContainerType, offered: Ints, budget: Budget
    ) -> Loading:
        loader, is_whole = self._loader, not container.offer.rate
        dearness = self._dearness() ** self._random.choice([0.3, 1, 1])

        def load(stock: Ints, precedence: Ints | None) -> Loading:
            first = np.minimum(stock, offered) * container.admits
            if not first.any():
                first = stock * container.admits * is_whole
            if not first.any():
                return Loading.empty(self._problem, container)
            values = loader.volumes * dearness
            if offered is not shipment.stock:
                values = self._values.of(container, first)
            loading = loader.fill(container, first, values, budget.part(0.8), precedence)
            if is_whole and loading.volume and (first < stock * container.admits).any():
                loading = TopUp(loader).around(loading, stock - loading.counts, budget)
            return loading

        loading = next_loading(shipment, container, load, lambda: False, budget.must_stop)
        if is_whole and len(loading.boxes) < shipment.waiting @ container.admits:
            fill = loading.volume / container.volume
            self._fills[container] = max(fill, self._fills.get(container, 0))
        return on_least_floor(loading, loader, budget.again(1))

    def _dearness(self) -> Floats:
        """(box types,) what each costs for its volume at its cheapest rate, against the dearest."""
        problem, charges = self._problem, np.full(len(self._problem.cargo), np.inf)
        for each in (each for each in problem.container_types if each.offer.rate):
            own = (tariff(each)[:, None] * likely_measures(problem, each)).max(axis=0)
            charges = np.minimum(charges, np.where(each.admits, own / self._loader.volumes, np.inf))
        dearest = charges[np.isfinite(charges)].max(initial=0) or 1
        return np.asarray((charges / dearest).clip(_LEAST_DEARNESS, _DEARNESS_IF_REFUSED))


def _in_whole_boxes(boxes: Floats) -> Ints:
    """Rounds the running total, so that many small shares do not all come to nothing."""
    return np.asarray(np.diff(np.rint(boxes.cumsum()), prepend=0), np.int64)
