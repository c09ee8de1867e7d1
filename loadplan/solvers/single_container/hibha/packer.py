"""Drives HI-BHA's kernels for one problem."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, new_record
from loadplan.compiled import with_fixed_types
from loadplan.model.item import Extents
from loadplan.solvers.constraints.box_by_box import boxes_of, set_regions
from loadplan.solvers.constraints.rotation import SIDE_ORDERS
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.hibha.frame import (
    FRAME_ROTATION,
    Axes,
    Frame,
    frame_of,
    orientations,
    sizes_in,
)
from loadplan.solvers.single_container.hibha.layers import LAYER, Workspace, advance, begin
from loadplan.solvers.single_container.hibha.skyline import SEGMENT
from loadplan.solvers.single_container.hibha.thickness import score_thicknesses

_MOST_THICKNESSES = 1000

_begin = with_fixed_types(begin)


class IterationStart(NamedTuple):
    """What sets an iteration apart: an orientation and the first layer's thickness."""

    axes: Axes
    thickness: int
    score: int
    place: int  # among the thicknesses of its orientation, the best being 0


@lru_cache(maxsize=12)
def _frame(problem: Problem, axes: Axes) -> Frame:
    return frame_of(problem.cargo, axes)


class Packer:
    """Runs HI-BHA in arrays that it keeps. `is_over` is asked every few milliseconds."""

    def __init__(self, problem: Problem, is_over: Callable[[], bool]) -> None:
        self._problem = problem
        self._is_over = is_over
        rotations = len(problem.cargo) * len(SIDE_ORDERS)
        load = problem.new_load()
        skyline = np.empty(len(load.boxes) + 2, SEGMENT)
        self._work = Workspace(
            new_record(LAYER),
            skyline,
            np.empty(rotations, FRAME_ROTATION),
            np.empty(rotations, np.int64),
            load,
        )

    def fill(
        self,
        axes: Axes,
        thickness: int,
        room: Extents,
        stock: Ints,
        payload: float,
        keep_clear: Ints,
    ) -> Ints:
        """Runs one iteration, and gives its boxes as a loading holds them.

        `thickness` is that of the first layer, or 0 for the best-scoring.
        """
        frame = _frame(self._problem, axes)
        set_regions(self._work.load, keep_clear)
        is_done = _begin(self._work, frame, sizes_in(axes, room), thickness, stock, payload)
        while not (is_done or self._is_over()):
            is_done = advance(self._work, frame)
        return boxes_of(self._work.load)


def iteration_starts(problem: Problem, container: ContainerType) -> list[IterationStart]:
    """Lists the iterations to run, in the thesis's order."""
    return [
        IterationStart(axes, thickness, score, place)
        for axes in orientations(container.sides)
        for place, (thickness, score) in enumerate(_thicknesses(problem, container, axes))
    ]


def _thicknesses(problem: Problem, container: ContainerType, axes: Axes) -> list[tuple[int, int]]:
    frame = _frame(problem, axes)
    px, py, pz = sizes_in(axes, container.sides)
    rotations = frame.rotations
    fits = (rotations["x"] <= px) & (rotations["y"] <= py) & (rotations["z"] <= pz)
    rotations = rotations[fits & container.admits[rotations["box_type"]]]
    scores = np.empty(len(rotations), np.int64)
    score_thicknesses(frame, rotations, problem.stock, scores)
    order = np.lexsort((rotations["listing"], scores))
    firsts = np.unique(rotations["y"][order], return_index=True)[1]
    best = order[np.sort(firsts)[:_MOST_THICKNESSES]]
    return list(zip(rotations["y"][best].tolist(), scores[best].tolist(), strict=True))
