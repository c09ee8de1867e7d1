"""Rough sizes of a plan before it exists, by which time is shared out."""

import math

from loadplan.model.options import MixedPallets
from loadplan.solvers.instance.problem import Problem

# A loading is repeated until a box type runs short, so a large fleet has few different ones.
LOADINGS_PER_BOX_TYPE = 2
_USUAL_FILL = 0.7
_SHORT_SECONDS, _SHORT_SECONDS_PER_BOX, _MOST_COUNTED_BOXES = 0.004, 0.0003, 3000
_SECONDS_PER_TYPE_AND_CONTAINER = 1.5e-5


def seconds_for_quickest_plan(problem: Problem) -> float:
    return _SECONDS_PER_TYPE_AND_CONTAINER * len(problem.cargo) * expected_containers(problem)


def short_seconds(problem: Problem) -> float:
    """Returns the time for a side search, short enough not to hold a small job up."""
    boxes = min(int(problem.loadable.sum()), _MOST_COUNTED_BOXES)
    return _SHORT_SECONDS + _SHORT_SECONDS_PER_BOX * boxes


def expected_boxes(problem: Problem) -> float:
    """Estimates how many boxes a plan will hold."""
    volume = max(1.0, (problem.cargo["volume"] * problem.loadable).sum())
    room = sum(container.volume * container.quantity for container in problem.container_types)
    boxes = problem.loadable.sum() * min(1, room / volume)
    if (filler := problem.stock * problem.is_filler).any():
        gaps = volume * (1 / _USUAL_FILL - 1)
        boxes += filler.sum() * min(1, gaps / (problem.cargo["volume"] @ filler))
    return float(boxes)


def expected_containers(problem: Problem) -> int:
    """Estimates how many containers a plan will take."""
    cargo, stock, container_types = problem.cargo, problem.loadable, problem.container_types
    volume, weight = max(1.0, (cargo["volume"] * stock).sum()), (cargo["weight"] * stock).sum()
    needed = min(
        max(volume / each.volume, weight / max(each.payload, 1e-30)) for each in container_types
    )
    return math.ceil(min(needed / _USUAL_FILL, sum(each.quantity for each in container_types)))


def expected_pallets(problem: Problem) -> int:
    """Estimates how many pallets a plan will take."""
    room = max(math.prod(kind.room.sides) for kind in problem.request.pallets) / problem.scale**3
    is_apart = problem.request.options.mixed_pallets == MixedPallets.NEVER
    part_pallets = len(problem.cargo) if is_apart else len(set(problem.cargo["stop"].tolist()))
    return part_pallets + int(problem.cargo["volume"] @ problem.stock / room / _USUAL_FILL)
