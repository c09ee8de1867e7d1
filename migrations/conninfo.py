"""Prints `LOADPLAN_DATABASE_URL` as a connection string for `pg_dump`, `pg_restore` and `psql`."""

import sys

import psycopg
from psycopg.conninfo import make_conninfo

from loadplan.errors import LoadplanError
from loadplan.jobs.db.database_url import read_database_url
from loadplan.logs import without_secrets
from loadplan.settings import Settings


def conninfo(database_url: str) -> str:
    """Returns libpq's form of the URL. Raises LoadplanError if a dump must not use it."""
    address = read_database_url(database_url)
    url = address.url
    if url.get_backend_name() == "sqlite":
        raise LoadplanError("LOADPLAN_DATABASE_URL must name a PostgreSQL database, got SQLite.")
    parts = {"user": url.username, "password": url.password, "dbname": url.database, **url.query}
    text = make_conninfo(**{name: str(value) for name, value in parts.items() if value})
    if address.is_pooled and _reaches_a_pooler(text):
        raise LoadplanError(
            "LOADPLAN_DATABASE_URL leads to a pooler, where pg_dump can spoil the sessions of "
            "other clients. For this command, set it to the address of PostgreSQL itself."
        )
    return text


def _reaches_a_pooler(text: str) -> bool:
    """A pooler greets its client with a process id of its own making."""
    with psycopg.connect(text, autocommit=True) as connection:
        serving = connection.execute("SELECT pg_backend_pid()").fetchone()
        return serving != (connection.info.backend_pid,)


if __name__ == "__main__":
    try:
        print(conninfo(Settings().require_database_url()))
    except (LoadplanError, psycopg.Error) as error:
        sys.exit(without_secrets(str(error)))
