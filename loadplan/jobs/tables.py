"""The schema. A change here needs a revision in ``migrations/versions``."""

import zlib
from datetime import UTC, datetime
from enum import StrEnum

from sqlalchemy import (
    JSON,
    BigInteger,
    CheckConstraint,
    Column,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    ForeignKeyConstraint,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    String,
    Table,
    Text,
    TypeDecorator,
)


class TaskState(StrEnum):
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    GIVEN_UP = "given_up"


class _UtcTime(TypeDecorator[datetime]):
    """SQLite forgets the zone, and PostgreSQL answers in the session's."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        if value is None:
            return None
        return value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)


def compress(document: bytes) -> bytes:
    return zlib.compress(document, level=1)


def _json() -> JSON:
    return JSON(none_as_null=True)


def _job_key() -> Column[str]:
    return Column("job_id", ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True)


metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(referred_table_name)s",
        "uq": "uq_%(table_name)s_%(column_0_name)s",
        "ck": "ck_%(table_name)s_%(constraint_name)s",
    }
)

# Polling reads this table alone, so everything large lives in the others.
jobs = Table(
    "jobs",
    metadata,
    Column("sequence", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    Column("id", String(32), nullable=False, unique=True),
    Column("name", _json()),  # JSON, because PostgreSQL's text cannot hold every character.
    Column("status", String(16), nullable=False),
    Column("done", Integer, nullable=False, default=0),
    Column("total", Integer, nullable=False, default=0),
    Column("summary", _json()),
    Column("best_rank", _json()),  # JSON, because its numbers may pass 64 bits.
    Column("error", Text),
    Column("created_at", _UtcTime, nullable=False),
    Column("started_at", _UtcTime),
    Column("finished_at", _UtcTime),
    CheckConstraint(
        "status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')", name="status"
    ),
    CheckConstraint("(status IN ('queued', 'running')) = (finished_at IS NULL)", name="end"),
    CheckConstraint("status <> 'succeeded' OR summary IS NOT NULL", name="success_has_plan"),
    Index("ix_jobs_status", "status", "sequence"),
    sqlite_autoincrement=True,
)

requests = Table("requests", metadata, _job_key(), Column("document", LargeBinary, nullable=False))

plans = Table(
    "plans",
    metadata,
    _job_key(),
    # The warnings stand apart, so that closing a job adds to them without parsing placements.
    Column("document", LargeBinary, nullable=False),
    Column("warnings", _json(), nullable=False),
)

tasks = Table(
    "tasks",
    metadata,
    _job_key(),
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("label", Text, nullable=False),
    Column("algorithm", String(32)),
    Column("first_iteration", Integer, nullable=False, default=0),
    Column("iterations", Integer, nullable=False, default=0),
    Column("done", Integer, nullable=False, default=0),
    Column("state", String(16), nullable=False, default=TaskState.WAITING),
    Column("attempt", Integer, nullable=False, default=0),
    Column("published_at", _UtcTime, nullable=False),
    Column("lease_expires_at", _UtcTime),
    Column("worker", Text),
    Column("warnings", _json()),
    Column("error", Text),
    CheckConstraint("state IN ('waiting', 'running', 'done', 'given_up')", name="state"),
    CheckConstraint("(state = 'running') = (lease_expires_at IS NOT NULL)", name="lease"),
    CheckConstraint("(number = 0) = (algorithm IS NULL)", name="first_task_cuts"),
    Index("ix_tasks_state", "state", "published_at"),
    Index("ix_tasks_job_state", "job_id", "state"),
)

iterations = Table(
    "iterations",
    metadata,
    Column("job_id", String(32), primary_key=True),
    Column("task_number", Integer, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("algorithm", String(32), nullable=False),
    Column("orientation", _json()),
    Column("layer_thickness", Double),
    Column("thickness_score", Double),
    Column("utilisation", Double, nullable=False),
    Column("loaded_volume", Double, nullable=False),
    Column("unused_volume", Double, nullable=False),
    Column("elapsed_ms", Double, nullable=False),
    ForeignKeyConstraint(
        ["job_id", "task_number"], ["tasks.job_id", "tasks.number"], ondelete="CASCADE"
    ),
)
