"""Loads one container: with blocks, and then box by box where the boxes are few."""

import math
from collections.abc import Iterator

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.solvers.blocks.brief import Brief
from loadplan.solvers.blocks.search import improving_loadings
from loadplan.solvers.blocks.style import Style
from loadplan.solvers.budget import Budget
from loadplan.solvers.capacity import most_volume
from loadplan.solvers.exhaustive import extended
from loadplan.solvers.loading import Loading
from loadplan.solvers.problem import Hold, Problem

_HANDFUL = 10
_FEW_BOXES = 40
_SPARSE = 0.5
_LAST_RESORT = 0.02
_FLOOR_ONLY_APPEAL = 4


class Filler:
    def __init__(self, problem: Problem, style: Style) -> None:
        self.problem = problem
        self.style = style
        self.volumes: Floats = problem.cargo["volume"].copy()

    def fill(self, hold: Hold, stock: Ints, values: Floats | None, budget: Budget) -> Loading:
        *_, best = self.improving(hold, stock, values, budget)
        return best

    def improving(
        self, hold: Hold, stock: Ints, values: Floats | None, budget: Budget
    ) -> Iterator[Loading]:
        """Ever better loadings, by the sum of `values` or else by volume."""
        brief = self.brief(hold, stock, values)
        is_handful = brief.stock.sum() <= _HANDFUL
        blocks_budget = budget.part(0.4 if is_handful else 0.97)
        for best in improving_loadings(self.problem, brief, self.style, blocks_budget):
            yield best
        starts = [best] if len(best.boxes) <= _FEW_BOXES else []
        starts += [Loading.empty(self.problem, hold)] * int(is_handful)
        for start in starts:
            value = best.worth(brief.values)
            if value >= brief.target * (1 - 1e-12) or budget.is_spent():
                return
            share = budget.part(0.1 if is_handful and start is starts[0] else 1, most=2)
            if found := extended(start, brief.stock, brief.values, value, share):
                yield (best := found)

    def brief(self, hold: Hold, stock: Ints, values: Floats | None) -> Brief:
        stock = stock * hold.admits
        target = math.inf
        if values is None:
            values, target = self.volumes, most_volume(self.problem, hold, stock)
            appeals = values * self._within_payload(hold, stock)
        else:
            appeals = values
        return Brief(
            hold,
            stock,
            values,
            appeals * np.where(self.problem.cargo["floor_only"], _FLOOR_ONLY_APPEAL, 1),
            hold.sides,
            hold.payload,
            from_front=bool((self.volumes * stock).sum() < _SPARSE * hold.volume),
            target=min(target, (values * stock).sum()),
        )

    def _within_payload(self, hold: Hold, stock: Ints) -> Floats:
        """Where the payload runs out before the room, dense cargo goes in only as a last resort."""
        weights = self.problem.cargo["weight"]
        lightest_first = np.argsort(weights / self.volumes, kind="stable")
        heft = (weights * stock)[lightest_first]
        factors = np.ones(len(stock))
        factors[lightest_first[heft.cumsum() - heft > hold.payload]] = _LAST_RESORT
        return factors
