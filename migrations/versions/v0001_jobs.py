"""Batches and jobs, with their idempotency keys, requests, plans, tasks and iterations."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    _create_batches()
    _create_jobs()
    _create_receipts()
    _create_documents()
    _create_tasks()
    _create_iterations()


def _job_key(table: str) -> sa.Column[str]:
    job = sa.ForeignKey("jobs.id", name=f"fk_{table}_jobs", ondelete="CASCADE")
    return sa.Column("job_id", sa.String(32), job, nullable=False)


def _create_batches() -> None:
    op.create_table(
        "batches",
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("name", sa.JSON),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_batches"),
    )
    op.create_index("ix_batches_created", "batches", ["created_at"])


def _create_jobs() -> None:
    op.create_table(
        "jobs",
        sa.Column("sequence", sa.BigInteger().with_variant(sa.Integer, "sqlite"), nullable=False),
        sa.Column("id", sa.String(32), nullable=False),
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("batch", sa.String(32), sa.ForeignKey("batches.id", name="fk_jobs_batches")),
        sa.Column("priority", sa.String(8), nullable=False),
        sa.Column("not_before", sa.DateTime(timezone=True)),
        sa.Column("name", sa.JSON),
        sa.Column("status", sa.String(16), nullable=False),
        sa.Column("done", sa.Integer, nullable=False),
        sa.Column("total", sa.Integer, nullable=False),
        sa.Column("summary", sa.JSON),
        sa.Column("best_rank", sa.JSON),
        sa.Column("error", sa.Text),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("started_at", sa.DateTime(timezone=True)),
        sa.Column("finished_at", sa.DateTime(timezone=True)),
        sa.PrimaryKeyConstraint("sequence", name="pk_jobs"),
        sa.UniqueConstraint("id", name="uq_jobs_id"),
        sa.CheckConstraint(
            "status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')",
            name="ck_jobs_status",
        ),
        sa.CheckConstraint(
            "(status IN ('queued', 'running')) = (finished_at IS NULL)", name="ck_jobs_end"
        ),
        sa.CheckConstraint(
            "status <> 'succeeded' OR summary IS NOT NULL", name="ck_jobs_success_has_plan"
        ),
        sa.CheckConstraint("priority IN ('low', 'normal', 'high')", name="ck_jobs_priority"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_jobs_status", "jobs", ["status", "owner", "sequence"])
    op.create_index("ix_jobs_owner", "jobs", ["owner", "sequence"])
    op.create_index("ix_jobs_batch", "jobs", ["batch", "finished_at"])
    op.create_index("ix_jobs_finished", "jobs", ["finished_at"])


def _create_receipts() -> None:
    job = sa.ForeignKey("jobs.id", name="fk_receipts_jobs", ondelete="CASCADE")
    batch = sa.ForeignKey("batches.id", name="fk_receipts_batches", ondelete="CASCADE")
    op.create_table(
        "receipts",
        sa.Column("owner", sa.Text, nullable=False),
        sa.Column("key", sa.String(255), nullable=False),
        sa.Column("fingerprint", sa.String(64), nullable=False),
        sa.Column("job_id", sa.String(32), job),
        sa.Column("batch_id", sa.String(32), batch),
        sa.PrimaryKeyConstraint("owner", "key", name="pk_receipts"),
        sa.CheckConstraint(
            "(job_id IS NULL) <> (batch_id IS NULL)", name="ck_receipts_one_subject"
        ),
    )
    op.create_index("ix_receipts_job", "receipts", ["job_id"])
    op.create_index("ix_receipts_batch", "receipts", ["batch_id"])


def _create_documents() -> None:
    op.create_table(
        "requests",
        _job_key("requests"),
        sa.Column("document", sa.LargeBinary, nullable=False),
        sa.PrimaryKeyConstraint("job_id", name="pk_requests"),
    )
    op.create_table(
        "plans",
        _job_key("plans"),
        sa.Column("document", sa.LargeBinary, nullable=False),
        sa.Column("warnings", sa.JSON, nullable=False),
        sa.PrimaryKeyConstraint("job_id", name="pk_plans"),
    )


def _create_tasks() -> None:
    op.create_table(
        "tasks",
        _job_key("tasks"),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("label", sa.Text, nullable=False),
        sa.Column("algorithm", sa.String(32)),
        sa.Column("first_iteration", sa.Integer, nullable=False),
        sa.Column("iterations", sa.Integer, nullable=False),
        sa.Column("done", sa.Integer, nullable=False),
        sa.Column("state", sa.String(16), nullable=False),
        sa.Column("lane", sa.Integer, nullable=False),
        sa.Column("attempt", sa.Integer, nullable=False),
        sa.Column("failures", sa.Integer, nullable=False),
        sa.Column("is_overdue", sa.Boolean, nullable=False),
        sa.Column("published_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("lease_expires_at", sa.DateTime(timezone=True)),
        sa.Column("worker", sa.Text),
        sa.Column("warnings", sa.JSON),
        sa.Column("error", sa.Text),
        sa.PrimaryKeyConstraint("job_id", "number", name="pk_tasks"),
        sa.CheckConstraint(
            "state IN ('held', 'waiting', 'running', 'done', 'given_up', 'cancelled')",
            name="ck_tasks_state",
        ),
        sa.CheckConstraint(
            "(state = 'running') = (lease_expires_at IS NOT NULL)", name="ck_tasks_lease"
        ),
        sa.CheckConstraint("(number = 0) = (algorithm IS NULL)", name="ck_tasks_first_task_cuts"),
    )
    op.create_index("ix_tasks_state", "tasks", ["state", "lane", "published_at"])
    op.create_index("ix_tasks_job_state", "tasks", ["job_id", "state"])


def _create_iterations() -> None:
    op.create_table(
        "iterations",
        sa.Column("job_id", sa.String(32), nullable=False),
        sa.Column("task_number", sa.Integer, nullable=False),
        sa.Column("number", sa.Integer, nullable=False),
        sa.Column("algorithm", sa.String(32), nullable=False),
        sa.Column("orientation", sa.JSON),
        sa.Column("layer_thickness", sa.Double),
        sa.Column("thickness_score", sa.Double),
        sa.Column("utilisation", sa.Double, nullable=False),
        sa.Column("loaded_volume", sa.Double, nullable=False),
        sa.Column("unused_volume", sa.Double, nullable=False),
        sa.Column("elapsed_ms", sa.Double, nullable=False),
        sa.PrimaryKeyConstraint("job_id", "task_number", "number", name="pk_iterations"),
        sa.ForeignKeyConstraint(
            ["job_id", "task_number"],
            ["tasks.job_id", "tasks.number"],
            name="fk_iterations_tasks",
            ondelete="CASCADE",
        ),
    )
