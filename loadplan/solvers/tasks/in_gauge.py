"""Lets the block search work within the gauge of containers that allow more."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from random import Random

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.multi_container.schedule import improving_plans
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, counts_of, price_of, volume_of


class InGauge:
    """A problem's containers without their allowance, and bookings carried to and fro."""

    def __init__(self, loader: BalancedLoader) -> None:
        self._problem = problem = loader.problem
        self._narrow = {each: each.without_allowance() for each in problem.container_types}
        self._whole = {narrow: whole for whole, narrow in self._narrow.items()}
        narrowed = replace(problem, container_types=tuple(self._whole))
        self.loader = BalancedLoader(narrowed, loader.parameters)

    def divided(self, bookings: Sequence[Booking]) -> tuple[list[Booking], list[Booking]]:
        """Those that fit without an allowance, in such containers, and the others as they are."""
        within, others = list[Booking](), list[Booking]()
        for loading, copies in bookings:
            moved = carried(loading, self._narrow.get(loading.container, loading.container))
            if (moved.bounds[0] >= 0).all() and (moved.bounds[1] <= moved.container.sides).all():
                within.append(Booking(replace(moved, problem=self.loader.problem), copies))
            else:
                others.append(Booking(loading, copies))
        return within, others

    def restored(self, bookings: Sequence[Booking]) -> list[Booking]:
        loadings = (
            (carried(each, self._whole.get(each.container, each.container)), copies)
            for each, copies in bookings
        )
        return [Booking(replace(each, problem=self._problem), n) for each, n in loadings]

    def reshipped(
        self, bookings: Sequence[Booking], random: Random, budget: Budget
    ) -> Sequence[Booking]:
        """The same cargo in the same containers, within the gauge wherever its pieces allow."""
        free, kept, used = list[Booking](), list[Booking](), Counter[ContainerType]()
        for booking in bookings:
            loading = booking.loading
            if loading.container.fits_gauge[loading.box_types].all():
                free.append(booking)
                used[loading.container] += booking.copies
            else:
                kept.append(booking)
        if not self.divided(free)[1] or self._problem.groups or self._problem.is_filler.any():
            return bookings
        offered = {replace(each.without_allowance(), quantity=n): each for each, n in used.items()}
        self._whole |= offered
        stock = counts_of(self._problem, free)
        rest = replace(self._problem, stock=stock, container_types=tuple(offered))
        if not rest.is_admitted[stock > 0].all():
            return bookings
        *_, found = improving_plans(BalancedLoader(rest), random, budget)
        is_as_good = volume_of(found) == volume_of(free) and price_of(found) <= price_of(free)
        return [*kept, *self.restored(found)] if is_as_good else bookings


def carried(loading: Loading, container: ContainerType) -> Loading:
    """The same load in the same container, but with or without its allowance."""
    across = loading.container.corner[1] - container.corner[1]
    return replace(loading.moved(across=across), container=container)
