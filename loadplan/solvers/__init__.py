"""Turns a request into a plan. The workers and `pack` run the same tasks through the same code."""

from loadplan.solvers.candidate import Candidate
from loadplan.solvers.problem import Problem
from loadplan.solvers.solving import Solution, solve
from loadplan.solvers.task import Iteration, Outcome, Task
from loadplan.solvers.tasks import cut_into_tasks, run_task
from loadplan.solvers.warming import warm_up

__all__ = [
    "Candidate",
    "Iteration",
    "Outcome",
    "Problem",
    "Solution",
    "Task",
    "cut_into_tasks",
    "run_task",
    "solve",
    "warm_up",
]
