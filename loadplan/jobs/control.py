"""What an owner can do to a job: cancel, retry and delete.

A worker learns of each when it next looks at its lease, and can write nothing meanwhile.
"""

from sqlalchemy import ColumnElement, and_, delete, func, select, update

from loadplan.jobs.batch_queries import read_batch
from loadplan.jobs.broker import Broker
from loadplan.jobs.database import Database, Transaction
from loadplan.jobs.endings import announce_cancellation, announce_deletion
from loadplan.jobs.errors import NotRetryableError
from loadplan.jobs.queries import job_of, owned_batch, owned_job
from loadplan.jobs.records import NO_OWNER, Message, TaskKey
from loadplan.jobs.tables import OPEN_STATES, TaskState, jobs, tasks
from loadplan.model.batch import Batch
from loadplan.model.job import Job, JobStatus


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
    """Queues the unfinished tasks of a failed or cancelled job again, with fresh attempts."""
    with database.write() as transaction:
        connection = transaction.connection
        job = job_of(owned_job(connection, job_id, owner, lock=True))
        if job.status not in (JobStatus.FAILED, JobStatus.CANCELLED):
            raise NotRetryableError(
                f"Only a failed or cancelled job can be retried: its status is {job.status}."
            )
        messages = _reopen_tasks(transaction, job)
        done = select(func.sum(tasks.c.done)).where(tasks.c.job_id == job_id).scalar_subquery()
        connection.execute(
            update(jobs)
            .where(jobs.c.id == job_id)
            .values(
                status=JobStatus.QUEUED, done=done, error=None, started_at=None, finished_at=None
            )
        )
        queued = job_of(owned_job(connection, job_id, owner))
    broker.publish_with_timeout(messages)
    return queued


def delete_job(database: Database, job_id: str, owner: str = NO_OWNER) -> None:
    """Removes the job, whatever its status, with all that belongs to it."""
    with database.write() as transaction:
        job = owned_job(transaction.connection, job_id, owner, lock=True)
        transaction.connection.execute(delete(jobs).where(jobs.c.id == job_id))
        announce_deletion(transaction, job)


def _cancel(transaction: Transaction, chosen: ColumnElement[bool]) -> None:
    connection = transaction.connection
    # Ended jobs are locked too, so that none is retried between the two updates.
    # The fixed order keeps two cancellations from deadlocking.
    connection.execute(select(jobs.c.id).where(chosen).order_by(jobs.c.sequence).with_for_update())
    is_open = and_(chosen, jobs.c.finished_at.is_(None))
    connection.execute(
        update(tasks)
        .where(tasks.c.job_id.in_(select(jobs.c.id).where(is_open)), tasks.c.state.in_(OPEN_STATES))
        .values(state=TaskState.CANCELLED, lease_expires_at=None)
    )
    ending = (
        update(jobs).where(is_open).values(status=JobStatus.CANCELLED, finished_at=transaction.now)
    )
    announce_cancellation(transaction, connection.scalars(ending.returning(jobs.c.id)).all())


def _reopen_tasks(transaction: Transaction, job: Job) -> list[Message]:
    """Queues the job's unfinished tasks again, and returns the messages of those that are due.

    Attempt numbers go on counting, so a worker from before the retry still cannot write.
    """
    due = max(transaction.now, job.not_before or transaction.now)
    is_held = due > transaction.now
    rows = transaction.connection.execute(
        update(tasks)
        .where(tasks.c.job_id == job.id, tasks.c.state != TaskState.DONE)
        .values(
            state=TaskState.HELD if is_held else TaskState.WAITING,
            published_at=due,
            failures=0,
            done=0,
            error=None,
            warnings=None,
        )
        .returning(tasks.c.number, tasks.c.label, tasks.c.lane)
    ).all()
    if is_held:
        return []
    return [Message(TaskKey(job.id, row.number), row.label, row.lane, due) for row in sorted(rows)]
