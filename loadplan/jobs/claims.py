"""Who may work on a task: claims, leases and attempt numbers.

Every write locks the job's row before it touches a task, so writers cannot deadlock and
exactly one of them sees the last task end.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from sqlalchemy import ColumnElement, and_, or_, select, update

from loadplan.jobs.database import Database, Transaction
from loadplan.jobs.errors import LeaseLostError
from loadplan.jobs.records import Claim, TaskKey, Work
from loadplan.jobs.tables import TaskState, jobs, tasks
from loadplan.model.job import JobStatus


def is_task(key: TaskKey) -> ColumnElement[bool]:
    """The SQL condition that selects this task's row."""
    return and_(tasks.c.job_id == key.job_id, tasks.c.number == key.number)


def lock_open_job(transaction: Transaction, job_id: str, *, wait: bool = True) -> JobStatus | None:
    """Locks the job's row and returns its status, or None if it has ended or is deleted.

    Without `wait`, it also returns None if another transaction holds the lock.
    """
    status = transaction.connection.scalar(
        select(jobs.c.status)
        .where(jobs.c.id == job_id, jobs.c.finished_at.is_(None))
        .with_for_update(skip_locked=not wait)
    )
    return None if status is None else JobStatus(status)


def claim_task(database: Database, key: TaskKey, worker: str, lease_seconds: float) -> Claim | None:
    """Starts the next attempt at a waiting task. Returns None if the task is not waiting.

    A worker runs one task at a time. If it asks for a task that it already holds, it must have
    missed the answer to its claim, so it gets a new one.
    """
    is_its_own = and_(tasks.c.state == TaskState.RUNNING, tasks.c.worker == worker)
    with database.write() as transaction:
        status = lock_open_job(transaction, key.job_id)
        if status is None:
            return None
        task = transaction.connection.execute(
            update(tasks)
            .where(is_task(key), or_(tasks.c.state == TaskState.WAITING, is_its_own))
            .values(
                state=TaskState.RUNNING,
                attempt=tasks.c.attempt + 1,
                worker=worker,
                is_overdue=False,
                lease_expires_at=transaction.now + timedelta(seconds=lease_seconds),
            )
            .returning(tasks)
        ).first()
        if task is None:
            return None
        if status is JobStatus.QUEUED:
            transaction.connection.execute(
                update(jobs)
                .where(jobs.c.id == key.job_id)
                .values(status=JobStatus.RUNNING, started_at=transaction.now)
            )
    work = task.algorithm and Work(
        task.algorithm, task.first_iteration, task.iterations, task.label
    )
    return Claim(key, task.attempt, worker, lease_seconds, work)


@contextmanager
def write_under_lease(database: Database, claim: Claim) -> Iterator[Transaction]:
    """Opens a transaction and renews the lease. Raises LeaseLostError if the claim is stale."""
    with database.write() as transaction:
        if not (lock_open_job(transaction, claim.key.job_id) and _extend(transaction, claim)):
            raise LeaseLostError(f"Attempt {claim.attempt} no longer holds task {claim.key}.")
        yield transaction


def renew_lease(database: Database, claim: Claim, done: int) -> None:
    """Extends the lease and records `done` iterations. Raises LeaseLostError."""
    with write_under_lease(database, claim) as transaction:
        advance(transaction, claim.key, done)


def is_held(database: Database, claim: Claim) -> bool:
    """Whether the attempt may go on. Cheaper than a renewal, since it writes nothing."""
    with database.read() as connection:
        return connection.scalar(select(tasks.c.number).where(_is_current(claim))) is not None


def advance(transaction: Transaction, key: TaskKey, done: int | None = None) -> None:
    """Records `done` iterations of the task, or all of them if None. Progress never goes back."""
    connection = transaction.connection
    before, total = connection.execute(
        select(tasks.c.done, tasks.c.iterations).where(is_task(key))
    ).one()
    after = total if done is None else min(done, total)
    if after > before:
        connection.execute(update(tasks).where(is_task(key)).values(done=after))
        connection.execute(
            update(jobs).where(jobs.c.id == key.job_id).values(done=jobs.c.done + (after - before))
        )


def _is_current(claim: Claim) -> ColumnElement[bool]:
    return and_(
        is_task(claim.key), tasks.c.attempt == claim.attempt, tasks.c.state == TaskState.RUNNING
    )


def _extend(transaction: Transaction, claim: Claim) -> bool:
    until = transaction.now + timedelta(seconds=claim.lease_seconds)
    extended = transaction.connection.execute(
        update(tasks).where(_is_current(claim)).values(lease_expires_at=until, is_overdue=False)
    )
    return extended.rowcount == 1
