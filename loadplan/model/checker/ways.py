"""The straight ways by which a box gets into or out of each kind of body."""

from typing import NamedTuple

from loadplan.arrays import Ints
from loadplan.model.checker.tree import FARTHEST, NOBODY, Tree, intruders
from loadplan.model.container import Body


class Way(NamedTuple):
    axis: int
    is_rising: bool  # it runs toward the far end of the axis


ABOVE, _REAR, _LEFT, _RIGHT = Way(2, True), Way(0, True), Way(1, False), Way(1, True)
_BESIDE_THE_DOOR = {
    Body.BOX: (),
    Body.CURTAIN: (_LEFT, _RIGHT),
    Body.OPEN_TOP: (ABOVE,),
    Body.FLAT: (_LEFT, _RIGHT, ABOVE),
}


def closing(tree: Tree, low: Ints, high: Ints, ranks: Ints, way: Way) -> Ints:
    """For each box, one of a higher rank that closes this way, or NOBODY."""
    start, end = low.copy(), high.copy()
    if way.is_rising:
        start[:, way.axis], end[:, way.axis] = high[:, way.axis], FARTHEST
    else:
        start[:, way.axis], end[:, way.axis] = -FARTHEST, low[:, way.axis]
    return intruders(tree, start, end, ranks)


def closing_every_way(tree: Tree, low: Ints, high: Ints, ranks: Ints, body: Body) -> Ints:
    """For each box, one of a higher rank between it and the door, or NOBODY if any way is open."""
    found = closing(tree, low, high, ranks, _REAR)
    for way in _BESIDE_THE_DOOR[body]:
        found[closing(tree, low, high, ranks, way) == NOBODY] = NOBODY
    return found
