"""Reads the results of a batch's jobs, for its zip and its summary.

No connection stays open between two jobs, since a download goes at its reader's pace.
"""

import zlib
from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import bindparam, func, select

from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import ORIGINAL, jobs, plans, requests
from loadplan.jobs.results.plans import SIZE_ROWS, plan_gzip, size_of
from loadplan.jobs.results.queries import JOB_ROWS, in_batch, job_of, owned_batch
from loadplan.model.job import Job

# One statement, so that the status is that of the moment when the plan was read.
_RESULT = (
    JOB_ROWS.add_columns(
        requests.c.document.label("stored_request"),
        plans.c.document.label("stored_plan"),
        plans.c.warnings.label("plan_warnings"),
    )
    .select_from(jobs.join(requests).outerjoin(plans))
    .where(jobs.c.id == bindparam("id"))
)


class Result(NamedTuple):
    """A job with its request and its best plan, both still compressed."""

    job: Job
    stored_request: bytes
    plan_gzip: bytes | None

    def request_json(self) -> bytes:
        return zlib.decompress(self.stored_request)


def read_sizes(database: Database, batch_id: str, owner: str) -> tuple[str | None, dict[str, int]]:
    """Returns the batch's name, and the `size_of` each job by its id, in the order submitted."""
    query = SIZE_ROWS.where(in_batch(batch_id)).order_by(ORIGINAL)
    with database.read() as connection:
        name = owned_batch(connection, batch_id, owner)["name"]
        return name, {row.id: size_of(row) for row in connection.execute(query)}


def count_jobs(database: Database, batch_id: str, owner: str) -> int:
    query = select(func.count()).where(in_batch(batch_id))
    with database.read() as connection:
        owned_batch(connection, batch_id, owner)
        return connection.execute(query).scalar_one()


def read_members(database: Database, batch_id: str, owner: str) -> tuple[str | None, Iterator[Job]]:
    """Returns the batch's name, and its jobs as of one moment, in the order submitted."""
    query = JOB_ROWS.where(in_batch(batch_id)).order_by(ORIGINAL)
    with database.read() as connection:
        name = owned_batch(connection, batch_id, owner)["name"]
        return name, map(job_of, connection.execute(query).mappings().all())


def read_result(database: Database, job_id: str) -> Result | None:
    """Returns a job's result, or None if it is deleted. The caller must check the owner."""
    with database.read() as connection:
        row = connection.execute(_RESULT, {"id": job_id}).mappings().first()
    if row is None:
        return None
    plan = row["stored_plan"] and plan_gzip(row["stored_plan"], row["plan_warnings"])
    return Result(job_of(row), row["stored_request"], plan)
