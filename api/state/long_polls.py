"""Serves long polls. The requests that wait share their queries, and hold no thread."""

import asyncio
import time
from collections.abc import Callable, Collection
from contextlib import suppress

from loadplan.jobs.db.database import Database
from loadplan.jobs.errors import DatabaseUnavailableError
from loadplan.jobs.results.queries import unfinished_among

_POLL_SECONDS = 0.015
_SECONDS_FOR_ONE_WAIT = 0.008  # Times the root of their number: a busy service is asked less often.
_LONGEST_PAUSE_SECONDS = 0.5
_SHARE_OF_THE_WAIT = 0.04  # Polling at full rate would take a tenth of a core from the workers.

# Gives those of the ids whose job, or whose batch, has not ended.
UnfinishedAmong = Callable[[Database, Collection[str]], set[str]]


class LongPolls:
    """The requests that wait for a job or a batch to end, and one task that polls for all."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._awaited: dict[asyncio.Event, tuple[UnfinishedAmong, str]] = {}
        self._poller: asyncio.Task[None] | None = None
        self._is_closed = False
        self._last_arrival = 0.0

    async def wait_for_end(
        self, awaited_id: str, seconds: float, query: UnfinishedAmong = unfinished_among
    ) -> None:
        """Returns when the job or batch has ended, `seconds` have passed, or `close` is called."""
        if self._is_closed:
            return
        released = asyncio.Event()
        self._awaited[released] = query, awaited_id
        self._last_arrival = time.monotonic()
        if self._poller is None or self._poller.done():
            self._poller = asyncio.create_task(self._poll_database())
        try:
            with suppress(TimeoutError):
                await asyncio.wait_for(released.wait(), seconds)
        finally:
            del self._awaited[released]

    def close(self) -> None:
        """Ends every wait, now and from now on, so that the server can shut down."""
        self._is_closed = True
        for released in self._awaited:
            released.set()

    async def _poll_database(self) -> None:
        while self._awaited:
            try:
                await self._release_ended()
            except DatabaseUnavailableError:
                # The database may be back before anyone's time is up.
                await asyncio.sleep(_LONGEST_PAUSE_SECONDS)
            await self._pause()

    async def _pause(self) -> None:
        """Sleeps between two queries: longer when many wait or none has arrived lately."""
        started = time.monotonic()
        await asyncio.sleep(_POLL_SECONDS)
        while (paused := time.monotonic() - started) < _LONGEST_PAUSE_SECONDS:
            for_long_waits = _SHARE_OF_THE_WAIT * (started - self._last_arrival)
            for_many_waits = _SECONDS_FOR_ONE_WAIT * len(self._awaited) ** 0.5
            if paused > max(for_long_waits, for_many_waits):
                return
            await asyncio.sleep(_POLL_SECONDS)

    async def _release_ended(self) -> None:
        # A copy, since a request that arrives during the query is not covered by its answer.
        asked = dict(self._awaited)
        for query in {query for query, _ in asked.values()}:
            ids = {released: its_id for released, (its, its_id) in asked.items() if its is query}
            unfinished = await asyncio.to_thread(query, self._database, set(ids.values()))
            for released, awaited_id in ids.items():
                if awaited_id not in unfinished:
                    released.set()
