"""Where a finished load needs securing: gaps to fill, and open faces to hold.

Each open side of a box is noted, and neighbouring ones are merged. Low steps on top are left out.
"""

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, kernel
from loadplan.geometry.box_index import (
    BoxIndex,
    beside,
    bounds_around,
    find_within,
    highest_within,
)
from loadplan.geometry.cuboids import cuboid_of
from loadplan.geometry.regions import Bounds
from loadplan.model.item import Extents
from loadplan.reviewing.handling import HandlingLimits, has_wall

_WIDEST_FILLED = 4  # times the narrowest gap. Anything wider is an open face.
_MOST_SIDES = 200_000
_MERGED_WITH = 500  # of the latest places

PLACE = record_type(
    low=(np.float64, 3),
    high=(np.float64, 3),
    side=np.int64,  # of the boxes, as `beside` numbers them
    is_gap=np.bool_,
    is_urgent=np.bool_,  # a box there could fall
)


def places_to_secure(
    index: BoxIndex, hazards: Records, sides: Extents, limits: HandlingLimits
) -> Records:
    """From the front wall to the door. A pallet or a parcel has none."""
    if not limits.is_walk_in:
        return np.empty(0, PLACE)
    places = np.empty(min(4 * len(hazards), _MOST_SIDES), PLACE)
    # By place and not by loading order, so that the same boxes always give the same advice.
    boxes = index.boxes[: len(hazards)]
    order = np.lexsort((boxes["y"], boxes["z"], boxes["x"]))
    places = places[: _find_places(index, order, hazards, sides, limits, places)]
    is_high = places["high"][:, 2] - places["low"][:, 2] > limits.fall / 2
    places = places[is_high | places["is_urgent"] | (places["low"][:, 2] == 0)]
    return places[np.lexsort(places["low"].T[::-1])]


@kernel
def _find_places(
    index: BoxIndex,
    order: Ints,
    hazards: Records,
    sides: Extents,
    limits: HandlingLimits,
    places: Records,
) -> int:
    count = 0
    for number in order:
        box = bounds_around(cuboid_of(index.boxes[number]))
        for side in range(4):
            if count < len(places) and _note_if_open(
                index, sides, limits, box, side, places[count]
            ):
                places[count].is_urgent = hazards[number].can_fall
                count += not _merge(index, limits, places[:count], places[count])
    # Places that have grown may now touch.
    for _ in range(2):
        noted, count = count, 0
        for at in range(noted):
            places[count] = places[at]
            count += not _merge(index, limits, places[:count], places[count])
    return count


@inlined
def _note_if_open(
    index: BoxIndex, sides: Extents, limits: HandlingLimits, box: Bounds, side: int, place: Record
) -> bool:
    """A side is open if over half its height has nothing beside it."""
    axis, is_far = side % 2, side >= 2
    face = box[3 + axis] if is_far else box[axis]
    depth = (sides[axis] - face if is_far else face) if has_wall(limits, side) else np.inf
    if depth <= limits.gap:
        return False
    held_to = max(box.z0, highest_within(index, beside(box, side, limits.gap + 1e-2)))
    if 2 * held_to > box.z0 + box.z1:
        return False
    open_part, widest = Bounds(box.x0, box.y0, held_to, box.x1, box.y1, box.z1), _widest(limits)
    for number in index.found[: find_within(index, beside(open_part, side, widest + 1))]:
        other = bounds_around(cuboid_of(index.boxes[number]))
        depth = min(depth, other[axis] - face if is_far else face - other[3 + axis])
    place.side, place.is_gap = side, depth <= widest
    region = beside(open_part, side, depth if place.is_gap else 0.0)
    for each in range(3):
        place.low[each], place.high[each] = region[each], region[3 + each]
    return True


@inlined
def _widest(limits: HandlingLimits) -> float:
    return _WIDEST_FILLED * limits.gap


@inlined
def _merge(index: BoxIndex, limits: HandlingLimits, places: Records, new: Record) -> bool:
    """Extends one of the places to take in the new one, if any can."""
    for at in range(len(places) - 1, max(-1, len(places) - _MERGED_WITH), -1):
        place = places[at]
        if place.is_gap != new.is_gap or not _adjoin(limits, place, new):
            continue
        if _join_gaps(index, limits, place, new) if new.is_gap else _join_faces(limits, place, new):
            place.is_urgent |= new.is_urgent
            return True
    return False


@inlined
def _adjoin(limits: HandlingLimits, one: Record, other: Record) -> bool:
    """Whether they are neighbours sideways and in height."""
    lateral = 1 - other.side % 2
    return _distance(one, other, lateral) <= limits.gap and _distance(one, other, 2) <= 0


@inlined
def _distance(one: Record, other: Record, axis: int) -> float:
    return float(max(one.low[axis], other.low[axis]) - min(one.high[axis], other.high[axis]))


@inlined
def _join_faces(limits: HandlingLimits, place: Record, new: Record) -> bool:
    """A net goes over the outermost of the boxes."""
    axis = new.side % 2
    if place.side != new.side or _distance(place, new, axis) > _widest(limits):
        return False
    _extend(place, new)
    place.low[axis] = place.high[axis] = place.high[axis] if new.side >= 2 else place.low[axis]
    return True


@inlined
def _join_gaps(index: BoxIndex, limits: HandlingLimits, place: Record, new: Record) -> bool:
    """Two gaps become the empty cuboid that runs through both. One within another is dropped."""
    axis = new.side % 2
    if _distance(place, new, axis) >= -limits.gap:
        return False
    low, high = max(place.low[axis], new.low[axis]), min(place.high[axis], new.high[axis])
    x0, y0, z0 = (
        min(place.low[0], new.low[0]),
        min(place.low[1], new.low[1]),
        min(place.low[2], new.low[2]),
    )
    x1, y1, z1 = (
        max(place.high[0], new.high[0]),
        max(place.high[1], new.high[1]),
        max(place.high[2], new.high[2]),
    )
    through = Bounds(x0, low, z0, x1, high, z1) if axis else Bounds(low, y0, z0, high, y1, z1)
    if place.side % 2 != axis or find_within(index, through):
        return _distance(place, new, 1 - axis) < 0 and _distance(place, new, 2) < 0
    _extend(place, new)
    place.low[axis], place.high[axis] = low, high
    return True


@inlined
def _extend(place: Record, new: Record) -> None:
    for axis in range(3):
        place.low[axis] = min(place.low[axis], new.low[axis])
        place.high[axis] = max(place.high[axis], new.high[axis])
