"""`out_of_gauge`: the room has grown by the allowance, and a load is drawn back toward the gauge.

Half of each base must be on the floor. Like balance, that is seen to once a load is built.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.geometry.cuboids import lowest_first
from loadplan.model.item import Extents
from loadplan.solvers.solution.loading import Loading

_CEILINGS = 0, 1 / 3, 2 / 3, 1  # shares of the allowance in height
_MOST_IN_SINGLE_FILE = 100
_MOST_STRETCHES, _MOST_ORDERS = 6, 12  # whose orders are all rated, and how many are then tried


def centred(loading: Loading) -> Loading:
    """Moves each stretch of the load that overhangs to the middle, unless an obstacle bars that."""
    container = loading.container
    if not container.overhang or not loading.volume or loading.is_anchored:
        return loading
    boxes, is_first = _in_stretches(loading)
    firsts, width = is_first.nonzero()[0], container.sides[1]
    left = np.minimum.reduceat(boxes[:, 2], firsts)
    right = width - np.maximum.reduceat(boxes[:, 2] + boxes[:, 5], firsts)
    shifts = (right - left) // 2 * (np.minimum(left, right) < container.overhang)
    if left.min() + right.min() >= 2 * container.overhang and shifts.any():
        shifts[:] = (right.min() - left.min()) // 2  # It is narrow enough to move as a whole.
    boxes[:, 2] += shifts[is_first.cumsum() - 1]
    moved = replace(loading, boxes=boxes)
    return moved if moved.keeps_clear else loading


def closed_up(loading: Loading) -> Iterator[Loading]:
    """Yields the load without gaps along it, whatever the obstacles and stops.

    Its stretches first keep their order, and then take those that best centre the weight.
    """
    boxes, is_first = _in_stretches(loading)
    firsts, stretch_of = is_first.nonzero()[0], is_first.cumsum() - 1
    lengths = np.maximum.reduceat(boxes[:, 1] + boxes[:, 4], firsts) - boxes[firsts, 1]
    boxes[:, 1] -= boxes[firsts, 1][stretch_of]
    orders = np.array([range(len(firsts))])
    if len(firsts) <= _MOST_STRETCHES:
        orders = np.array(list(permutations(orders[0])))
    starts = np.take_along_axis(lengths[orders].cumsum(axis=1), orders.argsort(), 1) - lengths
    weights = loading.problem.cargo["weight" if loading.weight else "volume"][boxes[:, 0]]
    centres = (starts[:, stretch_of] + boxes[:, 1] + boxes[:, 4] / 2) @ weights / weights.sum()
    nearest = np.abs(centres - loading.container.balance.middle[0]).argsort(kind="stable")
    for order in dict.fromkeys([0, *nearest[:_MOST_ORDERS].tolist()]):
        moved = boxes.copy()
        moved[:, 1] += starts[order, stretch_of]
        yield replace(loading, boxes=moved)


def _in_stretches(loading: Loading) -> tuple[Ints, Flags]:
    """The boxes from the front on, and which of them start a stretch that none before reaches."""
    boxes = loading.boxes[np.argsort(loading.corners[:, 0], kind="stable")]
    reached = np.maximum.accumulate(boxes[:, 1] + boxes[:, 4])
    return boxes, np.append(True, boxes[1:, 1] >= reached[:-1])


def in_single_file(loading: Loading) -> Loading:
    """Centres each piece on its own, if no two stand side by side and every rule allows it."""
    if len(loading.boxes) > _MOST_IN_SINGLE_FILE or loading.cargo["is_round"].any():
        return loading
    boxes = lowest_first(loading.boxes)
    boxes[:, 2] = (loading.container.sides[1] - boxes[:, 5]) // 2
    low, high = boxes[:, 1:4], boxes[:, 1:4] + boxes[:, 4:]
    meets = ((low[:, None] < high) & (low < high[:, None])).all(axis=2)
    if meets.sum() > len(boxes) or loading.stop_ranks.any():
        return loading
    moved = replace(loading, boxes=boxes)
    return moved if moved.find_legal_boxes().all() and moved.is_legally_balanced else loading


def on_the_floor(loading: Loading) -> Loading:
    """Takes off the boxes that have too little floor under them, with all that stand above."""
    low, high, is_gone = loading.corners, loading.corners + loading.extents, loading.off_the_floor
    for box in np.argsort(low[:, 2], kind="stable").tolist() if is_gone.any() else ():
        if is_gone[box]:
            is_in_line = ((low < high[box]) & (low[box] < high))[:, :2].all(axis=1)
            is_gone |= is_in_line & (low[:, 2] > low[box, 2])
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
