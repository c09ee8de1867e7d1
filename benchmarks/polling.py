"""An HTTP load generator that is light enough to share two cores with the servers."""

import asyncio
import random
import time
from collections.abc import AsyncIterator, Sequence
from contextlib import asynccontextmanager

Link = tuple[asyncio.StreamReader, asyncio.StreamWriter]

_CONNECTIONS = 16


@asynccontextmanager
async def _link(port: int) -> AsyncIterator[Link]:
    reader, writer = await asyncio.open_connection("127.0.0.1", port)
    try:
        yield reader, writer
    finally:
        writer.close()


async def _get(link: Link, path: str) -> None:
    reader, writer = link
    writer.write(f"GET {path} HTTP/1.1\r\nHost: 127.0.0.1\r\n\r\n".encode())
    head = (await reader.readuntil(b"\r\n\r\n")).lower()
    body = await reader.readexactly(int(head.split(b"content-length:")[1].split()[0]))
    if not head.startswith(b"http/1.1 200"):
        raise RuntimeError(f"GET {path} failed: {body!r}")


async def poll(port: int, paths: Sequence[str], seconds: float, rate: float | None) -> list[float]:
    """The seconds that each poll took, at a fixed rate or as fast as answers come.

    At a fixed rate a poll is timed from when it was due, so a stall counts against all it delays.
    """
    choices, started = random.Random(1), time.perf_counter()
    latencies: list[float] = []

    async def keep_asking(number: int) -> None:
        async with _link(port) as link:
            while (due := started + number / rate if rate else time.perf_counter()) < (
                started + seconds
            ):
                await asyncio.sleep(due - time.perf_counter())
                await _get(link, choices.choice(paths))
                latencies.append(time.perf_counter() - due)
                number += _CONNECTIONS

    await asyncio.gather(*map(keep_asking, range(_CONNECTIONS)))
    return latencies


@asynccontextmanager
async def long_polls(port: int, paths: Sequence[str]) -> AsyncIterator[None]:
    """Keeps a long poll waiting on each path for as long as the block lasts."""

    async def wait_on(path: str) -> None:
        async with _link(port) as link:
            await _get(link, f"{path}?wait=60")

    waiting = [asyncio.create_task(wait_on(path)) for path in paths]
    await asyncio.sleep(1)
    try:
        yield
        if any(task.done() for task in waiting):
            raise RuntimeError("A long poll stopped waiting.")
    finally:
        for task in waiting:
            task.cancel()
