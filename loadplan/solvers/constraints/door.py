"""`door`: a box is loaded only if it passes the opening in one of its allowed rotations.

Within the door's `depth`, its header keeps the room above the opening clear.
"""

import math

import numpy as np

from loadplan.arrays import Flags, Ints, Records
from loadplan.model.container import Container, Door
from loadplan.model.item import Extents
from loadplan.model.numbers import ticks
from loadplan.solvers.constraints.keep_clear import NO_REGIONS
from loadplan.solvers.constraints.rotation import fitting


def passing(cargo: Records, door: Door, scale: int) -> Flags:
    """Tells which box types pass the door. `scale` is the ticks in a unit of the solvers."""
    return fitting(cargo, (math.inf, ticks(door.width) // scale, ticks(door.height) // scale))


def header(offer: Container, sides: Extents, scale: int) -> Ints:
    """Returns the region that the header takes, if any, rounded outward to whole units."""
    door = offer.limiting_door
    if not door or not door.depth or door.height >= offer.height:
        return NO_REGIONS
    length, width, height = sides
    x = ticks(offer.length - door.depth) // scale
    z = ticks(door.height) // scale
    return np.array([[x, 0, z, length - x, width, height - z, False]])
