"""Reads jobs for polls. Concurrent polls are coalesced into one database query."""

import asyncio

from loadplan.jobs.db.database import Database
from loadplan.jobs.errors import JobNotFoundError
from loadplan.jobs.results.queries import OwnedId, read_jobs
from loadplan.model.job import Job

_MOST_IN_A_QUERY = 500


class JobReader:
    """Runs one query at a time. Reads that arrive meanwhile share the next."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._query_lock = asyncio.Lock()
        self._wanted: set[OwnedId] = set()
        self._next_query: asyncio.Task[dict[OwnedId, Job]] | None = None

    async def read(self, job_id: str, owner: str) -> Job:
        """Returns the owner's job, or raises JobNotFoundError.

        The query begins after this call does, so the result is never stale.
        """
        if self._next_query is None or len(self._wanted) >= _MOST_IN_A_QUERY:
            self._wanted = set()
            self._next_query = asyncio.create_task(self._query(self._wanted))
        self._wanted.add((job_id, owner))
        # One caller that hangs up must not cancel the query for the others.
        job = (await asyncio.shield(self._next_query)).get((job_id, owner))
        if job is None:
            raise JobNotFoundError(job_id)
        return job

    async def _query(self, wanted: set[OwnedId]) -> dict[OwnedId, Job]:
        async with self._query_lock:
            if wanted is self._wanted:
                self._next_query = None
            return await asyncio.to_thread(read_jobs, self._database, wanted)
