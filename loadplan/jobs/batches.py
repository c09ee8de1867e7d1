"""Reading a batch. Its figures come from its jobs in one query, so they cannot drift."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from sqlalchemy import select

from loadplan.jobs.database import Database
from loadplan.jobs.queries import owned_batch
from loadplan.jobs.records import NOBODY
from loadplan.jobs.tables import jobs
from loadplan.model.batch import Batch, Totals
from loadplan.model.job import JobStatus
from loadplan.model.numbers import plain


def read_batch(database: Database, batch_id: str, owner: str = NOBODY) -> Batch:
    members = select(jobs.c.id, jobs.c.status, jobs.c.summary).where(jobs.c.batch == batch_id)
    with database.read() as connection:
        batch = owned_batch(connection, batch_id, owner)
        rows = connection.execute(members.order_by(jobs.c.sequence)).all()
    counts = Counter(status for _, status, _ in rows)
    return Batch(
        id=batch_id,
        name=batch["name"],
        total=len(rows),
        counts={status: counts[status] for status in JobStatus},
        done=all(JobStatus(status).has_ended for status in counts),
        totals=_totals([summary for _, status, summary in rows if status == JobStatus.SUCCEEDED]),
        jobs=tuple(job_id for job_id, _, _ in rows),
        created_at=batch["created_at"],
    )


def _totals(summaries: Sequence[dict[str, Any]]) -> Totals:
    return Totals(
        containers=sum(summary["containers"] for summary in summaries),
        cost=plain(sum((Decimal(str(summary["cost"])) for summary in summaries), Decimal())),
        items_loaded=sum(summary["items_loaded"] for summary in summaries),
        items_left=sum(summary["items_left"] for summary in summaries),
    )
