"""Puts an order onto pallets under one policy: full pallets of one line, and then mixed ones."""

import math
import time
from collections import Counter
from collections.abc import Hashable
from copy import copy
from functools import cache
from itertools import chain
from random import Random

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.options import MixedPallets
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.pallet_type import PalletType, pallet_types_of
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.palletising.deck_layers import cover
from loadplan.solvers.palletising.limits import Limits
from loadplan.solvers.palletising.mixing import Mixer, better
from loadplan.solvers.palletising.one_line import LinePallets
from loadplan.solvers.palletising.policies import Choices, Policy
from loadplan.solvers.palletising.pools import fit_to_travel, is_cut_short, pools_of
from loadplan.solvers.single_container.layers import Layer, work_for
from loadplan.solvers.solution.freight import Freight, Piece
from loadplan.solvers.solution.pallet_load import PalletLoad

_SMALL_LINE = 0.25  # of a pallet. Its boxes go straight to the mixed ones.
_LEAST_COVER = 0.6  # of the deck, by a layer that is to bear other lines
_PATTERN_SHARE = 0.1  # of the time
# With less time than this for each of many lines, pallets are plain columns.
_FEW_LINES, _SECONDS_FOR_A_LINE = 20, 0.004
_SECONDS_FOR_A_PLAIN_LINE, _SECONDS_TO_MIX_A_LINE = 0.002, 0.001  # on a slow machine
_WORTH_ANOTHER_TRY = 2  # times the seconds that mixed pallets were given before

Pallets = Counter[PalletLoad]


class Builder:
    """Builds the pallets for a policy, and remembers them, since policies differ in little.

    To be ready within `seconds`, plain pallets are rushed: only small lines are then mixed.
    """

    def __init__(self, problem: Problem, random: Random, seconds: float = math.inf) -> None:
        self.problem, self._random, self._deadline = problem, random, time.perf_counter() + seconds
        self.pallet_types = pallet_types_of(problem)
        self._mode = problem.request.options.mixed_pallets
        self._work, self._is_hurried, self._is_rushed = work_for(0), False, False
        self._takes = cache(Limits.takes)
        self._lines: dict[Hashable, LinePallets] = {}
        self._mixed: dict[Hashable, tuple[float, Pallets]] = {}  # with the seconds they were given

    def freight(self, policy: Policy, budget: Budget, kept: Pallets | None = None) -> Freight:
        """Builds pallets for the boxes that are not on the `kept` ones."""
        problem, choices = self.problem, policy.choices(self.pallet_types)
        lines = len(problem.cargo)
        self._work = 0 if policy.is_plain else work_for(_PATTERN_SHARE * budget.seconds / lines)
        is_short = lines > max(_FEW_LINES, budget.seconds / _SECONDS_FOR_A_LINE)
        self._is_hurried = is_short and not problem.request.options.effort
        stock = problem.due * ~problem.is_loose
        spare = Counter({each: each.quantity for each in self.pallet_types})
        _take(pallets := Pallets(kept), stock, spare)
        stock = stock.clip(0)  # Filler is never due, but may be on a kept pallet.
        left, pools, was_rushed = stock.copy(), pools_of(problem, stock, policy.by_priority), False
        for done, box_types in enumerate(pools):
            if budget.must_stop():
                break
            needed = _SECONDS_FOR_A_PLAIN_LINE * lines + _SECONDS_TO_MIX_A_LINE * len(box_types)
            self._is_rushed = policy.is_plain and time.perf_counter() + needed > self._deadline
            was_rushed |= self._is_rushed
            pool, lines = np.zeros_like(stock), lines - len(box_types)
            pool[box_types] = stock[box_types]
            built = self._pallets(pool, choices, spare, budget.part(1 / (len(pools) - done)))
            if not is_cut_short(problem, pool, built):
                pallets.update(built)
                _take(built, left, spare)
        is_refused = np.zeros(len(stock), bool)
        for box_type in left.nonzero()[0].tolist():
            is_refused[box_type] = not (budget.must_stop() or self.line(choices, box_type))
        pieces = Counter[Piece](dict[Piece, int](pallets.items()))
        if problem.request.containers:
            loose = problem.is_loose.nonzero()[0].tolist()
            pieces.update({at: int(problem.stock[at]) for at in loose})
        return fit_to_travel(Freight(problem, pieces, is_refused, is_rushed=was_rushed))

    def line(
        self,
        choices: Choices,
        box_type: int,
        boxes: int = 1,
        spare: Counter[PalletType] | None = None,
    ) -> LinePallets | None:
        """Picks a line's pallets: the first choice that holds it, and of equals the fewest."""
        for equals in choices:
            available = (each for each in equals if spare is None or spare[each.pallet_type] > 0)
            lines = [self._line(limits, box_type) for limits in available]
            if usable := [line for line in lines if line.capacity]:
                return min(usable, key=lambda line: (line.pallets_for(boxes), line.limits.volume))
        return None

    def _line(self, limits: Limits, box_type: int) -> LinePallets:
        key = limits._replace(stacking=None), box_type, self._work, self._is_hurried
        if key not in self._lines:
            self._lines[key] = LinePallets(*key)
        line = copy(self._lines[key])  # Stacking changes none of the schemes, which are shared.
        line.limits = limits
        return line

    def _pallets(
        self, stock: Ints, choices: Choices, spare: Counter[PalletType], budget: Budget
    ) -> Pallets:
        """Builds the pallets for boxes that may share one. It changes no argument."""
        lines = np.count_nonzero(stock)
        if self._mode == MixedPallets.NEVER or lines == 1:
            return self._line_by_line(stock, choices, spare, budget, leaves_rest=False)
        is_free = self._mode == MixedPallets.ALWAYS
        best = self._line_by_line(stock, choices, spare, budget, leaves_rest=True)
        left, unused = stock.copy(), spare.copy()
        _take(best, left, unused)
        is_free &= bool(best)
        best.update(self._mixed_or_apart(left, choices, unused, budget.part(0.5 if is_free else 1)))
        if is_free and not budget.is_spent():
            best = better(best, self._mixed_or_apart(stock, choices, spare, budget))
        return best

    def _line_by_line(
        self,
        stock: Ints,
        choices: Choices,
        spare: Counter[PalletType],
        budget: Budget,
        leaves_rest: bool,
    ) -> Pallets:
        """Builds pallets of one line, large lines first. With `leaves_rest`, only full ones."""
        pallets, spare, volumes = Pallets(), spare.copy(), self.problem.cargo["volume"] * stock
        box_types = stock.nonzero()[0]
        if leaves_rest and choices:
            first, weights = choices[0][0], self.problem.cargo["weight"] * stock
            is_large = (volumes > _SMALL_LINE * first.volume) | (weights > first.payload)
            box_types = box_types[is_large[box_types]]
        rests = []
        for box_type in box_types[np.argsort(-volumes[box_types], kind="stable")].tolist():
            boxes, is_short = int(stock[box_type]), True
            while is_short and not budget.must_stop():
                if not (line := self.line(choices, box_type, boxes, spare)):
                    break
                pallet_type = line.limits.pallet_type
                if line.pallets_for(boxes) > spare[pallet_type]:
                    full, rest = Pallets({line.load(line.capacity): spare[pallet_type]}), 0
                elif self._is_rushed:  # Equal pallets are written and checked only once.
                    count = math.ceil(boxes / line.pallets_for(boxes))
                    full, rest = Pallets({line.load(count): boxes // count}), boxes % count
                else:
                    full, rest = line.split(boxes)
                for load, copies in full.items():
                    pallets[load] = min(copies, spare[pallet_type])
                    spare[pallet_type] -= pallets[load]
                    boxes -= pallets[load] * len(load.boxes)
                is_short = boxes > rest
            rests.append((boxes * self.problem.cargo["volume"][box_type], box_type, boxes))
        rests = [] if leaves_rest and not self._is_rushed else sorted(rests, reverse=True)
        for _, box_type, boxes in rests:
            while boxes and not budget.must_stop():
                if not (line := self.line(choices, box_type, boxes, spare)):
                    break
                pallets[line.load(min(boxes, line.capacity))] += 1
                spare[line.limits.pallet_type] -= 1
                boxes -= min(boxes, line.capacity)
        return +pallets

    def _mixed_or_apart(
        self, stock: Ints, choices: Choices, spare: Counter[PalletType], budget: Budget
    ) -> Pallets:
        """Builds mixed pallets if that saves one, and otherwise keeps the lines apart."""
        if not stock.any():
            return Pallets()
        pallets, left, unused = Pallets(), stock.copy(), spare.copy()
        for limits in chain(*(sorted(each, key=lambda one: -one.volume) for each in choices)):
            fitting = left * (unused[limits.pallet_type] > 0) * self._takes(limits)
            if np.count_nonzero(fitting) > 1:
                mixed = self._mixed_within(limits, fitting, unused[limits.pallet_type], budget)
                pallets.update(mixed)
                _take(mixed, left, unused)
        pallets.update(self._line_by_line(left, choices, unused, budget, leaves_rest=False))
        if pallets.total() < np.count_nonzero(stock):
            return pallets
        return better(self._line_by_line(stock, choices, spare, budget, False), pallets)

    def _mixed_within(self, limits: Limits, stock: Ints, most: int, budget: Budget) -> Pallets:
        limits, box_types = limits.for_mixed_pallets(), stock.nonzero()[0]
        key = limits, box_types.tobytes(), stock[box_types].tobytes(), min(most, int(stock.sum()))
        seconds, before = self._mixed.get(key, (-1.0, Pallets()))
        if budget.seconds > _WORTH_ANOTHER_TRY * seconds:
            wanted = () if self._is_hurried else box_types.tolist()
            layers = {at: layer for at in wanted if (layer := self._layer(limits, at, stock))}
            mixer = Mixer(limits, stock, key[-1], self._random)
            found = mixer.pallets(layers, self._mode == MixedPallets.ALWAYS, budget)
            pallets = Pallets()
            for load, copies in found.items():
                pallets[self._in_layers_if_of_one_line(load, limits)] += copies
            self._mixed[key] = budget.seconds, better(pallets, before)
        return self._mixed[key][1]

    def _layer(self, limits: Limits, box_type: int, stock: Ints) -> Layer | None:
        """Returns the line's layer for a mixed pallet, if it has the boxes for one."""
        record, deck = self.problem.cargo[box_type], math.prod(limits.pallet_type.deck)
        if stock[box_type] * record["volume"] / record["sides"].min() < _LEAST_COVER * deck:
            return None
        lowest = ((each.layers[0], each.capacity) for each in self._line(limits, box_type).schemes)
        whole = (each for each, most in lowest if each.pattern.boxes <= min(stock[box_type], most))
        covers = {layer: cover(limits.pallet_type, layer) for layer in whole}
        best = max(covers, key=lambda layer: round(covers[layer], 1), default=None)
        return best if best and covers[best] >= _LEAST_COVER else None

    def _in_layers_if_of_one_line(self, load: PalletLoad, limits: Limits) -> PalletLoad:
        box_types = load.loading.box_types
        if (box_types != box_types[0]).any():
            return load
        line = self._line(limits, int(box_types[0]))
        return line.load(len(box_types)) if line.capacity >= len(box_types) else load


def _take(pallets: Pallets, stock: Ints, spare: Counter[PalletType]) -> None:
    for load, copies in pallets.items():
        np.subtract.at(stock, load.loading.box_types, copies)
        spare[load.pallet_type] -= copies
