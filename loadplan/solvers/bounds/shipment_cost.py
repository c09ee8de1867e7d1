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
from loadplan.solvers.bounds.allotment import Carrier, cheapest_allotment
from loadplan.solvers.bounds.container_volume import usable_sides
from loadplan.solvers.bounds.least_charges import least_charges
from loadplan.solvers.bounds.linear_programme import TOLERANCE, cheapest_cover
from loadplan.solvers.constraints import filler
from loadplan.solvers.constraints.groups import GroupRules
from loadplan.solvers.instance.container_type import PRICE_STEPS, ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.charges import has_rates

_ROUNDINGS = 4
_MOST_STUDIED = 8
_RATE_TOLERANCE = 8 * TOLERANCE


def least_price(problem: Problem, counts: Ints) -> int:
    """Returns a lower bound on the price of carrying `counts` boxes of each type."""
    if filler.is_all(problem.request.items) and counts.any():
        # The problem knows only the one container that is filled.
        prices = (offer.price for offer in problem.request.containers)
        return int(min(prices, default=1) * PRICE_STEPS)
    least = _least_price(problem, counts.tobytes())
    if has_rates(problem) and counts.any():
        least = max(least, _least_by_rate(problem, counts.tobytes()))
    if problem.groups:
        cheapest = min(container.price for container in problem.container_types)
        return max(least, cheapest * fewest_containers(problem, problem.groups, counts))
    return least


def meets(problem: Problem, price: int, least: int) -> bool:
    """Whether a price is as low as its bound. A rate's charges are so only to within rounding."""
    return price <= least or (has_rates(problem) and price <= least * (1 + _RATE_TOLERANCE))


def carriers_of(problem: Problem, counts: Ints) -> list[Carrier]:
    """Each type of container, with the least room and charges that these boxes take in it."""
    is_loaded, carriers = counts > 0, []
    for each in problem.container_types:
        takes, boxes = _takes(each)[is_loaded], counts[is_loaded]
        is_studied = bool(takes.any()) and len(problem.container_types) <= _MOST_STUDIED
        sizes = np.array(list(container_shares(problem, each, counts, is_studied))) * boxes
        charges = least_charges(problem, each)[:, is_loaded] * boxes
        carriers.append(Carrier(each.price, each.quantity, takes, sizes, charges))
    return carriers


def least_allotted(carriers: list[Carrier], volumes: Floats) -> int:
    roomier = [each._replace(sizes=each.sizes * (1 - TOLERANCE)) for each in carriers]
    allotment = cheapest_allotment(roomier, volumes, is_bound=True)
    return int(max(0, allotment.least_cost) * (1 - TOLERANCE)) if allotment else 0


@lru_cache(maxsize=4)
def _least_by_rate(problem: Problem, packed_counts: bytes) -> int:
    counts = np.frombuffer(packed_counts, np.int64)
    volumes = (problem.cargo["volume"] * counts)[counts > 0]
    return least_allotted(carriers_of(problem, counts), volumes)


@lru_cache(maxsize=4)
def _least_price(problem: Problem, packed_counts: bytes) -> int:
    counts = np.frombuffer(packed_counts, np.int64)
    box_types = counts.nonzero()[0]
    container_types = [each for each in problem.container_types if _takes(each)[box_types].any()]
    if not len(box_types) or not any(container.price for container in container_types):
        return 0
    takes = np.array([_takes(container)[box_types] for container in container_types])
    is_studied = len(container_types) <= _MOST_STUDIED
    scales = [list(container_shares(problem, each, counts, is_studied)) for each in container_types]
    measures = np.array(list(_measures(problem, box_types, takes, scales if is_studied else [])))
    demands = (measures * counts[box_types]).sum(axis=1)
    measures, demands = measures[demands > 0], demands[demands > 0]
    capacities = np.array(
        [_capacities(measures, *each) for each in zip(takes, scales, strict=True)]
    )
    return cheapest_booking(container_types, capacities.T / demands[:, None])


def _takes(container: ContainerType) -> Flags:
    """Tells which box types may go in: unlike `admits`, also those that others must balance."""
    takes: Flags = container.lets_in & (container.cargo["weight"] <= container.payload)
    return takes


def container_shares(
    problem: Problem, container: ContainerType, counts: Ints, is_studied: bool
) -> Iterator[Floats]:
    """Yields ways to size the boxes, in each of which one container holds at most 1."""
    box_types = counts.nonzero()[0]
    yield problem.cargo["volume"][box_types] / container.volume
    if 0 < container.payload < math.inf:
        yield problem.cargo["weight"][box_types] / container.payload
    if is_studied:
        yield _rounded_volumes(problem, container, counts)


def _rounded_volumes(problem: Problem, container: ContainerType, counts: Ints) -> Floats:
    """Sizes the boxes by the dual feasible functions that give the largest sum."""
    box_types = counts.nonzero()[0]
    sides = np.array(usable_sides(problem, container, counts))
    rotations = problem.rotations[box_types]
    fits = problem.rotations_within(sides.tolist(), box_types)
    roundings = [rotations / sides]
    for parts in range(1, _ROUNDINGS + 1):
        whole, rest = np.divmod((parts + 1) * rotations, sides)
        roundings.append(np.where(rest, whole / parts, rotations / sides))
    along, across, up = np.array(roundings).transpose(3, 0, 2, 1)
    faces = (along[:, None] * across).reshape(-1, *along.shape[1:])
    volumes = np.concatenate([np.where(fits.T, faces * each, np.inf).min(axis=1) for each in up])
    # The cuboids around cylinders may overlap, so they prove nothing.
    volumes[:, ~fits.any(axis=1) | problem.cargo["is_round"][box_types]] = 0
    best: Floats = volumes[(volumes * counts[box_types]).sum(axis=1).argmax()]
    return best


def _measures(
    problem: Problem, box_types: Ints, takes: Flags, scales: list[list[Floats]]
) -> Iterator[Floats]:
    """Yields measures: a size for each box type, whose sum the containers must hold."""
    volumes, weights = problem.cargo["volume"][box_types], problem.cargo["weight"][box_types]
    yield from (volumes, weights)
    yield from (each[-1] for each in scales)
    # Boxes that only some containers take need room in those.
    for takers in np.unique(takes, axis=1).T[:_MOST_STUDIED] if scales else ():
        is_confined = ~takes[~takers].any(axis=0)
        yield from (volumes * is_confined, weights * is_confined)


def _capacities(measures: Floats, takes: Flags, scales: list[Floats]) -> Floats:
    """Returns the most of each measure that one container can hold."""
    measures = measures[:, takes]
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = [
            np.where(measures > 0, measures / scale[takes], 0).max(axis=1) for scale in scales
        ]
    capacities: Floats = np.min(ratios, axis=0)
    return capacities


def cheapest_booking(container_types: list[ContainerType], shares: Floats) -> int:
    """Bounds the price of containers that each take `shares` (measures, types) of the cargo."""
    # One container that holds it all is as good as one that holds more.
    shares = np.minimum(1, shares * (1 + TOLERANCE))
    prices = np.array([container.price for container in container_types], float)
    cheapest = min(container.price for container in container_types)
    if len(container_types) == 1:
        return cheapest * math.ceil(1 / float(shares.min()))
    if (shares[:, prices == prices.min()] >= 1).all(axis=0).any():
        return cheapest
    # Scaled to the least share, since the solver takes a tiny coefficient for none.
    demands = 1 / np.where(shares > 0, shares, 1).min(axis=1)
    most = np.array([container.quantity for container in container_types], float)
    optimum = cheapest_cover(
        prices / prices.max(), shares * demands[:, None], demands, most, whole=True
    )
    step = math.gcd(*(container.price for container in container_types))
    least = optimum.least_cost * prices.max() * (1 - TOLERANCE) if optimum else 0
    return max(cheapest, math.ceil(float(least) / step) * step)


def fewest_containers(problem: Problem, groups: GroupRules, counts: Ints) -> int:
    """Returns a lower bound on the containers for `counts` boxes, even of the largest type."""
    cargo, container_types = problem.cargo, problem.container_types
    room = max(each.volume for each in container_types)
    payload = max(1e-30, *(each.payload for each in container_types))
    volumes = groups.totals(cargo["volume"] * counts) / room
    weights = groups.totals(cargo["weight"] * counts) / payload
    # Of the groups that stay together, a container takes at most `parts` over 1 / (parts + 1).
    by_size = (
        math.ceil(np.count_nonzero(shares[groups.together] > 1 / (parts + 1) + TOLERANCE) / parts)
        for shares in (volumes, weights)
        for parts in range(1, 5)
    )
    alone = np.ceil(np.maximum(volumes, weights) * (1 - TOLERANCE)).astype(np.int64)
    return max(*by_size, _all_apart(groups, alone))


def _all_apart(groups: GroupRules, needs: Ints) -> int:
    """Counts the containers for a set of groups, found greedily, that must all travel apart."""
    total, is_open = 0, needs > 0
    for group in sorted(groups.shuns, key=lambda each: (-needs[each], -len(groups.shuns[each]))):
        if is_open[group]:
            total += int(needs[group])
            is_open &= groups.shunned_by([group])
    return total
