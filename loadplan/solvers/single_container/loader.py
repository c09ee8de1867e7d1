"""Loads one container: with blocks, in layers of one size, or with nested pipes."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.model.item import Extents
from loadplan.solvers.bounds.container_volume import most_value, most_volume
from loadplan.solvers.constraints import floor_only, keep_clear, load_bearing, payload, priority
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.blocks.parameters import SearchParameters, parameters_for
from loadplan.solvers.single_container.blocks.search import (
    VALUE_TOLERANCE,
    best_loading,
    improving_loadings,
)
from loadplan.solvers.single_container.blocks.subproblem import Subproblem
from loadplan.solvers.single_container.layers import layered_loadings
from loadplan.solvers.single_container.nested_pipes import pipe_stacks
from loadplan.solvers.solution.loading import Loading

_SPARSE = 0.5  # a load below this fill is built from the front wall only
_SHARE_BEHIND_PIPES = 0.2  # of the time


class ContainerLoader:
    """States subproblems for the block search, and runs it on them."""

    def __init__(self, problem: Problem, parameters: SearchParameters | None = None) -> None:
        self.problem = problem
        self.parameters = parameters or parameters_for(problem)
        self.volumes: Floats = problem.cargo["volume"].copy()

    def refill(
        self,
        container: ContainerType,
        room: Extents,
        counts: Ints,
        budget: Budget,
        from_front: bool = True,
        start: int = 0,
    ) -> Loading:
        """Loads as many of these boxes as fit a part of the container, laid out to balance.

        That part begins `start` from the front wall.
        """
        weight = float((self.problem.cargo["weight"] * counts).sum())
        is_heavy = container.balance.is_heavy(weight)
        centres = container.balance.centre_range(weight, near_the_middle=is_heavy)
        subproblem = replace(
            self.subproblem(container, counts, self.volumes),
            room=room,
            from_front=from_front,
            regions=keep_clear.within(container.keep_clear, (start, 0, 0), room),
            centre_range=centres and centres._replace(x0=centres.x0 - start, x1=centres.x1 - start),
        )
        return best_loading(self.problem, subproblem, self.parameters, budget).moved(along=start)

    def drafts(self, subproblem: Subproblem, budget: Budget) -> Iterator[Loading]:
        """Yields loadings of ever more value. They obey every rule but those of balance.

        Nested pipes are tried first, since a crew prefers one stack to several pyramids. Layers of
        one size are tried after the block search's first loading.
        """
        values, target = subproblem.values, subproblem.target * (1 - VALUE_TOLERANCE)
        in_patterns = -1.0
        for loading in self._with_nested_pipes(subproblem, budget):
            if loading.value(values) > in_patterns:
                yield loading
                if (in_patterns := loading.value(values)) >= target:
                    return
        searched = improving_loadings(self.problem, subproblem, self.parameters, budget)
        if (first := next(searched)).value(values) > in_patterns:
            yield first
        if (to_beat := max(in_patterns, first.value(values))) < target:
            container, stock = subproblem.container, subproblem.stock
            for loading in layered_loadings(self.problem, container, stock, first.volume, budget):
                if loading.value(values) > to_beat:
                    in_patterns = to_beat = loading.value(values)
                    yield loading
        if in_patterns < target:
            yield from (each for each in searched if each.value(values) > max(0, in_patterns))

    def _with_nested_pipes(self, subproblem: Subproblem, budget: Budget) -> Iterator[Loading]:
        for boxes, rest in pipe_stacks(self.problem, subproblem):
            if rest.stock.any():
                share = budget.part(_SHARE_BEHIND_PIPES)
                behind = best_loading(self.problem, rest, self.parameters, share)
                boxes = np.vstack([boxes, behind.boxes])
            yield Loading(self.problem, subproblem.container, boxes)

    def subproblem(
        self,
        container: ContainerType,
        stock: Ints,
        values: Floats | None,
        precedence: Ints | None = None,
    ) -> Subproblem:
        """States the task of filling the container with the most of `values`, or of volume.

        No box is to stay out for boxes of a lower `precedence`.
        """
        stock, cargo, target = stock * container.admits, self.problem.cargo, math.inf
        if precedence is not None and len(np.unique(precedence[stock > 0])) < 2:
            precedence = None
        if precedence is not None:
            values = self.volumes if values is None else values
            worth, draw = priority.factors(precedence, self.volumes * stock, container.volume)
            draw *= payload.preference(cargo, stock, container.payload, precedence)
            values, preferences = values * worth, values * draw
            target = most_value(self.problem, container, stock, values)
        elif values is None:
            values, target = self.volumes, most_volume(self.problem, container, stock)
            preferences = values * payload.preference(cargo, stock, container.payload)
            preferences *= load_bearing.preference(cargo)
        else:
            preferences = values
            if len(shapes := cargo["shape"][stock > 0]) and shapes[0] == shapes[-1]:
                densest = (values / self.volumes)[stock > 0].max()
                target = densest * most_volume(self.problem, container, stock)
        volume, weight = (self.volumes * stock).sum(), (cargo["weight"] * stock).sum()
        expected = min(
            1, container.volume / max(1, volume), container.payload / weight if weight else 1
        )
        centre_range = container.balance.centre_range(expected * weight, near_the_middle=False)
        # A block that starts under the door's header stays that low for all its length, which
        # wastes far more than the header takes. Balance, though, needs both ends to choose from.
        leaves_door_for_last = len(container.header) > 0 and centre_range is None
        return Subproblem(
            container,
            stock,
            values,
            preferences * floor_only.preference(cargo),
            container.sides,
            container.keep_clear,
            container.payload,
            precedence,
            from_front=leaves_door_for_last or bool(expected * volume < _SPARSE * container.volume),
            centre_range=centre_range,
            target=min(target, (values * stock).sum()),
        )
