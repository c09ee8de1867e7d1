"""The request's items as one record for each box type."""

from collections.abc import Sequence
from itertools import compress

import numpy as np

from loadplan.arrays import Records, record_type
from loadplan.model.item import ROUNDNESS, Item
from loadplan.solvers.constraints import rotation
from loadplan.solvers.constraints.item_rules import ITEM_RULES, TYPE_FIELDS

BOX_TYPE = record_type(
    sides=(np.int64, 3),  # length, width and height
    may_rotate=(np.uint8, len(rotation.SIDE_ORDERS)),  # Numba has no nested arrays of flags
    volume=np.float64,
    weight=np.float64,
    line=np.int64,  # its place in the request
    shape=np.int64,  # the same for box types that differ in nothing but name and weight
    **TYPE_FIELDS,
)


def cargo_of(items: Sequence[Item], scale: int) -> Records:
    """Makes the box types, in an order of their own, so that no search depends on the input's.

    `scale` is the number of ticks in one of the solvers' units of length.
    """
    cargo = np.zeros(len(items), BOX_TYPE)
    cargo["sides"] = np.array([item.sides for item in items]) // scale
    cargo["may_rotate"] = [rotation.read(item) for item in items]
    cargo["volume"] = np.sort(cargo["sides"]).prod(axis=1, dtype=float)
    cargo["weight"] = [float(item.weight) for item in items]
    cargo["line"] = np.arange(len(items))
    for rule in ITEM_RULES:
        for name, column in rule.read(items).items():
            cargo[name] = column
    cargo["volume"][cargo["is_round"]] = np.ceil(cargo["volume"][cargo["is_round"]] * ROUNDNESS)
    cargo["shape"] = _shape_numbers(cargo)
    ids = np.array([item.id for item in items])
    return cargo[np.lexsort((ids, cargo["weight"], cargo["shape"]))]


def _shape_numbers(cargo: Records) -> list[int]:
    """Numbers the different pairs of allowed extents and rules, the longest box first."""
    extents, usable = (each.tolist() for each in rotation.sorted_rotations(cargo))
    rules = cargo[list(TYPE_FIELDS)].tolist()
    shapes = [
        (*sorted(map(tuple, compress(rotations, is_usable)), reverse=True), rule)
        for rotations, is_usable, rule in zip(extents, usable, rules, strict=True)
    ]
    number_of = {shape: number for number, shape in enumerate(sorted(set(shapes), reverse=True))}
    return [number_of[shape] for shape in shapes]
