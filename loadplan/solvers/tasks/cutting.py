"""How a job is cut into tasks, and the one door through which a task is run."""

import math

from loadplan.model.options import Algorithm
from loadplan.solvers.instance.estimates import (
    LOADINGS_PER_BOX_TYPE,
    expected_boxes,
    expected_containers,
    expected_pallets,
)
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.multi_container.partners import Exchange
from loadplan.solvers.tasks.blocks import run_blocks
from loadplan.solvers.tasks.hibha import hibha_tasks, run_hibha, share_of_all
from loadplan.solvers.tasks.laff import run_laff
from loadplan.solvers.tasks.pallets import run_pallets
from loadplan.solvers.tasks.running import Outcome, Run, Task, Watcher

_SECONDS_TO_CHECK_A_BOX = 8e-6
_SECONDS_TO_CHECK_A_LOADING = 9e-4
_SECONDS_TO_CHECK_A_LINE = 3e-5
_MOST_SHARE_FOR_CHECKING = 0.45
# In `auto`, for all its tasks together: a share of the time limit.
_HIBHA_SHARE, _LEAST_HIBHA_SECONDS = 0.15, 0.3
_STEPS_OF_A_SEARCH = 100
_RUNNERS = {Algorithm.HIBHA: run_hibha, Algorithm.LAFF: run_laff, Algorithm.BLOCKS: run_blocks}


def cut_into_tasks(problem: Problem, parallelism: int) -> list[Task]:
    """The quick ones come first, so that a job soon has a plan. There is always at least one."""
    algorithm, tasks = problem.request.options.algorithm, []
    if problem.request.pallets:
        is_search = algorithm in (Algorithm.AUTO, Algorithm.BLOCKS)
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
    Both hold under `effort` too. Through the `exchange`, a job's searches work together.
    """
    options = problem.request.options
    seconds = float(options.time_limit) if seconds is None else seconds
    longest = cap if options.effort else min(cap, seconds)
    usual = longest if hurry is None else min(longest, hurry)
    is_beside_searches = task.algorithm == Algorithm.HIBHA and options.algorithm == Algorithm.AUTO
    if is_beside_searches and not options.effort:
        # The searches wait for these tasks, and seldom lose to them.
        for_all = max(_HIBHA_SHARE * float(options.time_limit), _LEAST_HIBHA_SECONDS)
        usual = min(usual, for_all * share_of_all(problem, task))
    checking = seconds_to_check(problem)
    usual, longest = (
        each - min(_MOST_SHARE_FOR_CHECKING * each, checking) for each in (usual, longest)
    )
    runner = run_pallets if problem.request.pallets else _RUNNERS[Algorithm(task.algorithm)]
    return runner(problem, task, Run(watcher, usual, longest, exchange))


def seconds_to_check(problem: Problem) -> float:
    """An estimate for writing the plan out and checking it, which the time limit includes."""
    lines = len(problem.cargo)
    most, boxes = LOADINGS_PER_BOX_TYPE * lines, expected_boxes(problem)
    loadings = min(expected_containers(problem), most)
    if problem.request.pallets:
        # Each different pallet is written and checked once.
        pallets = expected_pallets(problem)
        loadings, boxes = loadings + 2 * min(pallets, most), boxes * min(1, most / pallets)
    return (
        _SECONDS_TO_CHECK_A_BOX * boxes
        + _SECONDS_TO_CHECK_A_LOADING * loadings
        + _SECONDS_TO_CHECK_A_LINE * lines
    )
