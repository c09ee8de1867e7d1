"""Stores new jobs, and publishes their first tasks only after the commit."""

import secrets
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import insert

from loadplan.errors import InvalidInputError
from loadplan.jobs.broker.priority_lanes import Stage, lane_of
from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.bulk_insert import insert_rows
from loadplan.jobs.db.database import Database, Transaction
from loadplan.jobs.db.tables import (
    NO_DEADLINE,
    TaskState,
    batches,
    compress,
    jobs,
    name_columns,
    requests,
    tasks,
)
from loadplan.jobs.records import CUT_NUMBER, Message
from loadplan.jobs.results.batch_queries import read_batch
from loadplan.jobs.results.queries import read_job
from loadplan.jobs.scheduling.turns import release_next
from loadplan.jobs.submitting.idempotency import Receipt, Sender, store_once
from loadplan.model.batch import Batch
from loadplan.model.job import Job, JobStatus
from loadplan.model.json_size import may_be_dense, refuse_unsendable
from loadplan.model.limits import MAX_BODY_BYTES
from loadplan.model.request import Request
from loadplan.model.submission import AT_ONCE, Order, Schedule
from loadplan.reviewing.start import refuse_bad_start

__all__ = ["NewJob", "Sender", "insert_jobs", "new_id", "submit_batch", "submit_job"]

_CUT_LABEL = "cut into tasks"
_ANONYMOUS = Sender()


@dataclass(frozen=True)
class NewJob:
    """A job that is serialised and compressed beforehand, so that its transaction is short."""

    id: str
    name: str | None
    schedule: Schedule
    document: bytes

    @classmethod
    def of(cls, request: Request, schedule: Schedule, place: str = "") -> "NewJob":
        """Raises InvalidInputError for a start that cannot be kept, with `place` before its own."""
        try:
            refuse_bad_start(request)
        except InvalidInputError as error:
            faults = (fault.moved_to(place + fault.field) for fault in error.faults)
            raise InvalidInputError(faults) from None
        document = request.to_full_json()
        if may_be_dense(document, MAX_BODY_BYTES):  # Spares most requests a second writing.
            # A revision's start is added here, and is as large as the plan that it comes from.
            refuse_unsendable(request.model_copy(update={"start": None}))
        return cls(new_id(), request.name, schedule, compress(document))


def submit_job(
    database: Database,
    broker: Broker,
    request: Request,
    schedule: Schedule = AT_ONCE,
    sender: Sender = _ANONYMOUS,
) -> Job:
    """Stores the job. It will run even if the broker is away just now."""
    job = NewJob.of(request, schedule)
    job_id, messages = store_once(
        database,
        Receipt(sender, "job", [(request, schedule)]),
        {"job_id": job.id},
        lambda transaction: insert_jobs(transaction, [job], sender, {}),
    )
    stored = read_job(database, job_id, sender.owner)
    broker.publish_with_timeout(messages)
    return stored


def submit_batch(
    database: Database,
    broker: Broker,
    name: str | None,
    orders: Sequence[Order],
    sender: Sender = _ANONYMOUS,
    finish_by: datetime | None = None,
    *,
    comparison: bool = False,
) -> Batch:
    """Stores a job for each order in one transaction, and publishes the first few."""
    fresh_id = new_id()
    new_jobs = [NewJob.of(*order, f"jobs[{at}].") for at, order in enumerate(orders)]

    def store(transaction: Transaction) -> list[Message]:
        row = {"id": fresh_id, "owner": sender.owner, "created_at": transaction.now}
        row |= {"finish_by": finish_by, "comparison": comparison, **name_columns(name)}
        transaction.connection.execute(insert(batches), row)
        columns = {"batch": fresh_id, "comparison": comparison}
        return insert_jobs(transaction, new_jobs, sender, columns, finish_by)

    kind = "comparison" if comparison else "batch"
    receipt = Receipt(sender, f"{kind} {name!r}{finish_by or ''}", orders)
    batch_id, messages = store_once(database, receipt, {"batch_id": fresh_id}, store)
    stored = read_batch(database, batch_id, sender.owner)
    broker.publish_with_timeout(messages)
    return stored


def new_id() -> str:
    return secrets.token_hex(16)


def insert_jobs(
    transaction: Transaction,
    new_jobs: Sequence[NewJob],
    sender: Sender,
    columns: Mapping[str, object],
    finish_by: datetime | None = None,
) -> list[Message]:
    """Inserts queued jobs that share these `columns`, and returns the messages that are due."""
    connection, now = transaction.connection, transaction.now
    sender.limits.admit(transaction, sender.owner, [job.schedule.priority for job in new_jobs])
    shared = {
        "owner": sender.owner,
        "status": JobStatus.QUEUED,
        "created_at": now,
        **columns,
    }
    insert_rows(
        connection,
        jobs,
        [
            shared | {"id": job.id, **name_columns(job.name), **vars(job.schedule)}
            for job in new_jobs
        ],
    )
    insert_rows(
        connection, requests, [{"job_id": job.id, "document": job.document} for job in new_jobs]
    )
    cuts = [
        {
            "job_id": job.id,
            "number": CUT_NUMBER,
            "label": _CUT_LABEL,
            "owner": sender.owner,
            "lane": lane_of(job.schedule.priority, Stage.NEW_JOB),
            "state": TaskState.HELD,
            "finish_by": finish_by or NO_DEADLINE,
            "published_at": _due(job.schedule, now, place, len(new_jobs)),
        }
        for place, job in enumerate(new_jobs)
    ]
    insert_rows(connection, tasks, cuts)
    lanes = sorted({lane_of(job.schedule.priority, Stage.NEW_JOB) for job in new_jobs})
    return [message for lane in lanes for message in release_next(transaction, sender.owner, lane)]


def _due(schedule: Schedule, now: datetime, place: int, count: int) -> datetime:
    """Returns when a job may start. Microseconds keep jobs that come due together in order."""
    if schedule.not_before and schedule.not_before > now:
        return schedule.not_before + timedelta(microseconds=place)
    return now - timedelta(microseconds=count - 1 - place)
