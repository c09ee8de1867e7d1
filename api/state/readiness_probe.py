"""The readiness check behind `/readyz`."""

import asyncio

from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.database import Database
from loadplan.jobs.readiness import missing_parts


class ReadinessProbe:
    """Shares one check among concurrent callers, since it needs no key and may take seconds."""

    def __init__(self, database: Database, broker: Broker) -> None:
        self._database = database
        self._broker = broker
        self._probe: asyncio.Task[list[str]] | None = None

    async def missing_parts(self) -> list[str]:
        """Returns those of `database`, `broker` and `workers` that do not answer."""
        if self._probe is None or self._probe.done():
            probe = asyncio.to_thread(missing_parts, self._database, self._broker)
            self._probe = asyncio.create_task(probe)
        return await asyncio.shield(self._probe)
