"""A whole order, loaded container by container."""

from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.charges import price_of_loading
from loadplan.solvers.solution.loading import Loading


class Booking(NamedTuple):
    """A loading, and the number of containers that are loaded that way."""

    loading: Loading
    copies: int


def counts_of(problem: Problem, bookings: Sequence[Booking]) -> Ints:
    """Counts the boxes of each type that the bookings hold."""
    return sum((loading.counts * copies for loading, copies in bookings), 0 * problem.stock)


def volume_of(bookings: Sequence[Booking]) -> int:
    return sum(loading.volume * copies for loading, copies in bookings)


def price_of(bookings: Sequence[Booking]) -> int:
    return sum(price_of_loading(loading) * copies for loading, copies in bookings)


def room_of(bookings: Sequence[Booking]) -> int:
    return sum(loading.container.inner_volume * copies for loading, copies in bookings)


def most_copies(problem: Problem, counts: Ints, stock: Ints) -> int:
    """How many containers can each take these boxes out of the stock."""
    if (groups := problem.groups) and groups.together[groups.present(counts)].any():
        return 1
    return int((stock[counts > 0] // counts[counts > 0]).min())


class Shipment:
    """The containers booked so far, with the `stock` of boxes and the `spare` containers left.

    It `is_short` once the containers are known to run out, so that it matters what goes first.
    """

    def __init__(self, problem: Problem, is_short: bool = False) -> None:
        self.problem, self.is_short = problem, is_short
        self.stock = problem.due.copy()
        self.is_given_up = np.zeros(len(self.stock), bool)
        # A group that is too large is cut in the container that suits it best, unless that fails.
        self.may_cut_anywhere = False
        # A search that may be stopped fills each container with whole groups, which then stay.
        self.keeps_groups_whole = False
        self.spare = {container: container.quantity for container in problem.container_types}
        self.bookings: list[Booking] = []

    @property
    def waiting(self) -> Ints:
        """The stock that a further container could take."""
        is_open = self.problem.is_admitted
        if groups := self.problem.groups:
            has_left = groups.together & groups.present(self.loaded)
            is_open = is_open & ~has_left[groups.of_type] & ~self.is_given_up
        return self.stock * is_open

    @property
    def loaded(self) -> Ints:
        return self.problem.due - self.stock

    @property
    def has_priorities(self) -> bool:
        """Whether the boxes that are due differ in priority."""
        ranks = self.problem.priority_ranks
        return ranks is not None and len(np.unique(ranks[self.problem.due > 0])) > 1

    @property
    def is_whole(self) -> bool:
        """Whether it has every box that is due and that some container takes."""
        return not self.stock[self.problem.is_admitted].any()

    @property
    def containers(self) -> int:
        return sum(copies for _, copies in self.bookings)

    @property
    def price(self) -> int:
        return price_of(self.bookings)

    @property
    def economy(self) -> tuple[float, ...]:
        """Scores volumes, price and room, as plans are ranked. Higher is better."""
        volumes, _ = self.problem.volumes_by_priority(self.loaded)
        return *volumes, -self.price, -room_of(self.bookings)

    @property
    def merit(self) -> tuple[float, ...]:
        """Scores economy, then uneven fills: an almost empty container is easiest to save."""
        unevenness = sum(loading.fullness**2 * copies for loading, copies in self.bookings)
        return *self.economy, round(unevenness, 9)

    def without(self, places: Sequence[int]) -> "Shipment":
        """Returns a copy with one container unloaded for each of these indexes of bookings."""
        rest = copy(self)
        rest.stock, rest.spare = self.stock.copy(), self.spare.copy()
        rest.is_given_up, rest.may_cut_anywhere = np.zeros_like(self.is_given_up), False
        rest.keeps_groups_whole = False
        rest.unload(places)
        return rest

    def unload(self, places: Sequence[int]) -> None:
        """Unloads one container for each of these indexes into the bookings."""
        bookings = [*self.bookings]
        for place in places:
            loading, copies = bookings[place]
            bookings[place] = Booking(loading, copies - 1)
            self.stock += loading.counts
            self.spare[loading.container] += 1
        self.bookings = [booking for booking in bookings if booking.copies]

    def book_all(self, bookings: Sequence[Booking]) -> None:
        """Books these loadings as far as the stock and the containers allow."""
        for loading, copies in bookings:
            if self.spare[loading.container] and (loading.counts <= self.stock).all():
                self.book(loading, most=copies)

    def book(self, loading: Loading, most: int | None = None) -> None:
        """Books the loading as often as stock and containers allow, or `most` times."""
        counts = loading.counts
        copies = most_copies(self.problem, counts, self.stock)
        copies = min(copies, self.spare[loading.container], most or copies)
        self.stock -= copies * counts
        self.spare[loading.container] -= copies
        self.bookings.append(Booking(loading, copies))
