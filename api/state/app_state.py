"""What the routes of one API process share."""

import asyncio
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Annotated, Self

from fastapi import Depends, Request

from loadplan.jobs.broker import Broker
from loadplan.jobs.database import Database
from loadplan.jobs.periodic import repeating
from loadplan.jobs.recovery import PASS_SECONDS, recover
from loadplan.settings import Settings

from .job_reader import JobReader
from .long_polls import WaitingRoom
from .readiness_probe import Readiness

_EXPORTS_AT_ONCE = 2  # Each holds a whole plan in memory, and more would be no faster.


@dataclass(frozen=True)
class Service:
    database: Database
    broker: Broker
    job_reader: JobReader
    waiting_room: WaitingRoom
    readiness: Readiness
    retention_days: float | None
    export_turns: asyncio.Semaphore = field(
        default_factory=lambda: asyncio.Semaphore(_EXPORTS_AT_ONCE)
    )

    @classmethod
    def of(cls, settings: Settings) -> Self:
        database = Database(settings.require_database_url())
        broker = Broker(settings.require_broker_url())
        readiness = Readiness(database, broker)
        return cls(
            database,
            broker,
            JobReader(database),
            WaitingRoom(database),
            readiness,
            settings.retention_days,
        )

    @contextmanager
    def running(self) -> Iterator[None]:
        """Runs the recovery pass during the block, and closes the connections after it."""
        one_pass = partial(recover, self.database, self.broker, retention_days=self.retention_days)
        with closing(self.database), closing(self.broker), repeating(one_pass, PASS_SECONDS):
            yield


async def _service_of(http: Request) -> Service:
    service: Service = http.app.state.service
    return service


SharedService = Annotated[Service, Depends(_service_of)]
