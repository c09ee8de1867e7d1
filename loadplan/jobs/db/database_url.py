"""Reads `LOADPLAN_DATABASE_URL`, so that one that cannot work is refused at the start."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote

from sqlalchemy import URL, exc, make_url

from loadplan.errors import InvalidInputError
from loadplan.jobs.url_parameters import Reader, flag, one_of, read_parameters, whole_number

_VARIABLE = "LOADPLAN_DATABASE_URL"
_HOSTS = re.compile(r"(postgres[\w+]*://(?:[^:/]*(?::[^@]*)?@)?)([^/?]*)(.*)", re.DOTALL)
_HOST = re.compile(r"(?:\[([^\]]+)\]|([^:@\[\]]*))(?::(\d*))?")
_READERS: dict[str, Reader] = {
    "pgbouncer": flag,
    "ssl": flag,
    "connect_timeout": whole_number,
    "sslmode": one_of("disable", "allow", "prefer", "require", "verify-ca", "verify-full"),
    "target_session_attrs": one_of("any", "read-write", "primary"),
}


@dataclass(frozen=True)
class DatabaseAddress:
    url: URL
    is_pooled: bool = False
    """Whether a pooler may give each transaction another session."""


def read_database_url(text: str) -> DatabaseAddress:
    """Parses a database's URL. Raises InvalidInputError if it cannot work."""
    # SQLAlchemy takes one host, where PostgreSQL's own URLs list several.
    postgres = _HOSTS.fullmatch(text)
    try:
        url = make_url(postgres[1] + postgres[3] if postgres else text)
    except (exc.ArgumentError, ValueError):
        raise _malformed() from None
    backend = url.get_backend_name()
    if postgres and backend in ("postgresql", "postgres"):
        return _read_postgres(url, postgres[2])
    if backend != "sqlite" or url.host or url.database in (None, "", ":memory:"):
        raise _malformed()
    return DatabaseAddress(url)


def _read_postgres(url: URL, listed: str) -> DatabaseAddress:
    query = dict(url.normalized_query)
    hosts, ports = _hosts_and_ports(listed, query.pop("host", ()), query.pop("port", ()))
    pairs = ((name, value) for name, values in query.items() for value in values)
    known = "pgbouncer or one of libpq's, such as sslmode, connect_timeout and options"
    values: dict[str, Any] = read_parameters(_VARIABLE, pairs, _libpq() | _READERS, known)
    is_pooled = values.pop("pgbouncer", False)
    if values.pop("ssl", False):
        values.setdefault("sslmode", "require")
    if len(hosts) > 1:
        values.setdefault("target_session_attrs", "read-write")  # Or the first standby would do.
    if any(hosts):
        values["host"] = ",".join(hosts)
    if any(ports):
        values["port"] = ",".join(ports)
    texts = {name: str(value) for name, value in values.items()}
    return DatabaseAddress(url.set(query=texts), is_pooled)


def _hosts_and_ports(
    listed: str, host_parameters: Sequence[str], port_parameters: Sequence[str]
) -> tuple[list[str], list[str]]:
    """Returns a port for each host, empty for the default. Parameters win, as in libpq."""
    places = [_HOST.fullmatch(place) for place in listed.split(",")]
    if not all(places):
        raise _malformed()
    hosts = [unquote(place[1] or place[2]) for place in places if place]
    ports = [place[3] or "" for place in places if place]
    if host_parameters:
        named = [(text, _HOST.fullmatch(text)) for text in ",".join(host_parameters).split(",")]
        hosts = [place[1] or place[2] if place else text for text, place in named]
        ports = [(place and place[3]) or ports[0] for _, place in named]
    if port_parameters:
        ports = ",".join(port_parameters).split(",")
        if len(ports) not in (1, len(hosts)) or not all(re.fullmatch(r"\d*", p) for p in ports):
            rule = f"port must be one number, or one for each host, got {','.join(ports)!r}"
            raise InvalidInputError.at(_VARIABLE, rule)
    return hosts, ports * (len(hosts) // len(ports))


def _libpq() -> dict[str, Reader]:
    from psycopg.pq import Conninfo  # noqa: PLC0415 - SQLite's users need not wait for it.

    return {option.keyword.decode(): str for option in Conninfo.get_defaults()}


def _malformed() -> InvalidInputError:
    # The value stays out of the message because it may hold a password.
    rule = "must look like postgresql://host/name or sqlite:///file"
    return InvalidInputError.at(_VARIABLE, rule)
