"""The block search as a task."""

from collections.abc import Sequence
from random import Random

from loadplan.model.options import Algorithm, Arrangement
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.compacting import compacted
from loadplan.solvers.arrangement.stable.arranging import arranged, seconds_to_reserve
from loadplan.solvers.instance.budget import SECONDS_PER_TRIAL, Budget, TrialClock, WallClock
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.search import improving_plans, seconds_to_compact
from loadplan.solvers.single_container.blocks.parameters import (
    SearchParameters,
    tuned_parameters,
    varied,
)
from loadplan.solvers.solution.shipment import Booking
from loadplan.solvers.tasks.candidate import Candidate
from loadplan.solvers.tasks.running import OUT_OF_TIME, Outcome, Run, Task, iteration_of


def run_blocks(problem: Problem, task: Task, run: Run) -> Outcome:
    search = _Search(problem, task, run)
    is_first_plan_whole = search.find_containers()
    search.arrange()
    is_effort_cut = problem.request.options.effort and run.was_cut_short
    warnings = [] if is_first_plan_whole and not is_effort_cut else [OUT_OF_TIME]
    return Outcome(
        run.candidates(search.best), [iteration_of(search.best, run.elapsed_ms)], warnings
    )


class _Search:
    """First settles what goes into which containers, and then how it stands there."""

    def __init__(self, problem: Problem, task: Task, run: Run) -> None:
        self._problem, self._task, self._run = problem, task, run
        self._options = problem.request.options
        self._is_stable = self._options.arrangement == Arrangement.STABLE
        self._random = Random(f"{self._options.seed} {task.first}")
        self._loader = BalancedLoader(problem, _parameters(problem, task, self._random))
        self._budget = _budget(problem, task, run)
        self._bookings: list[Booking] = []
        self.best = Candidate(problem, (), Algorithm.BLOCKS, task.first, 0)

    def find_containers(self) -> bool:
        """False if time ran out before the first plan was whole."""
        budget, reserved, is_whole = self._budget, -1.0, None
        share = budget.until(lambda: budget.left <= reserved)
        for bookings in improving_plans(self._loader, self._random, share):
            is_whole = not self._run.was_cut_short if is_whole is None else is_whole
            self._bookings = bookings
            before = self.best.economy
            self._offer(bookings)
            # With `effort` nothing is held back, so that both arrangements load the same.
            if self._is_stable and not self._options.effort and self.best.economy != before:
                reserved = seconds_to_reserve(bookings, budget.seconds)
        return bool(is_whole)

    def arrange(self) -> None:
        budget, loader = self._budget, self._loader
        if not self._is_stable:
            seconds = seconds_to_compact(self._problem, self._bookings)
            self._offer(compacted(self._bookings, loader, budget.part(most=seconds)))
            return
        if self._options.effort:
            budget = Budget(TrialClock(), budget.seconds, budget.must_stop)
        self._offer(*arranged(self.best.bookings, loader, self._random, budget))

    def _offer(self, bookings: Sequence[Booking], difficulty: float | None = None) -> None:
        found = self._problem, bookings, Algorithm.BLOCKS, self._task.first, self._run.elapsed_ms
        self.best = self._run.offer(Candidate(*found, difficulty))


def _parameters(problem: Problem, task: Task, random: Random) -> SearchParameters:
    tuned = tuned_parameters(int(problem.cargo["shape"].max()) + 1, problem.min_support)
    return varied(tuned, random) if task.first > 1 or problem.request.options.seed else tuned


def _budget(problem: Problem, task: Task, run: Run) -> Budget:
    def must_stop() -> bool:
        run.watcher.advanced(min(task.count - 1, int(task.count * budget.spent / budget.seconds)))
        return run.is_over()

    if effort := problem.request.options.effort:
        budget = Budget(TrialClock(), effort * SECONDS_PER_TRIAL, must_stop)
    else:
        budget = Budget(WallClock(), max(1e-6, run.seconds - run.elapsed), must_stop)
    return budget
