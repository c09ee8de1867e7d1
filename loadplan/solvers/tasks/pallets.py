"""A request with pallets as a task. The request's algorithm loads the pallets into containers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial
from random import Random

from loadplan.model.options import Algorithm
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.filler import with_filler
from loadplan.solvers.multi_container.schedule import improving_plans
from loadplan.solvers.palletising.building import Builder
from loadplan.solvers.palletising.search import PalletSearch
from loadplan.solvers.solution.freight import FreightShipment
from loadplan.solvers.solution.shipment import Booking
from loadplan.solvers.tasks.blocks import before_filler, laid_out, loader_for
from loadplan.solvers.tasks.candidate import Candidate, PalletCandidate
from loadplan.solvers.tasks.hibha import hibha_tasks, run_hibha
from loadplan.solvers.tasks.laff import run_laff
from loadplan.solvers.tasks.running import OUT_OF_TIME, Outcome, Run, Task

_SEARCH_SHARE = 0.85  # the rest is for the arrangement of the containers
# Pallets that are not built by this share of the time stay behind, or none would get on board.
_LATEST_PALLETS, _AIM_FOR_PALLETS = 0.6, 0.55
# The time that is left after a run rests on a guess at the pallets, which rushed ones exceed.
_SECONDS_TO_WRITE_A_PALLET = 0.002


def run_pallets(problem: Problem, task: Task, run: Run) -> Outcome:
    algorithm, random = Algorithm(task.algorithm), task.random(problem)
    is_search, reserved = algorithm == Algorithm.BLOCKS, -1.0
    budget = run.budget(problem, task).holding_back(lambda: reserved)
    after_the_run = float(problem.request.options.time_limit) - run.seconds

    def offer(shipment: FreightShipment, difficulty: float | None = None) -> Candidate:
        found = problem, shipment.bookings, algorithm, task.first, run.elapsed_ms, difficulty
        return run.offer(PalletCandidate(*found, shipment=shipment))

    def is_time_to_ship() -> bool:
        return bool(problem.request.containers) and run.is_past(_LATEST_PALLETS)

    share = budget.part(_SEARCH_SHARE if problem.request.containers else 1)
    builder = Builder(problem, random, _AIM_FOR_PALLETS * run.deadline - run.elapsed)
    search = PalletSearch(builder, partial(ship, task, random), share, is_time_to_ship)
    for shipment in search.shipments():
        best = offer(shipment)
        if not problem.request.options.effort:
            reserved = _SECONDS_TO_WRITE_A_PALLET * len(shipment.pallets) - after_the_run
    if is_search and shipment.bookings:
        loader = loader_for(shipment.freight.onward, task, random)
        bookings, difficulty = laid_out(shipment.bookings, loader, random, budget)
        best = offer(replace(shipment, bookings=bookings), difficulty)
    outcome = run.outcome_of_search(best)
    return replace(outcome, warnings=[OUT_OF_TIME]) if shipment.freight.is_rushed else outcome


def ship(task: Task, random: Random, problem: Problem, budget: Budget) -> Sequence[Booking]:
    """Loads a problem that is part of a larger one, with the task's algorithm."""
    if task.algorithm != Algorithm.BLOCKS:
        return _by_own_layout(problem, Algorithm(task.algorithm), budget)
    loader = loader_for(problem, task, random)
    *_, bookings = improving_plans(loader, random, before_filler(problem, budget))
    return with_filler(bookings, loader, budget, may_reload=True)


def _by_own_layout(problem: Problem, algorithm: Algorithm, budget: Budget) -> Sequence[Booking]:
    """With HI-BHA or LAFF. A share of the budget ends their work only once they have a plan."""
    watcher = _InnerWatcher(budget)
    if algorithm == Algorithm.LAFF:
        return run_laff(problem, Task(algorithm, 1, 1), Run(watcher)).best.bookings
    iterations = sum(task.count for task in hibha_tasks(problem, 1))
    return run_hibha(problem, Task(algorithm, 1, iterations), Run(watcher)).best.bookings


@dataclass
class _InnerWatcher:
    budget: Budget
    has_plan: bool = False

    def should_stop(self) -> bool:
        return self.budget.is_spent() if self.has_plan else self.budget.must_stop()

    def advanced(self, done: int) -> None: ...

    def improved(self, candidate: Candidate) -> None:
        self.has_plan = True
