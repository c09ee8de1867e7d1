"""Connects a running solver to the database: progress and plans go out, and a stop comes in."""

import time
from collections.abc import Sequence

from loadplan.jobs.db.database import Database
from loadplan.jobs.errors import LeaseLostError
from loadplan.jobs.records import CUT_NUMBER, Claim
from loadplan.jobs.results.plans import Rank, beats_best, offer_plan
from loadplan.jobs.scheduling.claims import is_held, renew_lease
from loadplan.model.plan import Plan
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
        self.claim = claim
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
        is_due = now - self._renewed_at >= self.claim.lease_seconds / _RENEWALS_PER_LEASE
        if done == self._reported_done and not is_due:
            self._lease_lost = not is_held(self._database, self.claim)
            return
        try:
            renew_lease(self._database, self.claim, done)
        except LeaseLostError:
            self._lease_lost = True
        self._reported_done, self._renewed_at = done, now

    def store_best_so_far(self) -> None:
        """Offers the job the solver's best plan, but does nothing for a while after a slow one."""
        started, best = time.monotonic(), self._best
        if best and started >= self._paused_until:
            if found := self.plan_to_offer([best]):
                offer_plan(self._database, self.claim, *found)
            self._offered = best
            self.pause_storing(time.monotonic() - started)

    def pause_storing(self, seconds_for_a_plan: float) -> None:
        self._paused_until = time.monotonic() + _PAUSE_PER_SECOND_OF_STORING * seconds_for_a_plan

    def plan_to_offer(self, candidates: Sequence[Candidate]) -> tuple[Rank, Plan] | None:
        """The best of these that passes the checker, unless that is stored or beaten already.

        The best comes first.
        """
        best, key = candidates[0], self.claim.key
        if best is self._offered or self._lease_lost:
            return None
        # A job's only task has no rival.
        if key.number != CUT_NUMBER and not beats_best(self._database, key.job_id, best.rank):
            return None
        sound, plan = best_sound_plan(candidates)
        return sound.rank, plan
