"""Adds boxes to a container of the start with the block search, and moves none of its own.

The search knows the load only as an outline that stands in the way and bears. It is first held to
ways of loading that a crew likes, and is let off them only where they leave boxes out.
"""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import product
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.geometry.cuboids import BOX_COLUMNS, lowest_first, merged
from loadplan.reviewing.handling import CRUSHING_RATIO
from loadplan.solvers.arrangement.topping_up import find_legal_additions, regions_around
from loadplan.solvers.constraints import keep_clear, stops
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.blocks.parameters import parameters_for
from loadplan.solvers.single_container.blocks.search import best_loading
from loadplan.solvers.single_container.loader import ContainerLoader
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.starting.balancing import centre_range_for, trim_to_balance
from loadplan.solvers.starting.kept_load import KeptLoad

_CEILINGS = 0.25, 0.4, 0.55, 0.7, 0.85, 1.0  # of the container's height
_STRETCHES = 0.2, 0.4, 0.7  # of the length, around the centre of gravity that the load needs
_SHARE_FOR_A_TRY, _MOST_SECONDS_FOR_A_TRY = 0.04, 0.03
_FULLEST = 0.9  # of the room under a ceiling
_MOST_ROUNDS = 8


class _Way(NamedTuple):
    """One way to hold the search."""

    is_upright: bool = False  # and within the gauge, and as well supported as a crew would have it
    spares_light: bool = False  # heavy boxes go first, and on none that they would crush
    ceiling: float = 1.0
    stretch: tuple[float, float] = 0.0, 1.0
    from_front: bool = True


class Adder:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._parameters = problem, parameters_for(problem)
        support = {"min_support": Decimal(problem.safe_support)}
        options = problem.request.options.model_copy(update=support)
        request = problem.request.model_copy(update={"options": options})
        self._upright = replace(problem.kept_upright(), request=request)

    def add(self, load: KeptLoad, stock: Ints, budget: Budget) -> KeptLoad:
        """Adds as much of the stock as fits, by priority, and as safely as it can.

        The result obeys the rules of balance if any way was found to make it do so.
        """
        stock = _admitted(load, stock)
        if not stock.any():
            return load
        best, everything = load, len(load.loading.boxes) + stock.sum()
        for way in self._ways(load, stock):
            is_all_in = len(best.loading.boxes) == everything and best.is_legally_balanced
            if is_all_in and (
                not way.is_upright or budget.is_spent() or best.trouble <= (load.dangers, 0)
            ):
                break
            if way.is_upright and budget.must_stop():
                continue
            share = budget.part(_SHARE_FOR_A_TRY, _MOST_SECONDS_FOR_A_TRY)
            filled = self._fill(load, stock, way, budget.part(0.7) if way == _Way() else share)
            trial = trim_to_balance(filled, len(load.loading.boxes))
            is_as_full = _gain(trial) == _gain(best) and best is not load
            if _gain(trial) > _gain(best) or (is_as_full and trial.trouble < best.trouble):
                best = trial
        return best

    def _ways(self, load: KeptLoad, stock: Ints) -> Iterator[_Way]:
        """The best for the crew come first."""
        loading, container = load.loading, load.loading.container
        length, _, height = container.sides
        volume, tops = self._problem.volume_of(stock), loading.corners[:, 2] + loading.extents[:, 2]
        reach = container.handling.reach
        aboard = replace(loading, boxes=loading.boxes[: load.on_board]).used_length
        nearest = max(0.0, aboard - reach) / length
        bases = loading.extents[:, :2].prod(axis=1, dtype=float)
        ceilings = [
            each
            for each in _CEILINGS
            if volume + (np.minimum(tops, each * height) - loading.corners[:, 2]).clip(0) @ bases
            <= _FULLEST * each * container.volume
        ]
        for spares_light, start, ceiling, from_front in product(
            (True, False), dict.fromkeys((nearest, 0.0)), ceilings, (True, False)
        ):
            yield _Way(True, spares_light, ceiling, (start, 1.0), from_front)
        if centres := centre_range_for(loading, stock):
            middle = np.clip((centres.x0 + centres.x1) / 2 / length, 0, 1)
            for share in _STRETCHES:
                start = float(np.clip(middle - share / 2, 0, 1 - share))
                yield _Way(stretch=(start, start + share), from_front=False)
            yield _Way(from_front=False)
        yield _Way()

    def _fill(self, load: KeptLoad, stock: Ints, way: _Way, budget: Budget) -> KeptLoad:
        """Loads lot after lot. Where the exact rules refuse a box, it searches elsewhere."""
        lots = list(self._lots(stock, way))
        for done, left in enumerate(lots):
            barred, share = _barred_by(load, way), budget.part(1 / (len(lots) - done))
            for _ in range(_MOST_ROUNDS):
                boxes = self._search(load.loading, left, way, barred, share.part(0.6))
                if not len(boxes):
                    break
                is_legal = find_legal_additions(load.loading, boxes)
                load = load.with_boxes(boxes[is_legal])
                np.subtract.at(left, boxes[is_legal, 0], 1)
                if is_legal.all() or budget.must_stop():
                    break
                barred = np.vstack([barred, _up_to_the_roof(load.loading, boxes[~is_legal])])
        return load

    def _lots(self, stock: Ints, way: _Way) -> Iterator[Ints]:
        """Parts of the stock that each go to one stop, the last stop first."""
        cargo = self._problem.cargo
        for goes_there in stops.one_by_one(cargo, stock):
            left = stock * goes_there
            while left.any():
                least = cargo["weight"][left > 0].max() / CRUSHING_RATIO * way.spares_light
                yield left * (cargo["weight"] >= least)
                left = left * (cargo["weight"] < least)

    def _search(
        self, loading: Loading, stock: Ints, way: _Way, barred: Ints, budget: Budget
    ) -> Ints:
        """The boxes that the block search adds, the lowest first. They all go to one stop."""
        problem, container = self._upright if way.is_upright else self._problem, loading.container
        cargo = problem.cargo
        may_bear = _bearing_safely(loading, stock) if way.spares_light else True
        regions = [container.keep_clear, barred]
        if loading.volume:
            regions.append(regions_around(loading, int(cargo["stop"][stock.argmax()]), may_bear))
        loader = ContainerLoader(problem, self._parameters)
        subproblem = replace(
            loader.subproblem(container, stock, None, problem.priority_ranks),
            regions=keep_clear.within(np.vstack(regions), (0, 0, 0), container.sides),
            payload=container.payload - loading.weight,
            from_front=way.from_front,
            is_anchored=True,
            centre_range=centre_range_for(loading, stock),
        )
        return lowest_first(best_loading(problem, subproblem, self._parameters, budget).boxes)


def _admitted(load: KeptLoad, stock: Ints) -> Ints:
    """The stock that has a chance. What is on board stays first, so no later stop may join it."""
    loading, container = load.loading, load.loading.container
    cargo = loading.problem.cargo
    may_join = container.admits & (cargo["weight"] <= container.payload - loading.weight)
    may_join &= cargo["volume"] <= float(container.volume - loading.volume)
    if load.on_board:
        may_join &= cargo["stop"] <= cargo["stop"][loading.box_types[: load.on_board]].min()
    return np.asarray(stock * (may_join & (not load.is_closed)))


def _bearing_safely(loading: Loading, stock: Ints) -> Flags:
    """(boxes,) which no upright box of the stock would crush."""
    cargo, new = loading.problem.cargo, loading.problem.cargo[stock > 0]
    borne = CRUSHING_RATIO * cargo["weight"][loading.box_types]
    pressure = (new["weight"] * new["sides"][:, 2] / new["volume"]).max()
    bases = loading.extents[:, :2].prod(axis=1, dtype=float)
    return np.asarray((borne == 0) | (borne >= new["weight"].max()) | (borne >= pressure * bases))


def _gain(load: KeptLoad) -> tuple[bool, list[int]]:
    return load.is_legally_balanced, load.loading.merit


def _barred_by(load: KeptLoad, way: _Way) -> Ints:
    """The regions outside the way's limits, and those that the load bars."""
    length, width, height = load.loading.container.sides
    start, end = (int(share * length) for share in way.stretch)
    top = int(way.ceiling * height)
    cuboids = np.array(
        [
            [0, 0, top, length, width, height - top],
            [0, 0, 0, start, width, height],
            [end, 0, 0, length - end, width, height],
        ]
    )
    allowance = load.loading.container.allowance if way.is_upright else keep_clear.NO_REGIONS
    return np.vstack([np.pad(cuboids, ((0, 0), (0, 1))), load.barred, allowance])


def _up_to_the_roof(loading: Loading, boxes: Ints) -> Ints:
    """The regions from the bases of these boxes upward."""
    columns = boxes * (np.arange(BOX_COLUMNS) > 0)
    columns[:, 6] = loading.container.sides[2] - columns[:, 3]
    return np.roll(merged(columns), -1, axis=1)
