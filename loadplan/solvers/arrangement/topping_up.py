"""Adds boxes to a finished load, without losing any of its own."""

import math
from dataclasses import dataclass, field, replace

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.geometry.cuboids import lowest_first, merged
from loadplan.solvers.arrangement.balancing import balanced
from loadplan.solvers.constraints import keep_clear, stops
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.single_container.blocks.search import best_loading
from loadplan.solvers.single_container.blocks.subproblem import Subproblem
from loadplan.solvers.single_container.loader import ContainerLoader
from loadplan.solvers.solution.loading import Loading

_SHARE_AROUND = 0.25  # of the time


@dataclass(frozen=True)
class TopUp:
    """Adds boxes outside the `barred` regions, until the whole load weighs `payload`."""

    loader: ContainerLoader
    barred: Ints = field(default_factory=keep_clear.NO_REGIONS.copy)
    payload: float = math.inf

    def around(self, loading: Loading, stock: Ints, budget: Budget) -> Loading:
        """Adds as much of the stock as fits, by priority, and leaves the load as it is."""
        problem, stock = loading.problem, stock * loading.container.admits
        by_stop = list(stops.one_by_one(problem.cargo, stock))
        for done, goes_there in enumerate(by_stop):
            regions = regions_around(loading, int(problem.cargo["stop"][goes_there][0]))
            share = budget.part(1 / (len(by_stop) - done))
            subproblem = self._subproblem(
                loading, stock * goes_there, problem.priority_ranks, regions
            )
            loading = self._searched(
                loading, replace(subproblem, from_front=True, centre_range=None), share
            )
        return loading

    def around_or_anew(self, loading: Loading, stock: Ints, budget: Budget) -> Loading:
        """Adds stock around the load, or packs the two together if that takes more."""
        best, both = self.around(loading, stock, budget.part(_SHARE_AROUND)), loading.counts + stock
        ranks = loading.problem.priority_ranks
        if ranks is None or (best.counts == both).all():
            return best
        empty = Loading.empty(loading.problem, loading.container)
        precedence = np.where(loading.counts > 0, ranks.max() + 1, ranks)
        subproblem = self._subproblem(empty, both, precedence, keep_clear.NO_REGIONS)
        anew = self._searched(empty, subproblem, budget)
        return anew if (anew.counts >= loading.counts).all() and anew.merit > best.merit else best

    def _subproblem(
        self, loading: Loading, stock: Ints, precedence: Ints | None, taken: Ints
    ) -> Subproblem:
        container = loading.container
        regions = np.vstack([container.keep_clear, self.barred, taken])
        return replace(
            self.loader.subproblem(container, stock, None, precedence),
            regions=keep_clear.within(regions, (0, 0, 0), container.sides),
            payload=min(self.payload, container.payload) - loading.weight,
        )

    def _searched(self, loading: Loading, subproblem: Subproblem, budget: Budget) -> Loading:
        found = best_loading(loading.problem, subproblem, self.loader.parameters, budget)
        return _with(loading, found.boxes)


def regions_around(loading: Loading, stop: int, may_bear: Flags | bool = True) -> Ints:
    """Returns the regions that the load takes, or bars to a box for this stop.

    `may_bear` is (boxes,), and keeps new boxes off those for which it is false.
    """
    cargo = loading.problem.cargo[loading.box_types]
    kinds = 2 * np.sign(cargo["stop"] - stop) + ((cargo["max_load"] >= 0) & may_bear)
    cuboids = lowest_first(merged(np.column_stack([kinds, loading.boxes[:, 1:]])))
    leaves_later, bears = np.divmod(cuboids[:, 0], 2)
    solid = keep_clear.with_air_gaps(np.column_stack([cuboids[:, 1:], bears]))
    barred = stops.barred_beside(cuboids[:, 1:], leaves_later, loading.container.sides)
    if loading.uses_the_sides:
        ways_out = stops.side_ways(cuboids[leaves_later < 0, 1:], loading.container.sides)
        barred = np.vstack([barred, ways_out])
    return np.vstack([np.column_stack([barred, np.zeros(len(barred), np.int64)]), solid])


def find_legal_additions(loading: Loading, boxes: Ints) -> Flags:
    """Tells which boxes obey the rules of stacking beside the load. They must come lowest first."""
    both, count = np.vstack([lowest_first(loading.boxes), boxes]), len(loading.boxes)
    is_kept = replace(loading, boxes=both).find_legal_boxes()
    return is_kept[count:] & is_kept[:count].all()


def _with(loading: Loading, boxes: Ints) -> Loading:
    """Adds those boxes that obey the rules, since the search knew only the load's outline."""
    container, count, boxes = loading.container, len(loading.boxes), lowest_first(boxes)
    if not len(boxes):
        return loading
    both = np.vstack([lowest_first(loading.boxes), boxes[find_legal_additions(loading, boxes)]])
    added = len(both) - count
    while added:
        trial = replace(loading, boxes=both[: count + added])
        trial = trial if container.is_pallet else balanced(trial, trial.counts)
        if (trial.counts >= loading.counts).all() and trial.volume > loading.volume:
            return trial
        added //= 2
    return loading
