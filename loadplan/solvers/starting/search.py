"""The search from a start: first with every box in its place, then with ever more of them free.

A plan that moves more boxes is taken only if it loads clearly more, costs less, or is safer.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from loadplan.errors import InvalidInputError
from loadplan.model.start import Start
from loadplan.solvers.bounds.shipment_cost import least_price, meets
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.charges import price_of_loading
from loadplan.solvers.starting.adding import Adder
from loadplan.solvers.starting.completing import Completer, Ship, roomiest_first
from loadplan.solvers.starting.keeping import kept_loads
from loadplan.solvers.starting.kept_load import KeptLoad
from loadplan.solvers.starting.revision import Revision

_FREED_SHARES = 0.0, 0.04, 0.1, 0.25, 0.5, 1.0  # of a container's boxes that are not fixed
_MOST_REOPENED = 4  # containers
SMALL_FLEET, _WIDE_GAP = 12, 0.1  # A larger fleet starts afresh only this far above its bound.
_FIRST_SHARE, _SHARE_FOR_A_TRY, _NEARBY_SHARE = 0.25, 0.12, 0.35  # of the time left
_AFRESH_SHARE = 0.5  # of all the time, at least
_FULLEST = 0.97
_MOST_MOVED_FOR_SAFETY, _FEW_BOXES = 0.03, 6
_FREED_FOR_SAFETY = 0.0, 0.4, 1.0  # of that most


class StartSearch:
    def __init__(self, problem: Problem, start: Start, ship: Ship) -> None:
        self._problem, self._adder = problem, Adder(problem)
        self._complete = Completer(problem, self._adder, ship).complete
        self._loads = kept_loads(problem, start)

    def revisions(self, budget: Budget) -> Iterator[Revision]:
        """Yields ever better revisions, the first even if the budget is spent.

        Raises InvalidInputError if no cargo was found to mend a rule that fixed boxes break.
        """
        best = self._complete(self._loads, budget.part(_FIRST_SHARE))
        if not best.fault:
            yield best
        is_small = sum(copies for _, copies in best.bookings) <= SMALL_FLEET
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
        reopened = roomiest_first(loads)[:_MOST_REOPENED]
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
        if meets(self._problem, best.price, least_price(self._problem, best.loaded)):
            return None
        free = (at for at in roomiest_first(best.loads) if not best.loads[at].is_fixed.any())
        if (emptiest := next(free, None)) is None:
            return None
        others = [load for at, load in enumerate(best.loads) if at != emptiest]
        return emptiest if best.loads[emptiest].loading.volume <= _spare_room(others) else None

    def _may_gain_afresh(self, best: Revision, is_small: bool) -> bool:
        least = least_price(self._problem, best.loaded)
        if not best.is_whole:
            return True
        return not meets(self._problem, best.price, least) and (
            is_small or best.price > least * (1 + _WIDE_GAP)
        )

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
            is_dearer = price_of_loading(again.loading) > price_of_loading(load.loading)
            if (
                is_whole
                and not is_dearer
                and again.is_legally_balanced
                and again.dangers < best.dangers
            ):
                best = again
        return best


def _spare_room(loads: Sequence[KeptLoad]) -> float:
    """About the most volume that the containers which may be reopened could still take."""
    loadings = (loads[at].loading for at in roomiest_first(loads)[:_MOST_REOPENED])
    return sum(max(0.0, _FULLEST - each.fullness) * each.container.volume for each in loadings)
