"""How a job is cut into tasks, and the one door through which a task is run."""

import math

from loadplan.solvers.hibha.iterations import hibha_tasks, run_hibha
from loadplan.solvers.problem import Problem
from loadplan.solvers.task import Outcome, Run, Task, Watcher

_SECONDS_TO_CHECK_A_BOX = 8e-6


def cut_into_tasks(problem: Problem, parallelism: int) -> list[Task]:
    """Never empty: even a job of which nothing fits has a plan."""
    return hibha_tasks(problem, parallelism)


def run_task(
    problem: Problem, task: Task, watcher: Watcher, seconds: float | None = None
) -> Outcome:
    """Takes the request's time limit, unless `seconds` gives this task's share of it."""
    options = problem.request.options
    seconds = float(options.time_limit) if seconds is None else seconds
    for_checking = min(seconds / 4, _SECONDS_TO_CHECK_A_BOX * int(problem.loadable.sum()))
    run = Run(watcher, math.inf if options.effort else seconds - for_checking)
    return run_hibha(problem, task, run)
