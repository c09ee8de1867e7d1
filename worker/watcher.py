"""Connects a running solver to the database: progress and plans go out, and a stop comes in."""

import time
from collections.abc import Sequence

from loadplan.jobs.claims import is_held, renew_lease
from loadplan.jobs.database import Database
from loadplan.jobs.errors import LeaseLostError
from loadplan.jobs.plans import beats_best, offer_plan
from loadplan.jobs.records import Claim
from loadplan.solvers import Candidate, best_sound_plan

_RENEWALS_PER_LEASE = 4
# So that checking and storing plans that may yet be beaten take about a tenth of a task.
_PAUSE_PER_SECOND_OF_STORING = 9


class JobWatcher:
    """The solver's watcher for one attempt at a task.

    The solver calls `should_stop`, `advanced` and `improved`, which only touch attributes. Other
    threads call the rest, which use the database.
    """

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
        """Stores new progress and renews the lease when due. Notes if the lease has been lost."""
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
        """Like `store_best`, but does nothing for a while after a slow store."""
        started = time.monotonic()
        if self._best and started >= self._paused_until:
            self.store_best([self._best])
            ended = time.monotonic()
            self._paused_until = ended + _PAUSE_PER_SECOND_OF_STORING * (ended - started)

    def store_best(self, candidates: Sequence[Candidate]) -> None:
        """Offers the job the best of these that passes the checker. The best comes first."""
        best = candidates[0]
        if best is self._offered or self._lease_lost:
            return
        if beats_best(self._database, self._claim.key.job_id, best.rank):
            sound, plan = best_sound_plan(candidates)
            offer_plan(self._database, self._claim, sound.rank, plan)
        self._offered = best
