"""The search from a start: first with every box in its place, then with ever more of them free.

A plan that moves more boxes is taken only if it loads clearly more, costs less, or is safer.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.errors import InvalidInputError
from loadplan.model.start import Start
from loadplan.solvers.bounds.shipment_cost import least_price
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, counts_of, price_of, room_of
from loadplan.solvers.starting.adding import Adder
from loadplan.solvers.starting.balancing import rebalance
from loadplan.solvers.starting.keeping import counts_in, kept_loads
from loadplan.solvers.starting.kept_load import KeptLoad

# Loads a problem's boxes into containers of their own.
Ship = Callable[[Problem, Budget], Sequence[Booking]]

_FREED_SHARES = 0.0, 0.04, 0.1, 0.25, 0.5, 1.0  # of a container's boxes that are not fixed
_MOST_REOPENED = 4  # containers
_SMALL_FLEET, _WIDE_GAP = 12, 0.1  # A larger fleet starts afresh only this far above its bound.
_FIRST_SHARE, _SHARE_FOR_A_TRY, _NEARBY_SHARE = 0.25, 0.12, 0.35  # of the time left
_AFRESH_SHARE = 0.5  # of all the time, at least
_LEAST_GAIN = 0.01  # of a container. Less volume is not worth moving boxes for.
_FULLEST = 0.97
_MOST_MOVED_FOR_SAFETY, _FEW_BOXES = 0.03, 6
_FREED_FOR_SAFETY = 0.0, 0.4, 1.0  # of that most


@dataclass(frozen=True, eq=False)
class Revision:
    """The start's containers as they are now, and the new containers that follow them."""

    problem: Problem
    loads: Sequence[KeptLoad]
    new: Sequence[Booking] = ()

    @cached_property
    def bookings(self) -> list[Booking]:
        runs = groupby(load.loading for load in self.loads if load.loading.volume)
        kept = [Booking(loading, len(list(run))) for loading, run in runs]
        return [*kept, *self.new]

    @cached_property
    def loaded(self) -> Ints:
        return counts_in(self.problem, self.loads) + counts_of(self.problem, self.new)

    @cached_property
    def is_whole(self) -> bool:
        return bool((self.loaded >= self.problem.loadable).all())

    @cached_property
    def price(self) -> int:
        return price_of(self.bookings)

    @cached_property
    def fault(self) -> str | None:
        """The rule that fixed boxes still break, if any, and how they do."""
        problem, groups = self.problem, self.problem.groups
        for load in self.loads:
            offer = load.loading.container.offer
            if not load.is_legally_balanced:
                return (
                    f'that leave container "{offer.id}" out of balance, by its axles or max_offset'
                )
            if load.loading.volume and _is_only_filler(load):
                return f'that leave only filler in container "{offer.id}"'
        if groups and (is_broken := groups.broken(self.loaded, problem.stock - self.loaded)).any():
            return f'of group "{groups.names[int(is_broken.argmax())]}", which must be complete'
        return None

    def is_better_than(self, other: "Revision") -> bool:
        """Whether it gains enough over a revision that moves fewer boxes."""
        if self.fault or other.fault:
            return not self.fault
        mine, theirs = (self.problem.volumes_by_priority(each.loaded)[0] for each in (self, other))
        least = _LEAST_GAIN * room_of(other.bookings[:1])
        is_marginal = (
            mine[:-1] == theirs[:-1] and mine[-1] - theirs[-1] < least and not self.is_whole
        )
        return (mine > theirs and not is_marginal) or (mine >= theirs and self.price < other.price)


class StartSearch:
    def __init__(self, problem: Problem, start: Start, ship: Ship) -> None:
        self._problem, self._ship, self._adder = problem, ship, Adder(problem)
        self._loads = kept_loads(problem, start)

    def revisions(self, budget: Budget) -> Iterator[Revision]:
        """Yields ever better revisions, the first even if the budget is spent.

        Raises InvalidInputError if no cargo was found to mend a rule that fixed boxes break.
        """
        best = self._complete(self._loads, budget.part(_FIRST_SHARE))
        if not best.fault:
            yield best
        is_small = sum(copies for _, copies in best.bookings) <= _SMALL_FLEET
        nearby = budget.part(_NEARBY_SHARE)
        while (trial := self._gain_by_moving_some(best, nearby)) is not None:
            yield (best := trial)
        if best.fault or (self._may_gain_afresh(best, is_small) and not budget.must_stop()):
            share = budget.again(max(_AFRESH_SHARE, budget.left / max(budget.seconds, 1e-9)))
            trial = self._complete([each.without_last(1) for each in self._loads], share, True)
            if trial.is_better_than(best):
                yield (best := trial)
        if best.fault:
            rule = f"has fixed boxes {best.fault}. No way was found to mend that with more cargo"
            raise InvalidInputError.at("start", rule)
        yield replace(best, loads=[self._make_safer(load, budget) for load in best.loads])

    def _gain_by_moving_some(self, best: Revision, budget: Budget) -> Revision | None:
        """Frees ever more of the last boxes in the roomiest containers, until that gains."""
        loads = list(best.loads)
        if not (best.fault or best.new or not best.is_whole):
            if (emptiest := self._container_to_save(best)) is None:
                return None
            del loads[emptiest]
        elif not (best.fault or self._has_room_for_more(best)):
            return None
        reopened = _roomiest(loads)[:_MOST_REOPENED]
        for share in _FREED_SHARES[len(loads) == len(best.loads) :]:
            if budget.is_spent() and not best.fault:
                return None
            freed = [
                each.without_last(share) if at in reopened else each
                for at, each in enumerate(loads)
            ]
            trial = self._complete(freed, budget.part(_SHARE_FOR_A_TRY + share / 2))
            if trial.is_better_than(best):
                return trial
        return None

    def _has_room_for_more(self, best: Revision) -> bool:
        """Whether the start's containers might take a box left behind, or a new one's load."""
        cargo, left = self._problem.cargo, self._problem.loadable > best.loaded
        wanted = [*cargo["volume"][left], *(loading.volume for loading, _ in best.new)]
        has_priorities = left.any() and self._problem.priority_ranks is not None
        return has_priorities or min(wanted) <= _spare_room(best.loads)

    def _container_to_save(self, best: Revision) -> int | None:
        """The emptiest container without fixed boxes, if the others might take its load."""
        if best.price <= least_price(self._problem, best.loaded):
            return None
        free = (at for at in _roomiest(best.loads) if not best.loads[at].is_fixed.any())
        if (emptiest := next(free, None)) is None:
            return None
        others = [load for at, load in enumerate(best.loads) if at != emptiest]
        return emptiest if best.loads[emptiest].loading.volume <= _spare_room(others) else None

    def _may_gain_afresh(self, best: Revision, is_small: bool) -> bool:
        if not any((~load.is_fixed).any() for load in self._loads):
            return False
        least = least_price(self._problem, best.loaded)
        return not best.is_whole or best.price > least * (1 if is_small else 1 + _WIDE_GAP)

    def _complete(
        self, loads: Sequence[KeptLoad], budget: Budget, afresh: bool = False
    ) -> Revision:
        """Loads the waiting boxes around these loads, and what is left into new containers.

        With `afresh`, a container that is empty is not used unless it is booked anew.
        """
        problem, groups = self._problem, self._problem.groups
        loads = [each for each in loads if each.loading.volume or not afresh]
        stock = problem.stock.copy()
        while True:
            kept = self._top_up(loads, np.minimum(stock, problem.due), budget.part(0.7))
            kept = [each for each in map(rebalance, kept) if each.loading.volume]
            kept = [each for each in kept if each.is_fixed.any() or not _is_only_filler(each)]
            revision = Revision(problem, kept, self._ship_the_rest(kept, stock, budget.part(0.8)))
            if problem.is_filler.any():
                others = stock - counts_of(problem, revision.new)
                revision = replace(
                    revision, loads=self._top_up(kept, others * problem.is_filler, budget)
                )
            if not groups:
                return revision
            is_broken = groups.broken(revision.loaded, problem.stock - revision.loaded)[
                groups.of_type
            ]
            if not (is_broken & (stock > 0)).any():
                return revision
            stock, loads = stock * ~is_broken, [each.without_types(is_broken) for each in loads]

    def _top_up(self, loads: Sequence[KeptLoad], stock: Ints, budget: Budget) -> list[KeptLoad]:
        """Adds what the loads still lack of the stock, to the roomiest first."""
        problem, loads = self._problem, list(loads)
        loaded, is_full = counts_in(problem, loads), set[int]()
        order = _roomiest(loads)
        for done, at in enumerate(order):
            load, waiting = loads[at], (stock - loaded).clip(0)
            if not waiting.any() or (done >= _MOST_REOPENED and budget.is_spent()):
                break
            if id(load) not in is_full:
                share = budget.part(max(1 / (len(order) - done), 0.4))
                loads[at] = self._add_by_groups(load, waiting, loaded, share)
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

    def _make_safer(self, load: KeptLoad, budget: Budget) -> KeptLoad:
        """Loads the boxes that the change has left in danger again, with a few of the last ones."""
        most = max(_FEW_BOXES, _MOST_MOVED_FOR_SAFETY * len(load.loading.boxes))
        best, free = load, max(1, int((~load.is_fixed).sum()))
        for share in _FREED_FOR_SAFETY:
            if not best.dangers or budget.is_spent():
                break
            trial = load.without(load.is_endangered)
            trial = trial.without_last(
                min(1, share * (most - load.in_place + trial.in_place) / free)
            )
            if load.in_place - trial.in_place > most + 1:
                break
            waiting = load.loading.counts - trial.loading.counts
            again = self._adder.add(trial, waiting, budget.part(0.4))
            is_whole = len(again.loading.boxes) == len(load.loading.boxes)
            if is_whole and again.is_legally_balanced and again.dangers < best.dangers:
                best = again
        return best


def _is_only_filler(load: KeptLoad) -> bool:
    return bool(load.loading.problem.is_filler[load.loading.box_types].all())


def _roomiest(loads: Sequence[KeptLoad]) -> list[int]:
    """The indexes of the loads that are not closed: any that is off balance, then the emptiest."""
    is_open = (at for at, load in enumerate(loads) if not load.is_closed)
    return sorted(
        is_open, key=lambda at: (loads[at].is_legally_balanced, loads[at].loading.fullness)
    )


def _spare_room(loads: Sequence[KeptLoad]) -> float:
    """About the most volume that the containers which may be reopened could still take."""
    loadings = (loads[at].loading for at in _roomiest(loads)[:_MOST_REOPENED])
    return sum(max(0.0, _FULLEST - each.fullness) * each.container.volume for each in loadings)
