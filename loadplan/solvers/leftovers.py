"""Says why each box that stays behind does so."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.model.plan import Leftover, PlanWarning, Reason
from loadplan.solvers.hold import Hold
from loadplan.solvers.problem import Problem
from loadplan.solvers.shipment import Booking


def leftovers(problem: Problem, bookings: Sequence[Booking], left: Ints) -> Iterator[Leftover]:
    kinds = left.nonzero()[0]
    if not len(kinds):
        return
    # The first that holds is the reason.
    causes = {
        Reason.TOO_LARGE: ~np.any([hold.has_room_for for hold in problem.holds], axis=0),
        Reason.DOOR: ~np.any([hold.lets_in for hold in problem.holds], axis=0),
        Reason.TOO_HEAVY: (problem.loadable == 0) | _payload_ran_out(problem, bookings),
        Reason.NO_SPACE: left > 0,
    }
    for kind in kinds[problem.cargo["line"][kinds].argsort()].tolist():
        reason = next(reason for reason, holds in causes.items() if holds[kind])
        yield Leftover(item=problem.items[kind].id, quantity=int(left[kind]), reason=reason)


def unfinished(problem: Problem, bookings: Sequence[Booking], left: Ints) -> Iterator[PlanWarning]:
    """No reason of a leftover can say that there was room, but no time."""
    if boxes := int(left @ _has_a_spare_container(problem, bookings)):
        message = (
            f"The search was stopped before it had placed {boxes:,} of the boxes, although there "
            "is room for them. Plan again with a longer time limit."
        )
        yield PlanWarning(code="unfinished", message=message)


def _has_a_spare_container(problem: Problem, bookings: Sequence[Booking]) -> Flags:
    """LAFF's open form books a crate of its own, so its floor is always spare."""
    booked = Counter[Hold]()
    for loading, copies in bookings:
        booked[loading.hold] += copies
    has_spare = np.zeros(len(problem.cargo), bool)
    for hold in problem.holds:
        has_spare |= hold.admits & (booked[hold] < hold.quantity)
    return has_spare


def _payload_ran_out(problem: Problem, bookings: Sequence[Booking]) -> Flags:
    """No container could take the box's weight, though one has its volume free."""
    cargo = problem.cargo
    has_payload, has_volume = _has_a_spare_container(problem, bookings), np.zeros(len(cargo), bool)
    for loading, _ in bookings:
        hold = loading.hold
        has_payload |= hold.admits & (loading.weight + cargo["weight"] <= hold.payload)
        has_volume |= hold.admits & (cargo["volume"] <= float(hold.volume - loading.volume))
    ran_out: Flags = has_volume & ~has_payload
    return ran_out
