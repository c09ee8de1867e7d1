"""How a job is cut into tasks, and the one door through which a task is run."""

import math

from loadplan.solvers.hibha.iterations import hibha_tasks, run_hibha
from loadplan.solvers.problem import Problem
from loadplan.solvers.task import Outcome, Run, Task, Watcher


def cut_into_tasks(problem: Problem, parallelism: int) -> list[Task]:
    """Never empty: even a job of which nothing fits has a plan."""
    return hibha_tasks(problem, parallelism)


def run_task(
    problem: Problem, task: Task, watcher: Watcher, seconds: float | None = None
) -> Outcome:
    """Takes the request's time limit, unless `seconds` gives this task's share of it."""
    options = problem.request.options
    if options.effort:
        seconds = math.inf
    run = Run(watcher, float(options.time_limit) if seconds is None else seconds)
    return run_hibha(problem, task, run)
