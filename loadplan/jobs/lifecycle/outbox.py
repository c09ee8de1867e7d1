"""The webhook events that no receiver has taken yet: adding, claiming, settling and expiring."""

import json
import logging
import random
import secrets
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from sqlalchemy import delete, func, insert, select, update

from loadplan.jobs.db.database import Database, Transaction, clock
from loadplan.jobs.db.tables import outbox

ATTEMPT_SECONDS = 15.0
_LEASE = timedelta(seconds=2 * ATTEMPT_SECONDS)
_FIRST_WAIT_SECONDS = 2
_LONGEST_WAIT_SECONDS = 600
_KEPT = timedelta(days=14)

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Attempt:
    """A sender's lease on one try at delivering an event. `number` counts from 1."""

    event_id: str
    number: int
    body: bytes


@dataclass(frozen=True)
class Failure:
    """Why an attempt failed, and the wait that the receiver asked for, if any."""

    reason: str
    retry_after_seconds: int = 0


@dataclass(frozen=True)
class Backlog:
    events: int
    oldest_seconds: float


def add_event(transaction: Transaction, owner: str, kind: str, data: Mapping[str, Any]) -> None:
    """Stores the event as it will be sent, so that every attempt has the same id and body."""
    now = transaction.now
    event = {"type": kind, "timestamp": now.isoformat(), "owner": owner or None, "data": data}
    transaction.connection.execute(
        insert(outbox),
        {
            "id": f"msg_{secrets.token_hex(16)}",
            "owner": owner,
            "body": json.dumps(event, separators=(",", ":")).encode(),
            "created_at": now,
            "due_at": now,
        },
    )


def owners_with_due_events(database: Database, owners: Collection[str]) -> list[str]:
    with database.read() as connection:
        is_due = outbox.c.owner.in_(owners) & (outbox.c.due_at <= clock(connection))
        return list(connection.scalars(select(outbox.c.owner).where(is_due).distinct()))


def claim_events(database: Database, owner: str, most: int) -> list[Attempt]:
    """Leases the owner's events that have been due longest.

    The lease is a later `due_at`, so the events of a sender that dies come due by themselves.
    """
    with database.write() as transaction:
        rows = transaction.connection.execute(
            select(outbox.c.id, outbox.c.attempts, outbox.c.body)
            .where(outbox.c.owner == owner, outbox.c.due_at <= transaction.now)
            .order_by(outbox.c.due_at)
            .limit(most)
            .with_for_update(skip_locked=True)
        ).all()
        if rows:
            transaction.connection.execute(
                update(outbox)
                .where(outbox.c.id.in_([row.id for row in rows]))
                .values(attempts=outbox.c.attempts + 1, due_at=transaction.now + _LEASE)
            )
    return [Attempt(row.id, row.attempts + 1, row.body) for row in rows]


def settle(database: Database, outcomes: Sequence[tuple[Attempt, Failure | None]]) -> None:
    """Deletes each event that was delivered, and sets the time of each other's next attempt."""
    with database.write() as transaction:
        # The fixed order keeps a sender whose lease ran out from deadlocking with its successor.
        for attempt, failure in sorted(outcomes, key=lambda outcome: outcome[0].event_id):
            is_event = outbox.c.id == attempt.event_id
            if failure is None:
                transaction.connection.execute(delete(outbox).where(is_event))
                continue
            transaction.connection.execute(
                update(outbox)
                # A later attempt's lease must stand.
                .where(is_event, outbox.c.attempts == attempt.number)
                .values(due_at=transaction.now + _wait_after(attempt, failure))
            )


def drop_expired(database: Database) -> None:
    """Deletes the events that nobody took in time, also those of owners without an address."""
    with database.write() as transaction:
        expired = select(outbox.c.id).where(outbox.c.created_at < transaction.now - _KEPT)
        dropped = transaction.connection.execute(
            delete(outbox).where(outbox.c.id.in_(expired.with_for_update(skip_locked=True)))
        ).rowcount
    if dropped:
        logger.error("Dropped %d webhook events, undelivered after %d days.", dropped, _KEPT.days)


def read_backlog(database: Database) -> Backlog:
    with database.read() as connection:
        events, oldest = connection.execute(
            select(func.count(), func.min(outbox.c.created_at))
        ).one()
        return Backlog(events, (clock(connection) - oldest).total_seconds() if events else 0)


def _wait_after(attempt: Attempt, failure: Failure) -> timedelta:
    doubled = min(_FIRST_WAIT_SECONDS * 2 ** (attempt.number - 1), _LONGEST_WAIT_SECONDS)
    asked = min(failure.retry_after_seconds, _LONGEST_WAIT_SECONDS)
    # The jitter parts events that failed together.
    return timedelta(seconds=max(doubled * random.uniform(0.75, 1), asked))
