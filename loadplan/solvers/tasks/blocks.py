"""The block search as a task."""

from collections.abc import Sequence
from functools import partial
from random import Random

from loadplan.model.options import Algorithm, Arrangement
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.compacting import compacted, seconds_to_compact
from loadplan.solvers.arrangement.rows.choosing import in_rows, seconds_for_rows
from loadplan.solvers.arrangement.stable.arranging import arranged, seconds_to_reserve
from loadplan.solvers.instance.budget import Budget, TrialClock
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.filler import with_filler
from loadplan.solvers.multi_container.schedule import improving_plans
from loadplan.solvers.single_container.blocks.parameters import parameters_for, varied
from loadplan.solvers.solution.shipment import Booking
from loadplan.solvers.tasks.candidate import Candidate
from loadplan.solvers.tasks.in_gauge import InGauge
from loadplan.solvers.tasks.oversize import around_oversize
from loadplan.solvers.tasks.running import Outcome, Run, Task

_SHARE_BEFORE_FILLER, _FILLER_SHARE = 0.6, 0.7  # of the time that is left
_SHARE_FOR_GAUGE = 0.6  # of the time for the arrangement
_SHARE_FOR_ROWS = 0.6  # at most, of the time for the arrangement
_MOST_RESERVED_FOR_ROWS = 0.12  # of all the time


def run_blocks(problem: Problem, task: Task, run: Run) -> Outcome:
    """First settles what goes into which containers, and then how it stands there."""
    options, random = problem.request.options, task.random(problem)
    loader, budget = loader_for(problem, task, random), run.budget(problem, task)
    best, reserved = Candidate(problem, (), Algorithm.BLOCKS, task.first, 0), -1.0

    def offer(bookings: Sequence[Booking], difficulty: float | None = None) -> Candidate:
        found = problem, bookings, Algorithm.BLOCKS, task.first, run.elapsed_ms, difficulty
        return run.offer(Candidate(*found))

    share = budget.holding_back(lambda: reserved)
    pool = run.pool(problem, task)
    for bookings in improving_plans(loader, random, before_filler(problem, share), pool):
        before, best = best.economy, offer(bookings)
        # With `effort` nothing is held back, so that both arrangements load the same.
        if not options.effort and best.economy != before:
            reserved = min(seconds_for_rows(bookings), _MOST_RESERVED_FOR_ROWS * budget.seconds)
            if options.arrangement == Arrangement.STABLE:
                reserved += seconds_to_reserve(bookings, budget.seconds)
    if problem.is_filler.any():
        share = budget.part(_FILLER_SHARE)
        best = offer(with_filler(best.bookings, loader, share, may_reload=True))
    return run.outcome_of_search(offer(*laid_out(best.bookings, loader, random, budget)))


def before_filler(problem: Problem, budget: Budget) -> Budget:
    return budget.part(_SHARE_BEFORE_FILLER) if problem.is_filler.any() else budget


def loader_for(problem: Problem, task: Task, random: Random) -> BalancedLoader:
    """Searches that run side by side get different parameters."""
    tuned, is_varied = parameters_for(problem), task.first > 1 or problem.request.options.seed
    return BalancedLoader(problem, varied(tuned, random) if is_varied else tuned)


def laid_out(
    bookings: Sequence[Booking], loader: BalancedLoader, random: Random, budget: Budget
) -> tuple[Sequence[Booking], float | None]:
    """The bookings in the request's arrangement and, if that is `stable`, their difficulty."""
    options = loader.problem.request.options
    if options.effort:
        budget = Budget(TrialClock(), budget.seconds, budget.must_stop)
    if not any(loading.container.offer.out_of_gauge for loading, _ in bookings):
        return _arranged(bookings, loader, random, budget)
    # An arrangement would use all of an allowance, so it is given none.
    gauge, arrange = InGauge(loader), partial(_arranged, by_crane=True)
    within, others = gauge.divided(gauge.reshipped(bookings, random, budget.part(_SHARE_FOR_GAUGE)))
    for at, (loading, copies) in enumerate(others):
        share = budget.part(1 / (len(others) - at + len(within)))
        others[at] = Booking(around_oversize(loading, arrange, random, share), copies)
    found, difficulty = arrange(within, gauge.loader, random, budget) if within else ([], None)
    if not within and options.arrangement == Arrangement.STABLE:
        difficulty = 0.0
    return [*others, *gauge.restored(found)], difficulty


def _arranged(
    bookings: Sequence[Booking],
    loader: BalancedLoader,
    random: Random,
    budget: Budget,
    by_crane: bool = False,
) -> tuple[Sequence[Booking], float | None]:
    """Heavy pieces that are loaded `by_crane` go in rows, as pallets do on the road."""
    options = loader.problem.request.options
    for_rows = min(seconds_for_rows(bookings), _SHARE_FOR_ROWS * budget.left)
    share, difficulty = budget.part(most=budget.left - for_rows), None
    if options.arrangement == Arrangement.COMPACT:
        seconds = seconds_to_compact(loader.problem, bookings)
        bookings = compacted(list(bookings), loader, share.part(most=seconds))
    else:
        bookings, difficulty = arranged(bookings, loader, random, share)
    return in_rows(bookings, random, budget, by_crane), difficulty
