"""The recovery pass: finds work that was dropped or has come due. Safe to run many at once."""

import logging
from datetime import timedelta

from sqlalchemy import ColumnElement, and_, or_, select

from loadplan.jobs.broker.priority_lanes import LANES
from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.database import Database, clock
from loadplan.jobs.db.stalled_writes import end_stalled_writes
from loadplan.jobs.db.tables import TaskState, jobs, tasks
from loadplan.jobs.lifecycle.completion import retry_or_give_up
from loadplan.jobs.lifecycle.retention import apply_retention
from loadplan.jobs.records import Message, TaskKey
from loadplan.jobs.scheduling.claims import change_task, is_task, lock_open_job
from loadplan.jobs.scheduling.turns import mark_published, promote_unserved, release_all_due
from loadplan.logs import job_context

PASS_SECONDS = 2.0

# Covers the moments between commit and publish, and between delivery and claim.
_GRACE = timedelta(seconds=3)
# A live worker tries to renew several times within this, and the next pass comes after it.
_OVERDUE_EXTENSION = timedelta(seconds=1.8)
_MOST_PER_PASS = 1000

logger = logging.getLogger(__name__)


def recover(
    database: Database,
    broker: Broker,
    grace: timedelta = _GRACE,
    *,
    retention_days: float | None = None,
) -> None:
    """Runs one pass: reclaims expired leases, republishes lost messages and releases due tasks.

    `grace` is how long a message may be in transit before it counts as lost. With
    `retention_days`, the pass also deletes jobs that ended longer ago.
    """
    with database.read() as connection:
        end_stalled_writes(connection)
    broker.publish(_reclaim_expired(database, min(grace, _OVERDUE_EXTENSION)))
    if retention_days is not None:
        apply_retention(database, retention_days)
    broker.publish(_republish_lost(database, broker, grace))
    broker.publish(_let_owners_take_turns(database))


def _reclaim_expired(database: Database, extension: timedelta) -> list[Message]:
    with database.read() as connection:
        expired = and_(
            tasks.c.state == TaskState.RUNNING, tasks.c.lease_expires_at < clock(connection)
        )
        rows = connection.execute(select(tasks.c.job_id, tasks.c.number).where(expired)).all()
    return [
        message for row in rows for message in _reclaim(database, TaskKey(*row), expired, extension)
    ]


def _reclaim(
    database: Database, key: TaskKey, expired: ColumnElement[bool], extension: timedelta
) -> list[Message]:
    """Takes a task from its worker, but only when its lease expires for the second time in a row.

    The first time may be the fault of the database: while it is away, nobody can renew.
    """
    with job_context(key.job_id), database.write() as transaction:
        # Waiting for a paused process would hold up every other job's recovery.
        if not lock_open_job(transaction, key.job_id, wait=False):
            return []
        # The worker may have renewed, or another pass come first, since the task was listed.
        task = transaction.connection.execute(select(tasks).where(is_task(key), expired)).first()
        if task is None:
            return []
        if not task.is_overdue:
            extended = transaction.now + extension
            change_task(transaction, key, is_overdue=True, lease_expires_at=extended)
            return []
        logger.warning("The lease of %s on task %s has expired.", task.worker, key)
        return retry_or_give_up(transaction, key, "its worker crashed or stopped answering")


def _republish_lost(database: Database, broker: Broker, grace: timedelta) -> list[Message]:
    """Finds waiting tasks whose message is gone.

    A lane is first in, first out, so a task published before the oldest message in its lane has
    no message. However long a healthy backlog waits, none of it is older than its own head.
    """
    heads = broker.oldest_message_times()
    with database.write() as transaction:
        lost_by_lane = (
            and_(
                tasks.c.state == TaskState.WAITING,
                tasks.c.lane == lane,
                tasks.c.published_at < heads.get(lane, transaction.now) - grace,
            )
            for lane in LANES
        )
        lost = transaction.connection.execute(
            select(tasks.c.job_id, tasks.c.number, tasks.c.label, tasks.c.lane)
            .join_from(tasks, jobs)
            .where(or_(*lost_by_lane))
            .order_by(tasks.c.lane, jobs.c.sequence, tasks.c.number)
            .limit(_MOST_PER_PASS)
            # Waiting for no lock, this cannot deadlock with those who lock the job first.
            .with_for_update(skip_locked=True, of=tasks)
        )
        messages = mark_published(transaction, [(task, task.lane) for task in lost])
    if messages:
        logger.warning("Publishing %d tasks again, whose messages were lost.", len(messages))
    return messages


def _let_owners_take_turns(database: Database) -> list[Message]:
    with database.write() as transaction:
        return [*release_all_due(transaction), *promote_unserved(transaction)]
