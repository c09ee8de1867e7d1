"""Reads a request's body within limits on its size, its speed and its cost to parse."""

import asyncio
from http import HTTPStatus

from fastapi import HTTPException, Request
from starlette.requests import ClientDisconnect

from loadplan.errors import InputTooLargeError
from loadplan.model.json_size import may_be_dense, refuse_dense_json

__all__ = ["read_bytes", "read_json_body", "refuse_dense_json"]

_MEGABYTE = 1024 * 1024
# A body gets this long, and a second more for each so many bytes that have come.
_FIRST_SECONDS = 20
_BYTES_PER_SECOND = 16 * 1024


async def read_json_body(http: Request, limit: int) -> bytes:
    """Like `read_bytes`, and also refuses JSON that would take too much memory to parse."""
    body = await read_bytes(http, limit)
    if may_be_dense(body, limit):
        await asyncio.to_thread(refuse_dense_json, body, limit)
    return body


async def read_bytes(http: Request, limit: int) -> bytes:
    """Reads a body of up to `limit` bytes, without ever holding much more.

    Refuses one that is larger (413), compressed (415), too slow (408) or cut off (400).
    """
    encoding = http.headers.get("Content-Encoding", "identity")
    if encoding.lower() != "identity":
        raise HTTPException(
            HTTPStatus.UNSUPPORTED_MEDIA_TYPE,
            f"Content-Encoding: the body must not be compressed, got {encoding[:64]!r}",
        )
    declared = int(http.headers.get("Content-Length", 0))
    if declared > limit:
        raise _too_large(limit, f"{declared:,}")
    try:
        return await _receive(http, limit)
    except ClientDisconnect:
        raise HTTPException(HTTPStatus.BAD_REQUEST, "The body was cut off.") from None
    except TimeoutError:
        rule = f"The body must arrive at {_BYTES_PER_SECOND // 1024} kB a second or more."
        raise HTTPException(HTTPStatus.REQUEST_TIMEOUT, rule, {"Connection": "close"}) from None


async def _receive(http: Request, limit: int) -> bytes:
    body = bytearray()
    deadline = asyncio.get_running_loop().time() + _FIRST_SECONDS
    async with asyncio.timeout_at(deadline) as timeout:
        async for chunk in http.stream():
            body += chunk
            if len(body) > limit:
                raise _too_large(limit, "more")
            timeout.reschedule(deadline + len(body) / _BYTES_PER_SECOND)
    return bytes(body)


def _too_large(limit: int, size: str) -> InputTooLargeError:
    return InputTooLargeError.at(
        "body", f"must be at most {limit // _MEGABYTE} MB ({limit:,} bytes), got {size}"
    )
