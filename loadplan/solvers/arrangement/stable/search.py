"""Searches for the best layouts of a few containers, which may trade boxes.

Several runs of annealing start side by side. Each round is cooler, and drops the worse half.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Records
from loadplan.solvers.arrangement.stable.annealing import Chain, anneal, new_chain
from loadplan.solvers.arrangement.stable.cargo_to_arrange import cargo_of
from loadplan.solvers.arrangement.stable.difficulty import difficulty, new_evaluation
from loadplan.solvers.arrangement.stable.first_recipes import even_shares, first_recipes, most_lots
from loadplan.solvers.arrangement.stable.grids import MOST_GRIDS, boxes_in, grids_of
from loadplan.solvers.arrangement.stable.stowing import new_stowage
from loadplan.solvers.instance.budget import SECONDS_PER_TRIAL, Budget
from loadplan.solvers.solution.loading import Loading

_HOT, _COLD = 0.12, 0.002  # temperatures, on the scale of a layout's difficulty
_MOST_ROUNDS = 7
_TRIALS_PER_CHAIN = 5  # times the number of lots to the power of 1.5
_WORK_PER_TRIAL = 3000
_MOST_TRIALS_AT_ONCE = 100
_COOLINGS = 8  # in one round, at least
_TRIALS_TO_SET_UP = 10


class Layouts(NamedTuple):
    """A layout for each container of a group."""

    loadings: Sequence[Loading]
    difficulty: float  # infinite if it is not known
    is_clean: bool  # nothing can fall, crushes, is out of reach or off centre


class LayoutSearch:
    """Searches for layouts of the boxes of some loadings, in the same containers."""

    def __init__(self, drafts: Sequence[Loading], rng: np.random.Generator) -> None:
        self._drafts, self._rng = drafts, rng
        self._cargo = cargo = cargo_of(drafts)
        self._stowage = new_stowage(drafts[0].problem, cargo, most_lots(cargo))
        self._evaluation = new_evaluation(cargo)

    def rate(self, loadings: Sequence[Loading]) -> Layouts:
        """Rates layouts that were made elsewhere, and moves each if that balances it."""
        moved, total, is_clean = [], 0.0, True
        for number, loading in enumerate(loadings):
            grids = grids_of(loading.boxes, self._cargo)
            if len(grids) > MOST_GRIDS:
                return Layouts(loadings, math.inf, False)
            total += difficulty(self._evaluation, self._cargo, number, grids)
            is_clean &= bool(self._evaluation.tally["is_clean"])
            shifted = self._shift(loading)
            moved.append(shifted if shifted.is_legally_balanced else loading)
        return Layouts(moved, total, is_clean)

    def best_in(self, budget: Budget) -> Layouts | None:
        """Returns the best layouts within the budget, or None if no recipe stows every box."""
        lots = len(self._cargo.lines) * len(self._drafts) ** 0.5
        affordable = budget.seconds / SECONDS_PER_TRIAL / (_TRIALS_PER_CHAIN * (lots + 4) ** 1.5)
        rounds = min(_MOST_ROUNDS, 1 + int(math.log2(max(1, affordable))))
        chains = [self._new_chain(budget) for _ in range(2 ** (rounds - 1))]
        running = chains
        for done in range(rounds):
            share = budget.part(1 / (rounds - done))
            for at, chain in enumerate(running):
                self._anneal(chain, share.part(1 / (len(running) - at)), done / rounds, 1 / rounds)
            running = sorted(running, key=lambda chain: chain.scores["cost"].sum())
            running = running[: len(running) // 2]
        best = min(chains, key=lambda chain: chain.state["best_cost"])
        if best.state["best_cost"] == math.inf:
            return None
        loadings = [self._best_loading(best, number) for number in range(len(self._drafts))]
        for loading in loadings:
            if loading.problem.is_only_filler(loading.counts) or not loading.is_legally_balanced:
                return None
        return Layouts(loadings, float(best.state["best_cost"]), bool(best.state["is_best_clean"]))

    def _new_chain(self, budget: Budget) -> Chain:
        budget.charge(_TRIALS_TO_SET_UP)
        cargo, rng = self._cargo, self._rng
        shares = even_shares(cargo, rng)
        if not (shares.any(axis=1).all() and cargo.admits[shares > 0].all()):
            shares = np.array([draft.counts[cargo.lines["box_type"]] for draft in self._drafts])
        return new_chain(first_recipes(cargo, shares, rng), int(rng.integers(2**60)))

    def _anneal(self, chain: Chain, budget: Budget, start: float, span: float) -> None:
        """Cools a chain over `span` of the way from hot to cold, from `start` on."""
        trials = min(_MOST_TRIALS_AT_ONCE, 1 + budget.seconds / SECONDS_PER_TRIAL / _COOLINGS)
        state, work = self._stowage.state, int(trials * _WORK_PER_TRIAL)
        while not budget.is_spent():
            progress = start + span * budget.spent / budget.seconds
            temperature = _HOT * (_COLD / _HOT) ** progress
            state["work"] = 0
            anneal(chain, self._stowage, self._evaluation, self._cargo, temperature, work)
            budget.charge(1 + int(state["work"]) // _WORK_PER_TRIAL)

    def _best_loading(self, chain: Chain, number: int) -> Loading:
        # A chain rates just the containers that have no cost yet, so it stows this one alone.
        replay = new_chain(chain.best, 0)
        replay.scores["cost"] = np.where(np.arange(len(self._drafts)) == number, math.inf, 0)
        anneal(replay, self._stowage, self._evaluation, self._cargo, 0.0, 0)
        grids: Records = self._stowage.grids[: self._stowage.state["grids"]]
        return self._shift(replace(self._drafts[number], boxes=boxes_in(grids, self._cargo)))

    def _shift(self, loading: Loading) -> Loading:
        along, across = map(int, self._evaluation.tally["shift"])
        return loading.moved(along, across)
