"""The schema. A change here needs a revision in `migrations/versions`."""

import zlib
from datetime import UTC, datetime
from enum import StrEnum

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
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
    false,
)

from loadplan.jobs.records import NO_OWNER
from loadplan.model.job import Priority


class TaskState(StrEnum):
    HELD = "held"  # Not on the broker yet. Its `published_at` is the time when it comes due.
    WAITING = "waiting"
    RUNNING = "running"
    DONE = "done"
    GIVEN_UP = "given_up"
    CANCELLED = "cancelled"


OPEN_STATES = (TaskState.HELD, TaskState.WAITING, TaskState.RUNNING)


class _UtcTime(TypeDecorator[datetime]):
    """A timestamp read as UTC. SQLite drops the zone, and PostgreSQL uses the session's."""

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

batches = Table(
    "batches",
    metadata,
    Column("id", String(32), primary_key=True),
    Column("owner", Text, nullable=False),
    Column("name", _json()),
    Column("created_at", _UtcTime, nullable=False),
    Index("ix_batches_created", "created_at"),
)

# Polling reads this table alone, so everything large lives in the others.
jobs = Table(
    "jobs",
    metadata,
    Column("sequence", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    Column("id", String(32), nullable=False, unique=True),
    Column("owner", Text, nullable=False, default=NO_OWNER),
    Column("batch", ForeignKey("batches.id")),
    Column("priority", String(8), nullable=False, default=Priority.NORMAL),
    Column("not_before", _UtcTime),
    Column("name", _json()),  # JSON, because PostgreSQL's text cannot hold every character.
    Column("status", String(16), nullable=False),
    Column("done", Integer, nullable=False, default=0),
    Column("total", Integer, nullable=False, default=0),
    Column("summary", _json()),
    Column("best_rank", _json()),  # JSON, because its numbers may pass 64 bits.
    Column("warnings", _json()),  # The codes of the best plan's warnings. Null if it has none.
    Column("leaves_boxes", Boolean, nullable=False, server_default=false()),
    Column("error", Text),
    Column("created_at", _UtcTime, nullable=False),
    Column("started_at", _UtcTime),
    Column("finished_at", _UtcTime),
    CheckConstraint(
        "status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')", name="status"
    ),
    CheckConstraint("(status IN ('queued', 'running')) = (finished_at IS NULL)", name="end"),
    CheckConstraint("status <> 'succeeded' OR summary IS NOT NULL", name="success_has_plan"),
    CheckConstraint("priority IN ('low', 'normal', 'high')", name="priority"),
    Index("ix_jobs_status", "status", "owner", "sequence"),
    Index("ix_jobs_owner", "owner", "sequence"),
    Index("ix_jobs_batch", "batch", "finished_at"),
    Index("ix_jobs_finished", "finished_at"),
    sqlite_autoincrement=True,
)

# An idempotency key lasts as long as the job or the batch that it made.
receipts = Table(
    "receipts",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("key", String(255), primary_key=True),
    Column("fingerprint", String(64), nullable=False),
    Column("job_id", ForeignKey("jobs.id", ondelete="CASCADE")),
    Column("batch_id", ForeignKey("batches.id", ondelete="CASCADE")),
    CheckConstraint("(job_id IS NULL) <> (batch_id IS NULL)", name="one_subject"),
    Index("ix_receipts_job", "job_id"),
    Index("ix_receipts_batch", "batch_id"),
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
    Column("lane", Integer, nullable=False),
    Column("attempt", Integer, nullable=False, default=0),
    Column("failures", Integer, nullable=False, default=0),  # Since the job was last retried.
    Column("is_overdue", Boolean, nullable=False, default=False),
    Column("published_at", _UtcTime, nullable=False),
    Column("lease_expires_at", _UtcTime),
    Column("worker", Text),
    Column("warnings", _json()),
    Column("error", Text),
    CheckConstraint(
        "state IN ('held', 'waiting', 'running', 'done', 'given_up', 'cancelled')", name="state"
    ),
    CheckConstraint("(state = 'running') = (lease_expires_at IS NOT NULL)", name="lease"),
    CheckConstraint("(number = 0) = (algorithm IS NULL)", name="first_task_cuts"),
    Index("ix_tasks_state", "state", "lane", "published_at"),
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
