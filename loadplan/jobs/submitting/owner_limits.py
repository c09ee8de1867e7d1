"""Enforces the operator's limits on what each owner may submit."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from sqlalchemy import func, select

from loadplan.errors import InvalidInputError
from loadplan.jobs.db.database import Transaction
from loadplan.jobs.db.tables import jobs
from loadplan.jobs.errors import NotAllowedError, TooManyWaitingError
from loadplan.model.job import JobStatus, Priority


@dataclass(frozen=True)
class OwnerLimits:
    high_priority_owners: Collection[str] | None = None  # None lets every owner use it
    most_waiting_jobs: int | None = None

    def admit(self, transaction: Transaction, owner: str, priorities: Sequence[Priority]) -> None:
        """Raises unless the owner may add jobs of these priorities now."""
        allowed = self.high_priority_owners
        if Priority.HIGH in priorities and allowed is not None and owner not in allowed:
            raise NotAllowedError(
                'priority: must be "normal" or "low" for this key, got "high". '
                "The operator chooses who may use it."
            )
        if (most := self.most_waiting_jobs) is None:
            return
        if len(priorities) > most:
            rule = f"must have at most {most:,} jobs, as many as an owner may have waiting"
            raise InvalidInputError.at("jobs", f"{rule}, got {len(priorities):,}")
        connection = transaction.connection
        if connection.dialect.name == "postgresql":
            # Two submissions at once would each count without the other.
            connection.execute(select(func.pg_advisory_xact_lock(func.hashtext(owner))))
        is_waiting = (jobs.c.status == JobStatus.QUEUED) & (jobs.c.owner == owner)
        waiting = connection.execute(select(func.count()).where(is_waiting)).scalar_one()
        if waiting + len(priorities) > most:
            raise TooManyWaitingError(
                f"An owner may have at most {most:,} jobs waiting. {waiting:,} are, "
                f"and this would add {len(priorities):,}. Nothing was stored."
            )
