"""Shares the workers' time between the jobs of a batch that must end by a certain time.

Each job is given its seconds as it starts, from the time, the jobs and the workers that are left
then. So the shares follow workers that come and go, and grow by what earlier jobs did not use.
"""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from loadplan.jobs.db.database import AnyRow, Transaction
from loadplan.jobs.db.tables import TaskState, jobs, tasks

LEAST_SECONDS = 0.05  # A job's first plan may take longer: it is never cut short for a deadline.
_RECENT_JOBS = 20
_SPARE_SECONDS, _SPARE_SHARE = 1.5, 0.03  # of the time left
# Jobs that leave most of their time unused let the next have more, but only so much more.
_MOST_BOOST, _JOBS_PER_BOOST = 10, 8
# A live worker renews its lease long before this share of it has passed.
_FRESH_LEASE = 0.65


class Forecast(NamedTuple):
    expected_finish: datetime | None
    is_late: bool


def seconds_left(finish_by: datetime, now: datetime) -> float:
    """Returns the seconds left for searching, less a reserve for storing the last plans."""
    return max(
        LEAST_SECONDS, (finish_by - now).total_seconds() * (1 - _SPARE_SHARE) - _SPARE_SECONDS
    )


def share_for_a_job(
    transaction: Transaction, batch_id: str, finish_by: datetime, lease_seconds: float
) -> float:
    """Returns the seconds of one worker process that a job of the batch gets if it starts now."""
    connection, now = transaction.connection, transaction.now
    is_open = (jobs.c.batch == batch_id) & jobs.c.finished_at.is_(None) & jobs.c.is_current
    open_jobs = connection.execute(select(func.count()).where(is_open)).scalar_one()
    workers = connection.execute(
        select(func.count())
        .select_from(tasks.join(jobs))
        .where(
            tasks.c.state == TaskState.RUNNING,
            tasks.c.finish_by == finish_by,
            tasks.c.lease_expires_at > now + timedelta(seconds=_FRESH_LEASE * lease_seconds),
            is_open,
        )
    ).scalar_one()
    recent = [job for job in _recently_ended(connection, batch_id) if job.seconds_allowed]
    allowed = sum(job.seconds_allowed for job in recent)
    used = sum(job.seconds_used for job in recent)
    boost = min(allowed / used if used else 1, _MOST_BOOST, 1 + open_jobs / _JOBS_PER_BOOST)
    left = seconds_left(finish_by, now)
    return float(min(left, max(LEAST_SECONDS, boost * left * workers / open_jobs)))


def forecast(
    connection: Connection, batch_id: str, finish_by: datetime | None, open_jobs: int, now: datetime
) -> Forecast:
    """Estimates when a batch will end, at the pace of its latest jobs."""
    recent = _recently_ended(connection, batch_id)
    expected = recent[0].finished_at if recent else None
    if open_jobs and recent:
        began = min(job.started_at or job.finished_at for job in recent)
        expected = now + (now - began) / len(recent) * open_jobs
    can_hurry = all((job.seconds_allowed or 0) > LEAST_SECONDS for job in recent[:1])
    if open_jobs and finish_by and now < finish_by and can_hurry:
        expected = min(expected or finish_by, finish_by)
    return Forecast(expected, bool(finish_by and (expected or now) > finish_by))


def _recently_ended(connection: Connection, batch_id: str) -> Sequence[AnyRow]:
    """Returns the batch's jobs that ended last, the latest first. Revisions have no deadline."""
    return connection.execute(
        select(jobs.c.started_at, jobs.c.finished_at, jobs.c.seconds_allowed, jobs.c.seconds_used)
        .where(jobs.c.batch == batch_id, jobs.c.finished_at.is_not(None))
        .where(jobs.c.original.is_(None))
        .order_by(jobs.c.finished_at.desc())
        .limit(_RECENT_JOBS)
    ).all()
