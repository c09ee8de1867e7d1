"""The order of the shipment search's steps, the loop that runs them, and the trace it leaves."""

import logging
import math
from collections.abc import Callable, Iterator
from enum import Enum, auto
from random import Random
from typing import NamedTuple

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.bounds.shipment_cost import least_price, meets
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import PRICE_STEPS
from loadplan.solvers.multi_container import steps
from loadplan.solvers.multi_container.emptying import has_few_boxes
from loadplan.solvers.multi_container.parameters import ShipmentParameters
from loadplan.solvers.multi_container.solution_pool import SolutionPool
from loadplan.solvers.multi_container.steps import Search, Trials
from loadplan.solvers.solution.shipment import Booking

_log = logging.getLogger(__name__)


class Until(Enum):
    """What ends a step that still has time and shipments to try."""

    DONE = auto()
    CHEAPEST = auto()  # the plan is whole, and meets the lower bound
    STALLED = auto()  # that, or a long while without a gain


class Step(NamedTuple):
    name: str
    share: Callable[[Search], float]
    trials: Callable[[Search, Budget], Trials]
    until: Until


class StepTrace(NamedTuple):
    """What a step took and gained. It is logged at the level DEBUG, as the record's `trace`."""

    name: str
    seconds: float
    boxes_added: int
    cost_saved: float


# The first step of each makes a plan even if the budget is spent.
ONE_CONTAINER: tuple[Step, ...] = (
    Step("block search", steps.blocks_share, steps.fill_the_container, Until.DONE),
    Step("last boxes", steps.last_boxes_share, steps.add_last_boxes, Until.CHEAPEST),
    Step("least floor", steps.floor_share, steps.save_floor, Until.DONE),
)
SEVERAL_CONTAINERS = (
    Step("sequential fill", steps.first_share, steps.fill_in_sequence, Until.DONE),
    Step("division", steps.division_share, steps.plan_in_parts, Until.CHEAPEST),
    Step("column generation", steps.columns_share, steps.generate_columns, Until.STALLED),
    Step("groupage", steps.groupage_share, steps.divide_by_rate, Until.STALLED),
    Step("large pieces first", steps.large_first_share, steps.load_large_first, Until.STALLED),
    Step("even fill", steps.replanning_share, steps.plan_again, Until.STALLED),
    Step("repacking", steps.repacking_share, steps.repack, Until.STALLED),
    Step("ruin and recreate", lambda _: 1, steps.empty_containers, Until.CHEAPEST),
    Step("smaller containers", steps.shrinking_share, steps.shrink, Until.DONE),
)
_TUNED = ShipmentParameters()


def improving_plans(
    loader: BalancedLoader,
    random: Random,
    budget: Budget,
    pool: SolutionPool | None = None,
    parameters: ShipmentParameters = _TUNED,
) -> Iterator[list[Booking]]:
    """Yields the bookings of ever better plans. The first comes even if the budget is spent."""
    search, schedule = Search(loader, random, pool, parameters), ONE_CONTAINER
    if search.problem.groups or not search.problem.has_one_container:
        schedule = SEVERAL_CONTAINERS
        budget = budget.part(1 - parameters.arranging_share * search.smallness)
    for step in schedule:
        is_due = step is schedule[0] or (search.best.bookings and not budget.must_stop())
        if is_due and step.name not in parameters.left_out and not _is_settled(search, step):
            yield from _run(step, search, budget)
    if pool and (best := pool.last_best_of(search.best)) is not search.best:
        yield best.bookings


def _run(step: Step, search: Search, budget: Budget) -> Iterator[list[Booking]]:
    """Yields the step's shipments that are no worse than the best, and logs what it gained."""
    if not (share := step.share(search)):
        return
    part, before, parameters = budget.part(share), search.best, search.parameters
    patience = search.patience(budget.seconds) if step.until is Until.STALLED else math.inf
    patience *= 1 if has_few_boxes(before) else parameters.patience_with_blocks
    gain, gained_at = before.merit, 0.0
    for trial in step.trials(search, part):
        shipment = max(trial, search.best, key=lambda each: each.merit)
        shipment = search.pool.best_of(shipment) if search.pool else shipment
        if (merit := shipment.merit) > (*gain[:-1], gain[-1] + parameters.least_gain):
            gain, gained_at = merit, part.spent
        if shipment is not search.best:
            search.best = shipment
            yield shipment.bookings
        if _is_settled(search, step) or part.spent - gained_at >= patience:
            break
    added, saved = before.stock.sum() - search.best.stock.sum(), before.price - search.best.price
    trace = StepTrace(step.name, part.spent, int(added), saved / PRICE_STEPS)
    _log.debug("%s took %.3f s, added %d boxes and saved %g", *trace, extra={"trace": trace})


def _is_settled(search: Search, step: Step) -> bool:
    problem, best = search.problem, search.best
    may_end = step.until is not Until.DONE and best.is_whole
    return may_end and meets(problem, best.price, least_price(problem, problem.loadable))
