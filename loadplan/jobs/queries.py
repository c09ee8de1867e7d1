"""Reading jobs. Nothing here takes a lock."""

import re
import zlib
from collections.abc import Collection

from sqlalchemy import RowMapping, select

from loadplan.errors import InvalidInputError
from loadplan.jobs.database import Database
from loadplan.jobs.errors import JobNotFoundError
from loadplan.jobs.records import TaskKey
from loadplan.jobs.tables import iterations, jobs, requests, tasks
from loadplan.model.job import IterationList, IterationRecord, Job, JobPage, JobStatus, Progress
from loadplan.model.request import Request

_JOB_ID = re.compile("[0-9a-f]{32}")
_CURSOR = re.compile("[0-9]{1,18}")


def job_of(row: RowMapping) -> Job:
    progress = Progress(done=row["done"], total=row["total"])
    return Job.model_validate({**row, "status": JobStatus(row["status"]), "progress": progress})


def read_job(database: Database, job_id: str) -> Job:
    # PostgreSQL answers some characters with an error instead of no rows.
    if not _JOB_ID.fullmatch(job_id):
        raise JobNotFoundError(job_id)
    with database.read() as connection:
        row = connection.execute(select(jobs).where(jobs.c.id == job_id)).mappings().first()
    if row is None:
        raise JobNotFoundError(job_id)
    return job_of(row)


def list_jobs(
    database: Database, *, limit: int, status: JobStatus | None = None, cursor: str | None = None
) -> JobPage:
    query = select(jobs).order_by(jobs.c.sequence.desc()).limit(limit + 1)
    if status is not None:
        query = query.where(jobs.c.status == status)
    if cursor is not None:
        if not _CURSOR.fullmatch(cursor):
            raise InvalidInputError.at(
                "cursor", f"must be the `next` of an earlier page, not {cursor[:64]!r}"
            )
        query = query.where(jobs.c.sequence < int(cursor))
    with database.read() as connection:
        rows = connection.execute(query).mappings().all()
    return JobPage(
        jobs=tuple(job_of(row) for row in rows[:limit]),
        next=str(rows[limit - 1]["sequence"]) if len(rows) > limit else None,
    )


def unfinished_among(database: Database, job_ids: Collection[str]) -> set[str]:
    query = select(jobs.c.id).where(jobs.c.id.in_(job_ids), jobs.c.finished_at.is_(None))
    with database.read() as connection:
        return set(connection.scalars(query))


def read_request(database: Database, job_id: str) -> Request:
    query = select(requests.c.document).where(requests.c.job_id == job_id)
    with database.read() as connection:
        document = connection.execute(query).scalar_one()
    return Request.from_json(zlib.decompress(document))


def read_iterations(database: Database, job_id: str) -> IterationList:
    read_job(database, job_id)
    query = (
        select(iterations, tasks.c.worker)
        .join_from(iterations, tasks)
        .where(iterations.c.job_id == job_id)
        .order_by(iterations.c.task_number, iterations.c.number)
    )
    with database.read() as connection:
        rows = connection.execute(query).mappings().all()
    return IterationList(
        iterations=tuple(
            IterationRecord.model_validate(
                {**row, "task_id": str(TaskKey(job_id, row["task_number"]))}
            )
            for row in rows
        )
    )
