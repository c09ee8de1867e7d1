"""The block search as a task."""

from random import Random

from loadplan.model.options import Algorithm
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import SECONDS_PER_TRIAL, Budget, TrialClock, WallClock
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.search import improving_plans
from loadplan.solvers.single_container.blocks.parameters import (
    SearchParameters,
    tuned_parameters,
    varied,
)
from loadplan.solvers.tasks.candidate import Candidate
from loadplan.solvers.tasks.running import OUT_OF_TIME, Outcome, Run, Task, iteration_of


def run_blocks(problem: Problem, task: Task, run: Run) -> Outcome:
    random = Random(f"{problem.request.options.seed} {task.first}")
    budget = _budget(problem, task, run)
    loader = BalancedLoader(problem, _parameters(problem, task, random))
    best = Candidate(problem, (), Algorithm.BLOCKS, task.first, 0)
    is_first_plan_whole = None
    for bookings in improving_plans(loader, random, budget):
        if is_first_plan_whole is None:
            is_first_plan_whole = not run.was_cut_short
        best = run.offer(Candidate(problem, bookings, Algorithm.BLOCKS, task.first, run.elapsed_ms))
    warnings = [] if is_first_plan_whole else [OUT_OF_TIME]
    return Outcome(run.candidates(best), [iteration_of(best, run.elapsed_ms)], warnings)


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
