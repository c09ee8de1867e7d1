"""How a job is cut into tasks, and the one door through which a task is run."""

import math
from functools import partial

from loadplan.model.options import Algorithm
from loadplan.solvers.instance.estimates import (
    LOADINGS_PER_BOX_TYPE,
    expected_boxes,
    expected_containers,
    expected_pallets,
)
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.solution_pool import Exchange
from loadplan.solvers.tasks.blocks import run_blocks
from loadplan.solvers.tasks.hibha import hibha_tasks, run_hibha, share_of_all
from loadplan.solvers.tasks.laff import run_laff
from loadplan.solvers.tasks.pallets import run_pallets
from loadplan.solvers.tasks.running import Outcome, Run, Task, Watcher
from loadplan.solvers.tasks.start import run_start

_SECONDS_TO_CHECK_A_BOX = 8e-6
_SECONDS_TO_CHECK_A_LOADING = 9e-4
_SECONDS_TO_CHECK_A_LINE = 3e-5
_MOST_SHARE_FOR_CHECKING = 0.45
# In `auto`, for all its tasks together: a share of the time limit.
_HIBHA_SHARE, _LEAST_HIBHA_SECONDS = 0.15, 0.3
_MORE_TIME = 6  # times as much, for each new start of a hurried task
_STEPS_OF_A_SEARCH = 100
_RUNNERS = {Algorithm.HIBHA: run_hibha, Algorithm.LAFF: run_laff, Algorithm.BLOCKS: run_blocks}


def cut_into_tasks(problem: Problem, parallelism: int) -> list[Task]:
    """The quick ones come first, so that a job soon has a plan. There is always at least one."""
    algorithm, tasks = problem.request.options.algorithm, []
    if problem.request.pallets or problem.request.start:
        is_search = algorithm in (Algorithm.AUTO, Algorithm.BLOCKS)
        # From a start, another search would only move other boxes.
        parallelism = 1 if problem.request.start else parallelism
        return (
            _searches(parallelism) if is_search else [Task(algorithm.value, 1, _STEPS_OF_A_SEARCH)]
        )
    if algorithm in (Algorithm.AUTO, Algorithm.LAFF):
        tasks.append(Task(Algorithm.LAFF.value, 1, 1))
    if algorithm in (Algorithm.AUTO, Algorithm.HIBHA):
        tasks += hibha_tasks(problem, parallelism)
    if algorithm in (Algorithm.AUTO, Algorithm.BLOCKS):
        tasks += _searches(parallelism)
    return tasks


def cut_in_a_hurry(problem: Problem, parallelism: int, seconds: float) -> tuple[list[Task], float]:
    """Tasks that together take at most about `seconds`, and the seconds for each.

    One long search is worth more than several short ones, and `auto` is then the block search.
    """
    options = problem.request.options
    limit = math.inf if options.effort else float(options.time_limit)
    if seconds >= (parallelism + 1) * limit:
        return cut_into_tasks(problem, parallelism), limit
    tasks = cut_into_tasks(problem, 1) if options.algorithm != Algorithm.AUTO else _searches(1)
    return tasks, seconds / len(tasks)


def _searches(count: int) -> list[Task]:
    return [
        Task(Algorithm.BLOCKS.value, number, _STEPS_OF_A_SEARCH) for number in range(1, count + 1)
    ]


def run_task(
    problem: Problem,
    task: Task,
    watcher: Watcher,
    seconds: float | None = None,
    *,
    hurry: float | None = None,
    cap: float = math.inf,
    exchange: Exchange | None = None,
) -> Outcome:
    """Runs one task for the request's time limit, or for `seconds` if that is given.

    It ends after `hurry` seconds once it has a whole plan, and after `cap` seconds in any case.
    Both hold under `effort` too. A hurried task that leaves boxes starts again with more time, up
    to its usual, unless the containers are plainly too few. Through the `exchange`, a job's
    searches work together.
    """
    options = problem.request.options
    seconds = float(options.time_limit) if seconds is None else seconds
    limit = cap if options.effort else min(cap, seconds)
    runner = run_pallets if problem.request.pallets else _RUNNERS[Algorithm(task.algorithm)]
    if start := problem.request.start:
        runner = partial(run_start, start=start)
    checking = seconds_to_check(problem)

    def for_search(seconds: float) -> float:
        return seconds - min(_MOST_SHARE_FOR_CHECKING * seconds, checking)

    usual = min(limit, _most_seconds(problem, task))
    if hurry is None or hurry >= limit:
        return runner(problem, task, Run(watcher, for_search(usual), for_search(limit), exchange))
    run = Run(watcher, for_search(min(usual, hurry)), for_search(cap), exchange)
    outcome = runner(problem, task, run)
    while hurry < usual and outcome.best.may_load_more_in_time and not watcher.should_stop():
        hurry = _MORE_TIME * max(hurry, run.elapsed)
        hurry = hurry if 2 * hurry < min(usual, seconds) else usual
        run.extend(min(for_search(hurry), for_search(cap) - run.elapsed))
        outcome = runner(problem, task, run)
    return outcome


def _most_seconds(problem: Problem, task: Task) -> float:
    """In `auto`, the searches wait for HI-BHA's tasks, and seldom lose to them."""
    options = problem.request.options
    if task.algorithm != Algorithm.HIBHA or options.algorithm != Algorithm.AUTO or options.effort:
        return math.inf
    for_all = max(_HIBHA_SHARE * float(options.time_limit), _LEAST_HIBHA_SECONDS)
    return for_all * share_of_all(problem, task)


def seconds_to_check(problem: Problem) -> float:
    """An estimate for writing the plan out and checking it, which the time limit includes."""
    lines = len(problem.cargo)
    most, boxes = LOADINGS_PER_BOX_TYPE * lines, expected_boxes(problem)
    loadings: float = min(expected_containers(problem), most)
    if problem.request.pallets:
        # Each different pallet is written and checked once.
        pallets = expected_pallets(problem)
        loadings, boxes = loadings + 1.8 * min(pallets, most), boxes * min(1, most / pallets)
    return (
        _SECONDS_TO_CHECK_A_BOX * boxes
        + _SECONDS_TO_CHECK_A_LOADING * loadings
        + _SECONDS_TO_CHECK_A_LINE * lines
    )
