"""Puts an event in the outbox when a batch ends, a revision, or a job outside a batch.

Whoever ends or deletes an open job calls this in the same transaction, after the last write to
any job: a batch's row is always locked after its jobs' rows. Without webhooks, no SQL runs.
"""

from sqlalchemy import RowMapping, func, select

from loadplan.jobs.db.database import Transaction
from loadplan.jobs.db.tables import batches, jobs
from loadplan.jobs.lifecycle.outbox import add_event
from loadplan.jobs.results.attention import NEEDS_REVIEW
from loadplan.jobs.results.queries import JOB_ROWS, in_batch, job_of
from loadplan.model.job import JobStatus


def announce_end(transaction: Transaction, job_id: str) -> None:
    """Announces that the transaction has ended this open job, and with it perhaps its batch.

    Call it before a revision takes over: one that its batch has not waited for does not end it.
    """
    if not transaction.webhook_owners:
        return
    job = transaction.connection.execute(JOB_ROWS.where(jobs.c.id == job_id)).mappings().one()
    if job["owner"] not in transaction.webhook_owners:
        return
    if job["batch"] is None or job["original"]:
        add_event(transaction, job["owner"], "job.ended", job_of(job).to_dict())
    if job["batch"] and job["is_current"]:
        _announce_if_ended(transaction, job["batch"])


def announce_deletion(transaction: Transaction, job: RowMapping) -> None:
    """Announces the end of a batch whose last open job is deleted. `job` is the locked row."""
    was_awaited = job["batch"] and job["is_current"] and not job["finished_at"]
    if was_awaited and job["owner"] in transaction.webhook_owners:
        _announce_if_ended(transaction, job["batch"])


def _announce_if_ended(transaction: Transaction, batch_id: str) -> None:
    connection = transaction.connection
    # Two transactions that end the last two jobs would each see the other's job as open. With the
    # lock, the second looks after the first has committed. The look must be its own statement,
    # because a statement that waited for a lock still reads from before the wait.
    batch = connection.execute(
        select(batches).where(batches.c.id == batch_id).with_for_update(key_share=True)
    ).one()
    is_member = in_batch(batch_id)
    an_open_job = select(jobs.c.finished_at).where(is_member, jobs.c.finished_at.is_(None))
    # Without the order, PostgreSQL may expect an early match and scan the table for it.
    if connection.execute(an_open_job.order_by(jobs.c.finished_at).limit(1)).first():
        return
    counts: dict[JobStatus, int] = dict.fromkeys(JobStatus, 0)
    sums = select(jobs.c.status, func.count(), func.count().filter(NEEDS_REVIEW))
    needs_review = 0
    for status, count, marked in connection.execute(sums.where(is_member).group_by(jobs.c.status)):
        counts[JobStatus(status)] = count
        needs_review += marked
    if any(count and not status.has_ended for status, count in counts.items()):
        return  # A retry has just reopened a job, whose end will be announced.
    data = {"id": batch_id, "name": batch.name, "total": sum(counts.values()), "counts": counts}
    data |= {"needs_review": needs_review, "comparison": batch.comparison}
    add_event(transaction, batch.owner, "batch.ended", data)
