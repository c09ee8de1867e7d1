"""Middleware for an API that a proxy serves under a sub-path."""

import re
from dataclasses import dataclass
from http import HTTPStatus

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Receive, Scope, Send

from loadplan.errors import Fault

from .errors import problem
from .middleware import on_response_start

_HEADER = "X-Forwarded-Prefix"
# Strict, so that no `Location` can name another host.
_PREFIX = re.compile(r"(/[\w.~-]+)*/?", re.ASCII)


@dataclass(frozen=True)
class SubPath:
    """Puts the path that a proxy took off back into `Location` and the OpenAPI description."""

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        given = Headers(scope=scope).get(_HEADER, "") if scope["type"] == "http" else ""
        prefix = given.rstrip("/")

        def relocate(_status: int, headers: MutableHeaders) -> None:
            if headers.get("Location", "").startswith("/"):
                headers["Location"] = prefix + headers["Location"]

        if not _PREFIX.fullmatch(given):
            fault = Fault(_HEADER, f"must be a path such as /loadplan, got {given[:100]!r}")
            await problem(HTTPStatus.BAD_REQUEST, f"{fault}.", [fault])(scope, receive, send)
        elif prefix:
            scope = {**scope, "root_path": prefix, "path": prefix + scope["path"]}
            await self.app(scope, receive, on_response_start(send, relocate))
        else:
            await self.app(scope, receive, send)
