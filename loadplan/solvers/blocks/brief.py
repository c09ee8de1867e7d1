"""What a search for one container is asked to do."""

from dataclasses import dataclass
from typing import NamedTuple

from loadplan.arrays import Floats, Ints
from loadplan.model.item import Extents
from loadplan.solvers.hold import Hold


class Window(NamedTuple):
    """Where in the hold the centre of gravity should come to lie."""

    x0: float
    x1: float
    y0: float
    y1: float


@dataclass(frozen=True)
class Brief:
    hold: Hold
    stock: Ints  # (kinds,) of those that the hold admits
    values: Floats  # (kinds,) the search maximises their sum
    appeals: Floats  # (kinds,) what draws it to a box
    room: Extents  # the part of the hold to use, from its front corner
    from_front: bool = False  # for a load that will leave room at the door
    window: Window | None = None
    target: float = float("inf")  # a value that is known to be the best possible
