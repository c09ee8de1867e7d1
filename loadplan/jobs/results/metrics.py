"""Reads the figures behind `/metrics` from the database, so that every API gives the same."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from sqlalchemy import Connection, Select, case, func, select

from loadplan.jobs.db.database import Database, clock
from loadplan.jobs.db.tables import OPEN_STATES, TaskState, jobs, tasks
from loadplan.model.job import JobStatus

# Durations and retries are read from so few rows, however many jobs are stored.
_RECENT = timedelta(hours=1)
_MOST_RECENT_JOBS = 1000


@dataclass(frozen=True)
class Statistics:
    jobs: dict[JobStatus, int]
    open_tasks: dict[TaskState, int]
    oldest_wait_seconds: float
    recent_jobs: dict[JobStatus, int]
    recent_wait_seconds: list[float]
    recent_run_seconds: list[float]
    recent_retries: int


def read_statistics(database: Database) -> Statistics:
    with database.read() as connection:
        now = clock(connection)
        counts = connection.execute(select(jobs.c.status, func.count()).group_by(jobs.c.status))
        by_status = {JobStatus(status): count for status, count in counts}
        recent = connection.execute(_recently_ended(now)).all()
        started = [job for job in recent if job.started_at]
        return Statistics(
            jobs={status: by_status.get(status, 0) for status in JobStatus},
            open_tasks={state: _count_tasks(connection, state) for state in OPEN_STATES},
            oldest_wait_seconds=_oldest_wait(connection, now),
            recent_jobs={
                status: sum(job.status == status for job in recent)
                for status in JobStatus
                if status.has_ended
            },
            recent_wait_seconds=[_seconds(job.due_at, job.started_at) for job in started],
            recent_run_seconds=[_seconds(job.started_at, job.finished_at) for job in started],
            recent_retries=_count_retries(connection, [job.id for job in recent]),
        )


def _recently_ended(now: datetime) -> Select[tuple[str, str, datetime, datetime, datetime]]:
    due = case((jobs.c.not_before > jobs.c.created_at, jobs.c.not_before), else_=jobs.c.created_at)
    return (
        select(jobs.c.id, jobs.c.status, due.label("due_at"), jobs.c.started_at, jobs.c.finished_at)
        .where(jobs.c.finished_at > now - _RECENT)
        .order_by(jobs.c.finished_at.desc())
        .limit(_MOST_RECENT_JOBS)
    )


def _count_tasks(connection: Connection, state: TaskState) -> int:
    return connection.execute(select(func.count()).where(tasks.c.state == state)).scalar_one()


def _oldest_wait(connection: Connection, now: datetime) -> float:
    # A held task's time is when it comes due, so one that is scheduled for later has not waited.
    oldest = connection.scalar(
        select(func.min(tasks.c.published_at)).where(
            tasks.c.state.in_([TaskState.HELD, TaskState.WAITING])
        )
    )
    return 0 if oldest is None else _seconds(oldest, now)


def _count_retries(connection: Connection, recent_ids: list[str]) -> int:
    retries = select(func.coalesce(func.sum(tasks.c.attempt - 1), 0)).where(tasks.c.attempt > 1)
    running_ids = select(jobs.c.id).where(jobs.c.status == JobStatus.RUNNING)
    return sum(
        connection.execute(retries.where(tasks.c.job_id.in_(ids))).scalar_one()
        for ids in (recent_ids, running_ids)
    )


def _seconds(start: datetime, end: datetime) -> float:
    return max(0, (end - start).total_seconds())
