"""The recovery pass: finds work that a crash or the broker dropped. Safe to run many at once."""

import logging
from datetime import timedelta

from sqlalchemy import ColumnElement, and_, select, tuple_, update

from loadplan.jobs.broker import Broker
from loadplan.jobs.claims import is_task, lock_open_job
from loadplan.jobs.database import Database, clock
from loadplan.jobs.endings import retry_or_give_up
from loadplan.jobs.records import Message, TaskKey
from loadplan.jobs.tables import TaskState, tasks

PASS_SECONDS = 2.0

# Covers the moments between commit and publish, and between delivery and claim.
_GRACE = timedelta(seconds=3)
_MOST_PER_PASS = 1000

logger = logging.getLogger(__name__)


def recover(database: Database, broker: Broker, grace: timedelta = _GRACE) -> None:
    broker.publish(_reclaim_expired(database))
    broker.publish(_restamp_lost(database, broker, grace))


def _reclaim_expired(database: Database) -> list[Message]:
    with database.read() as connection:
        expired = and_(
            tasks.c.state == TaskState.RUNNING, tasks.c.lease_expires_at < clock(connection)
        )
        rows = connection.execute(select(tasks.c.job_id, tasks.c.number).where(expired)).all()
    return [message for row in rows for message in _reclaim(database, TaskKey(*row), expired)]


def _reclaim(database: Database, key: TaskKey, expired: ColumnElement[bool]) -> list[Message]:
    with database.write() as transaction:
        if not lock_open_job(transaction, key.job_id):
            return []
        # The worker may have renewed, or another pass come first, since the task was listed.
        worker = transaction.connection.scalar(select(tasks.c.worker).where(is_task(key), expired))
        if worker is None:
            return []
        logger.warning("The lease of %s on task %s has expired.", worker, key)
        return retry_or_give_up(transaction, key, "its worker crashed or stopped answering")


def _restamp_lost(database: Database, broker: Broker, grace: timedelta) -> list[Message]:
    """Finds waiting tasks whose message is gone.

    The queue is first in, first out, so a task published before the oldest message in it has
    no message. However long a healthy backlog waits, none of it is older than its own head.
    """
    oldest = broker.oldest_stamp()
    with database.write() as transaction:
        lost = (
            select(tasks.c.job_id, tasks.c.number)
            .where(
                tasks.c.state == TaskState.WAITING,
                tasks.c.published_at < (oldest or transaction.now) - grace,
            )
            .order_by(tasks.c.published_at)
            .limit(_MOST_PER_PASS)
            .with_for_update(skip_locked=True)
        )
        rows = transaction.connection.execute(lost.add_columns(tasks.c.label)).all()
        if rows:
            logger.warning("Publishing %d tasks again, whose messages were lost.", len(rows))
            keys = [(job_id, number) for job_id, number, _ in rows]
            transaction.connection.execute(
                update(tasks)
                .where(tuple_(tasks.c.job_id, tasks.c.number).in_(keys))
                .values(published_at=transaction.now)
            )
    return [
        Message(TaskKey(job_id, number), label, transaction.now) for job_id, number, label in rows
    ]
