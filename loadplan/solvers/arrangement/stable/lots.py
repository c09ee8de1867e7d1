"""A lot: so many boxes of one line, and how a crew is to stack them."""

import numpy as np

from loadplan.arrays import record_type

# How a lot shares a space between its pose and that pose turned.
UNMIXED, MIXED_ACROSS, MIXED_ALONG = 0, 1, 2
LEFT, RIGHT, MIDDLE = 0, 1, 2

LOT = record_type(
    line=np.int64,
    count=np.int64,
    pose=np.int64,
    ceiling=np.float64,  # passed only by boxes that find no place under it
    look_back=np.float64,  # how far behind the end of the load it may start
    mix=np.int64,
    side=np.int64,  # from which it fills a space
    in_layers=np.bool_,  # from the floor up, or else in walls from the front
    keeps_files=np.bool_,  # on the floor, one pattern from wall to wall, whatever stands before it
    steps_down=np.bool_,  # its last wall is lower, or else narrower
    may_crush=np.bool_,
    left=np.int64,  # boxes that found no place when it was last stowed
)
