"""Makes a whole plan of some containers of a start, and takes none of their boxes out for it."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.filler import within_the_charge
from loadplan.solvers.solution.charges import price_of_loading
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, counts_of
from loadplan.solvers.starting.adding import Adder
from loadplan.solvers.starting.balancing import rebalance
from loadplan.solvers.starting.keeping import counts_in
from loadplan.solvers.starting.kept_load import KeptLoad
from loadplan.solvers.starting.revision import Revision

# Loads a problem's boxes into containers of their own.
Ship = Callable[[Problem, Budget], Sequence[Booking]]

_ALWAYS_TRIED = 4  # containers, even once the budget is spent


class Completer:
    def __init__(self, problem: Problem, adder: Adder, ship: Ship) -> None:
        self._problem, self._adder, self._ship = problem, adder, ship

    def complete(self, loads: Sequence[KeptLoad], budget: Budget, afresh: bool = False) -> Revision:
        """Loads the waiting boxes around these loads, and what is left into new containers.

        With `afresh`, a container that is empty is not used unless it is booked anew.
        """
        if not any(each.loading.container.offer.rate for each in loads):
            return self._complete(loads, budget, afresh, True)
        # Room in groupage is not free, so new containers may be the cheaper way.
        joined = self._complete(loads, budget.part(0.5), afresh, True)
        apart = self._complete(loads, budget, afresh, False)
        return apart if apart.is_better_than(joined) else joined

    def _complete(
        self, loads: Sequence[KeptLoad], budget: Budget, afresh: bool, adds_by_rate: bool
    ) -> Revision:
        problem, groups = self._problem, self._problem.groups
        loads = [each for each in loads if each.loading.volume or not afresh]
        stock = problem.stock.copy()
        while True:
            kept = self._top_up(
                loads, np.minimum(stock, problem.due), budget.part(0.7), adds_by_rate
            )
            kept = [each for each in map(rebalance, kept) if each.loading.volume]
            kept = [each for each in kept if each.is_fixed.any() or not each.is_only_filler]
            revision = Revision(problem, kept, self._ship_the_rest(kept, stock, budget.part(0.8)))
            if problem.is_filler.any():
                others = stock - counts_of(problem, revision.new)
                revision = replace(
                    revision, loads=self._top_up(kept, others * problem.is_filler, budget, False)
                )
            if not groups:
                return revision
            left = problem.stock - revision.loaded
            is_broken = groups.broken(revision.loaded, left)[groups.of_type]
            if not (is_broken & (stock > 0)).any():
                return revision
            stock, loads = stock * ~is_broken, [each.without_types(is_broken) for each in loads]

    def _top_up(
        self, loads: Sequence[KeptLoad], stock: Ints, budget: Budget, may_cost: bool
    ) -> list[KeptLoad]:
        """Adds what the loads still lack of the stock: the roomiest first, and groupage last."""
        problem, loads = self._problem, list(loads)
        loaded, is_full = counts_in(problem, loads), set[int]()
        order = sorted(
            roomiest_first(loads), key=lambda at: bool(loads[at].loading.container.offer.rate)
        )
        for done, at in enumerate(order):
            load, waiting = loads[at], (stock - loaded).clip(0)
            if not waiting.any() or (done >= _ALWAYS_TRIED and budget.is_spent()):
                break
            if id(load) not in is_full:
                share = budget.part(max(1 / (len(order) - done), 0.4))
                if not (may_cost or problem.groups):
                    waiting = within_the_charge(load.loading, waiting)
                fuller = self._add_by_groups(load, waiting, loaded, share)
                if may_cost or price_of_loading(fuller.loading) <= price_of_loading(load.loading):
                    loads[at] = fuller
                loaded = loaded + loads[at].loading.counts - load.loading.counts
                is_full |= {id(load)} if loads[at] is load else set()
        return loads

    def _add_by_groups(
        self, load: KeptLoad, waiting: Ints, loaded: Ints, budget: Budget
    ) -> KeptLoad:
        """A group that stays together joins the container that has it, or comes whole."""
        problem, groups, counts = self._problem, self._problem.groups, load.loading.counts
        if not groups:
            return self._adder.add(load, waiting, budget)
        is_here = groups.together & groups.present(counts)
        load = self._adder.add(load, waiting * is_here[groups.of_type], budget.part(0.4))
        is_barred = groups.together & groups.present(loaded)
        offered = waiting * (groups.may_join(counts) & ~is_barred[groups.of_type])
        while (offered := groups.agreeing(offered, problem.cargo["volume"])).any():
            trial = self._adder.add(load, offered, budget.part(0.5))
            added = trial.loading.counts - load.loading.counts
            is_cut: Flags = (
                groups.together & groups.present(added) & groups.present(waiting - added)
            )
            if not is_cut.any():
                return trial
            offered = offered * ~is_cut[groups.of_type]
        return load

    def _ship_the_rest(
        self, loads: Sequence[KeptLoad], stock: Ints, budget: Budget
    ) -> Sequence[Booking]:
        problem, loaded = self._problem, counts_in(self._problem, loads)
        waiting = (stock - loaded).clip(0)
        if groups := problem.groups:
            waiting *= ~(groups.together & groups.present(loaded))[groups.of_type]
        used = Counter(load.loading.container for load in loads)
        spare = {
            replace(each, quantity=each.quantity - used[each]): each
            for each in problem.container_types
            if each.quantity > used[each]
        }
        if not (spare and np.minimum(waiting, problem.loadable).any()):
            return ()
        rest = replace(problem, stock=waiting, container_types=tuple(spare))
        return [
            Booking(Loading(problem, spare[loading.container], loading.boxes), copies)
            for loading, copies in self._ship(rest, budget)
        ]


def roomiest_first(loads: Sequence[KeptLoad]) -> list[int]:
    """The indexes of the loads that are not closed: any that is off balance, then the emptiest."""
    is_open = (at for at, load in enumerate(loads) if not load.is_closed)
    return sorted(
        is_open, key=lambda at: (loads[at].is_legally_balanced, loads[at].loading.fullness)
    )
