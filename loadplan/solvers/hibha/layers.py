"""One HI-BHA iteration, as a kernel that can be paused between any two boxes."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, kernel
from loadplan.model.item import Extents
from loadplan.solvers.contacts import NONE, Cuboid
from loadplan.solvers.hibha.frame import Frame, to_container
from loadplan.solvers.hibha.skyline import (
    Gap,
    deepen,
    goes_left,
    lower_neighbour,
    shallowest_gap,
    wanted_depth,
)
from loadplan.solvers.hibha.thickness import score_thicknesses
from loadplan.solvers.pile import Pile, can_stand, empty_pile, is_available, place

_UP = 2
_TURNS_BETWEEN_PAUSES = 2_000_000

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
    turns=np.int64,  # how many of the bench's turns are in use
    thin_turns=np.int64,  # how many of those are no thicker than the layer
    least_x=np.int64,
    least_z=np.int64,
)


class Bench(NamedTuple):
    """What an iteration works on."""

    layer: Record
    skyline: Records
    turns: Records  # those of the frame that may still be placed, thinnest first
    scores: Ints
    pile: Pile


@kernel
def begin(
    bench: Bench, frame: Frame, sizes: Extents, thickness: int, stock: Ints, payload: float
) -> bool:
    """Start an iteration, and go as far as `advance` would. A thickness of 0 asks for the best."""
    layer = bench.layer
    empty_pile(bench.pile, stock, payload)
    layer.px, layer.py, layer.pz = sizes
    layer.boxes_before = 0
    _keep_placeable(bench, frame.turns, layer.py)
    if not layer.turns:
        return True
    if not 0 < thickness <= layer.py:
        thickness = _best_thickness(bench, frame)
    _open(bench, 0, thickness, layer.py, layer.pz)
    return advance(bench, frame)


@kernel
def advance(bench: Bench, frame: Frame) -> bool:
    """Work for a few milliseconds. True when the iteration is done."""
    gaps = _TURNS_BETWEEN_PAUSES // (len(frame.turns) + 100) + 1
    for _ in range(gaps):  # noqa: SIM110 (Numba has no generators here)
        if not (_fill_gap(bench, frame) or _open_next_layer(bench, frame)):
            return True
    return False


@inlined
def _open(bench: Bench, base: int, thickness: int, room: int, depth: int) -> None:
    layer = bench.layer
    layer.base, layer.room, layer.depth = base, room, depth
    layer.segments, layer.old_thickness, layer.thin_turns = 1, 0, 0
    bench.skyline[0].end, bench.skyline[0].depth = layer.px, 0
    _thicken(bench, thickness)


@inlined
def _thicken(bench: Bench, thickness: int) -> None:
    layer = bench.layer
    layer.thickness = thickness
    while layer.thin_turns < layer.turns and bench.turns[layer.thin_turns].y <= thickness:
        layer.thin_turns += 1


@inlined
def _keep_placeable(bench: Bench, turns: Records, room: int) -> None:
    layer = bench.layer
    kept, least_x, least_z = 0, layer.px, layer.pz
    for turn in turns:
        fits = (turn.x <= layer.px) & (turn.y <= room) & (turn.z <= layer.pz)
        if fits and is_available(bench.pile, turn.kind):
            least_x, least_z = min(least_x, turn.x), min(least_z, turn.z)
            bench.turns[kept] = turn
            kept += 1
    layer.turns, layer.least_x, layer.least_z = kept, least_x, least_z


@inlined
def _open_next_layer(bench: Bench, frame: Frame) -> bool:
    layer = bench.layer
    top = layer.base + layer.thickness
    if layer.old_thickness:
        growth = layer.thickness - layer.old_thickness
        _open(bench, top - growth, growth, growth, layer.grown_at)
        return True
    if bench.pile.state.count == layer.boxes_before:
        return False
    layer.boxes_before = bench.pile.state.count
    _keep_placeable(bench, bench.turns[: layer.turns], layer.py - top)
    if not layer.turns:
        return False
    _open(bench, top, _best_thickness(bench, frame), layer.py - top, layer.pz)
    return True


@inlined
def _best_thickness(bench: Bench, frame: Frame) -> int:
    turns, scores = bench.turns[: bench.layer.turns], bench.scores
    score_thicknesses(frame, turns, bench.pile.stock, scores)
    best = 0
    for index in range(1, len(turns)):
        if (scores[index], turns[index].listing) < (scores[best], turns[best].listing):
            best = index
    return int(turns[best].y)


@inlined
def _fill_gap(bench: Bench, frame: Frame) -> bool:
    """Put a box into the shallowest gap, or give the gap up. False when the layer is done."""
    layer = bench.layer
    gap = shallowest_gap(bench.skyline, layer.segments)
    if layer.depth - gap.depth < layer.least_z:
        return False
    chosen, start = NONE, gap.start
    if gap.end - gap.start >= layer.least_x:
        chosen, start = _choose(bench, frame, gap, layer.thin_turns - 1, -1, -1)
        if chosen == NONE and (layer.segments == 1 or layer.old_thickness):
            chosen, start = _choose(bench, frame, gap, layer.thin_turns, layer.turns, 1)
    if chosen == NONE:
        if layer.segments == 1:
            return False
        start, end, depth = gap.start, gap.end, lower_neighbour(gap)
    else:
        turn = bench.turns[chosen]
        if turn.y > layer.thickness:
            if not layer.old_thickness:
                layer.old_thickness, layer.grown_at = layer.thickness, gap.depth
            _thicken(bench, turn.y)
        place(bench.pile, turn.kind, _box_at(bench, frame, gap, turn, start))
        end, depth = start + turn.x, gap.depth + turn.z
    layer.segments = deepen(bench.skyline, layer.segments, gap, start, end, depth)
    return True


@inlined
def _choose(
    bench: Bench, frame: Frame, gap: Gap, first: int, end: int, direction: int
) -> tuple[int, int]:
    """The best turn for the gap, and its x. The turns come nearest the layer's thickness first."""
    layer = bench.layer
    width, depth = gap.end - gap.start, layer.depth - gap.depth
    wanted = wanted_depth(gap, layer.depth)
    best, best_start, best_y, best_misfit = NONE, 0, 0, (width, 0, 0)
    room, stock = layer.room, bench.pile.stock
    for index in range(first, end, direction):
        # Unsigned indexes spare a test for wraparound, and | spares branches hard to predict.
        turn = bench.turns[np.uint64(index)]
        if (turn.y > room) | ((best != NONE) & (turn.y != best_y)):
            break
        if (turn.x > width) | (turn.z > depth) | (stock[np.uint64(turn.kind)] == 0):
            continue
        if not is_available(bench.pile, turn.kind):
            continue
        misfit = (width - turn.x, abs(wanted - turn.z), turn.precedence)
        start = _footing(bench, frame, gap, turn) if misfit < best_misfit else NONE
        if start != NONE:
            best, best_start, best_y, best_misfit = index, start, turn.y, misfit
    return best, best_start


@inlined
def _footing(bench: Bench, frame: Frame, gap: Gap, turn: Record) -> int:
    """The x at which the box stands: at the thesis's end of the gap, else the other, else NONE."""
    left, right = gap.start, gap.end - turn.x
    must_rest_left = frame.frame_axes[_UP] == 0 and bench.pile.state.min_support > 0
    is_left_first = must_rest_left or goes_left(gap, turn.z, bench.layer.px)
    for attempt in range(1 if left == right or must_rest_left else 2):
        start = left if is_left_first == (attempt == 0) else right
        if can_stand(bench.pile, turn.kind, _box_at(bench, frame, gap, turn, start)):
            return int(start)
    return NONE


@inlined
def _box_at(bench: Bench, frame: Frame, gap: Gap, turn: Record, start: int) -> Cuboid:
    return to_container(frame, (start, bench.layer.base, gap.depth), (turn.x, turn.y, turn.z))
