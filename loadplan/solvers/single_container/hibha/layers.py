"""One HI-BHA iteration, as a kernel that can be paused between any two boxes."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, kernel
from loadplan.geometry.cuboids import NONE, Cuboid
from loadplan.model.item import Extents
from loadplan.solvers.constraints.box_by_box import (
    PartialLoad,
    can_place,
    empty_load,
    is_available,
    place,
)
from loadplan.solvers.single_container.hibha.frame import Frame, to_container
from loadplan.solvers.single_container.hibha.skyline import (
    Gap,
    deepen,
    goes_left,
    lower_neighbour,
    shallowest_gap,
    wanted_depth,
)
from loadplan.solvers.single_container.hibha.thickness import score_thicknesses

_UP = 2
_ROTATIONS_BETWEEN_PAUSES = 2_000_000

LAYER = record_type(
    px=np.int64,
    py=np.int64,
    pz=np.int64,
    base=np.int64,
    thickness=np.int64,
    room=np.int64,  # the most that it may grow to
    depth=np.int64,
    segments=np.int64,
    old_thickness=np.int64,  # before its first growth; 0 if it has not grown
    grown_at=np.int64,  # the gap's depth at that time
    boxes_before=np.int64,
    rotations=np.int64,  # how many of the workspace's rotations are in use
    thin_rotations=np.int64,  # how many of those are no thicker than the layer
    least_x=np.int64,
    least_z=np.int64,
)


class Workspace(NamedTuple):
    """What an iteration works on."""

    layer: Record
    skyline: Records
    rotations: Records  # those of the frame that may still be placed, thinnest first
    scores: Ints
    load: PartialLoad


@kernel
def begin(
    work: Workspace, frame: Frame, sizes: Extents, thickness: int, stock: Ints, payload: float
) -> bool:
    """Starts an iteration, and goes as far as `advance`. A thickness of 0 asks for the best."""
    layer = work.layer
    empty_load(work.load, stock, payload)
    layer.px, layer.py, layer.pz = sizes
    layer.boxes_before = 0
    _keep_placeable(work, frame.rotations, layer.py)
    if not layer.rotations:
        return True
    if not 0 < thickness <= layer.py:
        thickness = _best_thickness(work, frame)
    _open(work, 0, thickness, layer.py, layer.pz)
    return advance(work, frame)


@kernel
def advance(work: Workspace, frame: Frame) -> bool:
    """Works for a few milliseconds. Returns True when the iteration is done."""
    gaps = _ROTATIONS_BETWEEN_PAUSES // (len(frame.rotations) + 100) + 1
    for _ in range(gaps):  # noqa: SIM110 (Numba has no generators here)
        if not (_fill_gap(work, frame) or _open_next_layer(work, frame)):
            return True
    return False


@inlined
def _open(work: Workspace, base: int, thickness: int, room: int, depth: int) -> None:
    layer = work.layer
    layer.base, layer.room, layer.depth = base, room, depth
    layer.segments, layer.old_thickness, layer.thin_rotations = 1, 0, 0
    work.skyline[0].end, work.skyline[0].depth = layer.px, 0
    _thicken(work, thickness)


@inlined
def _thicken(work: Workspace, thickness: int) -> None:
    layer = work.layer
    layer.thickness = thickness
    while (
        layer.thin_rotations < layer.rotations
        and work.rotations[layer.thin_rotations].y <= thickness
    ):
        layer.thin_rotations += 1


@inlined
def _keep_placeable(work: Workspace, rotations: Records, room: int) -> None:
    """Keeps the rotations that are in stock and fit the room left."""
    layer = work.layer
    kept, least_x, least_z = 0, layer.px, layer.pz
    for rotation in rotations:
        fits = (rotation.x <= layer.px) & (rotation.y <= room) & (rotation.z <= layer.pz)
        if fits and is_available(work.load, rotation.box_type):
            least_x, least_z = min(least_x, rotation.x), min(least_z, rotation.z)
            work.rotations[kept] = rotation
            kept += 1
    layer.rotations, layer.least_x, layer.least_z = kept, least_x, least_z


@inlined
def _open_next_layer(work: Workspace, frame: Frame) -> bool:
    layer = work.layer
    top = layer.base + layer.thickness
    if layer.old_thickness:
        growth = layer.thickness - layer.old_thickness
        _open(work, top - growth, growth, growth, layer.grown_at)
        return True
    if work.load.state.count == layer.boxes_before:
        return False
    layer.boxes_before = work.load.state.count
    _keep_placeable(work, work.rotations[: layer.rotations], layer.py - top)
    if not layer.rotations:
        return False
    _open(work, top, _best_thickness(work, frame), layer.py - top, layer.pz)
    return True


@inlined
def _best_thickness(work: Workspace, frame: Frame) -> int:
    rotations, scores = work.rotations[: work.layer.rotations], work.scores
    score_thicknesses(frame, rotations, work.load.stock, scores)
    best = 0
    for index in range(1, len(rotations)):
        if (scores[index], rotations[index].listing) < (scores[best], rotations[best].listing):
            best = index
    return int(rotations[best].y)


@inlined
def _fill_gap(work: Workspace, frame: Frame) -> bool:
    """Puts a box into the shallowest gap, or gives that up. False means the layer is done."""
    layer = work.layer
    gap = shallowest_gap(work.skyline, layer.segments)
    if layer.depth - gap.depth < layer.least_z:
        return False
    chosen, start = NONE, gap.start
    if gap.end - gap.start >= layer.least_x:
        chosen, start = _choose(work, frame, gap, layer.thin_rotations - 1, -1, -1)
        if chosen == NONE and (layer.segments == 1 or layer.old_thickness):
            chosen, start = _choose(work, frame, gap, layer.thin_rotations, layer.rotations, 1)
    if chosen == NONE:
        if layer.segments == 1:
            return False
        start, end, depth = gap.start, gap.end, lower_neighbour(gap)
    else:
        rotation = work.rotations[chosen]
        if rotation.y > layer.thickness:
            if not layer.old_thickness:
                layer.old_thickness, layer.grown_at = layer.thickness, gap.depth
            _thicken(work, rotation.y)
        place(work.load, rotation.box_type, _box_at(work, frame, gap, rotation, start))
        end, depth = start + rotation.x, gap.depth + rotation.z
    layer.segments = deepen(work.skyline, layer.segments, gap, start, end, depth)
    return True


@inlined
def _choose(
    work: Workspace, frame: Frame, gap: Gap, first: int, end: int, direction: int
) -> tuple[int, int]:
    """Finds the best rotation for the gap and its x, looking outward from the thickness."""
    layer = work.layer
    width, depth = gap.end - gap.start, layer.depth - gap.depth
    wanted = wanted_depth(gap, layer.depth)
    best, best_start, best_y, best_misfit = NONE, 0, 0, (width, 0, 0)
    room, stock = layer.room, work.load.stock
    for index in range(first, end, direction):
        # Unsigned indexes spare a test for wraparound, and | spares branches hard to predict.
        rotation = work.rotations[np.uint64(index)]
        if (rotation.y > room) | ((best != NONE) & (rotation.y != best_y)):
            break
        if (rotation.x > width) | (rotation.z > depth) | (stock[np.uint64(rotation.box_type)] == 0):
            continue
        if not is_available(work.load, rotation.box_type):
            continue
        misfit = (width - rotation.x, abs(wanted - rotation.z), rotation.precedence)
        start = _legal_start(work, frame, gap, rotation) if misfit < best_misfit else NONE
        if start != NONE:
            best, best_start, best_y, best_misfit = index, start, rotation.y, misfit
    return best, best_start


@inlined
def _legal_start(work: Workspace, frame: Frame, gap: Gap, rotation: Record) -> int:
    """Finds the x at which the box stands: at the thesis's end of the gap, the other, or NONE."""
    left, right = gap.start, gap.end - rotation.x
    must_rest_left = frame.frame_axes[_UP] == 0 and work.load.state.min_support > 0
    is_left_first = must_rest_left or goes_left(gap, rotation.z, work.layer.px)
    for attempt in range(1 if left == right or must_rest_left else 2):
        start = left if is_left_first == (attempt == 0) else right
        if can_place(work.load, rotation.box_type, _box_at(work, frame, gap, rotation, start)):
            return int(start)
    return NONE


@inlined
def _box_at(work: Workspace, frame: Frame, gap: Gap, rotation: Record, start: int) -> Cuboid:
    return to_container(
        frame, (start, work.layer.base, gap.depth), (rotation.x, rotation.y, rotation.z)
    )
