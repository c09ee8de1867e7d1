"""A solver's answer, and the check that it passes before it becomes a plan."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

from loadplan.arrays import Ints
from loadplan.errors import UnsoundPlanError
from loadplan.model.checker import check_plan
from loadplan.model.options import Algorithm
from loadplan.model.plan import Plan
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.report.last_container import last_container_of
from loadplan.solvers.report.plan import plan_of
from loadplan.solvers.report.time_leftovers import NEAR_MISS, Haste
from loadplan.solvers.solution.freight import FreightShipment, Packing
from loadplan.solvers.solution.ranking import economy_of, layout_merit
from loadplan.solvers.solution.shipment import Booking, counts_of, price_of, room_of, volume_of

Rank = tuple[int, ...]

_FULLEST = 0.95  # of a container. Hardly any search loads more.

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Candidate:
    problem: Problem
    bookings: Sequence[Booking]
    algorithm: Algorithm
    number: int  # among its algorithm's iterations
    elapsed_ms: float
    difficulty: float | None = None  # once it is in the `stable` arrangement
    haste: Haste = Haste.NONE
    turn: int = 0  # in a search from a start, which ranks its own plans: the later is the better
    fullest: "Candidate | None" = None  # as cheap, and nearer to saving a container

    @cached_property
    def volume(self) -> int:
        return volume_of(self.bookings)

    @cached_property
    def room(self) -> int:
        return room_of(self.bookings)

    @property
    def utilisation(self) -> float:
        return self.volume / self.room if self.room else 0.0

    @cached_property
    def economy(self) -> Rank:
        return economy_of(self.problem, self.bookings)

    @cached_property
    def rank(self) -> Rank:
        """Higher is better. The last two break ties, so the order of arrival never matters."""
        layout = layout_merit(self.bookings, self.difficulty)
        if self.turn:
            return (self.turn,)
        return *self.economy, *layout, -list(Algorithm).index(self.algorithm), -self.number

    @cached_property
    def nearness(self) -> tuple[Rank, int]:
        """How near it is to saving a container: its economy, filler aside, then its least load."""
        _, filler = self.problem.volumes_by_priority(0 * self.problem.stock)
        volumes = (each.volume * each.problem.scale**3 for each, _ in self.bookings)
        return self.economy[: -len(filler) or None], -min(volumes, default=0)

    @property
    def may_load_more_in_time(self) -> bool:
        """Whether it leaves boxes though containers are free, or though nearly all of them fit."""
        if not (wanting := self.problem.volume_of(self._left)):
            return False
        is_close = self.volume + wanting <= min(self.volume / NEAR_MISS, _FULLEST * self.room)
        on_offer = sum(each.quantity for each in self.problem.container_types)
        return is_close or sum(copies for _, copies in self.bookings) < on_offer

    def to_plan(self) -> Plan:
        """The plan document. Raises UnsoundPlanError unless it passes the checker."""
        plan = plan_of(self.problem, self._packing, self.algorithm, self.elapsed_ms, self.haste)
        if violations := check_plan(self.problem.request, plan):
            raise UnsoundPlanError(f"{self.algorithm} broke a rule: {violations[0]}")
        if plan.summary.containers < 2 or plan.summary.shortfall:
            return plan
        last = last_container_of(self.problem, (self.fullest or self)._packing)
        return plan.model_copy(update={"last_container": last})

    @property
    def _packing(self) -> Packing:
        return self.bookings

    @property
    def _left(self) -> Ints:
        """(box types,) that are due and could travel."""
        return (self.problem.loadable - counts_of(self.problem, self.bookings)).clip(0)


@dataclass(frozen=True, eq=False, kw_only=True)
class PalletCandidate(Candidate):
    """Its bookings hold pallets, while its problem and its figures are those of the boxes."""

    shipment: FreightShipment

    @cached_property
    def volume(self) -> int:
        return self.shipment.volume

    @cached_property
    def room(self) -> int:
        return self.shipment.room

    @cached_property
    def economy(self) -> Rank:
        return self.shipment.economy

    @property
    def _packing(self) -> Packing:
        return self.shipment

    @property
    def _left(self) -> Ints:
        return (self.shipment.freight.loadable - self.shipment.boxes).clip(0)


def better(best: Candidate | None, challenger: Candidate) -> Candidate:
    """Compares economy first, which spares most challengers the work of a rank."""
    if best is None or challenger.economy > best.economy:
        return challenger
    if challenger.turn:
        # A search from a start ranks its own plans, but no new layout may add to a charge.
        is_dearer = price_of(challenger.bookings) > price_of(best.bookings)
        return best if is_dearer and (challenger._left == best._left).all() else challenger
    return (
        challenger if challenger.economy == best.economy and challenger.rank > best.rank else best
    )


def best_sound_plan(candidates: Iterable[Candidate]) -> tuple[Candidate, Plan]:
    """The best candidate that passes the checker, and its plan. Each that fails is logged.

    Raises UnsoundPlanError if none passes.
    """
    *others, worst = sorted(candidates, key=lambda candidate: candidate.rank, reverse=True)
    for candidate in others:
        try:
            return candidate, candidate.to_plan()
        except UnsoundPlanError as defect:
            _log.error("A plan failed the checker, so the next best is taken: %s", defect)
    return worst, worst.to_plan()
