"""Connections and transactions, alike on PostgreSQL and SQLite."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime

from sqlalchemy import URL, Connection, Engine, create_engine, event, exc, func, make_url, select

from loadplan.errors import InvalidInputError
from loadplan.jobs.errors import DatabaseUnavailableError

_CONNECT_SECONDS = 3
_SQLITE_BUSY_SECONDS = 30
_UNDEFINED_TABLE = "42P01"
_NOT_MIGRATED = "The database has no tables: run `loadplan migrate`."


@dataclass(frozen=True)
class Transaction:
    """An open write, and when it began by the database's clock, which all machines share."""

    connection: Connection
    now: datetime


class Database:
    """One process's connections. An open one must never cross a fork."""

    def __init__(self, url: str) -> None:
        self._engine = _create_engine(url)

    @contextmanager
    def read(self) -> Iterator[Connection]:
        with _reporting_outages(), self._engine.connect() as connection:
            yield connection

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        with _reporting_outages(), self._engine.begin() as connection:
            if connection.dialect.name == "sqlite":
                # SQLite has no row locks, and a read that later turns into a write cannot wait.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield Transaction(connection, clock(connection))

    def close(self) -> None:
        """Closes idle connections. The next use opens a new one."""
        self._engine.dispose()


def clock(connection: Connection) -> datetime:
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


def _create_engine(text: str) -> Engine:
    url = _parse_url(text)
    if url.get_backend_name() == "sqlite":
        engine = create_engine(
            url,
            connect_args={"timeout": _SQLITE_BUSY_SECONDS, "isolation_level": None},
            hide_parameters=True,
        )
        event.listen(engine, "connect", _configure_sqlite)
        return engine
    return create_engine(
        url.set(
            drivername="postgresql+psycopg",
            query={"connect_timeout": str(_CONNECT_SECONDS), **url.query},
        ),
        isolation_level="READ COMMITTED",
        pool_pre_ping=True,
        hide_parameters=True,
    )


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
