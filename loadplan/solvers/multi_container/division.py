"""Divides a large order between the searches of a job, so that each container gets more time.

No search waits for another. Each plans its part, adds the parts that are ready by then, and plans
what is left in the time that is left. So the last to end has all parts, even on a single worker.
"""

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.multi_container import column_generation
from loadplan.solvers.multi_container.container_choice import shortlist
from loadplan.solvers.multi_container.emptying import MOST_BY_BOX_ALONE
from loadplan.solvers.multi_container.even_fill import fill_evenly
from loadplan.solvers.multi_container.sequential_fill import complete, containers_needed
from loadplan.solvers.multi_container.solution_pool import SolutionPool
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.solution.shipment import Shipment

_SMALLEST_PART = 24  # containers
# What the parts leave is planned as one, so that there is only one ragged end.
_POOLED_SHARE, _LEAST_POOLED = 0.08, 10  # containers
_MOSTLY = 0.6  # of the containers needed
_AMPLE = 2  # times the containers that the cargo fills
_HASTE_MARGIN = 1.3  # times what the first plan took


def parts_for(loader: BalancedLoader, pool: SolutionPool) -> int:
    """Decides the number of parts from the request alone, so that all searches agree."""
    problem, boxes = loader.problem, int(loader.problem.loadable.sum())
    if problem.groups or boxes <= MOST_BY_BOX_ALONE:
        return 1
    needed = _containers_needed(loader)
    may_run_out = any(
        each.quantity < min(boxes, _AMPLE * containers_needed(loader, each, problem.loadable))
        for each in problem.container_types
    )
    if may_run_out or needed < 2 * _SMALLEST_PART or column_generation.suits(problem, needed):
        return 1
    return min(pool.searches, int(needed / _SMALLEST_PART))


def planned_in_parts(
    loader: BalancedLoader,
    values: ValueCorrection,
    pool: SolutionPool,
    seconds_for_first: float,
    budget: Budget,
) -> Shipment:
    parts, needed = parts_for(loader, pool), _containers_needed(loader)
    pooled = max(_LEAST_POOLED, _POOLED_SHARE * needed)
    in_a_part = (needed - pooled) / parts
    own = Shipment(loader.problem)
    own.stock = pool.own_part(parts)
    # There must be time for all the rest, in case no other part is ready.
    for_the_rest = _HASTE_MARGIN * seconds_for_first
    share = budget.part(in_a_part / (in_a_part + pooled), most=max(0, budget.left - for_the_rest))
    fill_evenly(own, loader, values, share, to_leave=pooled / parts)
    shipment = pool.with_other_parts(own.bookings)
    # An even fill makes more loadings, which there is time for only if most is planned.
    if shipment.containers > _MOSTLY * needed:
        fill_evenly(shipment, loader, values, budget)
    complete(shipment, loader, values, budget)
    return shipment


def _containers_needed(loader: BalancedLoader) -> float:
    """Returns how many containers the order fills, of the type that takes the most of it."""
    choices, stock = shortlist(Shipment(loader.problem)), loader.problem.loadable
    return min((containers_needed(loader, each, stock) for each in choices), default=0.0)
