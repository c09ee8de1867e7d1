"""Puts on each job the codes of its plan's warnings, and whether the plan leaves boxes."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_PLANS_AT_ONCE = 500

_jobs = sa.table(
    "jobs",
    sa.column("id", sa.String),
    sa.column("summary", sa.JSON),
    sa.column("warnings", sa.JSON),
    sa.column("leaves_boxes", sa.Boolean),
)
_plans = sa.table("plans", sa.column("job_id", sa.String), sa.column("warnings", sa.JSON))


def upgrade() -> None:
    op.add_column("jobs", sa.Column("warnings", sa.JSON))
    op.add_column(
        "jobs", sa.Column("leaves_boxes", sa.Boolean, nullable=False, server_default=sa.false())
    )
    has_leftovers = _jobs.c.summary["items_left"].as_integer() > 0
    op.execute(sa.update(_jobs).where(has_leftovers).values(leaves_boxes=True))
    _copy_warning_codes(op.get_bind())


def _copy_warning_codes(connection: sa.Connection) -> None:
    # In Python, since PostgreSQL's JSON functions refuse some characters that a message may hold.
    warned = sa.select(_plans).where(sa.cast(_plans.c.warnings, sa.Text) != "[]")
    page = warned.order_by(_plans.c.job_id).limit(_PLANS_AT_ONCE)
    store = sa.update(_jobs).where(_jobs.c.id == sa.bindparam("job"))
    last = ""
    while rows := connection.execute(page.where(_plans.c.job_id > last)).all():
        values = [
            {"job": job_id, "warnings": list(dict.fromkeys(each["code"] for each in warnings))}
            for job_id, warnings in rows
        ]
        connection.execute(store, values)
        last = rows[-1].job_id
