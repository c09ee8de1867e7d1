"""Small jobs that between them reach every kernel."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from loadplan.model.options import Algorithm
from loadplan.model.request import Request
from loadplan.solvers.constraints.keep_clear import NO_REGIONS
from loadplan.solvers.constraints.trial_load import find_legal_boxes
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.tasks.blocks import laid_out, loader_for
from loadplan.solvers.tasks.candidate import Candidate
from loadplan.solvers.tasks.cutting import cut_into_tasks, run_task
from loadplan.solvers.tasks.laff import run_laff
from loadplan.solvers.tasks.running import Run

_TIGHT_LOAD = {
    "containers": [{"length": 7, "width": 5, "height": 4, "quantity": 1, "max_offset": 0.4}],
    "items": [
        {"length": 4, "width": 3, "height": 3, "quantity": 4, "weight": 1},
        {"length": 4, "width": 3, "height": 2, "quantity": 3},
    ],
}
_SLAB = {"length": 2, "width": 2, "height": 1, "rotation": "fixed", "stackable": False}
_CONTAINER_THAT_SEEMS_SPARE = {
    "containers": [{"length": 2, "width": 2, "height": 2}],
    "items": [_SLAB | {"quantity": 2}],
}
_LAYERS_ON_A_PALLET = {
    "pallets": [{"length": 16, "width": 11, "height": 2}],
    "items": [{"length": 5, "width": 3, "height": 1, "quantity": 22, "rotation": "upright"}],
}
_CUBE = {"length": 1, "width": 1, "height": 1}
_STACKS_BEHIND_A_DOOR = {
    "containers": [
        {"length": 7, "width": 7, "height": 7, "door": {"width": 7, "height": 6, "depth": 1}}
    ],
    "items": [_CUBE | {"quantity": 300, "max_load_on_top": 9, "max_stack": 7}],
}
_ARCH = {"x": 0, "y": 0, "z": 0, "dx": 1, "dy": 1, "dz": 1}
_AROUND_AN_OBSTACLE = {
    "containers": [{"length": 5, "width": 2, "height": 2, "obstacles": [_ARCH]}],
    "items": [_SLAB, _SLAB | {"max_stack": 1, "stackable": True, "quantity": 2}],
}
_AXLES = {"front": {"x": 1, "max_load": 1}, "rear": {"x": 7, "max_load": 1}}
_ON_THE_ROAD = {
    "containers": [{"length": 8, "width": 2, "height": 1, "quantity": 1, "axles": _AXLES}],
    "items": [_SLAB | {"weight": 1, "stop": stop} for stop in (1, 2)]
    + [_SLAB | {"stop": 3, "quantity": 2}],
}
_FOR_ANY_ALGORITHM = (_TIGHT_LOAD, _STACKS_BEHIND_A_DOOR, _AROUND_AN_OBSTACLE)


def _solve(problem: Problem) -> None:
    for task in cut_into_tasks(problem, 1):
        run_task(problem, task, _Unwatched()).best.to_plan()


def _arrange(problem: Problem) -> None:
    """Arranges LAFF's load, so that these kernels need not wait for those of the block search."""
    [task], run = cut_into_tasks(problem, 1), Run(_Unwatched())
    bookings, random = run_laff(problem, task, run).best.bookings, task.random(problem)
    laid_out(bookings, loader_for(problem, task, random), random, run.budget(problem, task))


def _lay_rows(problem: Problem) -> None:
    """The sample's own rows break a limit, so they never reach the kernel that checks them."""
    _solve(problem)
    find_legal_boxes(problem.cargo, np.array([[0, 0, 0, 0, 2, 2, 1]]), 0.0, 1.0, NO_REGIONS)


class Sample(NamedTuple):
    """Small jobs. The `subject` tells the user what has been compiled once they have run."""

    subject: str
    requests: Sequence[Mapping[str, Any]]
    algorithm: Algorithm
    effort: int
    work: Callable[[Problem], None] = _solve

    def run(self) -> None:
        options = {"algorithm": self.algorithm, "effort": self.effort}
        for request in self.requests:
            self.work(Problem.of(Request.parse({**request, "options": options})))


_ROWS = Sample("the search in rows", [_ON_THE_ROAD], Algorithm.LAFF, 1, _lay_rows)
# Those that take longest to compile come first, so that processes which share them end together.
SAMPLES = (
    Sample("the block search", [_TIGHT_LOAD], Algorithm.BLOCKS, 500),
    Sample("the arrangement", [_TIGHT_LOAD], Algorithm.BLOCKS, 500, _arrange),
    Sample("the search over containers", [_CONTAINER_THAT_SEEMS_SPARE], Algorithm.BLOCKS, 100),
    Sample("LAFF", _FOR_ANY_ALGORITHM, Algorithm.LAFF, 1),
    Sample("HI-BHA", _FOR_ANY_ALGORITHM, Algorithm.HIBHA, 500),
    _ROWS,
    Sample("the pallet patterns", [_LAYERS_ON_A_PALLET], Algorithm.AUTO, 1),
)


def samples_for(problem: Problem | None) -> Sequence[Sample]:
    """Returns the samples that reach every kernel which the problem, or any problem, may need."""
    if problem is None:
        return SAMPLES
    request = problem.request
    # Each of these brings in the block search, whatever the algorithm.
    needs_blocks = request.pallets or request.start or problem.groups or problem.is_filler.any()
    algorithm = Algorithm.AUTO if needs_blocks else request.options.algorithm
    is_alone = algorithm in (Algorithm.LAFF, Algorithm.HIBHA)
    may_need_rows = (
        request.pallets
        or any(each.balance.is_on_the_road for each in problem.container_types)
        or (not is_alone and problem.is_machine_handled.any())
    )
    return [
        sample
        for sample in SAMPLES
        if (may_need_rows if sample is _ROWS else not is_alone or sample.algorithm == algorithm)
    ]


class _Unwatched:
    def should_stop(self) -> bool:
        return False

    def advanced(self, done: int) -> None: ...
    def improved(self, candidate: Candidate) -> None: ...
