"""The severity of each job's warnings, its acceptance, names to search, and comparisons."""

from collections.abc import Iterator, Sequence
from typing import Any

import sqlalchemy as sa
from alembic import op

from loadplan.jobs.db.text_search import folded
from loadplan.model.warning import Severity, severity_of

revision = "0009"
down_revision = "0008"

_ROWS_AT_ONCE = 2000

_jobs = sa.table(
    "jobs",
    *map(sa.column, ("id", "sequence", "batch", "original")),
    sa.column("name", sa.JSON),
    sa.column("warnings", sa.JSON),
    sa.column("folded_name", sa.LargeBinary),
    sa.column("warns_of_danger", sa.Boolean),
    sa.column("warns_of_incomplete", sa.Boolean),
    sa.column("comparison", sa.Boolean),
)
_batches = sa.table(
    "batches",
    sa.column("id"),
    sa.column("name", sa.JSON),
    sa.column("folded_name", sa.LargeBinary),
    sa.column("comparison", sa.Boolean),
)


def upgrade() -> None:
    for table in ("jobs", "batches"):
        op.add_column(table, sa.Column("folded_name", sa.LargeBinary))
        op.add_column(table, _flag("comparison"))
    op.add_column("jobs", _flag("warns_of_danger"))
    op.add_column("jobs", _flag("warns_of_incomplete"))
    op.add_column("jobs", sa.Column("accepted_at", sa.DateTime(timezone=True)))
    _fill_jobs(op.get_bind())
    _fill_batches(op.get_bind())


def _flag(name: str) -> sa.Column[bool]:
    return sa.Column(name, sa.Boolean, nullable=False, server_default=sa.false())


def _pages(
    connection: sa.Connection, key: sa.ColumnClause[Any], *columns: sa.ColumnClause[Any]
) -> Iterator[Sequence[Any]]:
    query = page = sa.select(key, *columns).order_by(key).limit(_ROWS_AT_ONCE)
    while rows := connection.execute(page).all():
        yield rows
        page = query.where(key > rows[-1][0])


def _fill_jobs(connection: sa.Connection) -> None:
    store = sa.update(_jobs).where(_jobs.c.sequence == sa.bindparam("job"))
    for rows in _pages(connection, _jobs.c.sequence, _jobs.c.name, _jobs.c.warnings):
        values = [
            {
                "job": sequence,
                "folded_name": folded(name),
                "warns_of_danger": Severity.DANGER in map(severity_of, codes or ()),
                "warns_of_incomplete": Severity.INCOMPLETE in map(severity_of, codes or ()),
            }
            for sequence, name, codes in rows
        ]
        connection.execute(store, values)


def _fill_batches(connection: sa.Connection) -> None:
    store = sa.update(_batches).where(_batches.c.id == sa.bindparam("batch"))
    for rows in _pages(connection, _batches.c.id, _batches.c.name):
        values = [
            {
                "batch": batch,
                "folded_name": folded(name),
                "comparison": _is_comparison(connection, batch, name or ""),
            }
            for batch, name in rows
        ]
        connection.execute(store, values)
    compared = _jobs.c.batch.in_(sa.select(_batches.c.id).where(_batches.c.comparison))
    connection.execute(
        sa.update(_jobs).where(compared, _jobs.c.original.is_(None)).values(comparison=True)
    )


def _is_comparison(connection: sa.Connection, batch: str, name: str) -> bool:
    """The page named a comparison "Cargo in A or B", and its jobs "Cargo in A" and "Cargo in B"."""
    if " or " not in name:
        return False
    members = sa.select(_jobs.c.name).where(_jobs.c.batch == batch, _jobs.c.original.is_(None))
    names = [each or "" for each in connection.scalars(members.order_by(_jobs.c.sequence))]
    starts = (name[:at] + " in " for at in range(len(name)) if name.startswith(" in ", at))
    return len(names) > 1 and any(
        all(each.startswith(start) for each in names)
        and name == start + " or ".join(each.removeprefix(start) for each in names)
        for start in starts
    )
