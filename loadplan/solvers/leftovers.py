"""Says why each box that stays behind does so."""

from collections.abc import Iterator, Sequence

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.model.plan import Leftover, Reason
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


def _payload_ran_out(problem: Problem, bookings: Sequence[Booking]) -> Flags:
    """No container could take the box's weight, though one has its volume free."""
    cargo, spare = problem.cargo, {hold: hold.quantity for hold in problem.holds}
    has_payload, has_volume = np.zeros((2, len(cargo)), bool)
    for loading, copies in bookings:
        hold = loading.hold
        spare[hold] -= copies
        has_payload |= hold.admits & (loading.weight + cargo["weight"] <= hold.payload)
        has_volume |= hold.admits & (cargo["volume"] <= float(hold.volume - loading.volume))
    for hold, count in spare.items():
        has_payload |= hold.admits & (count > 0)
    ran_out: Flags = has_volume & ~has_payload
    return ran_out
