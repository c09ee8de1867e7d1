"""Reading batches. A batch's figures come from its jobs, so they cannot drift."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from sqlalchemy import Connection, RowMapping, select

from loadplan.jobs.database import Database, clock
from loadplan.jobs.errors import BatchNotFoundError
from loadplan.jobs.pacing import forecast
from loadplan.jobs.queries import invalid_cursor, owned_batch
from loadplan.jobs.records import NO_OWNER
from loadplan.jobs.tables import batches, jobs
from loadplan.model.batch import Batch, BatchPage, Totals
from loadplan.model.job import JobStatus
from loadplan.model.numbers import plain


def read_batch(database: Database, batch_id: str, owner: str = NO_OWNER) -> Batch:
    """Returns the batch with its counts and totals, or raises BatchNotFoundError."""
    with database.read() as connection:
        return _batch_of(connection, owned_batch(connection, batch_id, owner))


def list_batches(
    database: Database, owner: str = NO_OWNER, *, limit: int, cursor: str | None = None
) -> BatchPage:
    """Returns a page of batches, newest first. `cursor` is the last id of the page before."""
    created = batches.c.created_at
    query = select(batches).where(batches.c.owner == owner).order_by(created.desc(), batches.c.id)
    with database.read() as connection:
        if cursor is not None:
            try:
                last = owned_batch(connection, cursor, owner)["created_at"]
            except BatchNotFoundError:
                raise invalid_cursor(cursor) from None
            query = query.where((created < last) | ((created == last) & (batches.c.id > cursor)))
        rows = connection.execute(query.limit(limit + 1)).mappings().all()
        page = tuple(_batch_of(connection, row) for row in rows[:limit])
    return BatchPage(batches=page, next=page[-1].id if len(rows) > limit else None)


def _batch_of(connection: Connection, batch: RowMapping) -> Batch:
    members = select(jobs.c.id, jobs.c.status, jobs.c.summary).where(jobs.c.batch == batch["id"])
    rows = connection.execute(members.order_by(jobs.c.sequence)).all()
    counts = Counter(status for _, status, _ in rows)
    open_jobs = sum(count for status, count in counts.items() if not JobStatus(status).has_ended)
    pace = forecast(connection, batch["id"], batch["finish_by"], open_jobs, clock(connection))
    return Batch(
        id=batch["id"],
        name=batch["name"],
        total=len(rows),
        counts={status: counts[status] for status in JobStatus},
        done=all(JobStatus(status).has_ended for status in counts),
        totals=_totals([summary for _, status, summary in rows if status == JobStatus.SUCCEEDED]),
        jobs=tuple(job_id for job_id, _, _ in rows),
        created_at=batch["created_at"],
        finish_by=batch["finish_by"],
        expected_finish=pace.expected_finish,
        is_late=pace.is_late,
    )


def _totals(summaries: Sequence[dict[str, Any]]) -> Totals:
    return Totals(
        containers=sum(summary["containers"] for summary in summaries),
        cost=plain(sum((Decimal(str(summary["cost"])) for summary in summaries), Decimal())),
        items_loaded=sum(summary["items_loaded"] for summary in summaries),
        items_left=sum(summary["items_left"] for summary in summaries),
    )
