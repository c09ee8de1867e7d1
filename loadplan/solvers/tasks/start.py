"""A request with a `start` as a task. The request's algorithm loads the new containers."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from random import Random

from loadplan.model.options import Algorithm, Arrangement
from loadplan.model.start import Start
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.palletising.building import Builder
from loadplan.solvers.palletising.policies import Policy
from loadplan.solvers.palletising.search import PalletSearch
from loadplan.solvers.solution.freight import FreightShipment
from loadplan.solvers.solution.shipment import Booking, price_of
from loadplan.solvers.starting.arranging import arrange_additions, close_up
from loadplan.solvers.starting.pallets import KeptPallets
from loadplan.solvers.starting.search import SMALL_FLEET, StartSearch
from loadplan.solvers.tasks.blocks import laid_out, loader_for
from loadplan.solvers.tasks.candidate import Candidate, PalletCandidate
from loadplan.solvers.tasks.pallets import ship
from loadplan.solvers.tasks.running import Outcome, Run, Task

_SEARCH_SHARE = 0.8  # The rest is for the arrangement of what is new.
_SHARE_FOR_PALLETS, _SHARE_FOR_A_TRY = 0.5, 0.4
# A planner waits for a small change to a large plan, and more time would only move more boxes.
_SHARE_FOR_A_SMALL_CHANGE, _MOST_NEW = 0.4, 0.1


def run_start(problem: Problem, task: Task, run: Run, start: Start) -> Outcome:
    algorithm, random = Algorithm(task.algorithm), task.random(problem)
    budget = run.budget(problem, task)
    if _is_small_change_to_a_fleet(problem, start):
        budget = budget.part(_SHARE_FOR_A_SMALL_CHANGE)
    if problem.request.pallets:
        for shipment in _shipments_of_pallets(problem, start, task, random, budget):
            found = problem, shipment.bookings, algorithm, task.first, run.elapsed_ms
            best = run.replace_best(PalletCandidate(*found, shipment=shipment))
    else:
        for bookings in _bookings(problem, start, task, random, budget):
            best = run.replace_best(
                Candidate(problem, bookings, algorithm, task.first, run.elapsed_ms)
            )
    return run.outcome_of_search(best)


def _is_small_change_to_a_fleet(problem: Problem, start: Start) -> bool:
    boxes = sum(len(each.placements) for each in start.containers)
    boxes += sum((len(each.placements) - 1) * each.quantity for each in start.pallets or ())
    return len(start.containers) > SMALL_FLEET and boxes >= (1 - _MOST_NEW) * problem.stock.sum()


def _bookings(
    problem: Problem, start: Start, task: Task, random: Random, budget: Budget
) -> Iterator[Sequence[Booking]]:
    """Yields the bookings of ever better plans. The last has what is new arranged."""
    search = StartSearch(problem, start, partial(ship, task, random))
    for revision in search.revisions(budget.part(_SEARCH_SHARE)):
        yield revision.bookings
    if task.algorithm != Algorithm.BLOCKS:
        return
    if revision.new:
        share = budget.part(0.6)
        arranged, _ = laid_out(revision.new, loader_for(problem, task, random), random, share)
        revision = replace(revision, new=arranged)
    if problem.request.options.arrangement == Arrangement.STABLE:
        loads = [
            each if budget.is_spent() else arrange_additions(each, random, budget.part(0.7))
            for each in revision.loads
        ]
        revision = replace(revision, loads=loads)
    yield replace(
        revision, loads=[close_up(each, random, budget) for each in revision.loads]
    ).bookings


def _shipments_of_pallets(
    problem: Problem, start: Start, task: Task, random: Random, budget: Budget
) -> Iterator[FreightShipment]:
    """First keeps every pallet as it is, then tops some up, and last builds the free ones anew."""
    builder, policy = Builder(problem, random), Policy.first(problem)
    begun = {container.id for container in start.containers}
    in_use = tuple(offer for offer in policy.containers if offer.id in begun)
    policy = replace(policy, containers=tuple(dict.fromkeys((*in_use, *policy.containers))))

    def shipped(pallets: KeptPallets, share: Budget) -> FreightShipment:
        freight = builder.freight(policy, share.part(_SHARE_FOR_PALLETS), pallets.pallets)
        if not freight.needs_containers:
            return FreightShipment(freight, [])
        *_, bookings = _bookings(
            freight.onward, pallets.as_start(freight.names), task, random, share
        )
        return FreightShipment(freight, bookings)

    kept = KeptPallets.of(problem, start, builder.pallet_types)
    yield (best := shipped(kept, budget.part(_SHARE_FOR_A_TRY)))
    if fuller := kept.topped_up(policy.choices(builder.pallet_types), budget.part(0.2)):
        trial = shipped(fuller, budget.part(_SHARE_FOR_A_TRY))
        if trial.economy > best.economy:
            yield (best := trial)
    has_grown = sum(copies for _, copies in best.bookings) > len(start.containers)
    is_short = (best.boxes < best.freight.loadable).any()
    if (has_grown or is_short or kept.has_changed) and not budget.must_stop():
        share = budget.again(_SHARE_FOR_A_TRY)
        if any(container.has_fixed_boxes for container in start.containers):
            trial = shipped(kept.only_fixed(), share)
        else:
            search = PalletSearch(builder, partial(ship, task, random), share, share.must_stop)
            *_, trial = search.shipments()
        if _worth(trial) > _worth(best):
            yield trial


def _worth(shipment: FreightShipment) -> tuple[list[int], int]:
    """What building pallets anew must gain: more cargo or a lower price, not just fewer pallets."""
    cargo, _ = shipment.freight.problem.volumes_by_priority(shipment.boxes)
    return cargo, -price_of(shipment.bookings)
