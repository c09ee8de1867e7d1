"""Whole plans from the start, each with more time than the last and with corrected values."""

from collections.abc import Iterator

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.multi_container.container_choice import shortlist
from loadplan.solvers.multi_container.even_fill import fill_evenly
from loadplan.solvers.multi_container.partners import Partners
from loadplan.solvers.multi_container.sequential_fill import complete, containers_needed
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.solution.shipment import Shipment

_GROWTH = 2.2
_LEAST_SECONDS_PER_BOX = 0.002  # in an even fill. With less, one long pass beats two short ones.
_SMALLEST_PART = 24  # containers
# What the parts leave is planned as one, so that there is only one ragged end.
_POOLED_SHARE, _LEAST_POOLED = 0.08, 10  # containers


def replans(
    first: Shipment,
    seconds_for_first: float,
    loader: BalancedLoader,
    values: ValueCorrection,
    budget: Budget,
    partners: Partners | None,
) -> Iterator[Shipment]:
    problem, shipment, seconds = first.problem, first, seconds_for_first
    is_even = first.is_whole and not problem.groups
    if is_even and partners and (divided := _divided(first, loader, values, budget, partners)):
        yield divided
        return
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


def _divided(
    first: Shipment,
    loader: BalancedLoader,
    values: ValueCorrection,
    budget: Budget,
    partners: Partners,
) -> Shipment | None:
    """Plans a part of the order, and adds the partners' parts. None if it is too small to divide.

    What they have not planned by then is planned in haste. So the last search to end does best.
    """
    problem = first.problem
    # Every search must come to the same number of parts, so its own plan does not count.
    choices = shortlist(Shipment(problem))
    needed = min(containers_needed(loader, each, problem.loadable) for each in choices)
    parts = min(partners.searches, int(needed / _SMALLEST_PART))
    if parts < 2:
        return None
    pooled = max(_LEAST_POOLED, _POOLED_SHARE * needed)
    own_containers = (needed - pooled) / parts
    own = Shipment(problem)
    own.stock = partners.own_part(parts)
    share = budget.part(own_containers / (own_containers + pooled))
    fill_evenly(own, loader, values, share, to_leave=pooled / parts)
    shipment = partners.with_other_parts(own.bookings)
    fill_evenly(shipment, loader, values, budget)
    complete(shipment, loader, values, budget)
    return shipment
