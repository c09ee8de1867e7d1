"""HI-BHA as tasks: runs of iterations, each of which yields a whole plan.

An iteration loads the first container. The containers after it are filled by a rule that looks at
nothing but that iteration, so the winner does not depend on how the iterations are grouped.
"""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.options import Algorithm
from loadplan.solvers.candidate import Candidate
from loadplan.solvers.capacity import expected_boxes, expected_containers
from loadplan.solvers.hibha.frame import orientations, sizes_in
from loadplan.solvers.hibha.packer import Packer, Start
from loadplan.solvers.hold import Hold
from loadplan.solvers.loading import Loading
from loadplan.solvers.problem import Problem
from loadplan.solvers.shipment import Shipment
from loadplan.solvers.task import Iteration, Outcome, Run, Task, iteration_of

# The seconds here are estimates from a job's size. No clock may decide what an iteration does.
_SECONDS_PER_TASK = 0.02
_SECONDS_FOR_LATER_CONTAINERS = 0.2
_SECONDS_WITHOUT_A_CLOCK = 60
_TASKS_PER_WORKER = 10
_REMEMBERED_FILLS = 256


def hibha_tasks(problem: Problem, parallelism: int) -> list[Task]:
    agenda = _Agenda(problem, Packer(problem, lambda: False))
    total, options = max(1, len(agenda.starts)), problem.request.options
    seconds = total * agenda.seconds_each
    # Every task may use the whole time limit, so more tasks than workers would multiply it.
    rounds = 1 if seconds > parallelism * options.time_limit / 4 else _TASKS_PER_WORKER
    tasks = min(math.ceil(seconds / _SECONDS_PER_TASK), rounds * parallelism)
    size = options.iterations_per_task or math.ceil(total / max(1, tasks))
    return [
        Task(Algorithm.HIBHA.value, done + 1, min(size, total - done))
        for done in range(0, total, size)
    ]


def run_hibha(problem: Problem, task: Task, run: Run) -> Outcome:
    agenda = _Agenda(problem, Packer(problem, run.is_over))
    numbered = list(enumerate(agenda.starts, 1))[task.first - 1 :][: task.count]
    best = Candidate(problem, (), Algorithm.HIBHA, task.first, 0)
    iterations: list[Iteration] = []
    # The best thicknesses go first, in case time runs out.
    for number, start in sorted(numbered, key=lambda entry: entry[1].place):
        if iterations and run.is_over():
            break
        began = run.elapsed_ms
        shipment = agenda.ship(start, run)
        candidate = Candidate(problem, shipment.bookings, Algorithm.HIBHA, number, run.elapsed_ms)
        best = run.offer(candidate)
        iterations.append(agenda.describe(start, candidate, run.elapsed_ms - began))
        run.watcher.advanced(len(iterations))
    iterations.sort(key=lambda iteration: iteration.number)
    return Outcome(best, iterations, run.warnings(problem))


class _Agenda:
    """The iterations of one problem."""

    def __init__(self, problem: Problem, packer: Packer) -> None:
        self._problem = problem
        self._packer = packer
        # Many iterations leave the same boxes for the later containers.
        self._fill = lru_cache(_REMEMBERED_FILLS)(
            lambda hold, stock, axes: packer.fill(hold, np.frombuffer(stock, np.int64).copy(), axes)
        )
        self.seconds_each = _seconds_for_one_plan(problem)
        self._hold = _first_hold(problem)
        self.starts = packer.starts(self._hold)
        if problem.request.options.effort:
            places = max(1, _SECONDS_WITHOUT_A_CLOCK / (6 * self.seconds_each))
            self.starts = [start for start in self.starts if start.place < places]
        affordable = _SECONDS_FOR_LATER_CONTAINERS / self.seconds_each / max(1, len(self.starts))
        self._later_tries = max(1, int(affordable))

    def ship(self, start: Start, run: Run) -> Shipment:
        shipment = Shipment(self._problem)
        first = self._packer.fill(self._hold, shipment.stock, start.axes, start.thickness)
        if first.volume:
            shipment.book(first)
        shipment.fill_in_turn(lambda hold, stock: self._fill_later(hold, stock, start), run.is_over)
        return shipment

    def describe(self, start: Start, candidate: Candidate, elapsed_ms: float) -> Iteration:
        in_units = self._problem.in_units
        px, py, pz = map(in_units, sizes_in(start.axes, self._hold.sides))
        volume = sum(booking.loading.volume for booking in candidate.bookings[:1])
        return replace(
            iteration_of(candidate, elapsed_ms),
            utilisation=volume / self._hold.volume,
            orientation=(px, py, pz),
            layer_thickness=in_units(start.thickness),
            thickness_score=in_units(start.score),
        )

    def _fill_later(self, hold: Hold, stock: Ints, first: Start) -> Loading:
        choices = sorted(orientations(hold.sides), key=lambda axes: axes != first.axes)
        loadings = (
            self._fill(hold, stock.tobytes(), axes) for axes in choices[: self._later_tries]
        )
        return max(loadings, key=lambda loading: loading.volume)


@lru_cache(maxsize=4)
def _first_hold(problem: Problem) -> Hold:
    """The best buy, judged by one try of each orientation. No clock may cut this short."""
    shipment = Shipment(problem)
    holds = shipment.shortlist() or problem.holds[:1]
    if len(holds) == 1:
        return holds[0]
    if 6 * len(holds) * _seconds_for_one_plan(problem) > _SECONDS_FOR_LATER_CONTAINERS:
        return min(holds, key=lambda hold: (hold.price / hold.volume, -hold.volume))
    packer, stock = Packer(problem, lambda: False), problem.stock
    tries = [packer.fill(hold, stock, axes) for hold in holds for axes in orientations(hold.sides)]
    return shipment.best_buy(tries).hold


def _seconds_for_one_plan(problem: Problem) -> float:
    cargo, holds = problem.cargo, problem.holds
    weight = (cargo["weight"] * problem.loadable).sum()
    per_box = 1e-9 * (100 + 3 * len(cargo)) * (4 if problem.min_support else 1)
    per_container = 1.5e-4 * len(np.unique(cargo["stop"])) * min(len(holds), 6)
    if weight and any(hold.has_balance_rules for hold in holds):
        per_container *= 10
    return float(expected_boxes(problem) * per_box + expected_containers(problem) * per_container)
