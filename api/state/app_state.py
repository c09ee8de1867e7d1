"""The connections and helpers that all routes of one API process share."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from functools import partial
from typing import Annotated, Self

from fastapi import Depends, Request

from loadplan.jobs.broker.task_queue import Broker
from loadplan.jobs.db.database import Database
from loadplan.jobs.lifecycle.recovery import PASS_SECONDS, recover
from loadplan.jobs.periodic import run_periodically
from loadplan.jobs.submitting.owner_limits import OwnerLimits
from loadplan.settings import Settings

from ..webhooks.dispatcher import Dispatcher
from .export_queues import ExportQueues
from .job_reader import JobReader
from .long_polls import LongPolls
from .readiness_probe import ReadinessProbe


@dataclass(frozen=True)
class AppState:
    """Each process has one state, which a route gets through a parameter of the type `State`."""

    database: Database
    broker: Broker
    job_reader: JobReader
    long_polls: LongPolls
    readiness: ReadinessProbe
    webhooks: Dispatcher
    retention_days: float | None
    owner_limits: OwnerLimits
    exports: ExportQueues = field(default_factory=ExportQueues)

    @classmethod
    def of(cls, settings: Settings) -> Self:
        database = Database(settings.require_database_url(), settings.webhook_owners)
        broker = Broker(settings.require_broker_url())
        readiness = ReadinessProbe(database, broker)
        return cls(
            database,
            broker,
            JobReader(database),
            LongPolls(database),
            readiness,
            Dispatcher.of(database, settings),
            settings.retention_days,
            OwnerLimits(settings.high_priority_owners, settings.max_waiting_jobs),
        )

    @contextmanager
    def running(self) -> Iterator[None]:
        """Runs exports, webhooks and recovery during the block, and then closes the connections."""
        one_pass = partial(recover, self.database, self.broker, retention_days=self.retention_days)
        with (
            closing(self.database),
            closing(self.broker),
            self.exports.running(),
            self.webhooks.running(),
            run_periodically(one_pass, PASS_SECONDS),
        ):
            yield


async def _state_of(http: Request) -> AppState:
    state: AppState = http.app.state.shared
    return state


State = Annotated[AppState, Depends(_state_of)]
