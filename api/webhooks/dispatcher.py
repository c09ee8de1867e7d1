"""Gives each owner with due events a thread, so that no receiver waits for another."""

import asyncio
import logging
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from typing import Self

from loadplan.errors import LoadplanError
from loadplan.jobs.db.database import Database
from loadplan.jobs.lifecycle.outbox import (
    claim_events,
    drop_expired,
    owners_with_due_events,
    settle,
)
from loadplan.jobs.periodic import run_periodically
from loadplan.settings import Settings

from .receiver import Receiver

_PASS_SECONDS = 0.5
_EXPIRY_SECONDS = 600
_EVENTS_AT_ONCE = 4
# However many events wait for a dead receiver, it costs one round and one log line this often.
_REST_SECONDS = 2
_SHUTDOWN_SECONDS = 2

logger = logging.getLogger(__name__)


class Dispatcher:
    """One API process's delivery of the outbox. Any number of them may share a database."""

    def __init__(self, database: Database, receivers: Sequence[Receiver]) -> None:
        self._database = database
        self._receivers = {receiver.owner: receiver for receiver in receivers}
        self._threads: dict[str, threading.Thread] = {}
        self._rests_until: dict[str, float] = {}

    @classmethod
    def of(cls, database: Database, settings: Settings) -> Self:
        settings.require_deliverable_webhooks()
        key = settings.webhook_secret or b""
        for owner in sorted(settings.webhook_owners - {"", *(k.owner for k in settings.api_keys)}):
            logger.warning("LOADPLAN_WEBHOOKS names the owner %r, who has no API key.", owner)
        return cls(database, [Receiver(webhook, key) for webhook in settings.webhooks])

    @contextmanager
    def running(self) -> Iterator[None]:
        """Delivers during the block. Old events expire even if no address is left."""
        with (
            run_periodically(partial(drop_expired, self._database), _EXPIRY_SECONDS),
            run_periodically(self.dispatch, _PASS_SECONDS),
        ):
            yield
        # `loadplan run` stops its servers as soon as its job ends.
        with suppress(LoadplanError):
            self.dispatch()
        self.wait(_SHUTDOWN_SECONDS)

    def dispatch(self) -> None:
        """Runs one pass: starts to deliver to each idle receiver that has events due."""
        self._threads = {owner: each for owner, each in self._threads.items() if each.is_alive()}
        idle = [
            owner
            for owner in self._receivers.keys() - self._threads.keys()
            if self._rests_until.get(owner, 0) <= time.monotonic()
        ]
        if not idle:
            return
        for owner in owners_with_due_events(self._database, idle):
            # A daemon, so that no receiver holds up a shutdown. The lease covers what it drops.
            self._threads[owner] = threading.Thread(target=self._serve, args=[owner], daemon=True)
            self._threads[owner].start()

    def wait(self, seconds: float) -> None:
        """Waits for the deliveries under way, for at most this long in all."""
        deadline = time.monotonic() + seconds
        for thread in self._threads.values():
            thread.join(max(0, deadline - time.monotonic()))

    def _serve(self, owner: str) -> None:
        try:
            if deliver_due(self._database, self._receivers[owner]):
                return
        except LoadplanError as error:
            logger.warning("%s", error)
        except Exception:
            logger.exception("Delivering webhook events failed and will be tried again.")
        self._rests_until[owner] = time.monotonic() + _REST_SECONDS


def deliver_due(database: Database, receiver: Receiver) -> bool:
    """Sends due events in rounds until none is left. Gives False at a round that wholly fails.

    No connection to the database is held while the receiver is awaited.
    """
    # Closing the loop waits for a hanging name lookup, so it must come after the settling.
    with asyncio.Runner() as runner:
        while attempts := claim_events(database, receiver.owner, _EVENTS_AT_ONCE):
            outcomes = list(zip(attempts, runner.run(receiver.post(attempts)), strict=True))
            settle(database, outcomes)
            failed = [(attempt, failure) for attempt, failure in outcomes if failure]
            if failed:
                attempt, failure = failed[0]
                logger.warning(
                    "The webhook%s did not take %d of %d events. At attempt %d of %s, %s.",
                    receiver.owner and f" of {receiver.owner}",
                    len(failed),
                    len(attempts),
                    attempt.number,
                    attempt.event_id,
                    failure.reason,
                )
            if len(failed) == len(attempts):
                return False
    return True
