"""Carries a solver's news to the database, and a lost lease or a cancel back to the solver."""

import time

from loadplan.jobs.claims import is_held, renew_lease
from loadplan.jobs.database import Database
from loadplan.jobs.errors import LeaseLostError
from loadplan.jobs.plans import beats_best, offer_plan
from loadplan.jobs.records import Claim
from loadplan.solvers import Candidate

_RENEWALS_PER_LEASE = 4
# So that checking and storing plans that may yet be beaten take about a tenth of a task.
_PAUSE_PER_SECOND_OF_STORING = 9


class JobWatcher:
    """The solver's calls only touch attributes. Other threads do the writing."""

    def __init__(self, database: Database, claim: Claim) -> None:
        self._database = database
        self._claim = claim
        self._lease_lost = False
        self._done = 0
        self._reported_done = 0
        self._renewed_at = time.monotonic()
        self._best: Candidate | None = None
        self._offered: Candidate | None = None
        self._paused_until = 0.0

    def should_stop(self) -> bool:
        return self._lease_lost

    def advanced(self, done: int) -> None:
        self._done = done

    def improved(self, candidate: Candidate) -> None:
        self._best = candidate

    def report(self) -> None:
        """Writes when there is progress to show or the lease is due for renewal, else looks."""
        done, now = self._done, time.monotonic()
        is_due = now - self._renewed_at >= self._claim.lease_seconds / _RENEWALS_PER_LEASE
        if done == self._reported_done and not is_due:
            self._lease_lost = not is_held(self._database, self._claim)
            return
        try:
            renew_lease(self._database, self._claim, done)
        except LeaseLostError:
            self._lease_lost = True
        self._reported_done, self._renewed_at = done, now

    def store_best_so_far(self) -> None:
        started = time.monotonic()
        if started >= self._paused_until:
            self.store_best()
            ended = time.monotonic()
            self._paused_until = ended + _PAUSE_PER_SECOND_OF_STORING * (ended - started)

    def store_best(self) -> None:
        best = self._best
        if best is None or best is self._offered or self._lease_lost:
            return
        if beats_best(self._database, self._claim.key.job_id, best.rank):
            offer_plan(self._database, self._claim, best.rank, best.to_plan())
        self._offered = best
