"""What the searches of a running job leave for each other."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "findings",
        sa.Column("job_id", sa.String(32), nullable=False),
        sa.Column("topic", sa.String(16), nullable=False),
        sa.Column("task", sa.Integer, nullable=False, autoincrement=False),
        sa.Column("document", sa.LargeBinary, nullable=False),
        sa.PrimaryKeyConstraint("job_id", "topic", "task", name="pk_findings"),
        sa.ForeignKeyConstraint(
            ["job_id"], ["jobs.id"], name="fk_findings_jobs", ondelete="CASCADE"
        ),
    )
