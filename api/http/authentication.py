"""Authentication by API key or, where no keys are set, by coming from this machine."""

import hashlib
import hmac
from collections.abc import Iterable
from http import HTTPStatus
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from fastapi.security import HTTPAuthorizationCredentials, HTTPBearer
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from loadplan.loopback import foreign_header
from loadplan.settings import ApiKey

from .errors import problem

_BEARER = HTTPBearer(
    scheme_name="key",
    description="A key from the server's `LOADPLAN_API_KEYS`. A server without keys needs none.",
    auto_error=False,
)


class Keyring:
    """The server's API keys, each with its owner."""

    def __init__(self, keys: Iterable[ApiKey]) -> None:
        self._owners = [(_digest(key.secret), key.owner) for key in keys]

    def owner_of(self, secret: str) -> str | None:
        """Returns the key's owner, None for an unknown key, or "" if the server has no keys.

        It compares digests, and all of them, so the time taken tells nothing about a key.
        """
        if not self._owners:
            return ""
        given = _digest(secret)
        owners = [owner for digest, owner in self._owners if hmac.compare_digest(digest, given)]
        return owners[0] if owners else None


def _digest(secret: str) -> bytes:
    return hashlib.sha256(secret.encode()).digest()


async def authenticate(
    http: Request, bearer: Annotated[HTTPAuthorizationCredentials | None, Depends(_BEARER)]
) -> str:
    """A dependency that returns the owner of the request's bearer key, or raises a 401."""
    keyring: Keyring = http.app.state.keyring
    owner = keyring.owner_of(bearer.credentials if bearer else "")
    if owner is None:
        rule = "the key is not known" if bearer else "must be `Bearer` and a key"
        raise HTTPException(
            HTTPStatus.UNAUTHORIZED, f"Authorization: {rule}", {"WWW-Authenticate": "Bearer"}
        )
    return owner


Owner = Annotated[str, Depends(authenticate)]
"""The name of the key's owner; empty where no keys are set."""


class LocalOnly:
    """Middleware for an API without keys: refuses a foreign `Host` or `Origin` with a 403.

    Any web page open in a browser on this machine could otherwise call the API.
    """

    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        answer = self._app
        if scope["type"] == "http":
            headers = Headers(scope=scope)
            if fault := foreign_header(headers.get("Host"), headers.get("Origin")):
                detail = f"{fault}. Without LOADPLAN_API_KEYS, only this machine is served."
                answer = problem(HTTPStatus.FORBIDDEN, detail, [fault])
        await answer(scope, receive, send)
