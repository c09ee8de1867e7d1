"""Reads batches. A batch's figures come from its jobs, so they cannot drift."""

from collections import Counter
from collections.abc import Collection, Sequence
from decimal import Decimal
from functools import cache

from sqlalchemy import (
    Connection,
    Executable,
    FromClause,
    Integer,
    Numeric,
    RowMapping,
    bindparam,
    column,
    exists,
    func,
    select,
    true,
)

from loadplan.jobs.db.database import AnyRow, Database, clock
from loadplan.jobs.db.tables import ORIGINAL, batches, jobs
from loadplan.jobs.db.text_search import holds
from loadplan.jobs.errors import BatchNotFoundError
from loadplan.jobs.records import NO_OWNER
from loadplan.jobs.results.attention import NEEDS_ATTENTION, NEEDS_REVIEW
from loadplan.jobs.results.queries import in_batch, invalid_cursor, owned_batch
from loadplan.jobs.scheduling.pacing import Forecast, forecast
from loadplan.model.batch import (
    STATUS_IN_TOTALS,
    Batch,
    BatchFigures,
    BatchFiguresPage,
    BatchPage,
    Totals,
)
from loadplan.model.job import JobStatus
from loadplan.model.numbers import plain

_COUNTED = ("containers", "items_loaded", "items_left", "filler_left", "pallets")


def read_batch(database: Database, batch_id: str, owner: str = NO_OWNER) -> Batch:
    """Returns the batch with its counts and totals, or raises BatchNotFoundError."""
    with database.read() as connection:
        return _batch_of(connection, owned_batch(connection, batch_id, owner))


def list_batches(
    database: Database,
    owner: str = NO_OWNER,
    *,
    limit: int,
    cursor: str | None = None,
    job_ids: bool = True,
    needs_review: bool | None = None,
    comparison: bool | None = None,
    q: str | None = None,
) -> BatchPage | BatchFiguresPage:
    """Returns a page of batches, newest first. `cursor` is the last id of the page before."""
    created = batches.c.created_at
    query = select(batches).where(batches.c.owner == owner).order_by(created.desc(), batches.c.id)
    if needs_review is not None:
        has_one = exists().where(in_batch(batches.c.id), NEEDS_REVIEW)
        query = query.where(has_one if needs_review else ~has_one)
    if comparison is not None:
        query = query.where(batches.c.comparison == comparison)
    if q:
        query = query.where(holds(batches.c.folded_name, q))
    with database.read() as connection:
        if cursor is not None:
            try:
                last = owned_batch(connection, cursor, owner)["created_at"]
            except BatchNotFoundError:
                raise invalid_cursor(cursor) from None
            query = query.where((created < last) | ((created == last) & (batches.c.id > cursor)))
        rows = connection.execute(query.limit(limit + 1)).mappings().all()
        following = rows[limit - 1]["id"] if len(rows) > limit else None
        page, read = (BatchPage, _batch_of) if job_ids else (BatchFiguresPage, _figures_of)
        return page(batches=tuple(read(connection, row) for row in rows[:limit]), next=following)


def is_unfinished(database: Database, batch_id: str, owner: str = NO_OWNER) -> bool:
    """Whether any of the batch's jobs has not ended. Raises BatchNotFoundError."""
    with database.read() as connection:
        owned_batch(connection, batch_id, owner)
    return bool(unfinished_batches_among(database, [batch_id]))


def unfinished_batches_among(database: Database, batch_ids: Collection[str]) -> set[str]:
    """Returns the ids of the batches that have an open job. Each costs one look in an index."""
    has_open_job = exists().where(in_batch(batches.c.id), jobs.c.finished_at.is_(None))
    query = select(batches.c.id).where(batches.c.id.in_(batch_ids), has_open_job)
    with database.read() as connection:
        return set(connection.scalars(query))


def _batch_of(connection: Connection, batch: RowMapping) -> Batch:
    members = select(jobs.c.id).where(in_batch(batch["id"])).order_by(ORIGINAL)
    job_ids = tuple(connection.scalars(members).all())
    return Batch(**vars(_figures_of(connection, batch)), jobs=job_ids)


def _figures_of(connection: Connection, batch: RowMapping) -> BatchFigures:
    rows = connection.execute(_sums(connection.dialect.name), {"batch": batch["id"]}).all()
    counts = Counter[str]()
    for row in rows:
        counts[row.status] += row.jobs
    open_jobs = sum(count for status, count in counts.items() if not JobStatus(status).has_ended)
    now = clock(connection)
    if any(
        row.last_start > now for row in rows if row.status == JobStatus.QUEUED and row.scheduled
    ):
        pace = Forecast(batch["finish_by"], is_late=False)  # Its pace says nothing of those jobs.
    else:
        pace = forecast(connection, batch["id"], batch["finish_by"], open_jobs, now)
    is_scheduled = all(row.scheduled == row.jobs for row in rows)
    return BatchFigures(
        id=batch["id"],
        name=batch["name"],
        total=counts.total(),
        counts={status: counts[status] for status in JobStatus},
        done=not open_jobs,
        attention=sum(row.attention for row in rows),
        needs_review=sum(row.needs_review for row in rows),
        comparison=batch["comparison"],
        not_before=min((row.not_before for row in rows), default=None) if is_scheduled else None,
        totals=_totals([row for row in rows if row.status == STATUS_IN_TOTALS]),
        created_at=batch["created_at"],
        finish_by=batch["finish_by"],
        expected_finish=pace.expected_finish,
        is_late=pace.is_late,
    )


@cache
def _sums(dialect: str) -> Executable:
    """Builds a query with a row for each status and cost, since SQL adds costs up inexactly."""
    members: FromClause = jobs
    figures = {name: jobs.c.summary[name].as_integer() for name in _COUNTED}
    figures["cost"] = jobs.c.summary["cost"].as_float()
    if dialect == "postgresql":  # It would parse a summary again for each figure.
        columns = [column(name, Integer) for name in _COUNTED]
        record = func.json_to_record(jobs.c.summary).table_valued(*columns, column("cost", Numeric))
        record = record.render_derived(with_types=True)
        members, figures = jobs.outerjoin(record, true()), dict(record.c.items())
    sums = select(
        jobs.c.status,
        figures["cost"].label("cost"),
        func.count().label("jobs"),
        func.count().filter(NEEDS_ATTENTION).label("attention"),
        func.count().filter(NEEDS_REVIEW).label("needs_review"),
        func.count(jobs.c.not_before).label("scheduled"),
        func.min(jobs.c.not_before).label("not_before"),
        func.max(jobs.c.not_before).label("last_start"),
        *(func.sum(figures[name]).label(name) for name in _COUNTED),
    ).select_from(members)
    return sums.where(in_batch(bindparam("batch"))).group_by(jobs.c.status, "cost")


def _totals(rows: Sequence[AnyRow]) -> Totals:
    sums = {name: sum(getattr(row, name) or 0 for row in rows) for name in _COUNTED}
    return Totals(
        containers=sums["containers"],
        cost=plain(sum((Decimal(str(row.cost)) * row.jobs for row in rows), Decimal())),
        items_loaded=sums["items_loaded"],
        items_left=sums["items_left"],
        filler_left=sums["filler_left"] or None,
        pallets=sums["pallets"] or None,
    )
