"""One attempt at a task, from the claim to the record of its end."""

import time
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial

from loadplan.errors import InvalidInputError
from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.database import Database
from loadplan.jobs.errors import JobNotFoundError, LeaseLostError
from loadplan.jobs.lifecycle.completion import fail_attempt, finish_cut, finish_task, refuse_task
from loadplan.jobs.periodic import Repeater
from loadplan.jobs.records import CUT_NUMBER, TaskKey, Work
from loadplan.jobs.results.plans import Offer
from loadplan.jobs.results.queries import read_request
from loadplan.jobs.scheduling.claims import claim_task
from loadplan.model.request import Request
from loadplan.settings import Settings
from loadplan.solvers import (
    Problem,
    Task,
    cut_in_a_hurry,
    cut_into_tasks,
    run_task,
    seconds_to_check,
)

from .exchange import JobExchange
from .retry import retry_during_outage
from .watcher import JobWatcher

_PROGRESS_SECONDS = 0.25
_BEST_PLAN_SECONDS = 0.25  # A cancelled job keeps what was stored last.
_CACHED_JOBS = 4


class Runner:
    def __init__(self, database: Database, broker: Broker, settings: Settings) -> None:
        self._database = database
        self._broker = broker
        self._settings = settings
        self._reporter, self._storer = Repeater(_PROGRESS_SECONDS), Repeater(_BEST_PLAN_SECONDS)
        self._load = lru_cache(_CACHED_JOBS)(partial(_load, database))

    def run(self, key: TaskKey, worker: str) -> str | None:
        """Gives a line for Flower, or None if the task belongs to another attempt."""
        started = time.monotonic()
        claim = retry_during_outage(
            claim_task, self._database, key, worker, self._settings.lease_seconds
        )
        if claim is None:
            return None
        self._broker.publish(claim.released)
        watcher = JobWatcher(self._database, claim)
        try:
            with self._reporter.running(watcher.report):
                if claim.work is None:
                    return self._cut(watcher, started)
                return self._solve(watcher, claim.work, started)
        except (LeaseLostError, JobNotFoundError):
            return None
        except InvalidInputError as error:
            with suppress(LeaseLostError):
                retry_during_outage(refuse_task, self._database, claim, str(error))
            return f"refused: {error}"
        except Exception as error:
            with suppress(LeaseLostError):
                cause = f"{type(error).__name__}: {error}"
                self._broker.publish(
                    retry_during_outage(fail_attempt, self._database, claim, cause)
                )
            raise

    def _cut(self, watcher: JobWatcher, started: float) -> str:
        claim = watcher.claim
        request, problem = self._load(claim.key.job_id)
        parallelism = request.options.parallelism or self._settings.parallelism
        if claim.seconds is None:
            tasks, seconds = cut_into_tasks(problem, parallelism), None
        else:
            tasks, seconds = cut_in_a_hurry(problem, parallelism, claim.seconds)
        works = [Work(task.algorithm, task.first, task.count, str(task)) for task in tasks]
        if len(works) == 1:
            # A second message and claim would cost a small job more than its solving does.
            watcher.claim = replace(claim, work=works[0], seconds=seconds)
            return self._solve(watcher, works[0], started)
        self._broker.publish(retry_during_outage(finish_cut, self._database, claim, works, seconds))
        return f"tasks: {len(works)}, iterations: {sum(work.count for work in works)}"

    def _solve(self, watcher: JobWatcher, work: Work, started: float) -> str:
        claim, task = watcher.claim, Task(work.algorithm, work.first, work.count)
        _, problem = self._load(claim.key.job_id)
        if claim.key.number > CUT_NUMBER + 1:
            # The job's first task sees to it that there is soon a plan.
            watcher.pause_storing(seconds_to_check(problem))
        exchange = None if claim.key.number == CUT_NUMBER else JobExchange(self._database, claim)
        cap = self._settings.max_task_seconds
        # Not in the lease's thread: building and checking a large plan must not delay a renewal.
        with self._storer.running(watcher.store_best_so_far):
            outcome = run_task(
                problem, task, watcher, hurry=claim.seconds, cap=cap, exchange=exchange
            )
        found = retry_during_outage(watcher.plan_to_offer, outcome.candidates)
        offer = found and Offer.of(*found)
        iterations = [vars(iteration) for iteration in outcome.iterations]
        result = iterations, outcome.warnings, offer, time.monotonic() - started
        retry_during_outage(finish_task, self._database, claim, *result)
        return f"{work.label}: best utilisation {outcome.best.utilisation:.2%}"


def _load(database: Database, job_id: str) -> tuple[Request, Problem]:
    request = retry_during_outage(read_request, database, job_id)
    return request, Problem.of(request)
