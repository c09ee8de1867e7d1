"""Searches for the best layout in rows of some pieces in one container."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Records, new_record
from loadplan.geometry.cuboids import Cuboid
from loadplan.model.options import Arrangement
from loadplan.solvers.arrangement.container_records import container_records
from loadplan.solvers.arrangement.rows.annealing import STATE, Sequences, anneal
from loadplan.solvers.arrangement.rows.cost import VERDICT
from loadplan.solvers.arrangement.rows.stacks import BESIDE, KIND, ON_TOP, PLACE, SLOT, STACK, Floor
from loadplan.solvers.constraints import axles, stops
from loadplan.solvers.constraints.item_rules import TYPE_FIELDS
from loadplan.solvers.instance.budget import SECONDS_PER_TRIAL, Budget
from loadplan.solvers.solution.loading import Loading

MOST_PIECES = 140
_HOT, _COLD = 0.25, 0.004  # temperatures, on the scale of a layout's cost
_MOVES_PER_PIECE = 60  # in the first run. Each later one is longer.
_GROWTH = 1.5
_PIECE_MOVES_PER_TRIAL = 250
_PIECE_MOVES_AT_ONCE = 500_000
_STACKING = {Arrangement.STABLE: 0.25, Arrangement.COMPACT: 0.02}


class RowLayout(NamedTuple):
    loading: Loading
    is_safe: bool  # nothing slides, falls or crushes, and no aim of weight is missed


def is_palletised(loading: Loading, counts: Ints) -> bool:
    """Whether these are few enough for rows, and all are pieces that a machine sets down."""
    is_machine_handled = loading.problem.is_machine_handled[counts > 0]
    return bool(0 < counts.sum() <= MOST_PIECES and is_machine_handled.all())


class RowSearch:
    """Lays out `counts` pieces of each box type, in the container of a loading.

    Unless it `is_last`, it ignores the arrangement, which must not change what is loaded.
    """

    def __init__(self, loading: Loading, counts: Ints, seed: int, is_last: bool = False) -> None:
        self._loading, self._rng = loading, np.random.default_rng(seed)
        problem, container = loading.problem, loading.container
        kinds = _kinds(loading, counts.nonzero()[0])
        self._pieces = np.repeat(np.arange(len(kinds)), counts[kinds["box_type"]])
        pieces = kinds[self._pieces]
        drops = axles.drops_of(pieces["stop_rank"], pieces["weight"], np.zeros(len(pieces)))
        places, stacks = np.zeros(len(pieces), PLACE), np.zeros(len(pieces), STACK)
        record = container_records([loading])[0]
        if loading.floor_overload and not container.balance.is_on_the_road:
            # Sparing the floor must not bring a centred load to the front wall.
            kept = min(loading.centre_of_gravity[0], record["best_centre"][0, 0])
            record["legal_centre"][0, 0] = max(record["legal_centre"][0, 0], kept)
        self._floor = Floor(
            record, container.keep_clear, kinds, places, stacks, drops, drops.copy()
        )
        arrangement = problem.request.options.arrangement if is_last else Arrangement.STABLE
        self._verdict = verdict = new_record(VERDICT)
        verdict["cost_of_stacking"] = _STACKING[arrangement]
        verdict["aims_at_the_middle"] = (
            arrangement == Arrangement.STABLE and not record["are_axles_ruled"]
        )
        line_load = float(container.offer.max_line_load or math.inf)
        verdict["line_load"] = line_load / (1000 * container.millimetre)
        self._best_cost = math.inf

    def improving(self, budget: Budget) -> Iterator[RowLayout]:
        """Yields ever better legal layouts. One short run is made even if the budget is spent."""
        count = len(self._pieces)
        moves = _MOVES_PER_PIECE * count
        while True:
            started = budget.spent
            if found := self._run(moves, budget):
                yield found
            # A run that could not cool in the time left would be wasted.
            growth = min(_GROWTH, budget.left / max(budget.spent - started, SECONDS_PER_TRIAL))
            if budget.is_spent() or growth < 1 / _GROWTH:
                return
            moves = int(moves * growth)

    def _run(self, moves: int, budget: Budget) -> RowLayout | None:
        state, first = new_record(STATE), self._first_sequence()
        state["seed"], state["best_cost"] = self._rng.integers(2**60), self._best_cost
        run = Sequences(state, first, first.copy(), first.copy())
        calls = math.ceil(moves * len(first) / _PIECE_MOVES_AT_ONCE)
        temperatures = np.geomspace(_HOT, _COLD, calls + 1).tolist()
        for hot, cold in pairwise(temperatures):
            anneal(run, self._verdict, self._floor, hot, cold, max(1, moves // calls))
            budget.charge(1 + moves // calls * len(first) // _PIECE_MOVES_PER_TRIAL)
            if budget.must_stop():
                break
        if state["best_cost"] >= self._best_cost or not (found := self._checked(run.best)):
            return None
        self._best_cost = state["best_cost"]
        return RowLayout(found, bool(self._verdict["is_safe"]))

    def _first_sequence(self) -> Records:
        """Stop by stop, pieces of one base together, and stacked only if the floor is too small."""
        pieces = self._floor.kinds[self._pieces]
        areas = pieces["base"][:, 0].prod(axis=1, dtype=float)
        length, width, _ = self._loading.container.sides
        order = np.lexsort((-pieces["weight"], pieces["max_load"] < 0, -areas, pieces["stop_rank"]))
        slots = np.zeros(len(pieces), SLOT)
        slots["kind"], slots["is_turned"] = self._pieces[order], self._rng.integers(2)
        slots["joins"] = ON_TOP if areas.sum() > length * width else BESIDE
        return slots

    def _checked(self, slots: Records) -> Loading | None:
        """The layout that was laid out last, if the exact rules agree that it is legal."""
        columns = (self._floor.places[name] for name in Cuboid._fields)
        boxes = np.column_stack([self._floor.kinds["box_type"][slots["kind"]], *columns])
        found = replace(self._loading, boxes=boxes).moved(along=int(self._verdict["shift"]))
        return found if found.find_legal_boxes().all() and found.is_legally_balanced else None


def _kinds(loading: Loading, box_types: Ints) -> Records:
    """A machine's piece stands upright if it can. Any other lies as flat as it may."""
    problem, types = loading.problem, loading.problem.cargo[box_types]
    kinds = np.zeros(len(box_types), KIND)
    kinds["box_type"], kinds["stop_rank"] = box_types, stops.loading_ranks(types)
    for name in ("weight", *TYPE_FIELDS):
        kinds[name] = types[name]
    fitting = problem.rotations_within(loading.container.sides, box_types)
    uprights = types["sides"][:, 2] * problem.is_machine_handled[box_types]
    allowed = problem.rotations[box_types]
    for kind, rotations, fits, upright in zip(kinds, allowed, fitting, uprights, strict=True):
        heights = rotations[fits, 2]
        kind["dz"] = upright if upright in heights else heights.min()
        kind["base"] = rotations[fits][heights == kind["dz"]][[0, -1], :2]
    return kinds
