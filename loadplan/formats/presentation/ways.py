"""From which side a machine reaches a piece, where other cargo stands between it and the rear."""

from collections.abc import Iterable

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.model.container import Body
from loadplan.model.placements import Placements

# Each takes a pass over the load, and no vehicle holds more.
_MOST_PIECES = 500


def other_ways(boxes: Placements, asked: Flags, ranks: Ints, body: Body) -> dict[int, str]:
    """By index, a way for each `asked` piece that one of a higher rank cuts off from the rear."""
    if body == Body.BOX or asked.sum() > _MOST_PIECES:
        return {}
    low, high = boxes.corners, boxes.corners + boxes.extents
    middle = low[:, 1].min(initial=0) + high[:, 1].max(initial=0)
    ways = {}
    for box in np.flatnonzero(asked).tolist():
        start, end = low[ranks > ranks[box]], high[ranks > ranks[box]]
        in_x, in_y, in_z = ((start < high[box]) & (low[box] < end)).T
        if not (in_y & in_z & (start[:, 0] >= high[box, 0])).any():
            continue
        is_left = start[in_x & in_z, 1] < low[box, 1]
        sides = [("the left", is_left.any()), ("the right", (~is_left).any())]
        nearer_first = sides if low[box, 1] + high[box, 1] <= middle else sides[::-1]
        free = [side for side, is_shut in nearer_first if not (is_shut or body.has_side_walls)]
        if free or body.is_open_above:
            ways[box] = free[0] if free else "above"
    return ways


def way_words(ways: Iterable[str | None]) -> str:
    """As in "from the left", for pieces of which some may need no way but the rear."""
    named = " and ".join(dict.fromkeys(filter(None, ways)))
    return named and f"from {named}"
