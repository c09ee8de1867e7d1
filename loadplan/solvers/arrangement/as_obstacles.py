"""Turns a part of a load into obstacles, so that the rest can be arranged around it."""

from dataclasses import replace
from decimal import Decimal

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.numbers import TICK
from loadplan.model.obstacle import Obstacle
from loadplan.solvers.constraints import keep_clear
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.solution.loading import Loading


def with_obstacles(kept: Loading, regions: Ints) -> ContainerType:
    """Its container with these regions as obstacles, and with its weight where that lies."""
    container, unit = kept.container, kept.problem.scale * TICK

    def obstacle(region: list[int], weight: Decimal = Decimal(0)) -> Obstacle:
        corner = np.add(region[:3], container.corner).tolist()
        x, y, z, dx, dy, dz = (length * unit for length in (*corner, *region[3:6]))
        bears = bool(region[keep_clear.BEARS])
        return Obstacle.model_construct(
            x=x, y=y, z=z, dx=dx, dy=dy, dz=dz, weight=weight, bears=bears
        )

    obstacles = list(map(obstacle, keep_clear.within(regions, (0, 0, 0), container.sides).tolist()))
    if kept.weight:
        # One speck under the roof weighs for all, since the regions are merged across lines.
        x, y, _ = kept.centre_of_gravity.astype(int).tolist()
        obstacles.append(obstacle([x, y, container.sides[2] - 1, 1, 1, 1, 0], kept.exact_weight))
    offer = container.offer.model_copy(
        update={"obstacles": (*container.offer.obstacles, *obstacles)}
    )
    return replace(container, offer=offer)
