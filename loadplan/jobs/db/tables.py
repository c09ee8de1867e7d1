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
    Index,
    Integer,
    LargeBinary,
    MetaData,
    String,
    Table,
    Text,
    TypeDecorator,
    false,
    func,
    text,
    true,
)

from loadplan.jobs.db.text_search import folded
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
# For a task without a `finish_by`. It sorts last, which a null does not in every database.
NO_DEADLINE = datetime(9000, 1, 1, tzinfo=UTC)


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


def name_columns(name: str | None) -> dict[str, object]:
    """Returns the values that give a job or a batch this name, and let a search find it."""
    return {"name": name, "folded_name": folded(name)}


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
    Column("finish_by", _UtcTime),
    Column("folded_name", LargeBinary),
    Column("comparison", Boolean, nullable=False, server_default=false()),
    Index("ix_batches_created", "created_at"),
)

_IS_LIVE_REVISION = text("replaces IS NOT NULL AND status NOT IN ('failed', 'cancelled')")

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
    Column("containers", _json()),  # How many of each id the best plan uses.
    Column("best_rank", _json()),  # JSON, because its numbers may pass 64 bits.
    Column("warnings", _json()),  # The codes of the best plan's warnings. Null if it has none.
    Column("leaves_boxes", Boolean, nullable=False, server_default=false()),
    Column("error", Text),
    Column("created_at", _UtcTime, nullable=False),
    Column("started_at", _UtcTime),
    Column("finished_at", _UtcTime),
    # Of a worker process. They pace a batch that has a `finish_by`, and are not kept otherwise.
    Column("seconds_allowed", Double),
    Column("seconds_used", Double),
    Column("original", BigInteger),  # For a revision: the `sequence` of its history's first job.
    Column("replaces", String(32)),
    Column("replaced_by", String(32)),
    # False once a job is replaced, and for a revision until it succeeds.
    Column("is_current", Boolean, nullable=False, server_default=true()),
    Column("was_on_board", _json()),  # The replaced job's counts when the revision was asked for.
    Column("folded_name", LargeBinary),
    # As its batch's, but false for a revision: whoever revises a plan means to load it.
    Column("comparison", Boolean, nullable=False, server_default=false()),
    # Whether `warnings` has a code of that severity.
    Column("warns_of_danger", Boolean, nullable=False, server_default=false()),
    Column("warns_of_incomplete", Boolean, nullable=False, server_default=false()),
    Column("accepted_at", _UtcTime),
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
    Index("ix_jobs_original", "original"),
    Index(
        "ix_jobs_one_revision",
        "replaces",
        unique=True,
        postgresql_where=_IS_LIVE_REVISION,
        sqlite_where=_IS_LIVE_REVISION,
    ),
    sqlite_autoincrement=True,
)
# The same for a job and its revisions. It names their history, and is their place in a batch.
ORIGINAL = func.coalesce(jobs.c.original, jobs.c.sequence)

# A job and its revisions share one row, from their first tick or link on.
crews = Table(
    "crews",
    metadata,
    Column("original", BigInteger, primary_key=True, autoincrement=False),
    # The job whose plan `loading` counts. It may have been replaced since.
    Column("job_id", ForeignKey("jobs.id", ondelete="CASCADE"), nullable=False, unique=True),
    Column("secret", String(64), unique=True),
    Column("loading", LargeBinary),
)

# An idempotency key lasts as long as the job or the batch that it made.
receipts = Table(
    "receipts",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("key", String(255), primary_key=True),
    Column("fingerprint", String(64), nullable=False),  # A hash of the jobs as they were read.
    Column("job_id", ForeignKey("jobs.id", ondelete="CASCADE")),
    Column("batch_id", ForeignKey("batches.id", ondelete="CASCADE")),
    Column("sent", String(64)),  # A hash of what the client sent. Null before revision 0007.
    CheckConstraint("(job_id IS NULL) <> (batch_id IS NULL)", name="one_subject"),
    Index("ix_receipts_job", "job_id"),
    Index("ix_receipts_batch", "batch_id"),
)

# An event outlives its job or batch, and is deleted when its receiver takes it.
outbox = Table(
    "outbox",
    metadata,
    Column("id", String(36), primary_key=True),
    Column("owner", Text, nullable=False),
    Column("body", LargeBinary, nullable=False),
    Column("attempts", Integer, nullable=False, default=0),
    Column("created_at", _UtcTime, nullable=False),
    Column("due_at", _UtcTime, nullable=False),  # The next attempt, or the end of a sender's lease.
    Index("ix_outbox_due", "owner", "due_at"),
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

# What the searches of a job leave for each other, until the last of its tasks ends.
findings = Table(
    "findings",
    metadata,
    _job_key(),
    Column("topic", String(16), primary_key=True),
    Column("task", Integer, primary_key=True, autoincrement=False),
    Column("document", LargeBinary, nullable=False),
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
    Column("owner", Text, nullable=False, server_default=NO_OWNER),
    Column("finish_by", _UtcTime, nullable=False, server_default="9000-01-01 00:00:00.000000"),
    Column("seconds", Double),  # In place of the request's time limit, to meet `finish_by`.
    Column("iteration_records", LargeBinary),
    CheckConstraint(
        "state IN ('held', 'waiting', 'running', 'done', 'given_up', 'cancelled')", name="state"
    ),
    CheckConstraint("(state = 'running') = (lease_expires_at IS NOT NULL)", name="lease"),
    CheckConstraint("(number = 0) = (algorithm IS NULL)", name="first_task_cuts"),
    Index("ix_tasks_state", "state", "lane", "published_at"),
    Index("ix_tasks_turn", "state", "owner", "lane", "finish_by", "published_at"),
    Index("ix_tasks_job_state", "job_id", "state"),
)
