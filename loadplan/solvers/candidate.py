"""A solver's answer, and how answers are ranked."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from loadplan.errors import UnsoundPlanError
from loadplan.model.checker import check_plan
from loadplan.model.options import Algorithm
from loadplan.model.plan import Plan
from loadplan.solvers.problem import Problem
from loadplan.solvers.reporting import plan_of
from loadplan.solvers.shipment import Booking, price_of, room_of

Rank = tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Candidate:
    problem: Problem
    bookings: Sequence[Booking]
    algorithm: Algorithm
    number: int  # among its algorithm's iterations
    elapsed_ms: float

    @cached_property
    def volume(self) -> int:
        return sum(loading.volume * copies for loading, copies in self.bookings)

    @cached_property
    def room(self) -> int:
        return room_of(self.bookings)

    @property
    def price(self) -> int:
        return price_of(self.bookings)

    @property
    def utilisation(self) -> float:
        return self.volume / self.room if self.room else 0.0

    @cached_property
    def rank(self) -> Rank:
        """Higher is better. The last two break ties, so the order of arrival never matters."""
        unbalanced = sum(copies for loading, copies in self.bookings if loading.is_unbalanced)
        merit = self.volume, -self.price, -self.room, -unbalanced, self._free_length()
        return *merit, -list(Algorithm).index(self.algorithm), -self.number

    def to_plan(self) -> Plan:
        """The plan document. Raises UnsoundPlanError unless it passes the checker."""
        plan = plan_of(self.problem, self.bookings, self.algorithm, self.elapsed_ms)
        if violations := check_plan(self.problem.request, plan):
            raise UnsoundPlanError(f"{self.algorithm} broke a rule: {violations[0]}")
        return plan

    def _free_length(self) -> int:
        if not self.bookings:
            return 0
        loadings = (booking.loading for booking in self.bookings)
        emptiest = min(loadings, key=lambda loading: loading.volume / loading.hold.volume)
        return emptiest.hold.sides[0] - emptiest.used_length


def better(best: Candidate | None, challenger: Candidate) -> Candidate:
    if best is None or challenger.volume > best.volume:
        return challenger
    return challenger if challenger.volume == best.volume and challenger.rank > best.rank else best
