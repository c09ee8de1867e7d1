"""The block search's records of what is free and what is taken. Both start with their bounds."""

import numpy as np

from loadplan.arrays import record_type
from loadplan.geometry.regions import Bounds
from loadplan.solvers.constraints.item_rules import SURFACE_FIELDS

_BOUNDS = dict.fromkeys(Bounds._fields, np.float64)
NO_BLOCK = -1

# A free cuboid. Blocks stand on its bearing, the part of its floor that has something under it,
# and may overhang the rest. Its surface fields are those of the bearing.
SPACE = record_type(
    **_BOUNDS,
    distance=np.float64,  # from the nearest corner; infinite while it waits for the next stop
    **dict.fromkeys(("bearing_x0", "bearing_y0", "bearing_x1", "bearing_y1"), np.float64),
    **SURFACE_FIELDS,
)
# A placed block, whose surface fields are those of its top. With NO_BLOCK, it is a wall or a
# region that must stay clear.
SOLID = record_type(
    **_BOUNDS,
    block=np.int64,
    **SURFACE_FIELDS,
    from_door=np.bool_,  # blocks are mirrored, so that their tops lie toward their corner
    from_far_side=np.bool_,
)
