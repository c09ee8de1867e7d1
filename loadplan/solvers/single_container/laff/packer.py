"""Drives LAFF's kernels for one problem."""

from collections.abc import Callable

import numpy as np

from loadplan.arrays import Ints, new_record
from loadplan.geometry.cuboids import BOX
from loadplan.model.item import Extents
from loadplan.solvers.constraints.box_by_box import boxes_of, set_regions
from loadplan.solvers.constraints.keep_clear import NO_REGIONS
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.laff.levels import LEVEL, Workspace, advance, clear


class Packer:
    """Runs LAFF in arrays that it keeps. `is_over` is asked every few milliseconds."""

    def __init__(self, problem: Problem, is_over: Callable[[], bool]) -> None:
        self._is_over = is_over
        rotations = problem.list_rotations()
        faces = rotations["dx"].astype(float) * rotations["dy"]
        volumes = problem.cargo["volume"][rotations["box_type"]]
        load = problem.new_load()
        self._work = Workspace(
            new_record(LEVEL),
            np.empty(len(load.boxes) + 2, BOX),
            rotations[np.lexsort((rotations["dz"], -faces))],
            rotations[np.lexsort((-rotations["dz"], -volumes))],
            load,
        )

    def fill(
        self, room: Extents, stock: Ints, payload: float, keep_clear: Ints = NO_REGIONS
    ) -> Ints:
        """Loads the stock into a room, and gives the boxes as a loading holds them."""
        set_regions(self._work.load, keep_clear)
        clear(self._work, stock, payload)
        while not (advance(self._work, room) or self._is_over()):
            pass
        return boxes_of(self._work.load)
