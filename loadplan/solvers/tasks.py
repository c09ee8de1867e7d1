"""How a job is cut into tasks, and the one door through which a task is run."""

import math

from loadplan.model.options import Algorithm
from loadplan.solvers.capacity import expected_boxes
from loadplan.solvers.fleet.task import run_blocks
from loadplan.solvers.hibha.iterations import hibha_tasks, run_hibha
from loadplan.solvers.laff.task import run_laff
from loadplan.solvers.problem import Problem
from loadplan.solvers.task import Outcome, Run, Task, Watcher

_SECONDS_TO_CHECK_A_BOX = 6e-6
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
    """Takes the request's time limit, unless `seconds` gives this task's share of it."""
    options = problem.request.options
    seconds = float(options.time_limit) if seconds is None else seconds
    for_checking = min(0.45 * seconds, _SECONDS_TO_CHECK_A_BOX * expected_boxes(problem))
    run = Run(watcher, math.inf if options.effort else seconds - for_checking)
    return _RUNNERS[Algorithm(task.algorithm)](problem, task, run)
