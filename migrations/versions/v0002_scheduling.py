"""Deadlines, turns between owners, and each task's iterations packed into its own row."""

import json
import zlib
from itertools import groupby

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_JOBS_AT_ONCE = 200
_ITERATION_FIELDS = (
    *("number", "algorithm", "orientation", "layer_thickness", "thickness_score"),
    *("utilisation", "loaded_volume", "unused_volume", "elapsed_ms"),
)


def upgrade() -> None:
    moment = sa.DateTime(timezone=True)
    op.add_column("batches", sa.Column("finish_by", moment))
    op.add_column("jobs", sa.Column("seconds_allowed", sa.Double))
    op.add_column("jobs", sa.Column("seconds_used", sa.Double))
    op.add_column("tasks", sa.Column("owner", sa.Text, nullable=False, server_default=""))
    never = "9000-01-01 00:00:00.000000"
    op.add_column("tasks", sa.Column("finish_by", moment, nullable=False, server_default=never))
    op.add_column("tasks", sa.Column("seconds", sa.Double))
    op.add_column("tasks", sa.Column("iteration_records", sa.LargeBinary))
    # Each priority gains a lane before its two.
    op.execute(
        "UPDATE tasks SET lane = lane + lane / 2 + 1, "
        "owner = (SELECT owner FROM jobs WHERE jobs.id = tasks.job_id)"
    )
    op.create_index(
        "ix_tasks_turn", "tasks", ["state", "owner", "lane", "finish_by", "published_at"]
    )
    _hold_waiting_jobs()
    _pack_iterations()
    op.drop_table("iterations")


def _hold_waiting_jobs() -> None:
    """They then take turns like any other. Their old messages find nothing to claim."""
    op.execute("UPDATE tasks SET state = 'held' WHERE state = 'waiting' AND number = 0")


def _pack_iterations() -> None:
    connection = op.get_bind()
    iterations = sa.Table("iterations", sa.MetaData(), autoload_with=connection)
    store = sa.text(
        "UPDATE tasks SET iteration_records = :packed WHERE job_id = :job AND number = :task"
    ).bindparams(sa.bindparam("packed", type_=sa.LargeBinary))
    job_ids = connection.scalars(sa.select(iterations.c.job_id).distinct()).all()
    for start in range(0, len(job_ids), _JOBS_AT_ONCE):
        rows = connection.execute(
            sa.select(iterations)
            .where(iterations.c.job_id.in_(job_ids[start : start + _JOBS_AT_ONCE]))
            .order_by(iterations.c.job_id, iterations.c.task_number, iterations.c.number)
        )
        updates = []
        for (job, task), of_task in groupby(rows, lambda row: (row.job_id, row.task_number)):
            records = [row._mapping for row in of_task]
            columns = {name: [record[name] for record in records] for name in _ITERATION_FIELDS}
            packed = zlib.compress(json.dumps(columns, separators=(",", ":")).encode())
            updates.append({"job": job, "task": task, "packed": packed})
        connection.execute(store, updates)
