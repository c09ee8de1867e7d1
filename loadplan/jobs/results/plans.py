"""Stores and reads a job's best plan. Losing plans are never stored."""

import json
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import LargeBinary, bindparam, func, insert, select, update

from loadplan.jobs.db import appendable_gzip
from loadplan.jobs.db.database import AnyRow, Database
from loadplan.jobs.db.tables import jobs, plans, requests
from loadplan.jobs.errors import NoPlanError
from loadplan.jobs.records import NO_OWNER, Claim
from loadplan.jobs.results.attention import attention_columns
from loadplan.jobs.results.queries import owned_job
from loadplan.jobs.scheduling.claims import LeasedWrite, change_job, write_under_lease
from loadplan.model.plan import Plan

Rank = tuple[int, ...]

_BEST_RANK = select(jobs.c.best_rank).where(jobs.c.id == bindparam("job"))
_PLAN = select(plans).where(plans.c.job_id == bindparam("job"))
# What `size_of` takes. As in gzip, a stored plan ends in its unpacked length.
SIZE_ROWS = select(
    jobs.c.id,
    func.length(requests.c.document).label("packed_request_bytes"),
    func.substr(plans.c.document, func.length(plans.c.document) - 3, type_=LargeBinary).label(
        "plan_length"
    ),
).select_from(jobs.join(requests).outerjoin(plans))
_SIZE = SIZE_ROWS.where(jobs.c.id == bindparam("job"))
# Unpacked, a request is about ten times as long, and it is slower to parse than a plan.
_BYTES_PER_PACKED_REQUEST_BYTE = 20
_ADD_PLAN = insert(plans)
_REPLACE_PLAN = update(plans).where(plans.c.job_id == bindparam("job"))


class Offer(NamedTuple):
    """A checked plan, made ready beforehand so that its transaction is short."""

    rank: Rank
    job_columns: dict[str, Any]
    document: bytes
    warnings: list[dict[str, Any]]

    @classmethod
    def of(cls, rank: Rank, plan: Plan) -> "Offer":
        unwarned = plan.model_copy(update={"warnings": ()}).to_json()
        document = appendable_gzip.begin(memoryview(unwarned)[: -len(b"[]}")])
        columns = {
            "best_rank": rank,
            "summary": plan.summary.to_dict(),
            "containers": Counter(container.id for container in plan.containers),
            **attention_columns(plan),
        }
        return cls(rank, columns, document, [each.to_dict() for each in plan.warnings])


def beats_best(database: Database, job_id: str, rank: Rank) -> bool:
    """Tells whether a plan of this rank beats the job's best, and so is worth building."""
    with database.read() as connection:
        return _beats(rank, connection.scalar(_BEST_RANK, {"job": job_id}))


def offer_plan(database: Database, claim: Claim, rank: Rank, plan: Plan) -> None:
    """Stores a plan as the job's best, unless the job has one of at least this rank."""
    offer = Offer.of(rank, plan)
    with write_under_lease(database, claim) as write:
        if columns := keep_if_best(write, offer):
            change_job(write, claim.key.job_id, **columns)


def keep_if_best(write: LeasedWrite, offer: Offer) -> dict[str, object]:
    """Stores the plan if it is the best, and then gives the job's columns that must follow."""
    if not _beats(offer.rank, write.job.best_rank):
        return {}
    stored = {"document": offer.document, "warnings": offer.warnings}
    if write.job.best_rank is None:
        write.connection.execute(_ADD_PLAN, {"job_id": write.job.id, **stored})
    else:
        write.connection.execute(_REPLACE_PLAN, {"job": write.job.id, **stored})
    return offer.job_columns


def read_plan_gzip(database: Database, job_id: str, owner: str = NO_OWNER) -> bytes:
    """Returns the plan's JSON as a gzip file, put together without unpacking its placements."""
    with database.read() as connection:
        status = owned_job(connection, job_id, owner)["status"]
        stored = connection.execute(_PLAN, {"job": job_id}).first()
    if stored is None:
        raise NoPlanError(f"The job has no plan: its status is {status}.")
    return plan_gzip(stored.document, stored.warnings)


def read_name_and_size(database: Database, job_id: str, owner: str) -> tuple[str | None, int]:
    """Returns the job's name and its `size_of`, without fetching its plan."""
    with database.read() as connection:
        name = owned_job(connection, job_id, owner)["name"]
        row = connection.execute(_SIZE, {"job": job_id}).first()
    return name, size_of(row) if row else 0


def size_of(row: AnyRow) -> int:
    """Estimates the bytes of JSON that an export of the job must read: 0 without a plan."""
    if row.plan_length is None:
        return 0
    request_bytes: int = row.packed_request_bytes * _BYTES_PER_PACKED_REQUEST_BYTE
    return request_bytes + int.from_bytes(row.plan_length, "little")


def plan_gzip(document: bytes, warnings: list[dict[str, str]]) -> bytes:
    """Joins the two columns of a stored plan into a gzip file of its JSON."""
    return appendable_gzip.finish(document, json.dumps(warnings).encode() + b"}")


def _beats(rank: Rank, best: Sequence[int] | None) -> bool:
    return best is None or rank > tuple(best)
