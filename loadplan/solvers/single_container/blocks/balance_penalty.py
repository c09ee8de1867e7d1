"""Penalises a load whose centre of gravity is out of range, however the load is shifted."""

import math

from loadplan.arrays import Record, Records
from loadplan.compiled import inlined, step

# Taking a share of the boxes off one end moves the centre by about that share of the length.
_PENALTY = 1.5


@step
def balance_factor(settings: Record, blocks: Records, solids: Records) -> float:
    """Returns a factor for the load's value: 1 if it can be balanced, less the further off."""
    weight = moment_x = moment_y = x1 = y1 = 0.0
    x0 = y0 = math.inf
    for solid in solids:
        if solid.block >= 0:
            block = blocks[solid.block]
            weight += block.weight
            moment_x += _moment(block.weight, block.moment_x, solid.x0, solid.x1, solid.from_door)
            moment_y += _moment(
                block.weight, block.moment_y, solid.y0, solid.y1, solid.from_far_side
            )
            x0, y0 = min(x0, solid.x0), min(y0, solid.y0)
            x1, y1 = max(x1, solid.x1), max(y1, solid.y1)
    if not weight:
        return 1.0
    length, width = settings.container_length, settings.width
    if settings.cannot_shift:
        x0, y0, x1, y1 = 0.0, 0.0, length, width
    along = _miss(moment_x / weight, x0, x1, length, settings.centre_x0, settings.centre_x1)
    across = _miss(moment_y / weight, y0, y1, width, settings.centre_y0, settings.centre_y1)
    return 1 / (1 + _PENALTY * (along + across))


@inlined
def _moment(weight: float, own: float, start: float, end: float, is_mirrored: bool) -> float:
    return weight * end - own if is_mirrored else weight * start + own


@inlined
def _miss(centre: float, start: float, end: float, side: float, low: float, high: float) -> float:
    """Returns by what share of the side the centre misses [low, high] after the best shift."""
    return max(0.0, low - (centre + side - end), centre - start - high) / side
