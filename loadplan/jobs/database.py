"""Connections and transactions, alike on PostgreSQL and SQLite."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import (
    URL,
    Connection,
    Engine,
    Row,
    create_engine,
    event,
    exc,
    func,
    make_url,
    select,
)

from loadplan.errors import InvalidInputError
from loadplan.jobs.errors import DatabaseUnavailableError
from loadplan.jobs.stalled_writes import limit_stalls

# Opened as needed and then kept: connecting anew for a burst costs more than its queries.
_POOL = {"pool_size": 15, "max_overflow": 0, "pool_use_lifo": True}
_CONNECT_SECONDS = 3
_SQLITE_BUSY_SECONDS = 30
_SILENT_SERVER_SECONDS = 10
_UNDEFINED_TABLE = "42P01"
AnyRow = Row[*tuple[Any, ...]]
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
    now: datetime = connection.execute(select(func.clock_timestamp())).scalar_one()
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
        if not error.connection_invalidated:
            raise
        raise DatabaseUnavailableError(f"The database hung up: {error.orig}") from error


def _create_engine(text: str) -> Engine:
    url = _parse_url(text)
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
        pool_pre_ping=True,
        # A prepared statement would keep the plan that it got while the tables were small.
        connect_args={"prepare_threshold": None},
        hide_parameters=True,
        **_POOL,
    )
    event.listen(engine, "connect", limit_stalls)
    return engine


def _parse_url(text: str) -> URL:
    # The value stays out of the message because it may hold a password.
    refusal = InvalidInputError.at(
        "LOADPLAN_DATABASE_URL", "must look like postgresql://host/name or sqlite:///file"
    )
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        raise refusal from None
    backend = url.get_backend_name()
    is_sqlite_file = backend == "sqlite" and url.database not in (None, "", ":memory:")
    if not is_sqlite_file and backend not in ("postgresql", "postgres"):
        raise refusal
    return url


def _configure_sqlite(connection: sqlite3.Connection, _record: object) -> None:
    # With a write-ahead log, polling never waits for a worker's write.
    connection.execute("PRAGMA journal_mode = WAL")
    connection.execute("PRAGMA foreign_keys = ON")
