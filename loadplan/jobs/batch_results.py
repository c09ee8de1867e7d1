"""Reading what a batch's jobs came to, for its files.

No connection stays open between two jobs, since a download goes at its reader's pace.
"""

import zlib
from collections.abc import Iterator
from typing import NamedTuple

from sqlalchemy import bindparam, select

from loadplan.jobs.database import Database
from loadplan.jobs.plans import plan_gzip
from loadplan.jobs.queries import JOB_ROWS, job_of, owned_batch
from loadplan.jobs.tables import jobs, plans, requests
from loadplan.model.job import Job
from loadplan.model.request import Request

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

    def request(self) -> Request:
        return Request.from_json(zlib.decompress(self.stored_request))


def read_job_ids(database: Database, batch_id: str, owner: str) -> tuple[str | None, list[str]]:
    """Returns the batch's name, and the ids of its jobs in the order submitted."""
    query = select(jobs.c.id).where(jobs.c.batch == batch_id).order_by(jobs.c.sequence)
    with database.read() as connection:
        return owned_batch(connection, batch_id, owner)["name"], list(connection.scalars(query))


def read_members(database: Database, batch_id: str, owner: str) -> tuple[str | None, Iterator[Job]]:
    """Returns the batch's name, and its jobs as of one moment, in the order submitted."""
    query = JOB_ROWS.where(jobs.c.batch == batch_id).order_by(jobs.c.sequence)
    with database.read() as connection:
        name = owned_batch(connection, batch_id, owner)["name"]
        return name, map(job_of, connection.execute(query).mappings().all())


def read_result(database: Database, job_id: str) -> Result | None:
    """Returns None for a deleted job. It does not check the owner, as `read_job_ids` does."""
    with database.read() as connection:
        row = connection.execute(_RESULT, {"id": job_id}).mappings().first()
    if row is None:
        return None
    plan = row["stored_plan"] and plan_gzip(row["stored_plan"], row["plan_warnings"])
    return Result(job_of(row), row["stored_request"], plan)
