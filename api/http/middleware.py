"""What holds for every request: a line in the log, HEAD as GET, no unread body kept alive."""

import logging
import re
from http import HTTPStatus

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from loadplan.logs import job_context

_JOB_PATH = re.compile(r"/v1/jobs/([0-9a-f]{32})\b")
_LONGEST_LOGGED_PATH = 200

logger = logging.getLogger(__name__)


class Exchanges:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope.get("method") == "HEAD":
            # Uptime monitors ask so. The server goes by its own scope, and leaves the body out.
            scope = {**scope, "method": "GET"}

        async def answer(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                _log(scope, message["status"], headers.get("Location", scope["path"]))
                if message["status"] >= HTTPStatus.BAD_REQUEST and _may_be_endless(scope):
                    headers["Connection"] = "close"
            await send(message)

        with job_context(_job_in(scope.get("path", ""))):
            await self._app(scope, receive, answer)


def _may_be_endless(scope: Scope) -> bool:
    # Most clients read an answer only after sending everything, so the rest of a refused body is
    # discarded politely, as long as it has an end.
    return "Transfer-Encoding" in Headers(scope=scope)


def _job_in(path: str) -> str | None:
    match = _JOB_PATH.match(path)
    return match[1] if match else None


def _log(scope: Scope, status: int, subject: str) -> None:
    # Polls and probes would drown every other line.
    is_routine = status < HTTPStatus.BAD_REQUEST or scope["path"] == "/readyz"
    if scope["method"] != "GET" or not is_routine:
        with job_context(_job_in(subject)):
            logger.info("%s %s %d", scope["method"], scope["path"][:_LONGEST_LOGGED_PATH], status)
