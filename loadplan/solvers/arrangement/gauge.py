"""`out_of_gauge`: the room has grown by the allowance, and a load is drawn back toward the gauge.

Half of each base must be on the floor. Like balance, that is seen to once a load is built.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.item import Extents
from loadplan.solvers.solution.loading import Loading

_CEILINGS = 0, 1 / 3, 2 / 3, 1  # shares of the allowance in height


def centred(loading: Loading) -> Loading:
    """Moves each stretch of the load that overhangs to the middle, unless an obstacle bars that."""
    container = loading.container
    if not container.overhang or not loading.volume or loading.is_anchored:
        return loading
    boxes = loading.boxes[np.argsort(loading.corners[:, 0], kind="stable")]
    is_first = np.append(
        True, boxes[1:, 1] >= np.maximum.accumulate(boxes[:, 1] + boxes[:, 4])[:-1]
    )
    firsts, width = is_first.nonzero()[0], container.sides[1]
    left = np.minimum.reduceat(boxes[:, 2], firsts)
    right = width - np.maximum.reduceat(boxes[:, 2] + boxes[:, 5], firsts)
    shifts = (right - left) // 2 * (np.minimum(left, right) < container.overhang)
    if left.min() + right.min() >= 2 * container.overhang and shifts.any():
        shifts[:] = (right.min() - left.min()) // 2  # It is narrow enough to move as a whole.
    boxes[:, 2] += shifts[is_first.cumsum() - 1]
    moved = replace(loading, boxes=boxes)
    return moved if moved.keeps_clear else loading


def on_the_floor(loading: Loading) -> Loading:
    """Takes off the boxes that have too little floor under them, with all that stand above."""
    low, high, is_gone = loading.corners, loading.corners + loading.extents, loading.off_the_floor
    for box in np.argsort(low[:, 2], kind="stable").tolist() if is_gone.any() else ():
        if is_gone[box]:
            is_in_line = ((low < high[box]) & (low[box] < high))[:, :2].all(axis=1)
            is_gone |= is_in_line & (low[:, 2] >= high[box, 2])
    return replace(loading, boxes=loading.boxes[~is_gone]) if is_gone.any() else loading


def rooms_for(loading: Loading, counts: Ints, length: int) -> Iterator[Extents]:
    """Yields ever larger rooms for these boxes, from the least that takes each one of them."""
    problem, container = loading.problem, loading.container
    rotations, sides = problem.rotations[counts > 0], container.sides
    fits = problem.rotations_within(sides, counts > 0)
    excess = np.where(fits, (rotations - container.gauge).clip(0).sum(axis=2), sum(sides))
    least = rotations[np.arange(len(rotations)), excess.argmin(axis=1)].max(axis=0)
    _, width, height = np.maximum(least, container.gauge).tolist()
    # Within this width, even the narrowest box has half of its base on the floor.
    safe = min(sides[1], container.gauge[1] + int(rotations[fits][:, 1].min()) // 2 * 2)
    ceilings = (height + int(share * (sides[2] - height)) for share in _CEILINGS)
    rooms = [(length, width, each) for each in ceilings]
    rooms += [(length, max(width, safe), each) for each in (height, sides[2])]
    yield from dict.fromkeys(rooms)
