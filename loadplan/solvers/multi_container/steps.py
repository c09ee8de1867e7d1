"""The steps of the shipment search. Each has a share of the time, and yields shipments to try.

A share of 0 means that the step does not suit the order.
"""

import math
from collections.abc import Iterator
from random import Random

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.balancing import balanced
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.estimates import (
    expected_containers,
    seconds_for_quickest_plan,
    short_seconds,
)
from loadplan.solvers.multi_container import column_generation, large_first
from loadplan.solvers.multi_container.division import parts_for, planned_in_parts
from loadplan.solvers.multi_container.emptying import (
    MOST_BY_BOX_ALONE,
    easiest_aim,
    empty_a_container,
    has_few_boxes,
)
from loadplan.solvers.multi_container.even_fill import fill_evenly
from loadplan.solvers.multi_container.groupage import GroupageSplit
from loadplan.solvers.multi_container.least_floor import on_least_floor
from loadplan.solvers.multi_container.parameters import ShipmentParameters
from loadplan.solvers.multi_container.repacking import MOST_UNLOADED, Repacker
from loadplan.solvers.multi_container.sequential_fill import complete, containers_needed
from loadplan.solvers.multi_container.solution_pool import SolutionPool
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.piece_by_piece.search import MOST_PIECES, with_more_boxes
from loadplan.solvers.solution.charges import FLOOR, has_rates, tariff
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking, Shipment

Trials = Iterator[Shipment]


class Search:
    """What the steps share: the best shipment so far, and what has been learnt on the way."""

    def __init__(
        self,
        loader: BalancedLoader,
        random: Random,
        pool: SolutionPool | None,
        parameters: ShipmentParameters,
    ) -> None:
        self.loader, self.random, self.pool, self.parameters = loader, random, pool, parameters
        self.problem, self.boxes = loader.problem, int(loader.problem.loadable.sum())
        self.values = ValueCorrection(self.problem, random)
        self.repacker = Repacker(loader, self.values, random)
        self.best = Shipment(self.problem)
        self.seconds_for_first = 0.0
        self.smallness = min(1, parameters.small_fleet / max(1, expected_containers(self.problem)))

    def patience(self, seconds: float) -> float:
        """Returns how long a step may go on without a gain, in a search of so many seconds."""
        by_size = self.parameters.patience_per_box_squared * self.boxes**2
        return max(self.parameters.patience_share * seconds, by_size)

    def shipment_of(self, loading: Loading) -> Shipment:
        shipment = Shipment(self.problem)
        shipment.book_all([Booking(loading, 1)] if loading.volume else [])
        return shipment


def blocks_share(search: Search) -> float:
    problem, parameters = search.problem, search.parameters
    if floor_share(search):
        return parameters.groupage_share
    if problem.container_types[0].balance.is_heavy(problem.cargo["weight"] @ problem.due):
        return parameters.blocks_share_if_heavy
    return 1 - parameters.last_boxes_share * problem.needs_contacts


def fill_the_container(search: Search, budget: Budget) -> Trials:
    [container] = search.problem.container_types
    for loading in search.loader.improving(container, search.problem.due, budget):
        yield search.shipment_of(loading)


def last_boxes_share(search: Search) -> float:
    """Blocks follow the rules of stacking only roughly, and are clumsy with few boxes."""
    may_gain = search.problem.needs_contacts or search.best.loaded.sum() <= MOST_PIECES
    return float(may_gain and search.problem.priority_ranks is None)


def add_last_boxes(search: Search, budget: Budget) -> Trials:
    problem, [(loading, _)] = search.problem, search.best.bookings
    share = budget.part(most=short_seconds(problem))
    fuller = with_more_boxes(loading, problem.due, search.random, share, is_all_or_nothing=False)
    yield search.shipment_of(balanced(fuller, fuller.counts))


def floor_share(search: Search) -> float:
    return float(tariff(search.problem.container_types[0])[FLOOR] > 0)


def save_floor(search: Search, budget: Budget) -> Trials:
    [(loading, _)] = search.best.bookings
    share = budget.part(0.6, most=search.patience(budget.seconds))
    yield search.shipment_of(on_least_floor(loading, search.loader, share))


def first_share(search: Search) -> float:
    return search.parameters.first_share * search.smallness


def fill_in_sequence(search: Search, budget: Budget) -> Trials:
    shipment = Shipment(search.problem)
    seconds_left = budget.wall_seconds(math.inf) / first_share(search)
    shipment.keeps_groups_whole = seconds_for_quickest_plan(search.problem) > seconds_left
    share = budget.part(most=search.parameters.first_seconds_per_box * search.boxes)
    complete(shipment, search.loader, search.values, share)
    search.seconds_for_first = share.spent
    yield shipment


def division_share(search: Search) -> float:
    is_divided = search.pool is not None and parts_for(search.loader, search.pool) > 1
    return search.parameters.replanning_share * is_divided


def plan_in_parts(search: Search, budget: Budget) -> Trials:
    if search.pool:
        yield planned_in_parts(
            search.loader, search.values, search.pool, search.seconds_for_first, budget
        )


def columns_share(search: Search) -> float:
    suits = column_generation.suits(search.problem, search.best.containers)
    is_free = not (search.best.is_short or division_share(search))
    return search.parameters.columns_share * (suits and is_free) / (1 + has_rates(search.problem))


def generate_columns(search: Search, budget: Budget) -> Trials:
    generation = column_generation.ColumnGeneration(search.loader, search.values, search.random)
    return generation.shipments(search.best, budget)


def groupage_share(search: Search) -> float:
    """In a larger fleet, fuller containers gain more than the division does."""
    if not has_rates(search.problem) or search.best.is_short:
        return 0.0
    whole = sum(not loading.container.offer.rate for loading, _ in search.best.bookings)
    return search.parameters.groupage_share * min(1, MOST_UNLOADED / max(1, whole))


def divide_by_rate(search: Search, budget: Budget) -> Trials:
    """Quick tries come first, and then ever longer ones."""
    split = GroupageSplit(search.loader, search.values, search.random)
    seconds = min(budget.left / 16, short_seconds(search.problem))
    while not budget.is_spent():
        yield split.divided(search.best, budget.part(most=seconds))
        seconds *= 1.2


def large_first_share(search: Search) -> float:
    """Only some containers take part, so a large order gains more from even fill."""
    parameters = search.parameters
    share = parameters.large_first_share * min(1, parameters.most_large_first / search.boxes)
    return share * large_first.suits(search.problem)


def load_large_first(search: Search, budget: Budget) -> Trials:
    """Tries again after a failure, unless the aim is so tight that blocks will do better."""
    while not budget.is_spent() and (aim := easiest_aim(search.best, may_save_any=True)):
        shipment = aim.reached_by(large_first.reloaded(aim, search.loader, search.random, budget))
        if not shipment and aim.fullness > search.parameters.tight_fill:
            return
        yield shipment or search.best


def replanning_share(search: Search) -> float:
    """It grows with the loadings. With few of them, repacking does the same."""
    parameters, loadings = search.parameters, len(search.best.bookings)
    if loadings <= MOST_UNLOADED or division_share(search) or columns_share(search):
        return 0.0
    share = min(parameters.replanning_share, loadings / (loadings + MOST_UNLOADED))
    if not has_few_boxes(search.best):
        return share
    floats = not search.problem.min_support
    if_few = parameters.replanning_if_few_float if floats else parameters.replanning_if_few
    return share * if_few * (search.boxes > MOST_BY_BOX_ALONE)


def plan_again(search: Search, budget: Budget) -> Trials:
    """Plans the whole order again and again, each time for longer and with corrected values."""
    problem, first, seconds = search.problem, search.best, search.seconds_for_first
    shipment, is_even, growth = (
        first,
        first.is_whole and not problem.groups,
        search.parameters.growth,
    )
    boxes = sum(len(loading.boxes) for loading, _ in first.bookings)
    while shipment.bookings and budget.left > search.seconds_for_first and not budget.is_spent():
        if not (is_even and shipment is first):
            search.values.learn_from(shipment.bookings)
        shipment = Shipment(problem, first.is_short)
        seconds = max(growth * seconds, search.parameters.even_seconds_per_box * boxes * is_even)
        # Whole groups gain more from time than from values.
        is_last = problem.groups or budget.left < seconds * (1 + growth)
        share = budget.part() if is_last else budget.part(most=seconds)
        if is_even:
            fill_evenly(shipment, search.loader, search.values, share)
        complete(shipment, search.loader, search.values, share)
        yield shipment


def repacking_share(search: Search) -> float:
    parameters, has_few = search.parameters, has_few_boxes(search.best)
    return parameters.repacking_share_if_few if has_few else parameters.repacking_share


def repack(search: Search, budget: Budget) -> Trials:
    """Quick tries come first, and then ever longer ones."""
    problem, container = search.problem, search.best.bookings[0].loading.container
    needed = max(2, containers_needed(search.loader, container, problem.loadable))
    seconds = min(budget.left / (20 * needed), short_seconds(problem))
    while not budget.is_spent():
        yield search.repacker.repacked(search.best, budget.part(most=seconds))
        seconds *= 1 + 0.4 / needed


def empty_containers(search: Search, budget: Budget) -> Trials:
    patience = search.patience(budget.seconds)
    while not budget.is_spent():
        if not (shipment := empty_a_container(search.best, search.random, budget, patience)):
            return
        yield shipment


def shrinking_share(search: Search) -> float:
    """One whole container can only give way to a smaller or a cheaper one."""
    if search.best.containers > 1 or not search.best.is_whole:
        return 1.0
    [(loading, _)] = search.best.bookings
    return any(
        each.inner_volume < loading.container.inner_volume or each.price < loading.container.price
        for each in search.problem.container_types
        if each.volume >= loading.volume and each.admits[loading.box_types].all()
    )


def shrink(search: Search, budget: Budget) -> Trials:
    """A few short repacks, which may save room even where no plan can be cheaper."""
    short = budget.part(0.3, most=short_seconds(search.problem))
    for _ in range(3):
        if shrinking_share(search) and not short.is_spent():
            yield search.repacker.repacked(search.best, short.part(0.5))
