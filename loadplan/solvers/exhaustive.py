"""Tries every order, rotation and corner for a handful of boxes, with the rules applied exactly.

A corner lies against a wall or a placed box on each axis, or flush with a box that could bear it.
"""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Floats, Ints, Record, Records, new_record, record_type
from loadplan.compiled import inlined, kernel, step, unspecialised
from loadplan.model.item import Extents
from loadplan.solvers.budget import Budget
from loadplan.solvers.contacts import BOX, NONE, Cuboid, cuboid_of
from loadplan.solvers.hashing import is_new, scrambled
from loadplan.solvers.laff.levels import POSE
from loadplan.solvers.loading import Loading, rows_of
from loadplan.solvers.pile import Pile, can_stand, empty_pile, is_available, new_pile, place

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
_FORK = record_type(
    pose=np.int64, corner=np.int64, value=np.float64, hope=np.float64, layout=np.int64
)


class _Tree(NamedTuple):
    state: Record
    room: Extents
    poses: Records
    stock: Ints
    values: Floats
    forks: Records
    path: Records
    best: Records
    marks: Ints  # (3, marks) scratch: the coordinates to try on each axis
    seen: Ints
    pile: Pile


def extended(
    given: Loading, stock: Ints, values: Floats, to_beat: float, budget: Budget
) -> Loading | None:
    """The best way found to add to a loading, if it beats a value. `stock` includes its boxes."""
    problem, hold = given.problem, given.hold
    usable = problem.is_distinct_pose & ((stock > given.counts) & hold.admits)[:, None]
    poses = np.empty(usable.sum(), POSE)
    poses["kind"] = usable.nonzero()[0]
    poses["dx"], poses["dy"], poses["dz"] = problem.poses[usable].T
    pile = new_pile(problem)
    most = min(int(stock.sum()) + 1, len(pile.boxes))
    tree = _Tree(
        new_record(_STATE),
        hold.sides,
        poses[np.argsort(-values[poses["kind"]], kind="stable")],
        stock,
        values,
        np.zeros(most + 1, _FORK),
        np.empty(most, BOX),
        np.empty(most, BOX),
        np.empty((3, 4 * most + 2), np.int64),
        np.zeros(2 * _MOST_LAYOUTS, np.int64),
        pile,
    )
    state, count = tree.state, len(given.boxes)
    rows_of(tree.path)[:count] = given.boxes[np.argsort(given.corners[:, 2], kind="stable")]
    state["depth"], state["given"], state["payload"] = count, count, hold.payload
    state["best_value"] = to_beat * (1 + 1e-12)
    tree.forks[count] = (0, 0, (values * given.counts).sum(), np.inf, 0)
    while not (_explore(tree) or budget.is_spent()):
        budget.charge(_TRIALS_BETWEEN_PAUSES)
    best = rows_of(tree.best[: state["best_count"]])
    return Loading(problem, hold, best) if len(best) else None


@kernel
def _explore(tree: _Tree) -> bool:
    """Go on depth first for a moment. True when nothing is left to try."""
    state = tree.state
    state.work = _CORNERS_PER_TRIAL * _TRIALS_BETWEEN_PAUSES
    while state.work > 0:
        if state.depth < state.given or state.layouts >= _MOST_LAYOUTS:
            return True
        _rebuild(tree)
        fork = tree.forks[state.depth]
        if fork.pose == fork.corner == 0:
            fork.hope = fork.value + _value_with_room(tree)
        if fork.hope > state.best_value and _take_next(tree, fork):
            _descend(tree, fork)
        else:
            state.depth -= 1
    return False


@inlined
def _rebuild(tree: _Tree) -> None:
    empty_pile(tree.pile, tree.stock, tree.state.payload)
    for box in tree.path[: tree.state.depth]:
        place(tree.pile, box.kind, cuboid_of(box))
    tree.state.work -= 10 * (tree.state.depth + 1) + len(tree.stock)


@inlined
def _descend(tree: _Tree, fork: Record) -> None:
    state = tree.state
    box, below = tree.path[state.depth], tree.forks[state.depth + 1]
    below.pose = below.corner = 0
    below.value = fork.value + tree.values[box.kind]
    below.layout = fork.layout ^ _hash_of(box.kind, cuboid_of(box))
    state.depth += 1
    state.layouts += 1
    if below.value > state.best_value:
        state.best_value, state.best_count = below.value * (1 + 1e-12), state.depth
        for index in range(state.depth):
            tree.best[index] = tree.path[index]


@inlined
def _hash_of(kind: int, box: Cuboid) -> int:
    mixed = kind + 1
    for length in box:
        mixed = scrambled(scrambled(mixed) + length)
    return mixed


@inlined
def _value_with_room(tree: _Tree) -> float:
    """A kind for which there is no room now will never have any."""
    value, counted = 0.0, NONE
    for pose in tree.poses:
        is_open = pose.kind != counted and is_available(tree.pile, pose.kind)
        if is_open and _free_corner(tree, pose, unspecialised(0))[0] != NONE:
            value += tree.values[pose.kind] * tree.pile.stock[pose.kind]
            counted = pose.kind
    return value


@inlined
def _take_next(tree: _Tree, fork: Record) -> bool:
    """Write the fork's next box into the path."""
    while fork.pose < len(tree.poses):
        pose, corner = tree.poses[fork.pose], NONE
        if is_available(tree.pile, pose.kind):
            corner, box = _free_corner(tree, pose, fork.corner)
        if corner == NONE:
            fork.pose, fork.corner = fork.pose + 1, 0
            continue
        fork.corner = corner + 1
        layout = fork.layout ^ _hash_of(pose.kind, box)
        if can_stand(tree.pile, pose.kind, box) and is_new(tree.seen, layout):
            taken = tree.path[tree.state.depth]
            taken.kind = pose.kind
            taken.x, taken.y, taken.z, taken.dx, taken.dy, taken.dz = box
            return True
    return False


@step
def _free_corner(tree: _Tree, pose: Record, first: int) -> tuple[int, Cuboid]:
    """The first free corner from this number on, or NONE."""
    marks, sizes = tree.marks, (pose.dx, pose.dy, pose.dz)
    along, across, up = _mark(tree, 0, sizes), _mark(tree, 1, sizes), _mark(tree, 2, sizes)
    for corner in range(first, along * across * up):
        x, y = marks[0, corner // across % along], marks[1, corner % across]
        box = Cuboid(x, y, marks[2, corner // (along * across)], pose.dx, pose.dy, pose.dz)
        tree.state.work -= 1
        if _is_free(tree, pose.kind, box):
            return corner, box
    return NONE, Cuboid(0, 0, 0, pose.dx, pose.dy, pose.dz)


@inlined
def _mark(tree: _Tree, axis: int, sizes: Extents) -> int:
    marks, last = tree.marks[axis], tree.room[axis] - sizes[axis]
    count = _add_mark(marks, 0, 0, last)
    for other in tree.path[: tree.state.depth]:
        start, size = (other.x, other.y, other.z)[axis], (other.dx, other.dy, other.dz)[axis]
        count = _add_mark(marks, count, start + size, last)
        if axis < 2 and tree.pile.state.min_support:
            count = _add_mark(marks, count, start, last)
            count = _add_mark(marks, count, start + size - sizes[axis], last)
    tree.state.work -= tree.state.depth
    return count


@inlined
def _add_mark(marks: Ints, count: int, mark: int, last: int) -> int:
    is_wanted = 0 <= mark <= last
    for index in range(count):
        is_wanted &= marks[index] != mark
    marks[count] = mark
    return count + is_wanted


@inlined
def _is_free(tree: _Tree, kind: int, box: Cuboid) -> bool:
    """Free of other boxes, and neither in the way of an earlier stop nor behind a later one."""
    cargo = tree.pile.cargo
    for other in tree.path[: tree.state.depth]:
        along = box.x < other.x + other.dx and other.x < box.x + box.dx
        across = box.y < other.y + other.dy and other.y < box.y + box.dy
        up = box.z < other.z + other.dz and other.z < box.z + box.dz
        if across and (along or up):
            later_by = np.sign(cargo[kind].stop - cargo[other.kind].stop)
            further_out = box.z - other.z if along else box.x - other.x
            if (along and up) or later_by * further_out > 0:
                return False
    return True
