"""A piece of a job, what it is told while it runs, and what it gives back."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from loadplan.model.options import Algorithm
from loadplan.model.plan import PlanWarning
from loadplan.solvers.candidate import Candidate, better
from loadplan.solvers.problem import Problem

# A plan that loads everything is worth a moment's delay.
_GRACE_SECONDS = 0.25

OUT_OF_TIME = PlanWarning(
    code="time_limit",
    message="The time limit cut the work short. A longer one may give a better plan.",
)


@dataclass(frozen=True)
class Task:
    algorithm: str
    first: int  # the number of its search or of its first iteration, counted from 1
    count: int  # its share of the job's progress: iterations, or hundredths of a search

    def __str__(self) -> str:
        if self.algorithm != Algorithm.HIBHA:
            return f"{self.algorithm} search {self.first}"
        last = self.first + self.count - 1
        numbers = f"iterations {self.first}-{last}" if self.count > 1 else f"iteration {last}"
        return f"{self.algorithm} {numbers}"


@dataclass(frozen=True)
class Iteration:
    """One try of an algorithm. The volumes are those of the whole plan that it led to."""

    number: int
    algorithm: str
    utilisation: float  # for HI-BHA, of the first container
    loaded_volume: float
    unused_volume: float
    elapsed_ms: float
    orientation: tuple[float, float, float] | None = None
    layer_thickness: float | None = None
    thickness_score: float | None = None


def iteration_of(candidate: Candidate, elapsed_ms: float) -> Iteration:
    problem = candidate.problem
    return Iteration(
        number=candidate.number,
        algorithm=Algorithm(candidate.algorithm).value,
        utilisation=candidate.utilisation,
        loaded_volume=problem.in_cubic_units(candidate.volume),
        unused_volume=problem.in_cubic_units(candidate.room - candidate.volume),
        elapsed_ms=round(elapsed_ms, 3),
    )


@dataclass(frozen=True)
class Outcome:
    best: Candidate
    iterations: Sequence[Iteration]
    warnings: Sequence[PlanWarning] = ()


class Watcher(Protocol):
    """Whoever runs a task. Its methods are called often, so they must be quick."""

    def should_stop(self) -> bool: ...
    def advanced(self, done: int) -> None: ...
    def improved(self, candidate: Candidate) -> None: ...


class Run:
    """A task in progress: its clock, and its best plan so far."""

    def __init__(self, watcher: Watcher, seconds: float = math.inf) -> None:
        self.watcher = watcher
        self.seconds = seconds
        self.best: Candidate | None = None
        self.was_cut_short = False
        self._started = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def elapsed_ms(self) -> float:
        return 1000 * self.elapsed

    def is_over(self) -> bool:
        """Asked only while there is work left."""
        grace = _GRACE_SECONDS if self.best is None else 0
        self.was_cut_short = self.elapsed >= self.seconds + grace
        return self.was_cut_short or self.watcher.should_stop()

    def warnings(self, problem: Problem) -> list[PlanWarning]:
        """Beside a block search, which uses all of its time anyway, being cut short is no news."""
        is_alone = problem.request.options.algorithm != Algorithm.AUTO
        return [OUT_OF_TIME] if self.was_cut_short and is_alone else []

    def offer(self, candidate: Candidate) -> Candidate:
        """Gives the best so far."""
        best = better(self.best, candidate)
        if best is candidate:
            self.watcher.improved(candidate)
        self.best = best
        return best
