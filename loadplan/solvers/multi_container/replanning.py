"""Plans the whole order again and again, each time for longer and with corrected values."""

from collections.abc import Iterator

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.multi_container.even_fill import fill_evenly
from loadplan.solvers.multi_container.sequential_fill import complete
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.solution.shipment import Shipment

_GROWTH = 2.2
_LEAST_SECONDS_PER_BOX = 0.002  # in an even fill. With less, one long pass beats two short ones.


def replans(
    first: Shipment,
    seconds_for_first: float,
    loader: BalancedLoader,
    values: ValueCorrection,
    budget: Budget,
) -> Iterator[Shipment]:
    problem, shipment, seconds = first.problem, first, seconds_for_first
    is_even = first.is_whole and not problem.groups
    least = _LEAST_SECONDS_PER_BOX * sum(len(loading.boxes) for loading, _ in first.bookings)
    while shipment.bookings and budget.left > seconds_for_first and not budget.is_spent():
        if not (is_even and shipment is first):
            values.learn_from(shipment.bookings)
        shipment = Shipment(problem, first.is_short)
        seconds = max(_GROWTH * seconds, least * is_even)
        # Whole groups gain more from time than from values.
        is_last = problem.groups or budget.left < seconds * (1 + _GROWTH)
        share = budget.part() if is_last else budget.part(most=seconds)
        if is_even:
            fill_evenly(shipment, loader, values, share)
        complete(shipment, loader, values, share)
        yield shipment
