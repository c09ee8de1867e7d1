"""Drives LAFF's kernels for one problem."""

from collections.abc import Callable

import numpy as np

from loadplan.arrays import Ints, new_record
from loadplan.model.item import Extents
from loadplan.solvers.contacts import BOX
from loadplan.solvers.laff.levels import LEVEL, POSE, Floor, advance, clear
from loadplan.solvers.pile import boxes_of, new_pile
from loadplan.solvers.problem import Problem


class Packer:
    def __init__(self, problem: Problem, is_over: Callable[[], bool]) -> None:
        self._is_over = is_over
        poses = np.empty(problem.is_distinct_pose.sum(), POSE)
        poses["kind"] = problem.is_distinct_pose.nonzero()[0]
        poses["dx"], poses["dy"], poses["dz"] = problem.poses[problem.is_distinct_pose].T
        faces = poses["dx"].astype(float) * poses["dy"]
        volumes = problem.cargo["volume"][poses["kind"]]
        pile = new_pile(problem)
        self._floor = Floor(
            new_record(LEVEL),
            np.empty(len(pile.boxes) + 2, BOX),
            poses[np.lexsort((poses["dz"], -faces))],
            poses[np.lexsort((-poses["dz"], -volumes))],
            pile,
        )

    def fill(self, room: Extents, stock: Ints, payload: float) -> Ints:
        """The boxes, as in a loading."""
        clear(self._floor, stock, payload)
        while not (advance(self._floor, room) or self._is_over()):
            pass
        return boxes_of(self._floor.pile)
