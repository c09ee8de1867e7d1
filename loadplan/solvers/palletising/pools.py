"""Which lines may share a pallet, and which pallets the rules of a shipment let go."""

from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.freight import Freight, Piece
from loadplan.solvers.solution.pallet_load import PalletLoad


def pools_of(problem: Problem, stock: Ints, by_priority: bool) -> list[list[int]]:
    """Groups the box types by stop and by group with rules, the highest priority first."""
    nothing = np.zeros_like(stock)
    ranks = nothing if problem.priority_ranks is None else problem.priority_ranks
    groups = problem.groups.of_type if problem.groups else nothing
    keys = np.column_stack([problem.cargo["stop"], groups, ranks * by_priority]).tolist()
    pools = defaultdict[tuple[int, ...], list[int]](list)
    for box_type in stock.nonzero()[0].tolist():
        pools[tuple(keys[box_type])].append(box_type)
    return sorted(pools.values(), key=lambda box_types: -ranks[box_types].max())


def is_cut_short(problem: Problem, pool: Ints, pallets: Counter[PalletLoad]) -> bool:
    """Whether the pool is of a group that must be complete, and has boxes without a pallet."""
    if not (groups := problem.groups) or not groups.complete[groups.of_type[pool.argmax()]]:
        return False
    return bool(sum(len(load.boxes) * copies for load, copies in pallets.items()) < pool.sum())


def fit_to_travel(freight: Freight) -> Freight:
    """Drops the groups that cannot be complete, and filler that has no other cargo to join."""
    problem, pieces = freight.problem, freight.pieces
    if groups := problem.groups:
        boxes = freight.boxes_in(pieces)
        is_broken = groups.broken(boxes, problem.stock - boxes)[groups.of_type]
        pieces = Counter({each: n for each, n in pieces.items() if not is_broken[_a_type_in(each)]})
    if problem.is_filler.any() and problem.is_only_filler(freight.boxes_in(pieces)):
        pieces = Counter()
    return replace(freight, pieces=pieces)


def _a_type_in(piece: Piece) -> int:
    return piece if isinstance(piece, int) else int(piece.boxes[0, 0])
