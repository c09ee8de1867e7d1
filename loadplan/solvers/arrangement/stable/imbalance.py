"""The part of a layout's difficulty that is about its centre of gravity."""

import math

import numpy as np

from loadplan.arrays import Record, Records
from loadplan.compiled import inlined, step
from loadplan.geometry.cuboids import Cuboid
from loadplan.solvers.arrangement.container_records import axle_shifts
from loadplan.solvers.arrangement.stable.cargo_to_arrange import CargoToArrange
from loadplan.solvers.arrangement.stable.grids import count_of
from loadplan.solvers.constraints.keep_clear import area_under

_ILLEGAL = 16.0  # at least, for a layout that cannot be used
DANGER = 1.0
_OFF_CENTRE, _NEAR_CENTRE = 20.0, 2.0
_OFF_THE_WALL, _SLIDING, _OVER_AN_AXLE = 0.6, 4.0, 6.0
_UNEVEN_PAYLOAD = 0.5
_CLOSE_ENOUGH = 0.03  # of the length or the width, from the middle


@step
def imbalance_of(tally: Record, cargo: CargoToArrange, container: Record, grids: Records) -> float:
    """Notes how far the load must move for its balance, and gives the cost of what remains."""
    weight, along, across = 0.0, container.fixed_moments[0], container.fixed_moments[1]
    for drop in cargo.drops:
        drop.boxes, drop.weight, drop.moment = 0, 0.0, 0.0
    for grid in grids:
        line = cargo.lines[cargo.poses[grid.pose].line]
        drop, mass = cargo.drops[line.stop_rank], count_of(grid) * line.weight
        moment = mass * (grid.low[0] + grid.high[0]) / 2
        drop.boxes, drop.weight, drop.moment = 1, drop.weight + mass, drop.moment + moment
        weight, along = weight + mass, along + moment
        across += mass * (grid.low[1] + grid.high[1]) / 2
    tally.shift[0] = tally.shift[1] = 0.0
    gross = weight + container.fixed_weight
    if not gross:
        return 0.0
    cost = _UNEVEN_PAYLOAD * (weight / container.payload) ** 2 if weight else 0.0
    for axis in range(2):
        centre = (across if axis else along) / gross
        cost += _cost_on_axis(tally, cargo, container, grids, axis, weight, centre)
    return float(cost)


@inlined
def _cost_on_axis(
    tally: Record,
    cargo: CargoToArrange,
    container: Record,
    grids: Records,
    axis: int,
    weight: float,
    centre: float,
) -> float:
    gross, side, cost = weight + container.fixed_weight, container.sides[axis], 0.0
    lever, is_by_axles = gross / max(weight, 1e-30), axis == 0 and container.is_on_the_road
    legal = for_axles = container.legal_centre[axis, 0], container.legal_centre[axis, 1]
    if is_by_axles:
        least, most = axle_shifts(container, cargo.drops)
        for_axles = max(legal[0], centre + least / lever), min(legal[1], centre + most / lever)
        legal = for_axles if container.are_axles_ruled else legal
    aim = needed = for_axles if for_axles[0] <= for_axles[1] else legal
    if gross > container.centring_weight:
        low, high = container.best_centre[axis, 0], container.best_centre[axis, 1]
        aim = min(needed[1], max(needed[0], low)), max(needed[0], min(needed[1], high))
    # On the road, a load leaves the front wall only if an axle needs that.
    target = needed if is_by_axles else aim
    if weight and _miss(target, centre) > 0:
        least, most = (target[0] - centre) * lever, (target[1] - centre) * lever
        wanted = max(0.0, np.ceil(least)) + min(0.0, np.floor(most))
        tally.shift[axis] = shift = _free_shift(tally, cargo, container, grids, axis, wanted)
        centre, gap_share = centre + shift / lever, min(1.0, abs(shift) / container.gap)
        if is_by_axles:
            tally.is_clean &= gap_share < 1
            cost += _SLIDING * gap_share + _OFF_CENTRE * abs(shift) / side
        else:
            cost += _OFF_THE_WALL * gap_share / (1 + 3 * axis)
    if _miss(for_axles, centre) > 0:
        tally.is_clean = False
        tally.is_legal &= _miss(legal, centre) <= 0
        cost += _OVER_AN_AXLE if tally.is_legal else _ILLEGAL
        cost += _OFF_CENTRE * _miss(for_axles, centre) / side
    miss = _miss(aim, centre) / side
    if miss > 0:
        tally.is_clean = False
        cost += 2 * DANGER * min(2.0, 100 * miss) + _OFF_CENTRE * miss
    importance = min(1.0, gross / container.centring_weight) ** 4
    offset = abs(centre - container.middle[axis]) / side
    return float(cost + _NEAR_CENTRE * importance * max(0.0, offset - _CLOSE_ENOUGH))


@inlined
def _miss(span: tuple[float, float], value: float) -> float:
    return max(span[0] - value, value - span[1])


@inlined
def _free_shift(
    tally: Record,
    cargo: CargoToArrange,
    container: Record,
    grids: Records,
    axis: int,
    wanted: float,
) -> float:
    """As much of the wanted shift as the walls and the regions that are kept clear allow."""
    least, most, other = -math.inf, math.inf, 1 - axis
    for grid in grids:
        if area_on_obstacles(cargo, container, grid):
            return 0.0
        least = max(least, -grid.low[axis])
        most = min(most, container.sides[axis] - grid.high[axis])
        for index in range(container.first_region, container.end_region):
            region = cargo.clear_regions[index]
            low, high = grid.low[other] + tally.shift[other], grid.high[other] + tally.shift[other]
            is_in_line = low < region[other] + region[3 + other] and region[other] < high
            if is_in_line and grid.low[2] < region[2] + region[5] and region[2] < grid.high[2]:
                if grid.high[axis] <= region[axis]:
                    most = min(most, region[axis] - grid.high[axis])
                else:
                    least = max(least, region[axis] + region[3 + axis] - grid.low[axis])
    return min(max(wanted, least), most)


@inlined
def area_on_obstacles(cargo: CargoToArrange, container: Record, grid: Record) -> float:
    x, y, z = int(grid.low[0]), int(grid.low[1]), int(grid.low[2])
    base = Cuboid(x, y, z, int(grid.high[0]) - x, int(grid.high[1]) - y, int(grid.high[2]) - z)
    return area_under(cargo.clear_regions[container.first_region : container.end_region], base)
