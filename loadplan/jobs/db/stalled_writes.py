"""Frees the rows that a paused or cut-off process has locked in PostgreSQL."""

import logging
from datetime import timedelta

from sqlalchemy import Connection, text
from sqlalchemy.engine.interfaces import DBAPIConnection

STALL_SECONDS = 10
APPLICATION = "loadplan"

# Only a transaction that has written or locked a row has an xid.
_END_STALLED = text("""
    SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND usename = session_user
      AND application_name = :application
      AND backend_xid IS NOT NULL AND wait_event IN ('ClientRead', 'ClientWrite')
      AND state_change < clock_timestamp() - :longest_stall
""")

logger = logging.getLogger(__name__)


def limit_stalls(connection: DBAPIConnection, _record: object) -> None:
    """Has PostgreSQL end a new session if it ever idles in a transaction."""
    connection.cursor().execute(f"SET idle_in_transaction_session_timeout = '{STALL_SECONDS}s'")


def end_stalled_writes(connection: Connection) -> None:
    """Ends loadplan's sessions that stall within a statement, which no server timeout covers."""
    if connection.dialect.name != "postgresql":
        return
    limits = {"application": APPLICATION, "longest_stall": timedelta(seconds=STALL_SECONDS)}
    if ended := sum(connection.scalars(_END_STALLED, limits)):
        logger.warning("Ended %d transactions whose process had stopped answering.", ended)
