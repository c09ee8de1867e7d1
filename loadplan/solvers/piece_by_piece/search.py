"""Runs the moves on some loadings and some waiting boxes."""

from collections.abc import Sequence
from random import Random

import numpy as np

from loadplan.arrays import Ints, new_record
from loadplan.geometry.cuboids import BOX, lowest_first, rows_of
from loadplan.solvers.constraints.keep_clear import REGION_COLUMNS
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.piece_by_piece.moves import COMER, CONTAINER, STATE, Fleet, make_moves
from loadplan.solvers.piece_by_piece.parameters import MOST_OFFERED, MoveParameters
from loadplan.solvers.piece_by_piece.reloading import new_reloading
from loadplan.solvers.solution.loading import Loading

MOST_PIECES = 40  # in a container, up to which single boxes may do what blocks cannot
MOST_WAITING, _MOST_LOADED = 600, 5000
_WORK_PER_TRIAL = 1000
_MOST_TRIALS_AT_ONCE = 60
# With so many boxes in each container, values rise after one move for each container.
_QUICK_BOXES = 6
_NEVER = 2**62


def with_more_boxes(
    loading: Loading, stock: Ints, random: Random, budget: Budget, is_all_or_nothing: bool
) -> Loading:
    """Returns a fuller load out of the stock, or else this one. It sees to no rule of balance."""
    left = (stock - loading.counts) * loading.container.admits
    if not left.any() or len(loading.boxes) > _MOST_LOADED or loading.uses_the_sides:
        return loading
    waiting = np.repeat(np.arange(len(left)), left.clip(max=MOST_WAITING))
    search = RuinAndRecreate([loading], waiting, random, is_all_or_nothing)
    while not (search.is_done or budget.is_spent()):
        search.go_on(budget)
    return max(loading, *search.loadings(), key=lambda each: each.volume)


class RuinAndRecreate:
    """Trades the `waiting` boxes, each given by its type, against those in the loadings.

    With `is_all_or_nothing`, the volume that waits may grow on the way to none at all.
    """

    def __init__(
        self,
        loadings: Sequence[Loading],
        waiting: Ints,
        random: Random,
        is_all_or_nothing: bool,
        parameters: MoveParameters | None = None,
    ) -> None:
        self._problem = problem = loadings[0].problem
        box_types = np.concatenate([waiting, *(each.box_types for each in loadings)])
        counts = np.bincount(box_types, minlength=len(problem.cargo))
        most = 2 * max(len(waiting[:MOST_WAITING]), *(len(each.boxes) for each in loadings))
        self._reloading = new_reloading(
            problem, counts, most + MOST_OFFERED, random.getrandbits(60)
        )
        if parameters:
            self._reloading = self._reloading._replace(parameters=parameters)
        # The list of all boxes starts with those that wait, and has room for any that may.
        self._fleet = _fleet_of(loadings, box_types, len(self._reloading.load.boxes))
        state = self._fleet.state
        state["waiting"] = len(waiting)
        state["waiting_volume"] = problem.cargo["volume"][waiting].sum()
        state["least_waiting_volume"], state["moves_per_raise"] = state["waiting_volume"], _NEVER
        if is_all_or_nothing:
            slowness = max(1, (len(box_types) / len(loadings) / _QUICK_BOXES) ** 4)
            state["moves_per_raise"] = len(loadings) * slowness
            state["temperature"] = self._reloading.parameters.temperature

    @property
    def is_done(self) -> bool:
        return not self._fleet.state["waiting"]

    @property
    def least_waiting_volume(self) -> float:
        return float(self._fleet.state["least_waiting_volume"])

    def go_on(self, budget: Budget) -> None:
        """Makes a batch of moves, short enough for the caller to watch the budget."""
        trials = min(_MOST_TRIALS_AT_ONCE, budget.trials_left)
        make_moves(self._fleet, self._reloading, trials * _WORK_PER_TRIAL)
        budget.charge(1 + int(self._reloading.state["work"]) // _WORK_PER_TRIAL)

    def loadings(self) -> list[Loading]:
        """Returns the loadings as they stand. They obey every rule but those of balance."""
        problem, fleet = self._problem, self._fleet
        return [
            Loading(problem, problem.container_types[kind], rows_of(boxes[:count]).copy())
            for (kind, count), boxes in zip(
                fleet.containers[["kind", "boxes"]].tolist(), fleet.boxes, strict=True
            )
        ]


def _fleet_of(loadings: Sequence[Loading], waiting: Ints, most_boxes: int) -> Fleet:
    problem = loadings[0].problem
    kinds = problem.container_types
    containers = np.zeros(len(loadings), CONTAINER)
    boxes = np.empty((len(loadings), most_boxes), BOX)
    for at, loading in enumerate(loadings):
        kind, count = loading.container, len(loading.boxes)
        containers[at] = kinds.index(kind), kind.sides, kind.payload, len(kind.keep_clear), count
        rows_of(boxes[at])[:count] = lowest_first(loading.boxes)
    most_regions = max(len(kind.keep_clear) for kind in kinds)
    regions = np.zeros((len(kinds), most_regions, REGION_COLUMNS), np.int64)
    for at, kind in enumerate(kinds):
        regions[at, : len(kind.keep_clear)] = kind.keep_clear
    values = np.where(problem.is_tied & (len(loadings) > 1), np.inf, problem.cargo["volume"])
    admits = np.array([kind.admits for kind in kinds])
    comers = np.empty(most_boxes + MOST_OFFERED, COMER)
    return Fleet(new_record(STATE), containers, boxes, regions, admits, waiting, values, comers)
