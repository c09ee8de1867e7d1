"""An upper bound on the volume in one container. A search that reaches it may stop."""

import math

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.geometry.five_block import most_in_a_layer
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem

_MOST_BITS = 2**24


def usable_sides(problem: Problem, container: ContainerType, stock: Ints) -> list[int]:
    """Returns the longest row of boxes that fits each axis. Any load can be pushed within."""
    if problem.has_cylinders:  # Staggered rows are of any length.
        return list(container.sides)
    rotations = problem.rotations[stock > 0]
    extents = rotations[problem.rotations_within(container.sides, stock > 0)]
    return [
        _longest_row(set(extents[:, axis].tolist()), container.sides[axis]) for axis in range(3)
    ]


def most_volume(problem: Problem, container: ContainerType, stock: Ints) -> float:
    """Bounds the volume of any loading of this stock, by the usable sides and the payload."""
    stock = stock * container.admits
    cargo, counts = problem.cargo[stock > 0], stock[stock > 0]
    most = float(min(container.volume, math.prod(usable_sides(problem, container, stock))))
    if len(cargo) and not problem.has_cylinders and (cargo["shape"] == cargo["shape"][0]).all():
        most = min(most, _most_boxes(problem, container, stock) * cargo["volume"][0])
    if (cargo["weight"] * counts).sum() > container.payload:
        lightest_first = np.argsort(cargo["weight"] / cargo["volume"])
        weights = np.append(0, (cargo["weight"] * counts)[lightest_first].cumsum())
        volumes = np.append(0, (cargo["volume"] * counts)[lightest_first].cumsum())
        most = min(most, np.interp(container.payload, weights, volumes))
    if problem.has_cylinders:
        return most
    step = math.gcd(*(math.prod(sides) for sides in cargo["sides"].tolist())) or 1
    return float(math.floor(most / step * (1 + 1e-12)) * step)


def most_value(problem: Problem, container: ContainerType, stock: Ints, values: Floats) -> float:
    """Bounds the sum of `values` in any loading of this stock."""
    volumes = problem.cargo["volume"]
    best_first = np.argsort(-values / volumes)
    filled, earned = (
        np.append(0, (each * stock)[best_first].cumsum()) for each in (volumes, values)
    )
    return float(np.interp(most_volume(problem, container, stock), filled, earned))


def _most_boxes(problem: Problem, container: ContainerType, stock: Ints) -> float:
    """Bounds the boxes of one shape. If all stand equally high, each meets one of few planes."""
    box_type, (length, width, height) = stock.nonzero()[0][:1], container.sides
    extents = problem.rotations[box_type][problem.rotations_within(container.sides, box_type)]
    if len(set(extents[:, 2].tolist())) != 1:
        return math.inf
    dx, dy, dz = extents[0].tolist()
    return float(height // dz * most_in_a_layer((length, width), (dx, dy)))


def _longest_row(sizes: set[int], length: int) -> int:
    """Finds the greatest sum of these sizes within `length`, by subset sums in a bitset."""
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
