"""HI-BHA as tasks: runs of iterations, each of which yields a whole plan.

An iteration loads the first container. The containers after it are filled by a rule that looks at
nothing but that iteration, so the winner does not depend on how the iterations are grouped.
"""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.options import Algorithm
from loadplan.solvers.arrangement.sections import load_in_sections
from loadplan.solvers.constraints import balance
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.estimates import expected_boxes, expected_containers
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.container_choice import most_economical, shortlist
from loadplan.solvers.multi_container.in_turn import fill_in_turn
from loadplan.solvers.single_container.hibha.frame import Axes, orientations, sizes_in
from loadplan.solvers.single_container.hibha.packer import IterationStart, Packer, iteration_starts
from loadplan.solvers.solution.charges import likely_price
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, Shipment
from loadplan.solvers.tasks.candidate import Candidate
from loadplan.solvers.tasks.own_layouts import filled_up, loading_for
from loadplan.solvers.tasks.running import Iteration, Outcome, Run, Task, iteration_of

# The seconds here are estimates from a job's size. No clock may decide what an iteration does.
_SECONDS_PER_TASK = 0.02
_SECONDS_FOR_LATER_CONTAINERS = 0.2
_SECONDS_WITHOUT_A_CLOCK = 60
_TASKS_PER_WORKER = 10
_REMEMBERED_FILLS = 256
_TRIES_UNDER_RULES = 8


def hibha_tasks(problem: Problem, parallelism: int) -> list[Task]:
    """Cuts the iterations into runs, each long enough to be worth a message."""
    total, options = max(1, len(_starts(problem))), problem.request.options
    seconds = total * _seconds_for_one_plan(problem)
    # Every task may use the whole time limit, so more tasks than workers would multiply it.
    rounds = 1 if seconds > parallelism * options.time_limit / 4 else _TASKS_PER_WORKER
    tasks = min(math.ceil(seconds / _SECONDS_PER_TASK), rounds * parallelism)
    size = options.iterations_per_task or math.ceil(total / max(1, tasks))
    return [
        Task(Algorithm.HIBHA.value, done + 1, min(size, total - done))
        for done in range(0, total, size)
    ]


def share_of_all(problem: Problem, task: Task) -> float:
    """How much of the job's iterations this task has."""
    return task.count / max(1, len(_starts(problem)))


def run_hibha(problem: Problem, task: Task, run: Run) -> Outcome:
    packer, is_alone = (
        Packer(problem, run.is_over),
        problem.request.options.algorithm != Algorithm.AUTO,
    )
    iterations, trials = _Iterations(problem, packer, False), _Iterations(problem, packer, True)
    numbered = list(enumerate(iterations.starts, 1))[task.first - 1 :][: task.count]
    best = Candidate(problem, (), Algorithm.HIBHA, task.first, 0)
    records: list[Iteration] = []
    # The best thicknesses go first, in case time runs out.
    for number, start in sorted(numbered, key=lambda entry: entry[1].place):
        if records and run.is_over():
            break
        began = run.elapsed_ms
        # Beside the block search, a layout matters only if its plan is the most economical.
        candidate = trials.candidate(number, run) if records and not is_alone else None
        if candidate is None or candidate.economy > best.economy:
            best = run.offer(candidate := iterations.candidate(number, run))
        if records and run.was_cut_short:
            break  # Its figures would be those of a part of the shipment.
        records.append(iterations.describe(start, candidate, run.elapsed_ms - began))
        run.watcher.advanced(len(records))
    if problem.is_filler.any():
        best = run.offer(filled_up(best, run))
    records.sort(key=lambda iteration: iteration.number)
    return run.outcome_of_layouts(task, best, records)


class _Iterations:
    """The iterations of one problem: `starts` lists them, and `candidate` runs one."""

    def __init__(self, problem: Problem, packer: Packer, are_trials: bool) -> None:
        self._problem = problem
        self._loading = partial(_loading, problem, packer, is_trial=are_trials)
        # Many iterations leave the same boxes for the later containers.
        self._fill = lru_cache(_REMEMBERED_FILLS)(
            lambda container, stock, axes: self._loading(
                container, axes, 0, np.frombuffer(stock, np.int64).copy(), None
            )
        )
        self._container, self.starts = _first_container(problem), _starts(problem)
        seconds = _seconds_for_one_plan(problem) * max(1, len(self.starts))
        affordable = _SECONDS_FOR_LATER_CONTAINERS / seconds
        self._later_tries = max(1, int(affordable))

    def candidate(self, number: int, run: Run) -> Candidate:
        bookings = self._ship(self.starts[number - 1], run)
        return Candidate(self._problem, bookings, Algorithm.HIBHA, number, run.elapsed_ms)

    def _ship(self, start: IterationStart, run: Run) -> Sequence[Booking]:
        problem = self._problem
        load_first = partial(self._loading, self._container, start.axes, start.thickness)
        if problem.has_one_container and not problem.groups:
            first = load_first(problem.due, problem.priority_ranks)
            return [Booking(first, 1)] if first.volume else []

        def fill(container: ContainerType) -> Loading:
            load = partial(self._fill_later, container, start)
            return loading_for(shipment, container, load, run)

        shipment = Shipment(problem)
        fill_first = partial(loading_for, shipment, self._container, load_first, run)
        fill_in_turn(shipment, fill, run.is_over, fill_first)
        return shipment.bookings

    def describe(self, start: IterationStart, candidate: Candidate, elapsed_ms: float) -> Iteration:
        in_units = self._problem.in_units
        px, py, pz = map(in_units, sizes_in(start.axes, self._container.sides))
        volume = sum(booking.loading.volume for booking in candidate.bookings[:1])
        return iteration_of(
            candidate,
            elapsed_ms,
            utilisation=volume / self._container.inner_volume,
            orientation=(px, py, pz),
            layer_thickness=in_units(start.thickness),
            thickness_score=in_units(start.score),
        )

    def _fill_later(
        self, container: ContainerType, first: IterationStart, stock: Ints, precedence: Ints | None
    ) -> Loading:
        if precedence is not None:
            return self._loading(container, first.axes, 0, stock, precedence)
        choices = sorted(orientations(container.sides), key=lambda axes: axes != first.axes)
        loadings = (
            self._fill(container, stock.tobytes(), axes) for axes in choices[: self._later_tries]
        )
        return _fullest(loadings, stock)


def _loading(
    problem: Problem,
    packer: Packer,
    container: ContainerType,
    axes: Axes,
    thickness: int,
    stock: Ints,
    precedence: Ints | None,
    is_trial: bool,
) -> Loading:
    fill = partial(packer.fill, axes, thickness)
    return load_in_sections(problem, container, fill, stock, precedence, is_trial)


@lru_cache(maxsize=4)
def _starts(problem: Problem) -> list[IterationStart]:
    starts = iteration_starts(problem, _first_container(problem))
    if problem.request.options.effort:
        places = max(1, _SECONDS_WITHOUT_A_CLOCK / (6 * _seconds_for_one_plan(problem)))
        return [start for start in starts if start.place < places]
    return starts


@lru_cache(maxsize=4)
def _first_container(problem: Problem) -> ContainerType:
    """The most economical type, by one try of each orientation. No clock may cut this short."""
    shipment = Shipment(problem)
    container_types = shortlist(shipment) or problem.container_types[:1]
    if len(container_types) == 1:
        return container_types[0]
    if 6 * len(container_types) * _seconds_for_one_plan(problem) > _SECONDS_FOR_LATER_CONTAINERS:
        return min(
            container_types,
            key=lambda container: (
                likely_price(problem, container, problem.due) / container.volume,
                -container.volume,
            ),
        )
    packer, stock = Packer(problem, lambda: False), problem.due

    def fill(container: ContainerType) -> Loading:
        turns = orientations(container.sides)
        return _fullest(
            (_loading(problem, packer, container, axes, 0, stock, None, True) for axes in turns),
            stock,
        )

    return most_economical(shipment, list(container_types), fill).container


def _fullest(loadings: Iterable[Loading], stock: Ints) -> Loading:
    """The first with the most volume. None is asked for after one that takes all it may."""
    tried = []
    for loading in loadings:
        tried.append(loading)
        if len(loading.boxes) == stock @ loading.container.admits:
            break
    return max(tried, key=lambda loading: loading.volume)


@lru_cache(maxsize=4)
def _seconds_for_one_plan(problem: Problem) -> float:
    cargo, container_types = problem.cargo, problem.container_types
    weight = (cargo["weight"] * problem.loadable).sum()
    per_box = 1e-9 * (100 + 3 * len(cargo)) * (4 if problem.min_support else 1)
    per_container = 1.5e-4 * len(np.unique(cargo["stop"])) * min(len(container_types), 6)
    if weight and any(balance.is_ruled(container.offer) for container in container_types):
        per_container *= 10
    if problem.groups or any(each.is_obstructed for each in container_types):
        per_box, per_container = _TRIES_UNDER_RULES * per_box, _TRIES_UNDER_RULES * per_container
    return float(expected_boxes(problem) * per_box + expected_containers(problem) * per_container)
