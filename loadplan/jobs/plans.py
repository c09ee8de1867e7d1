"""Stores and reads a job's best plan. Losing plans are never stored."""

import json

from sqlalchemy import Connection, delete, insert, select, update

from loadplan.jobs import appendable_gzip
from loadplan.jobs.attention import attention_columns
from loadplan.jobs.claims import write_under_lease
from loadplan.jobs.database import Database
from loadplan.jobs.errors import NoPlanError
from loadplan.jobs.queries import read_job
from loadplan.jobs.records import NO_OWNER, Claim
from loadplan.jobs.tables import jobs, plans
from loadplan.model.plan import Plan

Rank = tuple[int, ...]


def beats_best(database: Database, job_id: str, rank: Rank) -> bool:
    """Whether a plan of this rank is worth building. `offer_plan` asks again under the lock."""
    with database.read() as connection:
        return _beats_best(connection, job_id, rank)


def offer_plan(database: Database, claim: Claim, rank: Rank, plan: Plan) -> None:
    """Stores a checked plan as the job's best, unless the job has one of at least this rank."""
    job_id = claim.key.job_id
    unwarned = plan.model_copy(update={"warnings": ()}).to_json()
    document = appendable_gzip.begin(memoryview(unwarned)[: -len(b"[]}")])
    warnings = [warning.to_dict() for warning in plan.warnings]
    with write_under_lease(database, claim) as transaction:
        connection = transaction.connection
        if not _beats_best(connection, job_id, rank):
            return
        connection.execute(delete(plans).where(plans.c.job_id == job_id))
        connection.execute(
            insert(plans), {"job_id": job_id, "document": document, "warnings": warnings}
        )
        connection.execute(
            update(jobs)
            .where(jobs.c.id == job_id)
            .values(best_rank=rank, summary=plan.summary.to_dict(), **attention_columns(plan))
        )


def read_plan_gzip(database: Database, job_id: str, owner: str = NO_OWNER) -> bytes:
    """The plan's JSON as a gzip file, put together without unpacking its placements."""
    job = read_job(database, job_id, owner)
    with database.read() as connection:
        stored = connection.execute(select(plans).where(plans.c.job_id == job_id)).first()
    if stored is None:
        raise NoPlanError(f"The job has no plan: its status is {job.status}.")
    return plan_gzip(stored.document, stored.warnings)


def plan_gzip(document: bytes, warnings: list[dict[str, str]]) -> bytes:
    """Joins the two columns of a stored plan into a gzip file of its JSON."""
    return appendable_gzip.finish(document, json.dumps(warnings).encode() + b"}")


def _beats_best(connection: Connection, job_id: str, rank: Rank) -> bool:
    best = connection.scalar(select(jobs.c.best_rank).where(jobs.c.id == job_id))
    return best is None or rank > tuple(best)
