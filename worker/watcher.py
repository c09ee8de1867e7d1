"""Carries a running solver's news to the database, and a lost lease back to the solver."""

from loadplan.jobs.claims import renew_lease
from loadplan.jobs.database import Database
from loadplan.jobs.errors import LeaseLostError
from loadplan.jobs.plans import beats_best, offer_plan
from loadplan.jobs.records import Claim
from loadplan.solvers import Candidate


class JobWatcher:
    """The solver's calls only touch attributes. Other threads do the writing."""

    def __init__(self, database: Database, claim: Claim) -> None:
        self._database = database
        self._claim = claim
        self._lease_lost = False
        self._done = 0
        self._best: Candidate | None = None

    def should_stop(self) -> bool:
        return self._lease_lost

    def advanced(self, done: int) -> None:
        self._done = done

    def improved(self, candidate: Candidate) -> None:
        self._best = candidate

    def renew_lease(self) -> None:
        try:
            renew_lease(self._database, self._claim, self._done)
        except LeaseLostError:
            self._lease_lost = True

    def store_best(self) -> None:
        best = self._best
        if best is not None and beats_best(self._database, self._claim.key.job_id, best.rank):
            offer_plan(self._database, self._claim, best.rank, best.to_plan())
