"""Stores a submission once, however often and however concurrently it is sent with one key."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass

from sqlalchemy import insert, select
from sqlalchemy.exc import IntegrityError

from loadplan.errors import InvalidInputError
from loadplan.jobs.database import Database, Transaction
from loadplan.jobs.records import Message
from loadplan.jobs.tables import receipts
from loadplan.model.document import quote


@dataclass(frozen=True)
class Receipt:
    """An owner's idempotency key, and a hash of the submission that it was sent with."""

    owner: str
    key: str
    fingerprint: str


def store_once(
    database: Database,
    receipt: Receipt | None,
    subject: Mapping[str, str],
    store: Callable[[Transaction], list[Message]],
) -> tuple[str, list[Message]]:
    """Runs `store` in a transaction, unless the receipt's key has been used before.

    `subject` is `{"job_id": id}` or `{"batch_id": id}`, naming what `store` inserts. Returns that
    id and the messages to publish or, for a repeat, the earlier id and no messages. Raises
    InvalidInputError if the key was used for another submission.
    """
    if earlier := _earlier_id(database, receipt):
        return earlier, []
    try:
        with database.write() as transaction:
            messages = store(transaction)
            if receipt:
                transaction.connection.execute(insert(receipts), {**asdict(receipt), **subject})
    except IntegrityError:
        # A concurrent retry committed first, and the primary key rolled this one back.
        if earlier := _earlier_id(database, receipt):
            return earlier, []
        raise
    (new_id,) = subject.values()
    return new_id, messages


def _earlier_id(database: Database, receipt: Receipt | None) -> str | None:
    if receipt is None:
        return None
    query = select(receipts).where(receipts.c.owner == receipt.owner, receipts.c.key == receipt.key)
    with database.read() as connection:
        earlier = connection.execute(query).first()
    if earlier is None:
        return None
    if earlier.fingerprint != receipt.fingerprint:
        raise InvalidInputError.at(
            "Idempotency-Key",
            f"must be new for each different body, got {quote(receipt.key)}, "
            "which was used with another",
        )
    return str(earlier.job_id or earlier.batch_id)
