"""What a search for one container is asked to do."""

from dataclasses import dataclass

from loadplan.arrays import Floats, Ints
from loadplan.model.item import Extents
from loadplan.solvers.problem import Hold


@dataclass(frozen=True)
class Brief:
    hold: Hold
    stock: Ints  # (kinds,)
    values: Floats  # (kinds,) the search maximises their sum
    appeals: Floats  # (kinds,) what draws it to a box
    room: Extents  # the part of the hold to use, from its front corner
    payload: float
    from_front: bool = False  # for a load that will leave room at the door
    target: float = float("inf")  # a value that is known to be the best possible
