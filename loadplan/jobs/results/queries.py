"""Reads jobs. Another owner's job or batch looks like one that does not exist."""

import re
import zlib
from collections.abc import Collection
from datetime import datetime

from sqlalchemy import ColumnElement, Connection, RowMapping, bindparam, select

from loadplan.errors import InvalidInputError
from loadplan.jobs.db import iteration_records
from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import batches, jobs, requests, tasks
from loadplan.jobs.db.text_search import holds
from loadplan.jobs.errors import BatchNotFoundError, JobNotFoundError
from loadplan.jobs.records import NO_OWNER, TaskKey
from loadplan.jobs.results.attention import JUDGEMENTS, NEEDS_ATTENTION, NEEDS_REVIEW, concerns_of
from loadplan.model.job import IterationList, Job, JobPage, JobStatus, Progress
from loadplan.model.limits import MAX_FULL_REQUEST_BYTES
from loadplan.model.request import Request

# PostgreSQL answers some characters with an error instead of no rows.
_ID = re.compile("[0-9a-f]{32}")
_CURSOR = re.compile("[0-9]{1,18}")
JOB_ROWS = select(jobs, *JUDGEMENTS)  # What `job_of` takes.
# Built once: for a poll, building the query would cost more than running it.
# The owner stays out of it, or stale statistics would let PostgreSQL scan all of an owner's jobs.
_JOB = JOB_ROWS.where(jobs.c.id == bindparam("id"))
_JOBS = JOB_ROWS.where(jobs.c.id.in_(bindparam("ids", expanding=True)))
_UNFINISHED = _JOBS.with_only_columns(jobs.c.id).where(jobs.c.finished_at.is_(None))
_REQUEST = select(requests.c.document).where(requests.c.job_id == bindparam("id"))

OwnedId = tuple[str, str]  # a job's id, and its owner


def job_of(row: RowMapping) -> Job:
    progress = Progress(done=row["done"], total=row["total"])
    status, warnings = JobStatus(row["status"]), row["warnings"] or ()
    derived = {"status": status, "progress": progress, "warnings": warnings}
    return Job.model_validate({**row, **derived, "concerns": concerns_of(row)})


def in_batch(batch_id: str | ColumnElement[str]) -> ColumnElement[bool]:
    """Selects a batch's jobs: for each one submitted, its current revision."""
    return (jobs.c.batch == batch_id) & jobs.c.is_current


def owned_job(connection: Connection, job_id: str, owner: str) -> RowMapping:
    """Returns the job's row, or raises JobNotFoundError."""
    if _ID.fullmatch(job_id):
        row = connection.execute(_JOB, {"id": job_id}).mappings().first()
        if row and row["owner"] == owner:
            return row
    raise JobNotFoundError(job_id)


def owned_batch(connection: Connection, batch_id: str, owner: str) -> RowMapping:
    """Returns the batch's row, or raises BatchNotFoundError."""
    query = select(batches).where(batches.c.id == batch_id, batches.c.owner == owner)
    if _ID.fullmatch(batch_id) and (row := connection.execute(query).mappings().first()):
        return row
    raise BatchNotFoundError(batch_id)


def read_job(database: Database, job_id: str, owner: str = NO_OWNER) -> Job:
    with database.read() as connection:
        return job_of(owned_job(connection, job_id, owner))


def read_jobs(database: Database, wanted: Collection[OwnedId]) -> dict[OwnedId, Job]:
    """Reads many jobs in one query, by id and owner. Those not found are left out."""
    job_ids = [job_id for job_id, _ in wanted if _ID.fullmatch(job_id)]
    with database.read() as connection:
        rows = connection.execute(_JOBS, {"ids": job_ids}).mappings().all()
    return {key: job_of(row) for row in rows if (key := (row["id"], row["owner"])) in wanted}


def list_jobs(
    database: Database,
    owner: str = NO_OWNER,
    *,
    limit: int,
    status: JobStatus | None = None,
    batch: str | None = None,
    attention: bool | None = None,
    needs_review: bool | None = None,
    comparison: bool | None = None,
    q: str | None = None,
    current: bool | None = None,
    finished_since: datetime | None = None,
    cursor: str | None = None,
) -> JobPage:
    """Returns a page of jobs, newest first. `cursor` is the `next` of the page before.

    `q` is text that their names must hold.
    """
    # A batch's owner is checked below. Naming the owner here too would invite the wrong index.
    scope = jobs.c.owner == owner if batch is None else jobs.c.batch == batch
    query = JOB_ROWS.where(scope).order_by(jobs.c.sequence.desc()).limit(limit + 1)
    if status is not None:
        query = query.where(jobs.c.status == status)
    for wanted, mark in (
        (attention, NEEDS_ATTENTION),
        (needs_review, NEEDS_REVIEW),
        (comparison, jobs.c.comparison),
    ):
        if wanted is not None:
            query = query.where(mark if wanted else ~mark)
    if q:
        query = query.where(holds(jobs.c.folded_name, q))
    if current is not None or batch is not None:
        query = query.where(~jobs.c.is_current if current is False else jobs.c.is_current)
    if finished_since is not None:
        query = query.where(jobs.c.finished_at >= finished_since)
    if cursor is not None:
        if not _CURSOR.fullmatch(cursor):
            raise invalid_cursor(cursor)
        query = query.where(jobs.c.sequence < int(cursor))
    with database.read() as connection:
        if batch is not None:
            owned_batch(connection, batch, owner)
        rows = connection.execute(query).mappings().all()
    return JobPage(
        jobs=tuple(job_of(row) for row in rows[:limit]),
        next=str(rows[limit - 1]["sequence"]) if len(rows) > limit else None,
    )


def invalid_cursor(cursor: str) -> InvalidInputError:
    rule = f"must be the `next` of an earlier page, not {cursor[:64]!r}"
    return InvalidInputError.at("cursor", rule)


def unfinished_among(database: Database, job_ids: Collection[str]) -> set[str]:
    """Returns the ids of those jobs that exist and have not ended."""
    with database.read() as connection:
        return set(connection.scalars(_UNFINISHED, {"ids": list(job_ids)}))


def read_request(database: Database, job_id: str) -> Request:
    """Returns a job's request. It does not check the owner, so a route must do that first."""
    return Request.from_json(read_request_json(database, job_id))


def read_request_json(database: Database, job_id: str) -> bytes:
    """Returns a job's request as the JSON that was stored. It does not check the owner."""
    with database.read() as connection:
        document = connection.scalar(_REQUEST, {"id": job_id})
    if document is None:
        raise JobNotFoundError(job_id)
    return zlib.decompress(document)


def read_sendable_request(database: Database, job_id: str) -> bytes:
    """Returns a job's request as JSON, without its defaults if it could be too long to submit."""
    stored = read_request_json(database, job_id)
    return stored if len(stored) <= MAX_FULL_REQUEST_BYTES else Request.from_json(stored).to_json()


def read_iterations(database: Database, job_id: str, owner: str = NO_OWNER) -> IterationList:
    read_job(database, job_id, owner)
    query = (
        select(tasks.c.number, tasks.c.worker, tasks.c.iteration_records)
        .where(tasks.c.job_id == job_id, tasks.c.iteration_records.is_not(None))
        .order_by(tasks.c.number)
    )
    with database.read() as connection:
        rows = connection.execute(query).all()
    return IterationList(
        iterations=tuple(
            record
            for number, worker, stored in rows
            for record in iteration_records.unpacked(stored, str(TaskKey(job_id, number)), worker)
        )
    )
