"""The least that a rate can charge for each box, however it is loaded."""

import numpy as np

from loadplan.arrays import Floats
from loadplan.solvers.bounds.container_volume import usable_sides
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.charges import FLOOR, VOLUME, WEIGHT, cuboid_volumes, tariff


def least_charges(problem: Problem, container: ContainerType) -> Floats:
    """(any, box types) A load is charged at least the sum of its boxes in each row."""
    prices, cargo = tariff(container), problem.cargo
    # On a pallet, the cuboids around cylinders may overlap, and no box touches the floor.
    is_loose = not problem.request.pallets
    volumes = cuboid_volumes(problem) if is_loose else cargo["volume"]
    rows = [prices[VOLUME] * volumes, prices[WEIGHT] * cargo["weight"]]
    if prices[FLOOR] and is_loose and container.has_room_for.any():
        rows += [prices[FLOOR] * floors for floors in _least_floors(problem, container)]
    return np.array(rows)


def _least_floors(problem: Problem, container: ContainerType) -> list[Floats]:
    cargo, extents = problem.cargo, problem.rotations.astype(float)
    fits = problem.rotations_within(container.sides, np.arange(len(cargo)))
    bases = np.where(fits, extents[:, :, 0] * extents[:, :, 1], np.inf).min(axis=1)
    bases, bears = np.nan_to_num(bases, posinf=0), cargo["max_load"] >= 0
    if not problem.min_support or any(each.bears for each in container.offer.obstacles):
        return [bases * cargo["floor_only"]]
    if not bears.any():
        return [bases]
    if problem.has_cylinders:
        return [bases * cargo["floor_only"]]
    # Each tier may overhang the one below, so the floor may be that much smaller than the top.
    height = usable_sides(problem, container, problem.stock)[2]
    narrowing = problem.min_support ** (height // extents[fits][:, 2].min() - 1)
    tops, columns = narrowing * bases * ~bears, narrowing * cargo["volume"] / height
    return [bases * cargo["floor_only"], tops, columns]
