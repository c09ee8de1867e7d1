"""One pass of the beam search, as a kernel that can be paused between any two blocks.

Each state of a level tries its best blocks. A child is valued by a trial load, which takes the best
block until the container is full, and the best children make the next level. A state is stored as
its last block and its parent, and is replayed when its turn comes.
"""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints, Record, Records, record_type
from loadplan.compiled import inlined, kernel, step, unspecialised
from loadplan.geometry.hashing import is_new, scrambled
from loadplan.solvers.single_container.blocks.balance_penalty import balance_factor
from loadplan.solvers.single_container.blocks.block_choice import Chooser, choose, position
from loadplan.solvers.single_container.blocks.block_list import BlockList
from loadplan.solvers.single_container.blocks.load import (
    Load,
    Snapshot,
    copy_snapshot,
    drop_useless_spaces,
    place,
    turn_to_next_stop,
)

ROOT = 0
_WORK_PER_BLOCK = 100

NODE = record_type(
    parent=np.int64,
    path=np.int64,  # a hash of its blocks and their places, whatever their order
    trial_value=np.float64,  # of its trial load
    outcome=np.int64,  # the signature of its trial load
)
PROGRESS = record_type(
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
    progress: Record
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
    beam: Beam, load: Load, block_list: BlockList, chooser: Chooser, work: int, trials: int
) -> bool:
    """Runs the pass until `work` is used up or `trials` trial loads are counted in all.

    Returns True when the pass is over. A unit of work is about one look at a space or a solid.
    """
    progress, totals = beam.progress, load.now.totals[0]
    move = beam.children[len(beam.children) - 1]
    while work > 0 and progress.trials < trials and progress.best_value < progress.target:
        work -= _WORK_PER_BLOCK + totals.solids + totals.spaces + len(load.now.in_stock) // 4
        if progress.is_in_trial:
            space, picks = choose(load, block_list, chooser, unspecialised(1))
            if picks:
                block = chooser.picks[0].block
                position(load.free.settings, load.now.spaces[space], block_list, block, move)
                place(load, block_list, move)
            else:
                trial_value = totals.value
                if load.free.settings.has_centre_range:
                    solids = load.solids[: totals.solids]
                    trial_value *= balance_factor(load.free.settings, block_list.blocks, solids)
                keep_if_best(beam, load, trial_value)
                progress.is_in_trial = False
                progress.trials += 1
                _offer_child(beam, trial_value, totals.signature)
        elif progress.child < progress.children:
            copy_snapshot(beam.state, load.now)
            place(load, block_list, beam.children[progress.child])
            progress.is_in_trial = True
        elif _next_state(beam):
            _expand(beam, load, block_list, chooser)
            work -= totals.solids * (_WORK_PER_BLOCK + totals.spaces)
        else:
            return True
    return bool(progress.best_value >= progress.target)


@kernel
def keep_if_best(beam: Beam, load: Load, trial_value: float) -> None:
    progress, totals = beam.progress, load.now.totals[0]
    if trial_value > progress.best_value:
        progress.best_value, progress.best_solids = trial_value, totals.solids
        for index in range(totals.solids):
            beam.best[index] = load.solids[index]


@inlined
def _next_state(beam: Beam) -> bool:
    progress = beam.progress
    progress.state += 1
    if progress.state == progress.level_end:
        progress.level_end += progress.kept
        progress.kept = 0
        for slot in range(len(beam.seen)):
            beam.seen[slot] = 0
    return bool(progress.state < progress.level_end <= len(beam.nodes) - progress.width)


@inlined
def _expand(beam: Beam, load: Load, block_list: BlockList, chooser: Chooser) -> None:
    """Rebuilds the current state, and lists the blocks that it will try."""
    progress = beam.progress
    _replay(beam, load, block_list)
    wanted = progress.root_branching if progress.state == ROOT else progress.branching
    space, progress.children = choose(load, block_list, chooser, wanted)
    progress.was_pruned |= progress.children == wanted
    progress.child = 0
    for child in range(progress.children):
        block = chooser.picks[child].block
        move = beam.children[child]
        position(load.free.settings, load.now.spaces[space], block_list, block, move)
    copy_snapshot(load.now, beam.state)
    if progress.children and progress.state != ROOT:
        # The state's own trial began with its best block.
        node = beam.nodes[progress.state]
        _offer_child(beam, node.trial_value, node.outcome)


@inlined
def _replay(beam: Beam, load: Load, block_list: BlockList) -> None:
    """Places the blocks of the current state's ancestors again."""
    node, depth = beam.progress.state, 0
    while node != ROOT:
        beam.trail[depth] = node
        node, depth = beam.nodes[node].parent, depth + 1
    copy_snapshot(beam.empty, load.now)
    for back in range(depth - 1, -1, -1):
        move = beam.moves[beam.trail[back]]
        while load.now.totals[0].stop_rank < block_list.blocks[move.block].stop_rank:
            turn_to_next_stop(load)
        place(load, block_list, move)
    drop_useless_spaces(load)


@step
def _offer_child(beam: Beam, trial_value: float, outcome: int) -> None:
    """Puts the child that was just tried into the next level, if it is new and good enough."""
    progress, nodes = beam.progress, beam.nodes
    move = beam.children[progress.child]
    progress.child += 1
    is_full = progress.kept == progress.width
    progress.was_crowded |= is_full
    if is_full and trial_value <= nodes[beam.heap[0]].trial_value:
        return
    spot = scrambled(scrambled(scrambled(int(move.x0)) + int(move.y0)) + int(move.z0))
    path = nodes[progress.state].path ^ scrambled(spot + move.block + 1)
    if not is_new(beam.seen, path if progress.tells_layouts_apart else scrambled(outcome)):
        return
    index = beam.heap[0] if is_full else progress.level_end + progress.kept
    node = nodes[index]
    node.parent = progress.state
    node.path = path
    node.trial_value = trial_value
    node.outcome = outcome
    beam.moves[index] = move
    if is_full:
        _sink(beam, index)
    else:
        _rise(beam, index)
        progress.kept += 1


@inlined
def _rise(beam: Beam, node: int) -> None:
    heap, nodes, at = beam.heap, beam.nodes, beam.progress.kept
    while at and nodes[heap[(at - 1) // 2]].trial_value > nodes[node].trial_value:
        heap[at] = heap[(at - 1) // 2]
        at = (at - 1) // 2
    heap[at] = node


@inlined
def _sink(beam: Beam, node: int) -> None:
    heap, nodes, at = beam.heap, beam.nodes, 0
    while 2 * at + 1 < beam.progress.kept:
        below = 2 * at + 1
        has_sibling = below + 1 < beam.progress.kept
        if has_sibling and nodes[heap[below + 1]].trial_value < nodes[heap[below]].trial_value:
            below += 1
        if nodes[heap[below]].trial_value >= nodes[node].trial_value:
            break
        heap[at] = heap[below]
        at = below
    heap[at] = node
