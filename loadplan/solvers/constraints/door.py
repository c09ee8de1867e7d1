"""`door`: a box is loaded only if it passes the opening in one of its allowed rotations."""

import math

from loadplan.arrays import Flags, Records
from loadplan.model.container import Door
from loadplan.model.numbers import ticks
from loadplan.solvers.constraints.rotation import fitting


def passing(cargo: Records, door: Door, scale: int) -> Flags:
    """(box types,): which pass the door. `scale` is the ticks in a unit of the solvers."""
    return fitting(cargo, (math.inf, ticks(door.width) // scale, ticks(door.height) // scale))
