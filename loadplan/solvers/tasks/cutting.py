"""How a job is cut into tasks, and the one door through which a task is run."""

import math

from loadplan.model.options import Algorithm
from loadplan.solvers.instance.estimates import (
    LOADINGS_PER_BOX_TYPE,
    expected_boxes,
    expected_containers,
)
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.tasks.blocks import run_blocks
from loadplan.solvers.tasks.hibha import hibha_tasks, run_hibha
from loadplan.solvers.tasks.laff import run_laff
from loadplan.solvers.tasks.running import Outcome, Run, Task, Watcher

_SECONDS_TO_CHECK_A_BOX = 8e-6
_SECONDS_TO_CHECK_A_LOADING = 9e-4
_SECONDS_TO_CHECK_A_LINE = 3e-5
_MOST_SHARE_FOR_CHECKING = 0.45
_STEPS_OF_A_SEARCH = 100
_RUNNERS = {Algorithm.HIBHA: run_hibha, Algorithm.LAFF: run_laff, Algorithm.BLOCKS: run_blocks}


def cut_into_tasks(problem: Problem, parallelism: int) -> list[Task]:
    """The quick ones come first, so that a job soon has a plan. There is always at least one."""
    algorithm, tasks = problem.request.options.algorithm, []
    if algorithm in (Algorithm.AUTO, Algorithm.LAFF):
        tasks.append(Task(Algorithm.LAFF.value, 1, 1))
    if algorithm in (Algorithm.AUTO, Algorithm.HIBHA):
        tasks += hibha_tasks(problem, parallelism)
    if algorithm in (Algorithm.AUTO, Algorithm.BLOCKS):
        numbers = range(1, parallelism + 1)
        tasks += [Task(Algorithm.BLOCKS.value, number, _STEPS_OF_A_SEARCH) for number in numbers]
    return tasks


def run_task(
    problem: Problem, task: Task, watcher: Watcher, seconds: float | None = None
) -> Outcome:
    """Runs one task for the request's time limit, or for `seconds` if that is given."""
    options = problem.request.options
    seconds = float(options.time_limit) if seconds is None else seconds
    for_checking = min(_MOST_SHARE_FOR_CHECKING * seconds, _seconds_to_check(problem))
    run = Run(watcher, math.inf if options.effort else seconds - for_checking)
    return _RUNNERS[Algorithm(task.algorithm)](problem, task, run)


def _seconds_to_check(problem: Problem) -> float:
    """An estimate for writing the plan out and checking it, which the time limit includes."""
    lines = len(problem.cargo)
    loadings = min(expected_containers(problem), LOADINGS_PER_BOX_TYPE * lines)
    return (
        _SECONDS_TO_CHECK_A_BOX * expected_boxes(problem)
        + _SECONDS_TO_CHECK_A_LOADING * loadings
        + _SECONDS_TO_CHECK_A_LINE * lines
    )
