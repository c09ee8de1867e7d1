"""Turns a request into a plan. The workers and `pack` run the same tasks through the same code."""

from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.tasks.candidate import Candidate, best_sound_plan
from loadplan.solvers.tasks.cutting import (
    cut_in_a_hurry,
    cut_into_tasks,
    run_task,
    seconds_to_check,
)
from loadplan.solvers.tasks.in_process import Solution, solve
from loadplan.solvers.tasks.running import Iteration, Outcome, Task
from loadplan.solvers.tasks.warm_up import warm_up

__all__ = [
    "Candidate",
    "Iteration",
    "Outcome",
    "Problem",
    "Solution",
    "Task",
    "best_sound_plan",
    "cut_in_a_hurry",
    "cut_into_tasks",
    "run_task",
    "seconds_to_check",
    "solve",
    "warm_up",
]
