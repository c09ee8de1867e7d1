"""Deletes jobs that ended long ago.

The jobs of a batch, and a job and its revisions, stay until the last of them is that old.
"""

from datetime import timedelta

from sqlalchemy import delete, exists, select

from loadplan.jobs.db.database import Database
from loadplan.jobs.db.tables import ORIGINAL, batches, jobs

_MOST_PER_PASS = 200  # Keeps the write short.


def apply_retention(database: Database, days: float) -> None:
    with database.write() as transaction:
        connection, cutoff = transaction.connection, transaction.now - timedelta(days=days)
        sibling = jobs.alias("sibling")
        in_same_batch = exists().where(sibling.c.batch == jobs.c.batch)
        is_recent = sibling.c.finished_at.is_(None) | (sibling.c.finished_at >= cutoff)
        is_not_revised_lately = ~exists().where(sibling.c.original == ORIGINAL, is_recent)
        expired = connection.scalars(
            select(jobs.c.id)
            .where(
                jobs.c.finished_at < cutoff,
                ~in_same_batch.where(sibling.c.finished_at.is_(None)),
                ~in_same_batch.where(sibling.c.finished_at >= cutoff),
                is_not_revised_lately,
                ~exists().where(sibling.c.sequence == jobs.c.original, is_recent),
            )
            .order_by(jobs.c.finished_at)
            .limit(_MOST_PER_PASS)
            .with_for_update(skip_locked=True, of=jobs)
        ).all()
        if expired:
            # Asked again, for a revision that was stored just before the locks were taken.
            connection.execute(delete(jobs).where(jobs.c.id.in_(expired), is_not_revised_lately))
        connection.execute(
            delete(batches).where(
                batches.c.created_at < cutoff, ~exists().where(jobs.c.batch == batches.c.id)
            )
        )
