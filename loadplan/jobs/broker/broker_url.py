"""Reads `LOADPLAN_BROKER_URL`. Celery would start with a bad one, and then never run a job."""

import re
import ssl
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, quote, urlsplit

from loadplan.errors import InvalidInputError
from loadplan.jobs.url_parameters import (
    Reader,
    flag,
    one_of,
    read_parameters,
    seconds,
    whole_number,
)

_VARIABLE = "LOADPLAN_BROKER_URL"
_SOCKET = "redis+socket"
_SCHEMES = ("redis", "rediss", "sentinel", _SOCKET)
_ALIASES = {"valkey": "redis", "valkeys": "rediss", "unix": _SOCKET}
_SOCKET_SECONDS = 2


@dataclass(frozen=True)
class BrokerAddress:
    """Holds Celery's `broker_url`, `broker_use_ssl` and `broker_transport_options`."""

    url: str
    tls: dict[str, Any] | None
    options: dict[str, Any]


def _file(text: str) -> str:
    try:
        Path(text).open("rb").close()
    except OSError:
        raise ValueError("a file that can be read") from None
    return text


def _verify_mode(text: str) -> ssl.VerifyMode:
    word = one_of("required", "optional", "none")(text.lower().removeprefix("cert_"))
    return ssl.VerifyMode[f"CERT_{word.upper()}"]


_TLS: dict[str, Reader] = {
    "ssl_ca_certs": _file,
    "ssl_ca_path": str,
    "ssl_ca_data": str,
    "ssl_cert_reqs": _verify_mode,
    "ssl_check_hostname": flag,
    "ssl_certfile": _file,
    "ssl_keyfile": _file,
    "ssl_password": str,
    "ssl_ciphers": str,
}
_OPTIONS: dict[str, Reader] = {
    "socket_timeout": seconds,
    "socket_connect_timeout": seconds,
    "socket_keepalive": flag,
    "retry_on_timeout": flag,
    "health_check_interval": whole_number,
    "client_name": str,
}
_SENTINEL: dict[str, Reader] = dict.fromkeys(
    ("master_name", "sentinel_username", "sentinel_password"), str
)
# Celery reads these from the URL itself.
_CELERYS_OWN: dict[str, Reader] = {
    "virtual_host": whole_number,
    "userid": str,
    "password": str,
    "credential_provider": str,
    "connect_timeout": seconds,
    "heartbeat": whole_number,
}
_READERS = {"db": whole_number, "ssl": flag, **_TLS, **_OPTIONS, **_SENTINEL}


def read_broker_url(text: str) -> BrokerAddress:
    """Turns a broker's URL into Celery's settings. Raises InvalidInputError if it cannot work."""
    scheme, rest = _split_scheme(text)
    if scheme == _SOCKET:
        place, _, query = rest.partition("?")
        places, path = [place], ""
    else:
        places, path, query = _split_servers(scheme, rest)
    pairs = parse_qsl(query)
    values = read_parameters(_VARIABLE, pairs, _READERS | _CELERYS_OWN, ", ".join(_READERS))
    kept = {name: value for name, value in pairs if name in _CELERYS_OWN}
    if "db" in values:
        kept["virtual_host"] = str(values["db"])
    if scheme != _SOCKET and "virtual_host" in kept:
        path = f"/{kept.pop('virtual_host')}"
    query = "&".join(f"{name}={quote(value, safe='')}" for name, value in kept.items())
    url = ";".join(f"{scheme}://{place}{path}{query and '?'}{query}" for place in places)
    tls = _tls(scheme, values)
    return BrokerAddress(url, tls, _options(scheme, values, tls))


def _split_scheme(text: str) -> tuple[str, str]:
    match = re.fullmatch(r"([a-z+-]{1,30})://(.*)", text.strip(), re.DOTALL)
    if match and (scheme := _ALIASES.get(match[1], match[1])) in _SCHEMES:
        return scheme, match[2]
    rule = f"must begin {' or '.join(f'{each}://' for each in _SCHEMES)}"
    raise _refusal(f"{rule}, got {match[1]}://" if match else rule)


def _split_servers(scheme: str, rest: str) -> tuple[list[str], str, str]:
    """Gives each server's `login@host:port`, then the path and the query that they share.

    Several are written `host,host`, or as whole URLs between semicolons.
    """
    # The value and the cause stay out of the message because they may hold a password.
    malformed = _refusal(
        "must look like redis://:password@host:6379/0, with any / ? # ; in the password "
        "written as %2F %3F %23 %3B"
    )
    hosts: list[str] = []
    login = path = query = ""
    try:
        for each in rest.split(f";{scheme}://"):
            parts = urlsplit(f"//{each}")
            if ";" in parts.netloc or ("@" in each and "@" not in parts.netloc):
                raise malformed
            user, at, listed = parts.netloc.rpartition("@")
            hosts += listed.split(",")
            login, path, query = user + at or login, parts.path or path, parts.query or query
        for host in hosts:
            _ = urlsplit(f"//{host}").port
    except ValueError:
        raise malformed from None
    if not re.fullmatch(r"/?\d*/?", path):
        raise malformed
    if len(hosts) > 1 and scheme != "sentinel":
        raise _refusal(f"must name one host, got {len(hosts)}. Only sentinel:// takes several")
    return [login + host for host in hosts], path, query


def _tls(scheme: str, values: dict[str, Any]) -> dict[str, Any] | None:
    given = {name: value for name, value in values.items() if name in _TLS}
    if not (scheme == "rediss" or given or values.get("ssl")):
        return None
    if values.get("ssl") is False:
        raise _refusal("ssl=false cannot go with rediss:// or with a parameter that begins ssl_")
    if scheme == _SOCKET:
        raise _refusal(f"{next(iter(given), 'ssl')} cannot go with {_SOCKET}://, which has no TLS")
    # Left to itself, Celery accepts any certificate.
    mode = given.get("ssl_cert_reqs", ssl.CERT_REQUIRED)
    return {"ssl_cert_reqs": mode, "ssl_check_hostname": mode != ssl.CERT_NONE, **given}


def _options(scheme: str, values: dict[str, Any], tls: dict[str, Any] | None) -> dict[str, Any]:
    timeouts = {
        name: values.get(name, _SOCKET_SECONDS)
        for name in ("socket_timeout", "socket_connect_timeout")
    }
    options = timeouts | {name: value for name, value in values.items() if name in _OPTIONS}
    if scheme != "sentinel":
        if misplaced := sorted(values.keys() & _SENTINEL):
            raise _refusal(f"{misplaced[0]} goes only with sentinel://, got {scheme}://")
        return options
    if "master_name" not in values:
        raise _refusal("must name the group that the sentinels watch, as in ?master_name=mymaster")
    to_sentinels = {
        **timeouts,
        **({"ssl": True, **tls} if tls else {}),
        "username": values.get("sentinel_username"),
        "password": values.get("sentinel_password"),
        "retry": None,  # The next sentinel is asked instead.
    }
    return options | {"master_name": values["master_name"], "sentinel_kwargs": to_sentinels}


def _refusal(rule: str) -> InvalidInputError:
    return InvalidInputError.at(_VARIABLE, rule)
