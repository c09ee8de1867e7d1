"""Connections and transactions, alike on PostgreSQL and SQLite."""

import math
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import partial
from typing import Any

from sqlalchemy import (
    Connection,
    Engine,
    Row,
    create_engine,
    event,
    exc,
    func,
    select,
)
from sqlalchemy.engine import Dialect, ExceptionContext
from sqlalchemy.engine.interfaces import DBAPIConnection
from sqlalchemy.pool import ConnectionPoolEntry

from loadplan.jobs.db.database_url import read_database_url
from loadplan.jobs.db.stalled_writes import APPLICATION, limit_stalls
from loadplan.jobs.errors import DatabaseUnavailableError

# Opened as needed and then kept: connecting anew for a burst costs more than its queries.
_POOL = {"pool_size": 15, "max_overflow": 0, "pool_use_lifo": True}
_CONNECT_SECONDS = 3
_SQLITE_BUSY_SECONDS = 30
_SILENT_SERVER_SECONDS = 10
_UNDEFINED_TABLE = "42P01"
AnyRow = Row[*tuple[Any, ...]]

_READ_ONLY = ("25006", "SQLITE_READONLY")
_DISK_FULL = ("53100", "SQLITE_FULL", "SQLITE_IOERR")
_FULL_SECONDS = 10
_TRUSTED_SECONDS = 0.1
_NOW = select(func.clock_timestamp())
_NOT_MIGRATED = "The database has no tables: run `loadplan migrate`."


@dataclass(frozen=True)
class Transaction:
    """An open write, and when it began by the database's clock, which all machines share."""

    connection: Connection
    now: datetime
    webhook_owners: frozenset[str]  # Whose endings go into the outbox.


class Database:
    """One process's connections. An open one must never cross a fork."""

    def __init__(self, url: str, webhook_owners: frozenset[str] = frozenset()) -> None:
        self._webhook_owners = webhook_owners
        self._engine = _create_engine(url)
        self._sqlite_writer = threading.Lock()
        self._full_until = 0.0
        event.listen(self._engine, "handle_error", _drop_read_only_connections)
        event.listen(self._engine, "handle_error", self._note_full_disk)

    @property
    def is_full(self) -> bool:
        """Whether a write has lately found no room. A smaller one may still succeed."""
        return time.monotonic() < self._full_until

    @contextmanager
    def read(self) -> Iterator[Connection]:
        """Yields a connection for queries. An outage raises DatabaseUnavailableError."""
        with _reporting_outages(), self._engine.connect() as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """Yields a transaction that commits after the block, or rolls back if it raises."""
        is_sqlite = self._engine.dialect.name == "sqlite"
        # SQLite's writers poll for its lock, and can starve. Those of one process queue instead.
        turn = self._sqlite_write_lock() if is_sqlite else nullcontext()
        with turn, _reporting_outages(), self._engine.begin() as connection:
            # SQLite has no row locks, and a read that later turns into a write cannot wait.
            connection.exec_driver_sql(
                "BEGIN IMMEDIATE" if is_sqlite else "BEGIN ISOLATION LEVEL READ COMMITTED"
            )
            yield Transaction(connection, clock(connection), self._webhook_owners)

    def close(self) -> None:
        """Closes idle connections. The next use opens a new one."""
        self._engine.dispose()

    def _note_full_disk(self, context: ExceptionContext) -> None:
        if _has_code(context.original_exception, _DISK_FULL):
            self._full_until = time.monotonic() + _FULL_SECONDS

    @contextmanager
    def _sqlite_write_lock(self) -> Iterator[None]:
        if not self._sqlite_writer.acquire(timeout=_SQLITE_BUSY_SECONDS):
            raise DatabaseUnavailableError("The database is too busy to take a write.")
        try:
            yield
        finally:
            self._sqlite_writer.release()


def clock(connection: Connection) -> datetime:
    """Returns the database's time, in UTC."""
    if connection.dialect.name == "sqlite":
        return datetime.now(UTC)
    now: datetime = connection.execute(_NOW).scalar_one()
    return now.astimezone(UTC)


@contextmanager
def _reporting_outages() -> Iterator[None]:
    try:
        yield
    except (exc.OperationalError, exc.InterfaceError) as error:
        if str(error.orig).startswith("no such table"):
            raise DatabaseUnavailableError(_NOT_MIGRATED) from error
        raise DatabaseUnavailableError(f"The database is unavailable: {error.orig}") from error
    except exc.TimeoutError as error:
        raise DatabaseUnavailableError("Every database connection is busy.") from error
    except exc.ProgrammingError as error:
        if getattr(error.orig, "sqlstate", None) != _UNDEFINED_TABLE:
            raise
        raise DatabaseUnavailableError(_NOT_MIGRATED) from error
    except exc.DBAPIError as error:
        if _has_code(error.orig, _READ_ONLY):
            raise DatabaseUnavailableError(f"The database is read-only: {error.orig}") from error
        if not error.connection_invalidated:
            raise
        raise DatabaseUnavailableError(f"The database hung up: {error.orig}") from error


def _create_engine(text: str) -> Engine:
    address = read_database_url(text)
    url = address.url
    if url.get_backend_name() == "sqlite":
        engine = create_engine(
            url,
            connect_args={"timeout": _SQLITE_BUSY_SECONDS, "isolation_level": None},
            hide_parameters=True,
            **_POOL,
        )
        event.listen(engine, "connect", _configure_sqlite)
        return engine
    timeouts = {
        "connect_timeout": str(_CONNECT_SECONDS),
        "keepalives_idle": str(_SILENT_SERVER_SECONDS),
        "tcp_user_timeout": str(1000 * _SILENT_SERVER_SECONDS),
    }
    engine = create_engine(
        url.set(drivername="postgresql+psycopg", query={**timeouts, **url.query}),
        isolation_level="AUTOCOMMIT",  # A read needs no transaction, and `write` begins its own.
        # A prepared statement would keep the plan that it got while the tables were small.
        connect_args={"prepare_threshold": None, "application_name": APPLICATION},
        hide_parameters=True,
        **_POOL,
    )
    event.listen(engine, "checkin", _note_last_use)
    event.listen(engine, "checkout", partial(_ping_if_idle, engine.dialect))
    if not address.is_pooled:  # The setting would stay with whoever gets the session next.
        event.listen(engine, "connect", limit_stalls)
    return engine


def _note_last_use(_connection: object, entry: ConnectionPoolEntry) -> None:
    entry.info["last_use"] = time.monotonic()


def _ping_if_idle(
    dialect: Dialect, connection: DBAPIConnection, entry: ConnectionPoolEntry, _proxy: object
) -> None:
    """Replaces a connection that the server has dropped. One in constant use is trusted."""
    if time.monotonic() - entry.info.get("last_use", math.inf) > _TRUSTED_SECONDS:
        try:
            dialect.do_ping(connection)
        except dialect.loaded_dbapi.Error as error:
            raise exc.InvalidatePoolError from error


def _drop_read_only_connections(context: ExceptionContext) -> None:
    """Discards connections to a read-only server, since new ones may reach the new primary."""
    if _has_code(context.original_exception, _READ_ONLY):
        context.is_disconnect = True


def _has_code(error: BaseException | None, codes: tuple[str, ...]) -> bool:
    code = getattr(error, "sqlstate", None) or getattr(error, "sqlite_errorname", "")
    return str(code).startswith(codes)


def _configure_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    # With a write-ahead log, polling never waits for a worker's write.
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA foreign_keys = ON")
