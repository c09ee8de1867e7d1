"""`clearance`: room that stays free at the door, at both side walls and under the roof.

The solvers load the room that is left as if it were the container, and measure from its corner.
That room includes what `out_of_gauge` allows.
"""

from decimal import Decimal

from loadplan.model.container import Container
from loadplan.model.item import Extents
from loadplan.model.numbers import TICK, ticks


def side_margin(offer: Container) -> int:
    """Returns the ticks that stay free along each side. It is negative if cargo may overhang."""
    free = (ticks(offer.clearance.width) + 1) // 2 if offer.clearance else 0
    return free + offer.envelope[0][1]


def room_within(offer: Container) -> Extents:
    """Returns the sides of the room within the clearance, in ticks."""
    (length, width, _), height = offer.sides, offer.envelope[1][2]
    if not offer.clearance:
        return length, width - 2 * side_margin(offer), height
    at_the_door, at_the_roof = ticks(offer.clearance.length), ticks(offer.clearance.height)
    return length - at_the_door, width - 2 * side_margin(offer), height - at_the_roof


def headroom(offer: Container) -> Decimal:
    """Returns the height of the room within the clearance, in the request's unit."""
    return room_within(offer)[2] * TICK
