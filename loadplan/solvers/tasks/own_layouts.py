"""What HI-BHA and LAFF share as tasks: the rules of a shipment, applied without a clock."""

from dataclasses import replace
from itertools import count

from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import Budget, TrialClock
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.multi_container.filler import with_filler
from loadplan.solvers.multi_container.group_loading import Load
from loadplan.solvers.multi_container.in_turn import next_loading
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Shipment
from loadplan.solvers.tasks.candidate import Candidate
from loadplan.solvers.tasks.running import Run

_FURTHER_TRIES = 2  # at a fuller choice of groups
_SECONDS_FOR_FILLER = 0.01  # counted in trials


def loading_for(shipment: Shipment, container: ContainerType, load: Load, run: Run) -> Loading:
    tries = count()
    return next_loading(
        shipment, container, load, lambda: next(tries) < _FURTHER_TRIES, run.is_over
    )


def filled_up(candidate: Candidate, run: Run) -> Candidate:
    """With the filler, which the block search adds around the algorithm's own layout."""
    problem = candidate.problem
    if not problem.is_filler.any():
        return candidate
    loader = BalancedLoader(problem)
    budget = Budget(TrialClock(), _SECONDS_FOR_FILLER, run.is_over)
    return replace(candidate, bookings=with_filler(candidate.bookings, loader, budget, False))
