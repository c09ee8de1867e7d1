"""One pass of the beam search, as a kernel that can be paused between any two blocks.

Each state of a level tries its best blocks. A child is valued by a trial load, which takes the best
block until the container is full, and the best children make the next level. A state is stored as
its last block and its parent, and is replayed when its turn comes.
"""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, kernel, step, unspecialised
from loadplan.solvers.blocks.catalogue import Catalogue
from loadplan.solvers.blocks.choice import Chooser, choose, position
from loadplan.solvers.blocks.load import (
    Load,
    Snapshot,
    copy_snapshot,
    drop_useless_spaces,
    place,
    start_next_phase,
)
from loadplan.solvers.blocks.poise import poise
from loadplan.solvers.hashing import is_new, scrambled

ROOT = 0
_WORK_PER_BLOCK = 100

NODE = record_type(
    parent=np.int64,
    path=np.int64,  # a hash of its blocks and their places, whatever their order
    worth=np.float64,  # of its trial load
    outcome=np.int64,  # the signature of its trial load
)
COURSE = record_type(
    width=np.int64,
    branching=np.int64,
    root_branching=np.int64,
    tells_layouts_apart=np.bool_,  # otherwise children whose trials hold the same boxes count once
    target=np.float64,  # no load is worth more
    level_end=np.int64,
    state=np.int64,  # the node whose children are being tried
    children=np.int64,
    child=np.int64,
    kept=np.int64,  # children in the next level so far
    is_in_trial=np.bool_,
    was_crowded=np.bool_,  # the width turned a child away
    was_pruned=np.bool_,  # the branching may have
    trials=np.int64,
    best_value=np.float64,
    best_solids=np.int64,
)


class Beam(NamedTuple):
    course: Record
    nodes: Records
    moves: Records  # the solid that each node adds
    heap: Ints  # the next level's nodes, the worst on top
    seen: Ints  # a hash set of the level's children
    children: Records  # the solids that the current state tries; the last one is scratch
    trail: Ints  # scratch: a state's ancestors
    empty: Snapshot
    state: Snapshot
    best: Records  # the solids of the best load


@kernel
def search(
    beam: Beam, load: Load, catalogue: Catalogue, chooser: Chooser, work: int, trials: int
) -> bool:
    """Go on for about this much work, or until the count of trials. True when the pass is over."""
    course, tally = beam.course, load.now.tally[0]
    move = beam.children[len(beam.children) - 1]
    while work > 0 and course.trials < trials and course.best_value < course.target:
        work -= _WORK_PER_BLOCK + tally.solids + tally.spaces + len(load.now.in_stock) // 4
        if course.is_in_trial:
            space, picks = choose(load, catalogue, chooser, unspecialised(1))
            if picks:
                block = chooser.picks[0].block
                position(load.free.rules, load.now.spaces[space], catalogue, block, move)
                place(load, catalogue, move)
            else:
                worth = tally.value
                if load.free.rules.has_window:
                    worth *= poise(load.free.rules, catalogue.blocks, load.solids[: tally.solids])
                keep_if_best(beam, load, worth)
                course.is_in_trial = False
                course.trials += 1
                _offer_child(beam, worth, tally.signature)
        elif course.child < course.children:
            copy_snapshot(beam.state, load.now)
            place(load, catalogue, beam.children[course.child])
            course.is_in_trial = True
        elif _next_state(beam):
            _expand(beam, load, catalogue, chooser)
            work -= tally.solids * (_WORK_PER_BLOCK + tally.spaces)
        else:
            return True
    return bool(course.best_value >= course.target)


@kernel
def keep_if_best(beam: Beam, load: Load, worth: float) -> None:
    course, tally = beam.course, load.now.tally[0]
    if worth > course.best_value:
        course.best_value, course.best_solids = worth, tally.solids
        for index in range(tally.solids):
            beam.best[index] = load.solids[index]


@inlined
def _next_state(beam: Beam) -> bool:
    course = beam.course
    course.state += 1
    if course.state == course.level_end:
        course.level_end += course.kept
        course.kept = 0
        for slot in range(len(beam.seen)):
            beam.seen[slot] = 0
    return bool(course.state < course.level_end <= len(beam.nodes) - course.width)


@inlined
def _expand(beam: Beam, load: Load, catalogue: Catalogue, chooser: Chooser) -> None:
    course = beam.course
    _replay(beam, load, catalogue)
    wanted = course.root_branching if course.state == ROOT else course.branching
    space, course.children = choose(load, catalogue, chooser, wanted)
    course.was_pruned |= course.children == wanted
    course.child = 0
    for child in range(course.children):
        block = chooser.picks[child].block
        position(load.free.rules, load.now.spaces[space], catalogue, block, beam.children[child])
    copy_snapshot(load.now, beam.state)
    if course.children and course.state != ROOT:
        # The state's own trial began with its best block.
        _offer_child(beam, beam.nodes[course.state].worth, beam.nodes[course.state].outcome)


@inlined
def _replay(beam: Beam, load: Load, catalogue: Catalogue) -> None:
    node, depth = beam.course.state, 0
    while node != ROOT:
        beam.trail[depth] = node
        node, depth = beam.nodes[node].parent, depth + 1
    copy_snapshot(beam.empty, load.now)
    for back in range(depth - 1, -1, -1):
        move = beam.moves[beam.trail[back]]
        while load.now.tally[0].phase < catalogue.blocks[move.block].phase:
            start_next_phase(load)
        place(load, catalogue, move)
    drop_useless_spaces(load)


@step
def _offer_child(beam: Beam, worth: float, outcome: int) -> None:
    course, nodes = beam.course, beam.nodes
    move = beam.children[course.child]
    course.child += 1
    is_full = course.kept == course.width
    course.was_crowded |= is_full
    if is_full and worth <= nodes[beam.heap[0]].worth:
        return
    spot = scrambled(scrambled(scrambled(int(move.x0)) + int(move.y0)) + int(move.z0))
    path = nodes[course.state].path ^ scrambled(spot + move.block + 1)
    if not is_new(beam.seen, path if course.tells_layouts_apart else scrambled(outcome)):
        return
    index = beam.heap[0] if is_full else course.level_end + course.kept
    node = nodes[index]
    node.parent, node.path, node.worth, node.outcome = course.state, path, worth, outcome
    beam.moves[index] = move
    if is_full:
        _sink(beam, index)
    else:
        _rise(beam, index)
        course.kept += 1


@inlined
def _rise(beam: Beam, node: int) -> None:
    heap, nodes, at = beam.heap, beam.nodes, beam.course.kept
    while at and nodes[heap[(at - 1) // 2]].worth > nodes[node].worth:
        heap[at] = heap[(at - 1) // 2]
        at = (at - 1) // 2
    heap[at] = node


@inlined
def _sink(beam: Beam, node: int) -> None:
    heap, nodes, at = beam.heap, beam.nodes, 0
    while 2 * at + 1 < beam.course.kept:
        below = 2 * at + 1
        if below + 1 < beam.course.kept and nodes[heap[below + 1]].worth < nodes[heap[below]].worth:
            below += 1
        if nodes[heap[below]].worth >= nodes[node].worth:
            break
        heap[at] = heap[below]
        at = below
    heap[at] = node
