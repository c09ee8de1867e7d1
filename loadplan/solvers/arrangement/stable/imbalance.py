"""The part of a layout's difficulty that is about its centre of gravity."""

import math

import numpy as np

from loadplan.arrays import Record, Records
from loadplan.compiled import inlined, step
from loadplan.geometry.cuboids import Cuboid
from loadplan.solvers.arrangement.stable.cargo_to_arrange import CargoToArrange
from loadplan.solvers.arrangement.stable.grids import count_of
from loadplan.solvers.constraints.keep_clear import area_under

_ILLEGAL = 8.0  # at least, for a layout that cannot be used
DANGER = 1.0
_OFF_CENTRE, _NEAR_CENTRE = 20.0, 2.0
_OFF_THE_WALL = 0.6
_UNEVEN_PAYLOAD = 0.5
_CLOSE_ENOUGH = 0.03  # of the length or the width, from the middle


@step
def imbalance_of(tally: Record, cargo: CargoToArrange, container: Record, grids: Records) -> float:
    """Notes how far the load must move for its balance, and gives the cost of what remains."""
    weight = 0.0
    for grid in grids:
        weight += count_of(grid) * cargo.lines[cargo.poses[grid.pose].line].weight
    tally.shift[0] = tally.shift[1] = 0.0
    gross = weight + container.fixed_weight
    if not gross:
        return 0.0
    aim = container.best_centre if gross > container.centring_weight else container.legal_centre
    cost = _UNEVEN_PAYLOAD * (weight / container.payload) ** 2 if weight else 0.0
    for axis in range(2):
        centre, side = container.fixed_moments[axis] / gross, container.sides[axis]
        for grid in grids:
            share = count_of(grid) * cargo.lines[cargo.poses[grid.pose].line].weight / gross
            centre += share * (grid.low[axis] + grid.high[axis]) / 2
        if weight and not aim[axis, 0] <= centre <= aim[axis, 1]:
            least, most = aim[axis, 0] - centre, aim[axis, 1] - centre
            lever = gross / weight
            wanted = max(0.0, np.ceil(least * lever)) + min(0.0, np.floor(most * lever))
            tally.shift[axis] = _free_shift(tally, cargo, container, grids, axis, wanted)
            centre += tally.shift[axis] / lever
            gap_share = min(1.0, abs(tally.shift[axis]) / container.gap)
            cost += _OFF_THE_WALL * gap_share / (1 + 3 * axis)
        legal = container.legal_centre[axis]
        if not legal[0] <= centre <= legal[1]:
            tally.is_legal = False
            cost += _ILLEGAL + _OFF_CENTRE * max(legal[0] - centre, centre - legal[1]) / side
        miss = max(aim[axis, 0] - centre, centre - aim[axis, 1]) / side
        if miss > 0:
            tally.is_clean = False
            cost += DANGER * min(2.0, 100 * miss) + _OFF_CENTRE * miss
        importance = min(1.0, gross / container.centring_weight) ** 4
        offset = abs(centre - container.middle[axis]) / side
        cost += _NEAR_CENTRE * importance * max(0.0, offset - _CLOSE_ENOUGH)
    return float(cost)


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
