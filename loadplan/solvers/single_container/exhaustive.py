"""Tries every order, rotation and corner for a handful of boxes, with the rules applied exactly.

On each axis a corner lies against a wall, a placed box or a region to keep clear, or flush with a
box or a region that could bear it.
"""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Floats, Ints, Record, Records, new_record, record_type
from loadplan.compiled import inlined, kernel, step, unspecialised
from loadplan.geometry.cuboids import (
    BOX,
    NONE,
    Cuboid,
    cuboid_of,
    overlapping_axes,
    rows_of,
    set_box,
)
from loadplan.geometry.hashing import is_new, scrambled
from loadplan.model.item import Extents
from loadplan.solvers.constraints import stops
from loadplan.solvers.constraints.box_by_box import (
    PartialLoad,
    can_place,
    empty_load,
    is_available,
    is_clear,
    place,
    set_regions,
)
from loadplan.solvers.constraints.keep_clear import BEARS
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.solution.loading import Loading

_MOST_LAYOUTS = 2**17
_CORNERS_PER_TRIAL = 3000
_TRIALS_BETWEEN_PAUSES = 20

_STATE = record_type(
    depth=np.int64,
    given=np.int64,  # boxes that stay where they are
    layouts=np.int64,
    work=np.int64,
    payload=np.float64,
    best_value=np.float64,
    best_count=np.int64,
)
# How far the choice of one box has come, and the load before it.
_NODE = record_type(
    rotation=np.int64, corner=np.int64, value=np.float64, upper_bound=np.float64, layout=np.int64
)


class _Tree(NamedTuple):
    state: Record
    room: Extents
    rotations: Records
    stock: Ints
    values: Floats
    nodes: Records
    path: Records
    best: Records
    coordinates: Ints  # (3, marks) scratch: the coordinates to try on each axis
    seen: Ints
    load: PartialLoad


def extended(
    given: Loading, stock: Ints, values: Floats, to_beat: float, budget: Budget
) -> Loading | None:
    """Returns the best way found to add boxes to a loading, if its value is over `to_beat`.

    `stock` and `values` are (box types,), and the stock includes the boxes of the loading.
    """
    problem, container = given.problem, given.container
    rotations = problem.list_rotations((stock > given.counts) & container.admits)
    load = problem.new_load()
    set_regions(load, container.keep_clear)
    most = min(int(stock.sum()) + 1, len(load.boxes))
    tree = _Tree(
        new_record(_STATE),
        container.sides,
        rotations[np.argsort(-values[rotations["box_type"]], kind="stable")],
        stock,
        values,
        np.zeros(most + 1, _NODE),
        np.empty(most, BOX),
        np.empty(most, BOX),
        np.empty((3, 4 * (most + len(container.keep_clear)) + 2), np.int64),
        np.zeros(2 * _MOST_LAYOUTS, np.int64),
        load,
    )
    state, count = tree.state, len(given.boxes)
    rows_of(tree.path)[:count] = given.boxes[np.argsort(given.corners[:, 2], kind="stable")]
    state["depth"], state["given"], state["payload"] = count, count, container.payload
    state["best_value"] = to_beat * (1 + 1e-12)
    tree.nodes[count] = (0, 0, (values * given.counts).sum(), np.inf, 0)
    while not (_explore(tree) or budget.is_spent()):
        budget.charge(_TRIALS_BETWEEN_PAUSES)
    best = rows_of(tree.best[: state["best_count"]])
    return Loading(problem, container, best) if len(best) else None


@kernel
def _explore(tree: _Tree) -> bool:
    """Searches depth first for a while. Returns True when nothing is left to try."""
    state = tree.state
    state.work = _CORNERS_PER_TRIAL * _TRIALS_BETWEEN_PAUSES
    while state.work > 0:
        if state.depth < state.given or state.layouts >= _MOST_LAYOUTS:
            return True
        _rebuild(tree)
        node = tree.nodes[state.depth]
        if node.rotation == node.corner == 0:
            node.upper_bound = node.value + _value_with_room(tree)
        if node.upper_bound > state.best_value and _take_next(tree, node):
            _descend(tree, node)
        else:
            state.depth -= 1
    return False


@inlined
def _rebuild(tree: _Tree) -> None:
    """Places the boxes of the current path again."""
    empty_load(tree.load, tree.stock, tree.state.payload)
    for box in tree.path[: tree.state.depth]:
        place(tree.load, box.box_type, cuboid_of(box))
    tree.state.work -= 10 * (tree.state.depth + 1) + len(tree.stock)


@inlined
def _descend(tree: _Tree, node: Record) -> None:
    state = tree.state
    box, below = tree.path[state.depth], tree.nodes[state.depth + 1]
    below.rotation = below.corner = 0
    below.value = node.value + tree.values[box.box_type]
    below.layout = node.layout ^ _hash_of(box.box_type, cuboid_of(box))
    state.depth += 1
    state.layouts += 1
    if below.value > state.best_value:
        state.best_value, state.best_count = below.value * (1 + 1e-12), state.depth
        for index in range(state.depth):
            tree.best[index] = tree.path[index]


@inlined
def _hash_of(box_type: int, box: Cuboid) -> int:
    mixed = box_type + 1
    for length in box:
        mixed = scrambled(scrambled(mixed) + length)
    return mixed


@inlined
def _value_with_room(tree: _Tree) -> float:
    """Bounds what can be added by the value of the stock that still has a free corner."""
    value, counted = 0.0, NONE
    for rotation in tree.rotations:
        is_open = rotation.box_type != counted and is_available(tree.load, rotation.box_type)
        if is_open and _free_corner(tree, rotation, unspecialised(0))[0] != NONE:
            value += tree.values[rotation.box_type] * tree.load.stock[rotation.box_type]
            counted = rotation.box_type
    return value


@inlined
def _take_next(tree: _Tree, node: Record) -> bool:
    """Writes the node's next box into the path. Returns False if it has none left."""
    while node.rotation < len(tree.rotations):
        rotation, corner = tree.rotations[node.rotation], NONE
        if is_available(tree.load, rotation.box_type):
            corner, box = _free_corner(tree, rotation, node.corner)
        if corner == NONE:
            node.rotation, node.corner = node.rotation + 1, 0
            continue
        node.corner = corner + 1
        layout = node.layout ^ _hash_of(rotation.box_type, box)
        if can_place(tree.load, rotation.box_type, box) and is_new(tree.seen, layout):
            set_box(tree.path[tree.state.depth], rotation.box_type, box)
            return True
    return False


@step
def _free_corner(tree: _Tree, rotation: Record, first: int) -> tuple[int, Cuboid]:
    """Finds the first free corner from this number on, or NONE."""
    coordinates, sizes = tree.coordinates, (rotation.dx, rotation.dy, rotation.dz)
    along = _list_coordinates(tree, 0, sizes)
    across = _list_coordinates(tree, 1, sizes)
    up = _list_coordinates(tree, 2, sizes)
    for corner in range(first, along * across * up):
        x, y = coordinates[0, corner // across % along], coordinates[1, corner % across]
        box = Cuboid(
            x, y, coordinates[2, corner // (along * across)], rotation.dx, rotation.dy, rotation.dz
        )
        tree.state.work -= 1
        if _is_free(tree, rotation.box_type, box):
            return corner, box
    return NONE, Cuboid(0, 0, 0, rotation.dx, rotation.dy, rotation.dz)


@inlined
def _list_coordinates(tree: _Tree, axis: int, sizes: Extents) -> int:
    """Writes the positions to try on one axis, and counts them."""
    coordinates, last = tree.coordinates[axis], tree.room[axis] - sizes[axis]
    count = _add_coordinate(coordinates, 0, 0, last)
    for region in tree.load.regions[: tree.load.state.regions]:
        count = _add_coordinate(coordinates, count, region[axis] + region[3 + axis], last)
        if axis < 2 and region[BEARS]:
            count = _add_coordinate(coordinates, count, region[axis], last)
    for other in tree.path[: tree.state.depth]:
        start, size = (other.x, other.y, other.z)[axis], (other.dx, other.dy, other.dz)[axis]
        count = _add_coordinate(coordinates, count, start + size, last)
        if axis < 2 and tree.load.state.min_support:
            count = _add_coordinate(coordinates, count, start, last)
            count = _add_coordinate(coordinates, count, start + size - sizes[axis], last)
    tree.state.work -= tree.state.depth
    return count


@inlined
def _add_coordinate(coordinates: Ints, count: int, coordinate: int, last: int) -> int:
    is_wanted = 0 <= coordinate <= last
    for index in range(count):
        is_wanted &= coordinates[index] != coordinate
    coordinates[count] = coordinate
    return count + is_wanted


@inlined
def _is_free(tree: _Tree, box_type: int, box: Cuboid) -> bool:
    """Whether a place is free of boxes and regions, and keeps the order of the stops."""
    cargo = tree.load.cargo
    for placed in tree.path[: tree.state.depth]:
        other = cuboid_of(placed)
        along, across, up = overlapping_axes(box, other)
        if along and across and up:
            return False
        if stops.obstruct(cargo[box_type], box, cargo[placed.box_type], other):
            return False
    return is_clear(tree.load, box)
