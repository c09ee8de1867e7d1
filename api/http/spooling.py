"""Keeps a large answer on disk while it is sent, so that slow readers hold little memory."""

from collections.abc import AsyncIterator, Mapping
from tempfile import TemporaryFile

from fastapi import Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

_PIECE_BYTES = 1024 * 1024


def spooled_response(content: bytes, headers: Mapping[str, str], media_type: str) -> Response:
    length = {"Content-Length": str(len(content))}
    return StreamingResponse(spooled(content), headers={**headers, **length}, media_type=media_type)


async def spooled(content: bytes) -> AsyncIterator[bytes]:
    """Yields `content` in pieces. The caller must keep no reference to it."""
    if len(content) <= _PIECE_BYTES:
        yield content
        return
    with TemporaryFile() as file:
        await run_in_threadpool(file.write, content)
        del content
        file.seek(0)
        while piece := await run_in_threadpool(file.read, _PIECE_BYTES):
            yield piece
