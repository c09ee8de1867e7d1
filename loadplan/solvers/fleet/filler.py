"""Loads one container: with blocks, and then box by box where the boxes are few."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.model.item import Extents
from loadplan.solvers.blocks.brief import Brief, Window
from loadplan.solvers.blocks.search import best_loading, improving_loadings
from loadplan.solvers.blocks.style import Style
from loadplan.solvers.budget import Budget
from loadplan.solvers.capacity import most_volume
from loadplan.solvers.exhaustive import extended
from loadplan.solvers.hold import Hold
from loadplan.solvers.loading import BALANCED_OFFSET, Loading
from loadplan.solvers.problem import Problem
from loadplan.solvers.stowing import stowed

_HANDFUL = 10
_FEW_BOXES = 40
_SPARSE = 0.5
_LAST_RESORT = 0.02
_FLOOR_ONLY_APPEAL = 4
_SECONDS_TO_SPREAD = 0.003


class Filler:
    def __init__(self, problem: Problem, style: Style) -> None:
        self.problem = problem
        self.style = style
        self.volumes: Floats = problem.cargo["volume"].copy()

    def fill(self, hold: Hold, stock: Ints, values: Floats | None, budget: Budget) -> Loading:
        """The best loading found, by the sum of `values` or else by volume."""
        brief = self._brief(hold, stock, values)
        *_, best = self._drafts(brief, budget)
        return self._stowed(best, brief, budget)

    def improving(self, hold: Hold, stock: Ints, budget: Budget) -> Iterator[Loading]:
        """Loadings of ever more volume, unless balancing takes some of it off again."""
        brief = self._brief(hold, stock, None)
        return (self._stowed(draft, brief, budget) for draft in self._drafts(brief, budget))

    def refill(
        self, hold: Hold, room: Extents, counts: Ints, budget: Budget, from_front: bool = True
    ) -> Loading:
        """As many of these boxes as fit a part of the hold, laid out so as to balance."""
        weight = float((self.problem.cargo["weight"] * counts).sum())
        brief = replace(
            self._brief(hold, counts, self.volumes),
            room=room,
            from_front=from_front,
            window=_window(hold, weight, is_heavy=2 * weight > hold.rated_payload),
        )
        return best_loading(self.problem, brief, self.style, budget)

    def _stowed(self, draft: Loading, brief: Brief, budget: Budget) -> Loading:
        def refill(room: Extents, counts: Ints) -> Loading:
            return self.refill(brief.hold, room, counts, budget.part(0.1, _SECONDS_TO_SPREAD))

        return stowed(draft, brief.stock, refill)

    def _drafts(self, brief: Brief, budget: Budget) -> Iterator[Loading]:
        is_handful = brief.stock.sum() <= _HANDFUL
        blocks_budget = budget.part(0.4 if is_handful else 0.98)
        for best in improving_loadings(self.problem, brief, self.style, blocks_budget):
            yield best
        starts = [best] if len(best.boxes) <= _FEW_BOXES else []
        starts += [Loading.empty(self.problem, brief.hold)] * int(is_handful)
        for start in starts:
            value = best.worth(brief.values)
            if value >= brief.target * (1 - 1e-12) or budget.is_spent():
                return
            share = budget.part(0.1 if is_handful and start is starts[0] else 1, most=2)
            if found := extended(start, brief.stock, brief.values, value, share):
                yield (best := found)

    def _brief(self, hold: Hold, stock: Ints, values: Floats | None) -> Brief:
        stock, cargo, target = stock * hold.admits, self.problem.cargo, math.inf
        if values is None:
            values, target = self.volumes, most_volume(self.problem, hold, stock)
            appeals = values * self._within_payload(hold, stock)
        else:
            appeals = values
        volume, weight = (self.volumes * stock).sum(), (cargo["weight"] * stock).sum()
        expected = min(1, hold.volume / max(1, volume), hold.payload / weight if weight else 1)
        return Brief(
            hold,
            stock,
            values,
            appeals * np.where(cargo["floor_only"], _FLOOR_ONLY_APPEAL, 1),
            hold.sides,
            from_front=bool(expected * volume < _SPARSE * hold.volume),
            window=_window(hold, expected * weight, is_heavy=False),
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


def _window(hold: Hold, weight: float, is_heavy: bool) -> Window | None:
    if not weight or not (hold.has_balance_rules or is_heavy):
        return None
    bounds = []
    for axis in range(2):
        low, high = (float(each[0]) for each in hold.legal_centres(axis, np.array([weight])))
        reach = hold.sides[axis] * (0.9 * BALANCED_OFFSET if is_heavy else 0.5)
        middle = hold.sides[axis] / 2
        bounds += [min(high, max(low, middle - reach)), max(low, min(high, middle + reach))]
    return Window(*bounds)
