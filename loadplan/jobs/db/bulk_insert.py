"""Inserts the rows of a large batch. PostgreSQL takes them several times as fast by COPY."""

import json
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

from sqlalchemy import JSON, ColumnDefault, Connection, Table, insert
from sqlalchemy.exc import DBAPIError

_FEWEST_WORTH_COPYING = 100

Rows = Sequence[Mapping[str, Any]]
_insert_into = cache(insert)


def insert_rows(connection: Connection, table: Table, rows: Rows) -> None:
    """Inserts the rows in order. Every row must have the same keys."""
    if connection.dialect.name != "postgresql" or len(rows) < _FEWEST_WORTH_COPYING:
        connection.execute(_insert_into(table), rows)
        return
    defaults = {
        column.name: column.default.arg
        for column in table.c
        if isinstance(column.default, ColumnDefault) and column.name not in rows[0]
    }
    names = ", ".join(f'"{name}"' for name in (*rows[0], *defaults))
    statement = f"COPY {table.name} ({names}) FROM STDIN"
    driver_error = connection.dialect.loaded_dbapi.Error
    try:
        with connection.connection.cursor().copy(statement) as copy:
            for values in _values(table, rows):
                copy.write_row([*values, *defaults.values()])
    except driver_error as error:
        # As SQLAlchemy would raise it, so that an outage is recognised as one.
        raise DBAPIError.instance(statement, None, error, driver_error) from error


def _values(table: Table, rows: Rows) -> Iterator[list[Any]]:
    is_json = {name: isinstance(table.c[name].type, JSON) for name in rows[0]}
    for row in rows:
        yield [
            json.dumps(row[name]) if encode and row[name] is not None else row[name]
            for name, encode in is_json.items()
        ]
