"""Mixed pallets: whole layers at the bottom where lines have them, and the block search above."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cached_property
from random import Random
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Records
from loadplan.geometry.patterns import Size
from loadplan.reviewing.handling import CRUSHING_RATIO
from loadplan.solvers.arrangement.handling import heavy_under_light
from loadplan.solvers.constraints.keep_clear import NO_REGIONS
from loadplan.solvers.constraints.trial_load import find_legal_boxes
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.palletising.deck_layers import moved_to_the_middle, safe_overhangs
from loadplan.solvers.palletising.layer_stacks import LayerStacker, Stack
from loadplan.solvers.palletising.limits import Limits
from loadplan.solvers.palletising.odd_boxes import count_crushing, searched_loads
from loadplan.solvers.single_container.layers import Layer
from loadplan.solvers.solution.pallet_load import PalletLoad

_SHARE_FOR_A_TOP, _MOST_SECONDS_FOR_A_TOP = 0.2, 0.3
_LEAST_IN_LAYERS = 0.25  # of the volume. A thinner base only narrows what is built on it.
_TOPS_SHARE = 0.5  # of the time left
_EARLY_FAVOUR = 1.5  # times an even share of the time, since an attempt may end early


class _Attempt(NamedTuple):
    layers: Mapping[int, Layer]  # the box types that go in whole layers
    cargo: Records  # with the rules to obey
    floor: Size  # of pallets without such layers


class Mixer:
    """Puts a stock onto at most `most` pallets. Its boxes must be free to share one."""

    def __init__(self, limits: Limits, stock: Ints, most: int, random: Random) -> None:
        self._limits, self._stock, self._most, self._random = limits, stock, most, random
        self._pallet_type, self._problem = limits.pallet_type, limits.pallet_type.problem

    def pallets(
        self, layers: Mapping[int, Layer], may_crush: bool, budget: Budget
    ) -> Counter[PalletLoad]:
        """Returns the fewest pallets found. `layers` has the types that may go in whole layers.

        With `may_crush`, heavy goes on light if that saves a pallet.
        """
        attempts, best = list(self._attempts(layers, may_crush)), Counter[PalletLoad]()
        for done, attempt in enumerate(attempts):
            share = budget.part(min(1, _EARLY_FAVOUR / (len(attempts) - done)))
            best = better(best, self._pallets_by(attempt, share))
            if budget.is_spent() or (_merit(best) >= self._best_possible() and not _crushing(best)):
                break
        return best

    def _attempts(self, layers: Mapping[int, Layer], may_crush: bool) -> Iterator[_Attempt]:
        """Yields the ways to build the pallets, first the one that a crew likes best."""
        plain, deck = self._problem.cargo, self._pallet_type.deck
        gentle = heavy_under_light(plain, self._stock)
        weights = plain["weight"]
        odd = self._stock.copy()
        for box_type, layer in layers.items():
            odd[box_type] %= layer.pattern.boxes
        least = weights[odd > 0].max(initial=0) / CRUSHING_RATIO
        bearing = {line: layer for line, layer in layers.items() if weights[line] >= least}
        in_layers = plain["volume"] * (self._stock - odd)
        for chosen in (layers, bearing)[: 1 + (bearing != layers)]:
            if in_layers[list(chosen)].sum() >= _LEAST_IN_LAYERS * (plain["volume"] @ self._stock):
                yield _Attempt(chosen, gentle, deck)
        yield _Attempt({}, gentle, deck)
        if self._widest_floor != deck:
            yield _Attempt({}, gentle, self._widest_floor)
        if may_crush and gentle is not plain:
            yield _Attempt({}, plain, self._widest_floor)

    @cached_property
    def _widest_floor(self) -> Size:
        """The deck's size, with as much overhang as leaves every box enough of the deck."""
        box_types = self._stock.nonzero()[0].tolist()
        safe = min(safe_overhangs(self._problem, each)[0] for each in box_types)
        (length, width), (along, across) = self._pallet_type.deck, self._limits.overhang
        if self._problem.cargo["sides"][self._stock > 0].max() > min(length, width):
            safe //= 2  # such a box may overhang at both ends
        return length + 2 * min(along, safe), width + 2 * min(across, safe)

    def _best_possible(self) -> tuple[int, int]:
        volume = self._problem.volume_of(self._stock)
        weight = self._problem.cargo["weight"] @ self._stock
        room = math.prod(self._widest_floor) * self._limits.height
        fewest = max(volume / room, weight / max(self._limits.payload, 1e-30))
        return volume, -math.ceil(fewest - 1e-9)

    def _pallets_by(self, attempt: _Attempt, budget: Budget) -> Counter[PalletLoad]:
        layers, cargo, floor = attempt
        left, stacks, spare = self._stock.copy(), list[tuple[Stack, int]](), self._most
        for stack, copies in LayerStacker(self._limits, cargo, layers).stacks(left):
            if not spare or budget.must_stop():
                break
            stacks.append((stack, min(copies, spare)))
            np.subtract.at(left, stack.boxes[:, 0], min(copies, spare))
            spare -= min(copies, spare)
        pallets, for_tops = Counter[PalletLoad](), budget.part(_TOPS_SHARE)
        for stack, copies in sorted(stacks, key=lambda each: each[0].height):
            while copies and len(top := self._top_for(stack, left, cargo, for_tops)):
                counts = np.bincount(top[:, 0], minlength=len(left))
                alike = min(copies, int((left[counts > 0] // counts[counts > 0]).min()))
                pallets[PalletLoad(self._pallet_type, np.vstack([stack.boxes, top]))] = alike
                left -= alike * counts
                copies -= alike
            pallets[PalletLoad(self._pallet_type, stack.boxes)] = copies
        if spare:
            kind, limits = self._pallet_type, self._limits
            room = kind.smaller_room((*floor, limits.height), limits.payload, spare)
            loads = searched_loads(self._problem, cargo, room, left, self._random, budget)
            for boxes, copies in loads:
                pallets[PalletLoad(kind, moved_to_the_middle(kind, boxes))] = copies
        return +pallets

    def _top_for(self, stack: Stack, left: Ints, cargo: Records, budget: Budget) -> Ints:
        """Finds boxes for the room above a stack, taking its top for a floor without gaps."""
        limits, size = self._limits, stack.top.pattern.size
        top_line = cargo[stack.boxes[-1, 0]]
        if stack.height == limits.height or top_line["max_load"] < 0 or budget.must_stop():
            return stack.boxes[:0]
        sides, payload = (*size, limits.height - stack.height), limits.payload - stack.weight
        room = self._pallet_type.smaller_room(sides, max(0.0, payload))
        may_rest = ~cargo["floor_only"] & (cargo["stack_class"] <= top_line["bears_class"])
        stock, problem = left * may_rest, self._problem
        share = budget.part(_SHARE_FOR_A_TOP, _MOST_SECONDS_FOR_A_TOP)
        for boxes, _ in searched_loads(problem, cargo, room, stock, self._random, share):
            top = moved_to_the_middle(self._pallet_type, boxes)
            top[:, 3] += stack.height
            both = np.vstack([stack.boxes, top])
            is_sound = find_legal_boxes(cargo, both, problem.min_support, math.inf, NO_REGIONS)
            return top[is_sound[len(stack.boxes) :]]
        return stack.boxes[:0]


def better(first: Counter[PalletLoad], second: Counter[PalletLoad]) -> Counter[PalletLoad]:
    """Picks by more cargo, fewer pallets and then less crushing, which is slow to count."""
    is_tie = _merit(first) == _merit(second)
    return min(first, second, key=_crushing) if is_tie else max(first, second, key=_merit)


def _merit(pallets: Counter[PalletLoad]) -> tuple[int, int]:
    return sum(load.loading.volume * copies for load, copies in pallets.items()), -pallets.total()


def _crushing(pallets: Counter[PalletLoad]) -> int:
    return sum(count_crushing(load.loading) for load in pallets)
