"""Decides who may work on a task, by claims, leases and attempt numbers.

Every write locks the job's row before it touches a task, so writers cannot deadlock and
exactly one of them sees the last task end. Statements that every task runs are built once:
building one costs more than running it.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta

from sqlalchemy import ColumnElement, and_, bindparam, or_, select, update

from loadplan.jobs.broker.priority_lanes import Stage, at_stage
from loadplan.jobs.db.database import AnyRow, Database, Transaction
from loadplan.jobs.db.tables import NO_DEADLINE, TaskState, jobs, tasks
from loadplan.jobs.errors import LeaseLostError
from loadplan.jobs.records import CUT_NUMBER, Claim, TaskKey, Work
from loadplan.jobs.scheduling.pacing import seconds_left, share_for_a_job
from loadplan.jobs.scheduling.turns import release_next
from loadplan.model.job import JobStatus

_IS_TASK = and_(tasks.c.job_id == bindparam("job"), tasks.c.number == bindparam("task"))
_IS_RUNNING = tasks.c.state == TaskState.RUNNING
_IS_CURRENT = and_(_IS_TASK, _IS_RUNNING, tasks.c.attempt == bindparam("of_attempt"))
_OPEN_JOB = select(jobs).where(jobs.c.id == bindparam("job"), jobs.c.finished_at.is_(None))
_LOCK = {wait: _OPEN_JOB.with_for_update(skip_locked=not wait) for wait in (False, True)}
# A worker runs one task at a time. If it asks for a task that it already holds, it must have
# missed the answer to its claim, so it gets a new one.
_IS_ITS_OWN = and_(_IS_RUNNING, tasks.c.worker == bindparam("claimant"))
_CLAIM = (
    update(tasks)
    .where(_IS_TASK, or_(tasks.c.state == TaskState.WAITING, _IS_ITS_OWN))
    .values(attempt=tasks.c.attempt + 1)
    .returning(tasks)
)
_CURRENT_TASK = select(tasks.c.number).where(_IS_CURRENT)
_CHANGE_CURRENT_TASK = update(tasks).where(_IS_CURRENT).returning(tasks.c.done, tasks.c.finish_by)
_CHANGE_TASK = update(tasks).where(_IS_TASK)
_CHANGE_JOB = update(jobs).where(jobs.c.id == bindparam("job"))


def is_task(key: TaskKey) -> ColumnElement[bool]:
    """Returns the SQL condition that selects this task's row."""
    return and_(tasks.c.job_id == key.job_id, tasks.c.number == key.number)


def change_job(transaction: Transaction, job_id: str, **values: object) -> None:
    transaction.connection.execute(_CHANGE_JOB, {"job": job_id, **values})


def change_task(transaction: Transaction, key: TaskKey, **values: object) -> None:
    transaction.connection.execute(_CHANGE_TASK, {"job": key.job_id, "task": key.number, **values})


def lock_open_job(transaction: Transaction, job_id: str, *, wait: bool = True) -> AnyRow | None:
    """Locks the job's row and returns it, or None if the job has ended or is deleted.

    Without `wait`, it also returns None if another transaction holds the lock.
    """
    return transaction.connection.execute(_LOCK[wait], {"job": job_id}).first()


def claim_task(database: Database, key: TaskKey, worker: str, lease_seconds: float) -> Claim | None:
    """Starts the next attempt at a task, or returns None if it is not waiting."""
    with database.write() as transaction:
        now, job = transaction.now, lock_open_job(transaction, key.job_id)
        lease = {
            "state": TaskState.RUNNING,
            "worker": worker,
            "is_overdue": False,
            "lease_expires_at": now + timedelta(seconds=lease_seconds),
        }
        which = {"job": key.job_id, "task": key.number, "claimant": worker}
        task = job and transaction.connection.execute(_CLAIM, which | lease).first()
        if job is None or task is None:
            return None
        if job.status == JobStatus.QUEUED:
            change_job(transaction, key.job_id, status=JobStatus.RUNNING, started_at=now)
        seconds = _paced_seconds(transaction, job, task, lease_seconds)
        stage = Stage.NEW_JOB if key.number == CUT_NUMBER else Stage.STARTED_JOB
        messages = release_next(transaction, task.owner, at_stage(task.lane, stage))
    work = task.algorithm and Work(
        task.algorithm, task.first_iteration, task.iterations, task.label
    )
    return Claim(key, task.attempt, worker, lease_seconds, work, task.lane, seconds, messages)


def _paced_seconds(
    transaction: Transaction, job: AnyRow, task: AnyRow, lease_seconds: float
) -> float | None:
    # The column's default lies within a day of NO_DEADLINE, whatever the server's time zone.
    if task.finish_by > NO_DEADLINE - timedelta(days=1):
        return None
    if task.number != CUT_NUMBER:
        return float(min(task.seconds, seconds_left(task.finish_by, transaction.now)))
    seconds = share_for_a_job(transaction, job.batch, task.finish_by, lease_seconds)
    change_job(transaction, job.id, seconds_allowed=seconds, seconds_used=0.0)
    return seconds


@dataclass(frozen=True, kw_only=True)
class LeasedWrite(Transaction):
    """A transaction by the holder of a task. The rows are as it found them."""

    job: AnyRow
    task: AnyRow  # its `done` and `finish_by`


@contextmanager
def write_under_lease(database: Database, claim: Claim) -> Iterator[LeasedWrite]:
    """Opens a transaction and renews the lease. Raises LeaseLostError if the claim is stale."""
    with database.write() as transaction:
        connection, now = transaction.connection, transaction.now
        job = lock_open_job(transaction, claim.key.job_id)
        lease = {
            "lease_expires_at": now + timedelta(seconds=claim.lease_seconds),
            "is_overdue": False,
        }
        task = job and connection.execute(_CHANGE_CURRENT_TASK, _naming(claim) | lease).first()
        if job is None or task is None:
            raise LeaseLostError(f"Attempt {claim.attempt} no longer holds task {claim.key}.")
        yield LeasedWrite(**vars(transaction), job=job, task=task)


def renew_lease(database: Database, claim: Claim, done: int) -> None:
    """Extends the lease and records `done` iterations. Raises LeaseLostError."""
    with write_under_lease(database, claim) as write:
        if claim.work and write.task.done < (done := min(done, claim.work.count)):
            change_task(write, claim.key, done=done)
        change_job(write, claim.key.job_id, **progress_of_job(write, claim, done))


def progress_of_job(write: LeasedWrite, claim: Claim, done: int) -> dict[str, int]:
    """Returns the job's `done` and `total` after `done` iterations of this task, never fewer."""
    is_the_only_task = claim.work and claim.key.number == CUT_NUMBER
    total = claim.work.count if claim.work and is_the_only_task else write.job.total
    return {"done": write.job.done + max(0, done - write.task.done), "total": total}


def is_held(database: Database, claim: Claim) -> bool:
    """Tells whether the attempt still holds its task. Unlike a renewal, this writes nothing."""
    with database.read() as connection:
        return connection.scalar(_CURRENT_TASK, _naming(claim)) is not None


def _naming(claim: Claim) -> dict[str, object]:
    return {"job": claim.key.job_id, "task": claim.key.number, "of_attempt": claim.attempt}
