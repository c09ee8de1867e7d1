"""Reads a body without ever holding more of it than its limit."""

from http import HTTPStatus

from fastapi import HTTPException, Request
from starlette.requests import ClientDisconnect

from loadplan.errors import InputTooLargeError

_MEGABYTE = 1024 * 1024


async def read_body(http: Request, limit: int) -> bytes:
    encoding = http.headers.get("Content-Encoding", "identity")
    if encoding.lower() != "identity":
        raise HTTPException(
            HTTPStatus.UNSUPPORTED_MEDIA_TYPE,
            f"Content-Encoding: the body must not be compressed, got {encoding[:64]!r}",
        )
    declared = int(http.headers.get("Content-Length", 0))
    if declared > limit:
        raise _too_large(limit, f"{declared:,}")
    body = bytearray()
    try:
        async for chunk in http.stream():
            body += chunk
            if len(body) > limit:
                raise _too_large(limit, "more")
    except ClientDisconnect:
        raise HTTPException(HTTPStatus.BAD_REQUEST, "The body was cut off.") from None
    return bytes(body)


def _too_large(limit: int, size: str) -> InputTooLargeError:
    return InputTooLargeError.at(
        "body", f"must be at most {limit // _MEGABYTE} MB ({limit:,} bytes), got {size}"
    )
