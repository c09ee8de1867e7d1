"""Notices that a client has hung up, which does not by itself end the route that serves it."""

import asyncio
from collections.abc import Awaitable
from typing import TypeVar

from starlette.requests import ClientDisconnect, Request

Outcome = TypeVar("Outcome")


async def while_connected(http: Request, work: Awaitable[Outcome]) -> Outcome:
    """Awaits `work`. If the client hangs up first, cancels it and raises ClientDisconnect.

    Whatever the route has not yet read of the request's body is discarded.
    """
    working = asyncio.ensure_future(work)
    listening = asyncio.create_task(_disconnection(http))
    try:
        await asyncio.wait((working, listening), return_when=asyncio.FIRST_COMPLETED)
        if not working.done():
            raise ClientDisconnect
        return working.result()
    finally:
        working.cancel()
        listening.cancel()


async def _disconnection(http: Request) -> None:
    while (await http.receive())["type"] != "http.disconnect":
        pass
