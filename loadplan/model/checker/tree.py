"""Finds the boxes within a region, so that checking n boxes takes n log n steps.

The tree is a complete binary one, stored as a heap: node 1 is the root, node k has the children
2k and 2k + 1, and each node knows the bounds and the highest rank of the boxes under it.
"""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints
from loadplan.compiled import inlined, kernel

NOBODY = -1
ROOT = 1
FARTHEST = np.iinfo(np.int64).max
_FEW_BOXES = 64  # sorting these costs more than it saves
_CURVE_BITS = 20  # three of these fit 64 bits, and one holds the rank of any box


class Tree(NamedTuple):
    low: Ints  # (nodes, 3)
    high: Ints  # (nodes, 3)
    rank: Ints  # (nodes,)
    box_of_leaf: Ints  # (leaves,) the leaves are the last half of the nodes


def build_tree(low: Ints, high: Ints, ranks: Ints) -> Tree:
    leaves = 1 << (len(low) - 1).bit_length()
    tree = Tree(
        np.full((2 * leaves, 3), FARTHEST),
        np.full((2 * leaves, 3), -FARTHEST),
        np.full(2 * leaves, -FARTHEST),
        _neighbours_together(low + high),
    )
    used = slice(leaves, leaves + len(low))
    order = tree.box_of_leaf
    tree.low[used], tree.high[used], tree.rank[used] = low[order], high[order], ranks[order]
    _bound_parents(tree)
    return tree


def reranked(tree: Tree, ranks: Ints) -> Tree:
    """The same boxes under other ranks."""
    changed = tree._replace(rank=np.full_like(tree.rank, -FARTHEST))
    changed.rank[len(tree.rank) // 2 :][: len(ranks)] = ranks[tree.box_of_leaf]
    _bound_parents(changed)
    return changed


def _neighbours_together(centres: Ints) -> Ints:
    """The boxes along a Z-order curve. It runs over ranks, so that an outlier cannot blunt it."""
    if len(centres) <= _FEW_BOXES:
        return np.arange(len(centres))
    ranks = [np.unique(column, return_inverse=True)[1] for column in centres.T]
    position = np.zeros(len(centres), np.int64)
    _interleave(np.column_stack(ranks), position)
    return np.argsort(position)


@kernel
def _interleave(cells: Ints, position: Ints) -> None:
    for box in range(len(cells)):
        for bit in range(_CURVE_BITS):
            for axis in range(3):
                position[box] |= (cells[box, axis] >> bit & 1) << (3 * bit + axis)


@kernel
def _bound_parents(tree: Tree) -> None:
    for node in range(len(tree.rank) // 2 - 1, 0, -1):
        left, right = 2 * node, 2 * node + 1
        tree.rank[node] = max(tree.rank[left], tree.rank[right])
        for axis in range(3):
            tree.low[node, axis] = min(tree.low[left, axis], tree.low[right, axis])
            tree.high[node, axis] = max(tree.high[left, axis], tree.high[right, axis])


@inlined
def _after(node: int) -> int:
    """The next node that is not under this one, or 0 after the last."""
    while node & 1:
        node >>= 1
    return node + 1 if node else 0


@inlined
def _next_leaf(tree: Tree, node: int, low: Ints, high: Ints, rank: int) -> int:
    """The first leaf from `node` on that reaches into the region and outranks `rank`, or 0."""
    while node:
        matches = tree.rank[node] > rank
        for axis in range(3):
            matches &= (tree.low[node, axis] < high[axis]) & (low[axis] < tree.high[node, axis])
        if not matches:
            node = _after(node)
        elif 2 * node < len(tree.rank):
            node *= 2
        else:
            break
    return node


@kernel
def find_intruders(tree: Tree, low: Ints, high: Ints, ranks: Ints, intruders: Ints) -> None:
    """For each region, write one box within it that outranks it, or NOBODY."""
    for region in range(len(low)):
        leaf = _next_leaf(tree, ROOT, low[region], high[region], ranks[region])
        intruders[region] = tree.box_of_leaf[leaf - len(tree.rank) // 2] if leaf else NOBODY


@kernel
def find_pairs(tree: Tree, low: Ints, high: Ints, pairs: Ints) -> int:
    """Write (region, box) for every box within a region. Counts on when `pairs` is full."""
    found = 0
    for region in range(len(low)):
        leaf = _next_leaf(tree, ROOT, low[region], high[region], NOBODY)
        while leaf:
            if found < len(pairs):
                pairs[found, 0] = region
                pairs[found, 1] = tree.box_of_leaf[leaf - len(tree.rank) // 2]
            found += 1
            leaf = _next_leaf(tree, _after(leaf), low[region], high[region], NOBODY)
    return found


def intruders(tree: Tree, low: Ints, high: Ints, ranks: Ints) -> Ints:
    found = np.empty(len(low), np.int64)
    find_intruders(tree, low, high, ranks, found)
    return found


def overlapped_earlier(low: Ints, high: Ints) -> Ints:
    """For each box, one listed before it that it overlaps, or NOBODY."""
    positions = np.arange(len(low))
    return intruders(build_tree(low, high, positions), low, high, positions)


def pairs_within(tree: Tree, low: Ints, high: Ints) -> Ints:
    pairs = np.empty((4 * len(low), 2), np.int64)
    count = find_pairs(tree, low, high, pairs)
    if count > len(pairs):
        pairs = np.empty((count, 2), np.int64)
        find_pairs(tree, low, high, pairs)
    return pairs[:count]
