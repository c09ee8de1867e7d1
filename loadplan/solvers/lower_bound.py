"""The least that any plan can cost which carries some boxes.

A measure gives each box a size: its volume, its weight, or a volume rounded by the dual feasible
functions of Fekete and Schepers (2001), under which a box over half as long as a container counts
as its whole length. The containers that are booked must hold the cargo in every measure.
"""

import math
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.solvers.capacity import usable_sides
from loadplan.solvers.hold import Hold
from loadplan.solvers.linear import cheapest_cover
from loadplan.solvers.problem import Problem

_ROUNDINGS = 4
_MOST_STUDIED = 8
_TOLERANCE = 1e-7


def least_price(problem: Problem, counts: Ints) -> int:
    return _least_price(problem, counts.tobytes())


@lru_cache(maxsize=4)
def _least_price(problem: Problem, packed_counts: bytes) -> int:
    counts = np.frombuffer(packed_counts, np.int64)
    kinds = counts.nonzero()[0]
    holds = [hold for hold in problem.holds if _takes(hold)[kinds].any()]
    if not len(kinds) or not any(hold.price for hold in holds):
        return 0
    takes = np.array([_takes(hold)[kinds] for hold in holds])
    is_studied = len(holds) <= _MOST_STUDIED
    scales = [list(_scales(problem, hold, counts, is_studied)) for hold in holds]
    measures = np.array(list(_measures(problem, kinds, takes, scales if is_studied else [])))
    demands = (measures * counts[kinds]).sum(axis=1)
    measures, demands = measures[demands > 0], demands[demands > 0]
    capacities = np.array(
        [_capacities(measures, *each) for each in zip(takes, scales, strict=True)]
    )
    # One container that holds it all is as good as one that holds more.
    shares = np.minimum(1, capacities.T / demands[:, None] * (1 + _TOLERANCE))
    return _cheapest_booking(holds, shares)


def _takes(hold: Hold) -> Flags:
    """Wider than `admits`: beside other boxes, one may be balanced that is not so alone."""
    takes: Flags = hold.lets_in & (hold.cargo["weight"] <= hold.payload)
    return takes


def _scales(problem: Problem, hold: Hold, counts: Ints, is_studied: bool) -> Iterator[Floats]:
    """Sizes for the boxes, of which one container holds at most 1 in all."""
    kinds = counts.nonzero()[0]
    yield problem.cargo["volume"][kinds] / hold.volume
    if 0 < hold.payload < math.inf:
        yield problem.cargo["weight"][kinds] / hold.payload
    if is_studied:
        yield _rounded_volumes(problem, hold, counts)


def _rounded_volumes(problem: Problem, hold: Hold, counts: Ints) -> Floats:
    kinds = counts.nonzero()[0]
    sides = np.array(usable_sides(problem, hold, counts))
    poses = problem.poses[kinds]
    fits = problem.is_distinct_pose[kinds] & (poses <= sides).all(axis=2)
    roundings = [poses / sides]
    for parts in range(1, _ROUNDINGS + 1):
        whole, rest = np.divmod((parts + 1) * poses, sides)
        roundings.append(np.where(rest, whole / parts, poses / sides))
    along, across, up = np.array(roundings).transpose(3, 0, 2, 1)
    faces = (along[:, None] * across).reshape(-1, *along.shape[1:])
    volumes = np.concatenate([np.where(fits.T, faces * each, np.inf).min(axis=1) for each in up])
    volumes[:, ~fits.any(axis=1)] = 0
    best: Floats = volumes[(volumes * counts[kinds]).sum(axis=1).argmax()]
    return best


def _measures(
    problem: Problem, kinds: Ints, takes: Flags, scales: list[list[Floats]]
) -> Iterator[Floats]:
    volumes, weights = problem.cargo["volume"][kinds], problem.cargo["weight"][kinds]
    yield from (volumes, weights)
    yield from (each[-1] for each in scales)
    # Boxes that only some containers take need room in those.
    for takers in np.unique(takes, axis=1).T[:_MOST_STUDIED] if scales else ():
        is_confined = ~takes[~takers].any(axis=0)
        yield from (volumes * is_confined, weights * is_confined)


def _capacities(measures: Floats, takes: Flags, scales: list[Floats]) -> Floats:
    measures = measures[:, takes]
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = [
            np.where(measures > 0, measures / scale[takes], 0).max(axis=1) for scale in scales
        ]
    capacities: Floats = np.min(ratios, axis=0)
    return capacities


def _cheapest_booking(holds: list[Hold], shares: Floats) -> int:
    """`shares` is (measures, holds): how much of the cargo one container takes."""
    prices = np.array([hold.price for hold in holds], float)
    cheapest = min(hold.price for hold in holds)
    if len(holds) == 1:
        return cheapest * math.ceil(1 / float(shares.min()))
    if (shares[:, prices == prices.min()] >= 1).all(axis=0).any():
        return cheapest
    # Scaled to the least share, since the solver takes a tiny coefficient for none.
    demands = 1 / np.where(shares > 0, shares, 1).min(axis=1)
    most = np.array([hold.quantity for hold in holds], float)
    optimum = cheapest_cover(
        prices / prices.max(), shares * demands[:, None], demands, most, whole=True
    )
    step = math.gcd(*(hold.price for hold in holds))
    least = optimum.least_cost * prices.max() * (1 - _TOLERANCE) if optimum else 0
    return max(cheapest, math.ceil(float(least) / step) * step)
