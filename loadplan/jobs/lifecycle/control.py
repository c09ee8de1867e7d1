"""Cancels and retries a job or a batch for its owner.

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
    ORIGINAL,
    TaskState,
    crews,
    findings,
    jobs,
    plans,
    tasks,
)
from loadplan.jobs.errors import NotRetryableError
from loadplan.jobs.lifecycle.completion import TASK_FAILED
from loadplan.jobs.lifecycle.endings import announce_end
from loadplan.jobs.records import CUT_NUMBER, NO_OWNER, Message
from loadplan.jobs.results.attention import warning_columns
from loadplan.jobs.results.batch_queries import read_batch
from loadplan.jobs.results.queries import in_batch, job_of, owned_batch, owned_job
from loadplan.jobs.revisions.history import lock_history, lock_jobs, original_of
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
_OTHER = jobs.alias("other")
_IS_BEING_REVISED = exists().where(_OTHER.c.original == ORIGINAL, _OTHER.c.finished_at.is_(None))
_IS_WITH_THE_CREW = jobs.c.summary.is_not(None) & exists().where(
    crews.c.original == ORIGINAL, or_(crews.c.secret.is_not(None), crews.c.loading.is_not(None))
)
_REPLACES_THE_CURRENT_JOB = exists().where(
    _OTHER.c.id == jobs.c.replaces, _OTHER.c.is_current, _OTHER.c.finished_at.is_not(None)
)
# A retry may change a job's plan, so it is not for a plan that anything else relies on.
_OBSTACLES = {
    "it has been replaced": jobs.c.replaced_by.is_not(None),
    "another revision is under way": _IS_BEING_REVISED,
    "its plan has a link or ticks, so revise it instead": jobs.c.is_current & _IS_WITH_THE_CREW,
    "the job that it revises has been replaced, deleted or retried": (
        ~jobs.c.is_current & ~_REPLACES_THE_CURRENT_JOB
    ),
}
_OBSTACLE = case(*((holds, words) for words, holds in _OBSTACLES.items()))
_RETRY_RULE = f"Only a failed or cancelled job can be retried, or one with a {TASK_FAILED} warning"


def cancel_job(database: Database, job_id: str, owner: str = NO_OWNER) -> Job:
    """Ends the job with the best plan that it has. A job that has ended stays as it is."""
    with database.write() as transaction:
        owned_job(transaction.connection, job_id, owner)
        _cancel(transaction, jobs.c.id == job_id)
        return job_of(owned_job(transaction.connection, job_id, owner))


def cancel_batch(database: Database, batch_id: str, owner: str = NO_OWNER) -> Batch:
    """Cancels each of the batch's jobs that has not ended, and each revision under way."""
    with database.write() as transaction:
        owned_batch(transaction.connection, batch_id, owner)
        _cancel(transaction, jobs.c.batch == batch_id)
    return read_batch(database, batch_id, owner)


def retry_job(database: Database, broker: Broker, job_id: str, owner: str = NO_OWNER) -> Job:
    """Queues the unfinished tasks of a job that has ended again, with fresh attempts."""
    with database.write() as transaction:
        original = original_of(owned_job(transaction.connection, job_id, owner))
        status = lock_history(transaction, original).job(job_id)["status"]
        this_job = select(_OBSTACLE).where(jobs.c.id == job_id, _IS_RETRYABLE)
        if not (retryable := transaction.connection.execute(this_job).first()):
            raise NotRetryableError(f"{_RETRY_RULE}: its status is {status}.")
        if obstacle := retryable[0]:
            raise NotRetryableError(f"The job cannot be retried: {obstacle}.")
        messages = _reopen(transaction, [job_id])
        queued = job_of(owned_job(transaction.connection, job_id, owner))
    broker.publish_with_timeout(messages)
    return queued


def retry_batch(database: Database, broker: Broker, batch_id: str, owner: str = NO_OWNER) -> Batch:
    """Retries each of the batch's jobs that can be retried, and leaves the others as they are."""
    with database.write() as transaction:
        owned_batch(transaction.connection, batch_id, owner)
        lock_jobs(transaction, jobs.c.batch == batch_id)
        chosen = select(jobs.c.id).where(in_batch(batch_id), _IS_RETRYABLE, _OBSTACLE.is_(None))
        if not (job_ids := transaction.connection.scalars(chosen.order_by(ORIGINAL)).all()):
            raise NotRetryableError(f"{_RETRY_RULE}: the batch has none.")
        messages = _reopen(transaction, job_ids)
    queued = read_batch(database, batch_id, owner)
    broker.publish_with_timeout(messages)
    return queued


def _cancel(transaction: Transaction, chosen: ColumnElement[bool]) -> None:
    connection = transaction.connection
    # Ended jobs are locked too, so that none is retried between the two updates.
    lock_jobs(transaction, chosen)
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
    cancelled = connection.execute(ending.returning(jobs.c.id, jobs.c.is_current)).all()
    # Each revision has its own event. Any other jobs are of one batch, which has one.
    revisions = [job for job in cancelled if not job.is_current]
    for job in revisions + [job for job in cancelled if job.is_current][:1]:
        announce_end(transaction, job.id)


def _reopen(transaction: Transaction, job_ids: Sequence[str]) -> list[Message]:
    """Queues these locked jobs again, and returns the messages of the tasks that are due."""
    _drop_failure_warnings(transaction, job_ids)
    messages = _reopen_tasks(transaction, job_ids)
    done = select(func.sum(tasks.c.done)).where(tasks.c.job_id == jobs.c.id).scalar_subquery()
    transaction.connection.execute(
        update(jobs)
        .where(jobs.c.id.in_(job_ids))
        .values(status=JobStatus.QUEUED, done=done, error=None, started_at=None, finished_at=None)
        .values(accepted_at=None)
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
            [{"job": job, **warning_columns(warnings)} for job, warnings in kept.items()],
        )
