"""Stores a submission once, however often and however concurrently it is sent with one key.

A repeat either was sent the same as the first time, which holds whatever a later release reads
from it, or is read as the same jobs, as when a default is written out.
"""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from sqlalchemy import insert, select
from sqlalchemy.exc import IntegrityError

from loadplan.errors import InvalidInputError
from loadplan.jobs.db.database import AnyRow, Database, Transaction
from loadplan.jobs.db.tables import jobs, receipts
from loadplan.jobs.records import NO_OWNER, Message
from loadplan.jobs.results.queries import read_request_json
from loadplan.jobs.submitting.owner_limits import OwnerLimits
from loadplan.jobs.submitting.released_keys import RELEASES, with_pallets_as_boxes
from loadplan.model.document import quote
from loadplan.model.submission import Order


@dataclass(frozen=True)
class Sender:
    """Who submits, the idempotency key that they sent, if any, and what they may submit."""

    owner: str = NO_OWNER
    idempotency_key: str | None = None
    limits: OwnerLimits = field(default_factory=OwnerLimits)
    source: str | None = None
    """The client's own hash of what it made the body from. It then stands for the body."""
    sent: str | None = None
    """A hash of what was sent, before anything was read from it or filled in."""
    sent_plain_list: bool = False
    """True for a packing list whose rules, if it has any, come from its own headers."""

    def sending(self, kind: str, document: object) -> Self:
        """The sender of this decoded JSON, in which the order of keys does not matter."""
        if self.idempotency_key is None:
            return self
        text = json.dumps([kind, self.source or document], sort_keys=True, default=str)
        return replace(self, sent=hashlib.sha256(text.encode()).hexdigest())


@dataclass(frozen=True)
class Receipt:
    """A submission and its sender. `heading` tells a job from a batch, and a batch's own fields."""

    sender: Sender
    heading: str
    orders: Sequence[Order]

    @cached_property
    def fingerprint(self) -> str:
        return self.fingerprint_of(self.orders)

    def fingerprint_of(self, orders: Iterable[Order]) -> str:
        """A hash of jobs as they were read.

        A field that a release adds must not be written at its default, or earlier keys would fail.
        """
        digest = hashlib.sha256(self.heading.encode())
        for request, schedule in orders:
            digest.update(hashlib.sha256(request.to_full_json() + schedule.to_json()).digest())
        return digest.hexdigest()


def id_sent_before(database: Database, sender: Sender) -> str | None:
    """Returns the id of the job or batch that the same key and body made before, if any."""
    earlier = _stored_receipt(database, sender)
    return _subject(earlier) if earlier and sender.sent and earlier.sent == sender.sent else None


def store_once(
    database: Database,
    receipt: Receipt,
    subject: Mapping[str, str],
    store: Callable[[Transaction], list[Message]],
) -> tuple[str, list[Message]]:
    """Runs `store` in a transaction, unless the sender's key has been used before.

    `subject` is `{"job_id": id}` or `{"batch_id": id}`, naming what `store` inserts. Returns that
    id and the messages to publish or, for a repeat, the earlier id and no messages. Raises
    InvalidInputError if the key was used for another submission.
    """
    if earlier := earlier_id(database, receipt):
        return earlier, []
    sender, row = receipt.sender, {}
    if sender.idempotency_key is not None:
        row = {"owner": sender.owner, "key": sender.idempotency_key, **subject}
        row |= {"fingerprint": receipt.fingerprint, "sent": sender.sent or receipt.fingerprint}
    try:
        with database.write() as transaction:
            messages = store(transaction)
            if row:
                transaction.connection.execute(insert(receipts), row)
    except IntegrityError:
        # A concurrent retry committed first, and the primary key rolled this one back.
        if earlier := earlier_id(database, receipt):
            return earlier, []
        raise
    (new_id,) = subject.values()
    return new_id, messages


def _stored_receipt(database: Database, sender: Sender) -> AnyRow | None:
    if (key := sender.idempotency_key) is None:
        return None
    query = select(receipts).where(receipts.c.owner == sender.owner, receipts.c.key == key)
    with database.read() as connection:
        return connection.execute(query).first()


def _subject(earlier: AnyRow) -> str:
    return str(earlier.job_id or earlier.batch_id)


def earlier_id(database: Database, receipt: Receipt) -> str | None:
    """Returns what the key made before, if anything. Raises if it was used for something else."""
    earlier = _stored_receipt(database, receipt.sender)
    if earlier is None:
        return None
    if earlier.sent is None:
        is_repeat = earlier.fingerprint in _released_fingerprints(database, receipt, earlier)
    else:
        is_repeat = earlier.sent == receipt.sender.sent or earlier.fingerprint in _read_alike(
            receipt
        )
    if not is_repeat:
        raise InvalidInputError.at(
            "Idempotency-Key",
            f"must be new for each different body, got {quote(earlier.key)}, "
            "which was used with another",
        )
    return _subject(earlier)


def _read_alike(receipt: Receipt) -> Iterator[str]:
    """Yields the fingerprint, and the one from before the sea presets had a `max_line_load`."""
    yield receipt.fingerprint
    with suppress(InvalidInputError):
        yield receipt.fingerprint_of(
            (RELEASES[0].with_its_presets(request), when) for request, when in receipt.orders
        )


def _released_fingerprints(database: Database, receipt: Receipt, earlier: AnyRow) -> Iterator[str]:
    """Yields each fingerprint that an earlier release may have stored for this submission."""
    yield receipt.fingerprint
    orders = _as_stored(database, receipt, earlier)
    yield receipt.fingerprint_of(orders)
    for release in RELEASES:
        with suppress(InvalidInputError):  # That release would have refused it.
            then = [(release.with_its_presets(request), when) for request, when in orders]
            yield receipt.fingerprint_of(then)
            if receipt.sender.sent_plain_list:
                yield receipt.fingerprint_of(
                    (release.with_its_columns(request), when) for request, when in then
                )


def _as_stored(database: Database, receipt: Receipt, earlier: AnyRow) -> list[Order]:
    """Takes from the stored requests what a fingerprint covers and today's reading cannot tell.

    That is the order of `groups`, and which of its pallets' rules a list stated.
    """
    members = select(jobs.c.id).where(jobs.c.batch == earlier.batch_id).order_by(jobs.c.sequence)
    with database.read() as connection:
        job_ids = [earlier.job_id] if earlier.job_id else connection.scalars(members).all()
    orders = list(receipt.orders)
    for index, (job_id, (request, schedule)) in enumerate(zip(job_ids, orders, strict=False)):
        has_pallets = receipt.sender.sent_plain_list and any(it.forklift for it in request.items)
        if not (request.groups or has_pallets):
            continue
        stored = json.loads(read_request_json(database, job_id))
        if has_pallets:
            request = with_pallets_as_boxes(request, stored["items"])
        if request.groups and stored.get("groups", {}).keys() == request.groups.keys():
            groups = {name: request.groups[name] for name in stored["groups"]}
            request = request.model_copy(update={"groups": groups})
        orders[index] = request, schedule
    return orders
