"""A piece of a job, what it is told while it runs, and what it gives back."""

import math
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from random import Random
from typing import Any, Protocol

from loadplan.model.options import Algorithm
from loadplan.model.warning import PlanWarning, warning_of
from loadplan.solvers.instance.budget import SECONDS_PER_TRIAL, Budget, TrialClock, WallClock
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.solution_pool import Exchange, SolutionPool
from loadplan.solvers.report.time_leftovers import Haste
from loadplan.solvers.tasks.candidate import Candidate, better

# A plan that loads everything is worth a moment's delay.
_GRACE_SECONDS = 0.25
# With less time than this, a group that a search narrowly misses may well fit.
_FAIR_SECONDS, _FAIR_SECONDS_PER_BOX = 0.3, 0.01
_RECENT_CANDIDATES = 2  # kept beside the first and the best

OUT_OF_TIME = warning_of(
    "time_limit",
    "The time limit cut the work short. A longer one may give a better plan.",
)


@dataclass(frozen=True)
class Task:
    algorithm: str
    first: int  # the number of its search or of its first iteration, counted from 1
    count: int  # its share of the job's progress: iterations, or hundredths of a search

    def random(self, problem: Problem) -> Random:
        return Random(f"{problem.request.options.seed} {self.first}")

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


def iteration_of(
    candidate: Candidate, elapsed_ms: float, utilisation: float | None = None, **of_hibha: Any
) -> Iteration:
    problem = candidate.problem
    return Iteration(
        number=candidate.number,
        algorithm=candidate.algorithm.value,
        utilisation=candidate.utilisation if utilisation is None else utilisation,
        loaded_volume=problem.in_cubic_units(candidate.volume),
        unused_volume=problem.in_cubic_units(candidate.room - candidate.volume),
        elapsed_ms=round(elapsed_ms, 3),
        **of_hibha,
    )


@dataclass(frozen=True)
class Outcome:
    """What a task leaves behind."""

    candidates: Sequence[Candidate]  # the best, and earlier ones in case it fails the checker
    iterations: Sequence[Iteration]
    warnings: Sequence[PlanWarning] = ()

    @property
    def best(self) -> Candidate:
        return self.candidates[0]


class Watcher(Protocol):
    """Whoever runs a task. Its methods are called often, so they must be quick."""

    def should_stop(self) -> bool: ...
    def advanced(self, done: int) -> None: ...
    def improved(self, candidate: Candidate) -> None: ...


class Run:
    """A task in progress: its clock, and its best plan so far."""

    def __init__(
        self,
        watcher: Watcher,
        seconds: float = math.inf,
        seconds_for_first: float = 0.0,
        exchange: Exchange | None = None,
    ) -> None:
        self.watcher, self.exchange = watcher, exchange
        self.seconds = seconds
        self._seconds_for_first = max(seconds, seconds_for_first) + _GRACE_SECONDS
        self.best: Candidate | None = None
        self._fullest: Candidate | None = None
        self._earlier: list[Candidate] = []
        self.was_cut_short = self._was_first_cut_short = self._was_first_stopped = False
        self._was_first_late = False  # It came only in the grace after the time limit.
        self._started = time.perf_counter()

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self._started

    @property
    def elapsed_ms(self) -> float:
        return 1000 * self.elapsed

    def extend(self, seconds: float) -> None:
        """Allows so many seconds from now for a new start. The best plan so far stays."""
        self.seconds, self.was_cut_short = self.elapsed + seconds, False

    def is_over(self) -> bool:
        """Whether to stop. Ask only while there is work left, since a yes is noted as a warning."""
        self.was_cut_short = self.elapsed >= self.deadline
        return self._stops(self.was_cut_short or self.watcher.should_stop())

    def is_past(self, share: float) -> bool:
        """Whether to end a stage of the work, which may last until this share of the deadline."""
        return self._stops(self.elapsed >= share * self.deadline)

    @property
    def deadline(self) -> float:
        return self.seconds if self.best else self._seconds_for_first

    def _stops(self, is_due: bool) -> bool:
        self._was_first_stopped |= is_due and self.best is None
        return is_due

    def budget(self, problem: Problem, task: Task) -> Budget:
        """For a search: the time that is left, or the request's `effort`. It reports progress."""

        def must_stop() -> bool:
            self.watcher.advanced(
                min(task.count - 1, int(task.count * budget.spent / budget.seconds))
            )
            return self.is_over()

        if effort := problem.request.options.effort:
            budget = Budget(TrialClock(), effort * SECONDS_PER_TRIAL, must_stop)
        else:
            budget = Budget(WallClock(), max(1e-6, self.seconds - self.elapsed), must_stop)
        return budget

    def pool(self, problem: Problem, task: Task) -> SolutionPool | None:
        """What other tasks share depends on timing, which a search under `effort` must not."""
        if self.exchange is None or problem.request.options.effort:
            return None
        return SolutionPool(problem, self.exchange, task.first)

    def outcome_of_search(self, best: Candidate) -> Outcome:
        """A search uses its time, so it warns only if that cut its first plan or its `effort`.

        It also warns if it leaves boxes, and had no time to improve on its first plan.
        """
        problem = best.problem
        is_effort_cut = problem.request.options.effort and self.was_cut_short
        is_unimproved = self._was_first_late and best.volume < problem.volume_of(problem.loadable)
        is_cut = self._was_first_cut_short or is_effort_cut or is_unimproved
        warnings = [OUT_OF_TIME] if is_cut else []
        return Outcome(self.candidates(best), [iteration_of(best, self.elapsed_ms)], warnings)

    def outcome_of_layouts(
        self, task: Task, best: Candidate, iterations: Sequence[Iteration]
    ) -> Outcome:
        """For HI-BHA and LAFF. Beside a block search, they leave it their plan to arrange.

        They do not warn there that time ran out, since that search always uses all of it.
        """
        is_alone = best.problem.request.options.algorithm != Algorithm.AUTO
        if not is_alone and (pool := self.pool(best.problem, task)):
            pool.share(best.bookings)
        warnings = [OUT_OF_TIME] if self.was_cut_short and is_alone else []
        return Outcome(self.candidates(best), iterations, warnings)

    def candidates(self, best: Candidate) -> list[Candidate]:
        """The best one, followed by a few that it has beaten."""
        return [best, *reversed(self._earlier)]

    def offer(self, candidate: Candidate) -> Candidate:
        """Reports the candidate if it is the best so far, and gives the best so far."""
        self._was_first_cut_short |= self.best is None and self.was_cut_short
        if self.best is None:
            self._was_first_late = self.elapsed >= self._seconds_for_first - _GRACE_SECONDS
        if (haste := self._haste(candidate.problem)) != candidate.haste:
            candidate = replace(candidate, haste=haste)
        self._fullest = max(self._fullest or candidate, candidate, key=lambda each: each.nearness)
        if self._fullest is not candidate and self._fullest.nearness[0] == candidate.nearness[0]:
            candidate = replace(candidate, fullest=self._fullest)
        best = better(self.best, candidate)
        if best is candidate:
            self.watcher.improved(candidate)
            self._earlier += [self.best] if self.best else []
            del self._earlier[1:-_RECENT_CANDIDATES]
        self.best = best
        return best

    def replace_best(self, candidate: Candidate) -> Candidate:
        """Reports a candidate that its search ranks above all before it, by the boxes it moves."""
        turn = 1 + (self.best.turn if self.best else 0)
        return self.offer(replace(candidate, turn=turn))

    def _haste(self, problem: Problem) -> Haste:
        """It goes by the request's limit, so that it is the same whichever task wins."""
        options = problem.request.options
        if self._was_first_stopped:
            return Haste.STOPPED
        gains_from_time = options.algorithm in (Algorithm.AUTO, Algorithm.BLOCKS)
        if not problem.groups or options.effort or not gains_from_time:
            return Haste.NONE
        fair = _FAIR_SECONDS + _FAIR_SECONDS_PER_BOX * problem.due.sum()
        return Haste.SHORT if options.time_limit < fair else Haste.NONE
