"""The most that one container can take. A search that reaches it may stop."""

import math

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.hold import Hold
from loadplan.solvers.problem import Problem

_MOST_BITS = 2**24
_USUAL_FILL = 0.7
# A loading is repeated until a kind runs short, so a large fleet has few different ones.
LOADINGS_PER_KIND = 2


def usable_sides(problem: Problem, hold: Hold, stock: Ints) -> list[int]:
    """On each axis, the longest row of boxes: pushed together, any load fits within these."""
    poses = problem.poses[stock > 0]
    extents = poses[problem.is_distinct_pose[stock > 0] & (poses <= hold.sides).all(axis=2)]
    return [_longest_row(set(extents[:, axis].tolist()), hold.sides[axis]) for axis in range(3)]


def most_volume(problem: Problem, hold: Hold, stock: Ints) -> float:
    kinds = (stock * hold.admits).nonzero()[0]
    volumes, weights = problem.cargo["volume"][kinds], problem.cargo["weight"][kinds]
    most = float(math.prod(usable_sides(problem, hold, stock * hold.admits)))
    if (weights * stock[kinds]).sum() > hold.payload:
        lightest_first = np.argsort(weights / volumes)
        heft, bulk = ((each * stock[kinds])[lightest_first].cumsum() for each in (weights, volumes))
        most = min(most, np.interp(hold.payload, np.append(0, heft), np.append(0, bulk)))
    step = math.gcd(*(math.prod(sides) for sides in problem.cargo["sides"][kinds].tolist())) or 1
    return float(math.floor(most / step * (1 + 1e-12)) * step)


def expected_boxes(problem: Problem) -> float:
    """About how many boxes a plan will hold, for estimates of time."""
    volume = max(1.0, (problem.cargo["volume"] * problem.loadable).sum())
    room = sum(hold.volume * hold.quantity for hold in problem.holds)
    return float(problem.loadable.sum() * min(1, room / volume))


def expected_containers(problem: Problem) -> int:
    """About how many containers a plan will take, for estimates of time."""
    cargo, stock, holds = problem.cargo, problem.loadable, problem.holds
    volume, weight = max(1.0, (cargo["volume"] * stock).sum()), (cargo["weight"] * stock).sum()
    needed = min(max(volume / hold.volume, weight / max(hold.payload, 1e-30)) for hold in holds)
    return math.ceil(min(needed / _USUAL_FILL, sum(hold.quantity for hold in holds)))


def _longest_row(sizes: set[int], length: int) -> int:
    step = math.gcd(*sizes) or length + 1
    cells = length // step
    if cells * len(sizes) > _MOST_BITS:
        return cells * step
    reached, within = 1, (2 << cells) - 1
    for size in sorted(sizes):
        shift = size // step
        while shift <= cells:
            reached |= reached << shift & within
            shift *= 2
        if reached >> cells:
            break
    return (reached.bit_length() - 1) * step
