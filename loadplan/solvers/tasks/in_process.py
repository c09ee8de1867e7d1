"""Solves a request in this process: the same tasks as in the queue, sharing one time limit."""

import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from typing import Any

from loadplan.model.options import Algorithm
from loadplan.model.plan import Plan
from loadplan.model.request import Request
from loadplan.reviewing.start import refuse_bad_start
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.report.time_leftovers import Haste
from loadplan.solvers.tasks.candidate import Candidate, best_sound_plan
from loadplan.solvers.tasks.cutting import cut_into_tasks, run_task
from loadplan.solvers.tasks.running import OUT_OF_TIME, Iteration, Outcome, Task
from loadplan.solvers.tasks.warm_up import warm_up

# Of the time limit. HI-BHA and LAFF seldom need all the rest, and the search gets what they leave.
_SEARCH_SHARE = 0.75

OnProgress = Callable[[int, int], None]


@dataclass(frozen=True)
class Solution:
    plan: Plan
    iterations: Sequence[Iteration]


def solve(
    request: Request | Mapping[str, Any],
    on_progress: OnProgress | None = None,
    announce: Callable[[str], None] | None = None,
) -> Solution:
    """Plans a request, and gives the best plan that passes the checker.

    `on_progress` is called with (done, total), and `announce` with a message if the kernels must be
    compiled first.
    """
    started = time.perf_counter()
    problem = Problem.of(Request.parse(request))
    if warm_up(announce, problem):
        started = time.perf_counter()  # Making the problem may have loaded the first kernel.
    deadline = started + float(problem.request.options.time_limit)
    refuse_bad_start(problem.request)
    outcomes = _LocalJob(problem, on_progress).run(deadline)
    _, plan = best_sound_plan(each for outcome in outcomes for each in outcome.candidates)
    warnings = (warning for outcome in outcomes for warning in outcome.warnings)
    iterations = [iteration for outcome in outcomes for iteration in outcome.iterations]
    return Solution(plan.with_warnings(warnings), iterations)


class _LocalJob:
    def __init__(self, problem: Problem, on_progress: OnProgress | None) -> None:
        self._problem = problem
        self._on_progress = on_progress
        self._cores = problem.request.options.parallelism or 1
        self._tasks = cut_into_tasks(problem, self._cores)
        self._total = sum(task.count for task in self._tasks)
        self._done = dict.fromkeys(self._tasks, 0)
        self._documents: dict[tuple[str, Task], bytes] = {}
        self.is_abandoned = False

    def run(self, deadline: float) -> list[Outcome]:
        shares = [self._tasks[core :: self._cores] for core in range(self._cores)]
        if self._cores == 1:
            return self._run_in_turn(self._tasks, deadline)
        # Kernels release the interpreter's lock, so threads run side by side.
        with ThreadPoolExecutor(self._cores) as pool:
            try:
                done = list(pool.map(lambda share: self._run_in_turn(share, deadline), shares))
            finally:
                self.is_abandoned = True
        return [outcome for outcomes in done for outcome in outcomes]

    def advance(self, task: Task, done: int) -> None:
        self._done[task] = done
        if self._on_progress:
            self._on_progress(sum(self._done.values()), self._total)

    def _run_in_turn(self, tasks: Sequence[Task], deadline: float) -> list[Outcome]:
        outcomes: list[Outcome] = []
        has_search = any(task.algorithm == Algorithm.BLOCKS for task in tasks)
        for_search = _SEARCH_SHARE * (deadline - time.perf_counter()) if has_search else 0
        for task in tasks:
            is_search = task.algorithm == Algorithm.BLOCKS
            seconds = deadline - time.perf_counter() - (0 if is_search else for_search)
            lacks_plan = all(outcome.best.haste == Haste.STOPPED for outcome in outcomes)
            is_needed = lacks_plan and (is_search or not outcomes)
            if seconds > 0 or is_needed or self._problem.request.options.effort:
                watcher = _LocalWatcher(self, task)
                exchange = _LocalExchange(self._cores, task, self._documents)
                outcomes.append(run_task(self._problem, task, watcher, seconds, exchange=exchange))
            elif is_search:
                outcomes[-1] = replace(outcomes[-1], warnings=[OUT_OF_TIME])
            self.advance(task, task.count)
        return outcomes


@dataclass(frozen=True)
class _LocalExchange:
    cores: int
    task: Task
    documents: dict[tuple[str, Task], bytes]

    def searches(self) -> int:
        return self.cores

    def leave(self, topic: str, document: bytes) -> None:
        self.documents[topic, self.task] = document

    def collect(self, topic: str) -> list[bytes]:
        left = self.documents.copy().items()  # other threads may add to it
        return [each for (about, task), each in left if about == topic and task != self.task]


@dataclass(frozen=True)
class _LocalWatcher:
    job: _LocalJob
    task: Task

    def should_stop(self) -> bool:
        return self.job.is_abandoned

    def advanced(self, done: int) -> None:
        self.job.advance(self.task, done)

    def improved(self, candidate: Candidate) -> None:
        """Nobody can ask for a plan before the call returns."""
