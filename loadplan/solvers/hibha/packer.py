"""Drives HI-BHA's kernels for one problem."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, new_record
from loadplan.compiled import with_fixed_types
from loadplan.model.item import Extents
from loadplan.solvers.cargo import ROTATIONS
from loadplan.solvers.hibha.frame import TURN, Axes, Frame, frame_of, orientations, sizes_in
from loadplan.solvers.hibha.layers import LAYER, Bench, advance, begin
from loadplan.solvers.hibha.skyline import SEGMENT
from loadplan.solvers.hibha.thickness import score_thicknesses
from loadplan.solvers.hold import Hold
from loadplan.solvers.loading import Loading
from loadplan.solvers.pile import boxes_of, new_pile
from loadplan.solvers.problem import Problem
from loadplan.solvers.stowing import stowed_in_sections

_MOST_THICKNESSES = 1000

_begin = with_fixed_types(begin)


class Start(NamedTuple):
    """What sets an iteration apart: an orientation and the first layer's thickness."""

    axes: Axes
    thickness: int
    score: int
    place: int  # among the thicknesses of its orientation, the best being 0


@lru_cache(maxsize=12)
def _frame(problem: Problem, axes: Axes) -> Frame:
    return frame_of(problem.cargo, axes)


class Packer:
    def __init__(self, problem: Problem, is_over: Callable[[], bool]) -> None:
        self._problem = problem
        self._is_over = is_over
        turns = len(problem.cargo) * len(ROTATIONS)
        pile = new_pile(problem)
        skyline = np.empty(len(pile.boxes) + 2, SEGMENT)
        self._bench = Bench(
            new_record(LAYER), skyline, np.empty(turns, TURN), np.empty(turns, np.int64), pile
        )

    def starts(self, hold: Hold) -> list[Start]:
        """The iterations, in the thesis's order."""
        return [
            Start(axes, thickness, score, place)
            for axes in orientations(hold.sides)
            for place, (thickness, score) in enumerate(self._thicknesses(hold, axes))
        ]

    def fill(self, hold: Hold, stock: Ints, axes: Axes, thickness: int = 0) -> Loading:
        """Without a thickness for the first layer, it takes the best-scoring."""
        frame = _frame(self._problem, axes)

        def fill_room(room: Extents, stock: Ints, payload: float) -> Ints:
            is_done = _begin(self._bench, frame, sizes_in(axes, room), thickness, stock, payload)
            while not (is_done or self._is_over()):
                is_done = advance(self._bench, frame)
            return boxes_of(self._bench.pile)

        return stowed_in_sections(self._problem, hold, stock, fill_room)

    def _thicknesses(self, hold: Hold, axes: Axes) -> list[tuple[int, int]]:
        frame = _frame(self._problem, axes)
        px, py, pz = sizes_in(axes, hold.sides)
        turns = frame.turns
        fits = (turns["x"] <= px) & (turns["y"] <= py) & (turns["z"] <= pz)
        turns = turns[fits & hold.admits[turns["kind"]]]
        scores = np.empty(len(turns), np.int64)
        score_thicknesses(frame, turns, self._problem.stock, scores)
        order = np.lexsort((turns["listing"], scores))
        firsts = np.unique(turns["y"][order], return_index=True)[1]
        best = order[np.sort(firsts)[:_MOST_THICKNESSES]]
        return list(zip(turns["y"][best].tolist(), scores[best].tolist(), strict=True))
