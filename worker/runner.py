"""One attempt at a task, from the claim to the record of its end."""

from contextlib import suppress
from dataclasses import asdict
from functools import lru_cache, partial

from loadplan.jobs.broker import Broker
from loadplan.jobs.claims import claim_task
from loadplan.jobs.completion import fail_attempt, finish_cut, finish_task
from loadplan.jobs.database import Database
from loadplan.jobs.errors import JobNotFoundError, LeaseLostError
from loadplan.jobs.periodic import run_periodically
from loadplan.jobs.queries import read_request
from loadplan.jobs.records import Claim, TaskKey, Work
from loadplan.model.job import IterationRecord
from loadplan.model.request import Request
from loadplan.settings import Settings
from loadplan.solvers import Problem, Task, cut_into_tasks, run_task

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
        self._load = lru_cache(_CACHED_JOBS)(partial(_load, database))

    def run(self, key: TaskKey, worker: str) -> str | None:
        """Gives a line for Flower, or None if the task belongs to another attempt."""
        claim = retry_during_outage(
            claim_task, self._database, key, worker, self._settings.lease_seconds
        )
        if claim is None:
            return None
        watcher = JobWatcher(self._database, claim)
        try:
            with run_periodically(watcher.report, _PROGRESS_SECONDS):
                if claim.work is None:
                    return self._cut(claim)
                return self._solve(claim, claim.work, watcher)
        except (LeaseLostError, JobNotFoundError):
            return None
        except Exception as error:
            with suppress(LeaseLostError):
                cause = f"{type(error).__name__}: {error}"
                self._broker.publish(
                    retry_during_outage(fail_attempt, self._database, claim, cause)
                )
            raise

    def _cut(self, claim: Claim) -> str:
        request, problem = self._load(claim.key.job_id)
        parallelism = request.options.parallelism or self._settings.parallelism
        works = [
            Work(task.algorithm, task.first, task.count, str(task))
            for task in cut_into_tasks(problem, parallelism)
        ]
        self._broker.publish(retry_during_outage(finish_cut, self._database, claim, works))
        return f"tasks: {len(works)}, iterations: {sum(work.count for work in works)}"

    def _solve(self, claim: Claim, work: Work, watcher: JobWatcher) -> str:
        _, problem = self._load(claim.key.job_id)
        # Not in the lease's thread: building and checking a large plan must not delay a renewal.
        with run_periodically(watcher.store_best_so_far, _BEST_PLAN_SECONDS):
            outcome = run_task(problem, Task(work.algorithm, work.first, work.count), watcher)
        retry_during_outage(watcher.store_best, outcome.candidates)
        records = [
            IterationRecord(**asdict(iteration), task_id=str(claim.key), worker=claim.worker)
            for iteration in outcome.iterations
        ]
        retry_during_outage(finish_task, self._database, claim, records, outcome.warnings)
        return f"{work.label}: best utilisation {outcome.best.utilisation:.2%}"


def _load(database: Database, job_id: str) -> tuple[Request, Problem]:
    request = retry_during_outage(read_request, database, job_id)
    return request, Problem.of(request)
