"""Deletes jobs that ended long ago. A batch's jobs stay until the last of them is that old."""

from datetime import timedelta

from sqlalchemy import delete, exists, select

from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import batches, jobs

_MOST_PER_PASS = 200  # Keeps the write short.


def apply_retention(database: Database, days: float) -> None:
    with database.write() as transaction:
        connection, cutoff = transaction.connection, transaction.now - timedelta(days=days)
        sibling = jobs.alias("sibling")
        in_same_batch = exists().where(sibling.c.batch == jobs.c.batch)
        expired = connection.scalars(
            select(jobs.c.id)
            .where(
                jobs.c.finished_at < cutoff,
                ~in_same_batch.where(sibling.c.finished_at.is_(None)),
                ~in_same_batch.where(sibling.c.finished_at >= cutoff),
            )
            .order_by(jobs.c.finished_at)
            .limit(_MOST_PER_PASS)
            .with_for_update(skip_locked=True, of=jobs)
        ).all()
        if expired:
            connection.execute(delete(jobs).where(jobs.c.id.in_(expired)))
        connection.execute(
            delete(batches).where(
                batches.c.created_at < cutoff, ~exists().where(jobs.c.batch == batches.c.id)
            )
        )
