"""Revisions of a job, and what its crew has loaded. Every earlier job is current."""

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"


def upgrade() -> None:
    op.add_column("jobs", sa.Column("original", sa.BigInteger))
    op.add_column("jobs", sa.Column("replaces", sa.String(32)))
    op.add_column("jobs", sa.Column("replaced_by", sa.String(32)))
    op.add_column(
        "jobs", sa.Column("is_current", sa.Boolean, nullable=False, server_default=sa.true())
    )
    op.add_column("jobs", sa.Column("was_on_board", sa.JSON))
    op.create_index("ix_jobs_original", "jobs", ["original"])
    is_live = sa.text("replaces IS NOT NULL AND status NOT IN ('failed', 'cancelled')")
    op.create_index(
        "ix_jobs_one_revision",
        "jobs",
        ["replaces"],
        unique=True,
        postgresql_where=is_live,
        sqlite_where=is_live,
    )
    op.create_table(
        "crews",
        sa.Column("original", sa.BigInteger, nullable=False, autoincrement=False),
        sa.Column("job_id", sa.String(32), nullable=False),
        sa.Column("secret", sa.String(64)),
        sa.Column("loading", sa.LargeBinary),
        sa.PrimaryKeyConstraint("original", name="pk_crews"),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name="fk_crews_jobs", ondelete="CASCADE"),
        sa.UniqueConstraint("job_id", name="uq_crews_job_id"),
        sa.UniqueConstraint("secret", name="uq_crews_secret"),
    )
