"""Cancels, retries and deletes a job or a batch for its owner.

A worker learns of each when it next looks at its lease, and can write nothing meanwhile.
"""

from collections.abc import Sequence

from sqlalchemy import (
    ColumnElement,
    and_,
    bindparam,
    case,
    delete,
    exists,
    func,
    literal,
    or_,
    select,
    update,
)

from loadplan.jobs.broker.priority_lanes import Stage, at_stage
from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.database import Database, Transaction
from loadplan.jobs.db.tables import (
    NO_DEADLINE,
    OPEN_STATES,
    TaskState,
    batches,
    findings,
    jobs,
    plans,
    tasks,
)
from loadplan.jobs.errors import NotRetryableError
from loadplan.jobs.lifecycle.completion import TASK_FAILED
from loadplan.jobs.lifecycle.endings import announce_deletion, announce_end
from loadplan.jobs.records import CUT_NUMBER, NO_OWNER, Message
from loadplan.jobs.results.attention import warning_codes
from loadplan.jobs.results.batch_queries import read_batch
from loadplan.jobs.results.queries import job_of, owned_batch, owned_job
from loadplan.jobs.scheduling.turns import release_next
from loadplan.model.batch import Batch
from loadplan.model.job import Job, JobStatus

_IS_RETRYABLE = or_(
    jobs.c.status.in_((JobStatus.FAILED, JobStatus.CANCELLED)),
    and_(
        jobs.c.status == JobStatus.SUCCEEDED,
        exists().where(tasks.c.job_id == jobs.c.id, tasks.c.state == TaskState.GIVEN_UP),
    ),
)
_RETRY_RULE = f"Only a failed or cancelled job can be retried, or one with a {TASK_FAILED} warning"


def cancel_job(database: Database, job_id: str, owner: str = NO_OWNER) -> Job:
    """Ends the job with the best plan that it has. A job that has ended stays as it is."""
    with database.write() as transaction:
        owned_job(transaction.connection, job_id, owner)
        _cancel(transaction, jobs.c.id == job_id)
        return job_of(owned_job(transaction.connection, job_id, owner))


def cancel_batch(database: Database, batch_id: str, owner: str = NO_OWNER) -> Batch:
    """Cancels each of the batch's jobs that has not ended."""
    with database.write() as transaction:
        owned_batch(transaction.connection, batch_id, owner)
        _cancel(transaction, jobs.c.batch == batch_id)
    return read_batch(database, batch_id, owner)


def retry_job(database: Database, broker: Broker, job_id: str, owner: str = NO_OWNER) -> Job:
    """Queues the unfinished tasks of a job that has ended again, with fresh attempts."""
    with database.write() as transaction:
        status = owned_job(transaction.connection, job_id, owner)["status"]
        job_ids = _lock_retryable(transaction, jobs.c.id == job_id)
        if not job_ids:
            raise NotRetryableError(f"{_RETRY_RULE}: its status is {status}.")
        messages = _reopen(transaction, job_ids)
        queued = job_of(owned_job(transaction.connection, job_id, owner))
    broker.publish_with_timeout(messages)
    return queued


def retry_batch(database: Database, broker: Broker, batch_id: str, owner: str = NO_OWNER) -> Batch:
    """Retries each of the batch's jobs that can be retried, and leaves the others as they are."""
    with database.write() as transaction:
        owned_batch(transaction.connection, batch_id, owner)
        job_ids = _lock_retryable(transaction, jobs.c.batch == batch_id)
        if not job_ids:
            raise NotRetryableError(f"{_RETRY_RULE}: the batch has none.")
        messages = _reopen(transaction, job_ids)
    queued = read_batch(database, batch_id, owner)
    broker.publish_with_timeout(messages)
    return queued


def delete_job(database: Database, job_id: str, owner: str = NO_OWNER) -> None:
    """Removes the job, whatever its status, with all that belongs to it."""
    with database.write() as transaction:
        job = owned_job(transaction.connection, job_id, owner, lock=True)
        transaction.connection.execute(delete(jobs).where(jobs.c.id == job_id))
        announce_deletion(transaction, job)


def delete_batch(database: Database, batch_id: str, owner: str = NO_OWNER) -> None:
    """Removes the batch and each of its jobs, whatever their status."""
    with database.write() as transaction:
        owned_batch(transaction.connection, batch_id, owner)
        _lock(transaction, jobs.c.batch == batch_id)
        transaction.connection.execute(delete(jobs).where(jobs.c.batch == batch_id))
        transaction.connection.execute(delete(batches).where(batches.c.id == batch_id))


def _lock(transaction: Transaction, chosen: ColumnElement[bool]) -> None:
    # The fixed order keeps two writes to one batch from deadlocking.
    in_order = select(jobs.c.id).where(chosen).order_by(jobs.c.sequence)
    transaction.connection.execute(in_order.with_for_update()).close()


def _cancel(transaction: Transaction, chosen: ColumnElement[bool]) -> None:
    connection = transaction.connection
    # Ended jobs are locked too, so that none is retried between the two updates.
    _lock(transaction, chosen)
    is_open = and_(chosen, jobs.c.finished_at.is_(None))
    open_ids = select(jobs.c.id).where(is_open)
    connection.execute(
        update(tasks)
        .where(tasks.c.job_id.in_(open_ids), tasks.c.state.in_(OPEN_STATES))
        .values(state=TaskState.CANCELLED, lease_expires_at=None)
    )
    connection.execute(delete(findings).where(findings.c.job_id.in_(open_ids)))
    ending = (
        update(jobs).where(is_open).values(status=JobStatus.CANCELLED, finished_at=transaction.now)
    )
    if cancelled := connection.scalars(ending.returning(jobs.c.id)).all():
        announce_end(transaction, cancelled[0])  # Any others are of the same batch.


def _lock_retryable(transaction: Transaction, chosen: ColumnElement[bool]) -> Sequence[str]:
    """Returns the ids of the chosen jobs that can be retried, in the order submitted."""
    _lock(transaction, chosen)
    query = select(jobs.c.id).where(chosen, _IS_RETRYABLE).order_by(jobs.c.sequence)
    return transaction.connection.scalars(query).all()


def _reopen(transaction: Transaction, job_ids: Sequence[str]) -> list[Message]:
    """Queues these locked jobs again, and returns the messages of the tasks that are due."""
    _drop_failure_warnings(transaction, job_ids)
    messages = _reopen_tasks(transaction, job_ids)
    done = select(func.sum(tasks.c.done)).where(tasks.c.job_id == jobs.c.id).scalar_subquery()
    transaction.connection.execute(
        update(jobs)
        .where(jobs.c.id.in_(job_ids))
        .values(status=JobStatus.QUEUED, done=done, error=None, started_at=None, finished_at=None)
    )
    return messages


def _reopen_tasks(transaction: Transaction, job_ids: Sequence[str]) -> list[Message]:
    """Queues the jobs' unfinished tasks again, and returns the first of their messages.

    A `finish_by` that has passed no longer hurries them. Attempt numbers go on counting, so a
    worker from before the retry still cannot write.
    """
    now, is_cut = transaction.now, tasks.c.number == CUT_NUMBER
    no_deadline = literal(NO_DEADLINE, tasks.c.finish_by.type)
    later = select(jobs.c.not_before).where(jobs.c.id == tasks.c.job_id, jobs.c.not_before > now)
    queues = transaction.connection.execute(
        update(tasks)
        .where(tasks.c.job_id.in_(job_ids), tasks.c.state != TaskState.DONE)
        .values(
            state=TaskState.HELD,
            lane=at_stage(
                tasks.c.lane, case((is_cut, int(Stage.NEW_JOB)), else_=int(Stage.STARTED_JOB))
            ),
            published_at=func.coalesce(later.scalar_subquery(), now),
            finish_by=case((tasks.c.finish_by > now, tasks.c.finish_by), else_=no_deadline),
            failures=0,
            done=0,
            error=None,
            warnings=None,
        )
        .returning(tasks.c.lane, tasks.c.owner)
    )
    return [
        message
        for lane, owner in sorted({(lane, owner) for lane, owner in queues})
        for message in release_next(transaction, owner, lane)
    ]


def _drop_failure_warnings(transaction: Transaction, job_ids: Sequence[str]) -> None:
    """Takes `task_failed` off the jobs and their plans. A task that fails again brings it back."""
    connection = transaction.connection
    stored = connection.execute(
        select(plans.c.job_id, plans.c.warnings)
        .join_from(plans, jobs)
        .where(jobs.c.id.in_(job_ids), jobs.c.status == JobStatus.SUCCEEDED)
    )
    kept = {job: [each for each in old if each["code"] != TASK_FAILED] for job, old in stored}
    if kept:
        connection.execute(
            update(plans).where(plans.c.job_id == bindparam("job")),
            [{"job": job, "warnings": warnings} for job, warnings in kept.items()],
        )
        connection.execute(
            update(jobs).where(jobs.c.id == bindparam("job")),
            [{"job": job, "warnings": warning_codes(warnings)} for job, warnings in kept.items()],
        )
