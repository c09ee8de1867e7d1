"""Lets the searches of one job work together through the database."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass

from loadplan.jobs.db.database import Database
from loadplan.jobs.errors import DatabaseUnavailableError, LeaseLostError
from loadplan.jobs.records import Claim
from loadplan.jobs.results.findings import count_tasks, findings_of_others, leave_finding
from loadplan.model.options import Algorithm


@dataclass(frozen=True)
class JobExchange:
    """A search can do without the others, so an outage or a lost lease is not its concern."""

    database: Database
    claim: Claim

    def searches(self) -> int:
        with suppress(DatabaseUnavailableError):
            return count_tasks(self.database, self.claim.key.job_id, Algorithm.BLOCKS.value)
        return 1

    def leave(self, topic: str, document: bytes) -> None:
        with suppress(DatabaseUnavailableError, LeaseLostError):
            leave_finding(self.database, self.claim, topic, document)

    def collect(self, topic: str) -> Sequence[bytes]:
        with suppress(DatabaseUnavailableError):
            return findings_of_others(self.database, self.claim.key, topic)
        return []
