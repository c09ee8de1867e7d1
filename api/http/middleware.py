"""ASGI middleware that applies to every request. `authentication` and `sub_path` have more."""

import logging
import re
from collections.abc import Callable
from dataclasses import dataclass
from http import HTTPStatus

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import ClientDisconnect, Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from loadplan.logs import job_context

_JOB_PATH = re.compile(r"/v1/jobs/([0-9a-f]{32})\b")
_LONGEST_LOGGED_PATH = 200
_CLIENT_HUNG_UP = 499  # The status that nginx logs for it.
_WAS_HEAD = "loadplan.was_head"
_CONTENT_SECURITY_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self' 'unsafe-inline'",  # Swagger UI writes styles of its own.
    "img-src 'self' data: blob:",
    "connect-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
)
_SECURITY_HEADERS = {
    "Content-Security-Policy": "; ".join(_CONTENT_SECURITY_POLICY),
    "X-Content-Type-Options": "nosniff",
}

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class HeadAsGet:
    """Routes a HEAD request, which uptime monitors send, as a GET."""

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") == "HEAD":
            # A copy: the server's own scope still says HEAD, so it leaves the body out.
            scope = {**scope, "method": "GET", _WAS_HEAD: True}
        await self.app(scope, receive, send)


def is_head(http: Request) -> bool:
    """Whether the body will be left out, so that a route need not make a costly one."""
    return _WAS_HEAD in http.scope


@dataclass(frozen=True)
class AccessLog:
    """Logs requests, and puts the job's id on whatever else is logged while one is handled."""

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        def log(status: int, headers: MutableHeaders) -> None:
            path = scope["path"]
            # Polls and probes would drown every other line.
            is_routine = status < HTTPStatus.BAD_REQUEST or path == "/readyz"
            if scope["method"] != "GET" or not is_routine:
                with job_context(_job_id_in(headers.get("Location", path))):
                    logger.info("%s %s %d", scope["method"], path[:_LONGEST_LOGGED_PATH], status)

        with job_context(_job_id_in(scope.get("path", ""))):
            try:
                await self.app(scope, receive, on_response_start(send, log))
            except ClientDisconnect:
                log(_CLIENT_HUNG_UP, MutableHeaders())


@dataclass(frozen=True)
class CloseRefusedStream:
    """Closes the connection after refusing a chunked body, which might never end.

    A body of known length is read and discarded instead, because most clients read the response
    only after they have sent everything.
    """

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        def close(status: int, headers: MutableHeaders) -> None:
            if status >= HTTPStatus.BAD_REQUEST and "Transfer-Encoding" in Headers(scope=scope):
                headers["Connection"] = "close"

        await self.app(scope, receive, on_response_start(send, close))


@dataclass(frozen=True)
class SecurityHeaders:
    """Adds the content security policy and `nosniff` to a response that does not set its own."""

    app: ASGIApp

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        def add(_status: int, headers: MutableHeaders) -> None:
            for name, value in _SECURITY_HEADERS.items():
                headers.setdefault(name, value)

        await self.app(scope, receive, on_response_start(send, add))


def on_response_start(send: Send, hook: Callable[[int, MutableHeaders], None]) -> Send:
    """Wraps `send`, so that `hook` sees the status and may change the headers before they leave."""

    async def send_after_hook(message: Message) -> None:
        if message["type"] == "http.response.start":
            hook(message["status"], MutableHeaders(scope=message))
        await send(message)

    return send_after_hook


def _job_id_in(path: str) -> str | None:
    match = _JOB_PATH.search(path)
    return match[1] if match else None
