"""A whole order, loaded container by container."""

from collections.abc import Callable, Sequence
from copy import copy
from typing import NamedTuple

from loadplan.arrays import Ints
from loadplan.solvers.hold import Hold
from loadplan.solvers.loading import Loading
from loadplan.solvers.problem import Problem

Fill = Callable[[Hold, Ints], Loading]

_SHORTLIST = 3


class Booking(NamedTuple):
    """Containers that are loaded alike."""

    loading: Loading
    copies: int


def price_of(bookings: Sequence[Booking]) -> int:
    return sum(loading.hold.price * copies for loading, copies in bookings)


def room_of(bookings: Sequence[Booking]) -> int:
    return sum(loading.hold.volume * copies for loading, copies in bookings)


class Shipment:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.stock = problem.stock.copy()
        self.spare = {hold: hold.quantity for hold in problem.holds}
        self.bookings: list[Booking] = []

    @property
    def waiting(self) -> Ints:
        """The stock, less the kinds that no container takes."""
        return self.stock * (self.problem.loadable > 0)

    @property
    def price(self) -> int:
        return price_of(self.bookings)

    @property
    def promise(self) -> tuple[float, ...]:
        """As plans are ranked, and then by how nearly the emptiest container could be spared."""
        volume = self.problem.volume_of(self.problem.stock - self.stock)
        unevenness = sum(loading.fullness**2 * copies for loading, copies in self.bookings)
        return volume, -self.price, -room_of(self.bookings), round(unevenness, 9)

    def without(self, places: Sequence[int]) -> "Shipment":
        """A copy in which one container is unloaded for each of these places among the bookings."""
        rest = copy(self)
        rest.stock, rest.spare, bookings = self.stock.copy(), self.spare.copy(), [*self.bookings]
        for place in places:
            loading, copies = bookings[place]
            bookings[place] = Booking(loading, copies - 1)
            rest.stock += loading.counts
            rest.spare[loading.hold] += 1
        rest.bookings = [booking for booking in bookings if booking.copies]
        return rest

    def book(self, loading: Loading, most: int | None = None) -> None:
        """Use the loading as often as stock and containers allow."""
        counts = loading.counts
        copies = int((self.stock[counts > 0] // counts[counts > 0]).min())
        copies = min(copies, self.spare[loading.hold], most or copies)
        self.stock -= copies * counts
        self.spare[loading.hold] -= copies
        self.bookings.append(Booking(loading, copies))

    def fill_in_turn(self, fill: Fill, is_over: Callable[[], bool]) -> None:
        while (holds := self.shortlist()) and not is_over():
            loading = self.best_buy([fill(hold, self.stock) for hold in holds])
            if not loading.volume:
                return
            self.book(loading)

    def shortlist(self) -> list[Hold]:
        """The containers worth trying next: the best value, and the cheapest to finish with."""
        holds = [hold for hold, spare in self.spare.items() if spare and self.stock @ hold.admits]
        if len(holds) <= 2 * _SHORTLIST:
            return holds
        volume = self.problem.cargo["volume"] * self.stock
        weight = self.problem.cargo["weight"] * self.stock

        def price_of_space(hold: Hold) -> tuple[float, int]:
            offered, heft = volume @ hold.admits, weight @ hold.admits
            taken = min(hold.volume, offered * min(1, hold.payload / heft if heft else 1))
            return hold.price / taken, hold.volume

        roomy = [hold for hold in holds if hold.volume * 0.8 >= volume.sum()]
        best = sorted(holds, key=price_of_space)[:_SHORTLIST]
        return list(dict.fromkeys(best + sorted(roomy, key=price_of_space)[:_SHORTLIST]))

    def best_buy(self, loadings: list[Loading]) -> Loading:
        """The loading that promises the cheapest shipment, if the rest goes at its rate."""
        if len(loadings) == 1:
            return loadings[0]
        waiting = self.problem.volume_of(self.waiting)
        cheapest = min(loading.hold.price for loading in loadings)

        def outlook(loading: Loading) -> tuple[float, float]:
            hold, further = loading.hold, waiting / loading.volume - 1
            rest = max(cheapest, further * hold.price) if waiting > loading.volume else 0
            return hold.price + rest, hold.volume * (1 + further)

        return min((each for each in loadings if each.volume), key=outlook, default=loadings[0])
