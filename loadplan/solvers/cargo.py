"""The request's items as one record for each kind of box."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from loadplan.arrays import Flags, Ints, Records, record_type
from loadplan.model.item import Item

# Row r says which of a box's sides lies along x, y and z in its rotation r.
ROTATIONS = np.array(list(permutations(range(3))))
BEARS_NOTHING = -1.0

KIND = record_type(
    sides=(np.int64, 3),
    may_rotate=(np.uint8, len(ROTATIONS)),  # Numba has no nested arrays of flags
    volume=np.float64,
    weight=np.float64,
    max_load=np.float64,  # BEARS_NOTHING refuses even a weightless box
    floor_only=np.bool_,
    stop=np.int64,
    line=np.int64,  # its place in the request
    shape=np.int64,  # the same for kinds that differ in nothing but name and weight
)


def cargo_of(items: Sequence[Item], scale: int) -> Records:
    """The kinds come in an order of their own, so that no search depends on the request's."""
    cargo = np.zeros(len(items), KIND)
    poses = [sorted(item.allowed_extents(), reverse=True) for item in items]
    sides = [item.sides for item in items]
    cargo["sides"] = np.array(sides) // scale
    cargo["may_rotate"] = [
        [extents in allowed for extents in permutations(each)]
        for each, allowed in zip(sides, poses, strict=True)
    ]
    cargo["volume"] = np.sort(cargo["sides"]).prod(axis=1, dtype=float)
    cargo["weight"] = [float(item.weight) for item in items]
    cargo["max_load"] = [_max_load(item) for item in items]
    cargo["floor_only"] = [item.floor_only for item in items]
    cargo["stop"] = [item.stop for item in items]
    cargo["line"] = np.arange(len(items))
    rules = cargo[["max_load", "floor_only", "stop"]].tolist()
    shapes = [(*allowed, rule) for allowed, rule in zip(poses, rules, strict=True)]
    number_of = {shape: number for number, shape in enumerate(sorted(set(shapes), reverse=True))}
    cargo["shape"] = [number_of[shape] for shape in shapes]
    return cargo[
        np.lexsort((np.array([item.id for item in items]), cargo["weight"], cargo["shape"]))
    ]


def extents_of(cargo: Records) -> Ints:
    """(kinds, rotations, 3), whether allowed or not."""
    extents: Ints = cargo["sides"][:, ROTATIONS]
    return extents


def rotations_of(cargo: Records) -> Flags:
    """(kinds, rotations): which are allowed."""
    allowed: Flags = cargo["may_rotate"] > 0
    return allowed


def without_repeats(extents: Ints, allowed: Flags) -> Flags:
    """Keeps the first of the rotations in which a box with equal sides looks the same."""
    alike = (extents[:, :, None] == extents[:, None]).all(axis=3)
    repeats: Flags = np.tril(alike, -1).any(axis=2)
    return allowed & ~repeats


def sorted_poses(cargo: Records) -> tuple[Ints, Flags]:
    """Each kind's extents in an order that ignores how its sides were named, and which to use."""
    extents = extents_of(cargo)
    usable = without_repeats(extents, rotations_of(cargo))
    order = np.lexsort((-extents[:, :, 0], extents[:, :, 2], ~usable))
    return np.take_along_axis(extents, order[:, :, None], 1), np.take_along_axis(usable, order, 1)


def fitting(cargo: Records, room: Sequence[float]) -> Flags:
    """Which kinds fit the room in some allowed rotation."""
    fits = (extents_of(cargo) <= room).all(axis=2) & rotations_of(cargo)
    return np.asarray(fits.any(axis=1))


def _max_load(item: Item) -> float:
    if not item.stackable:
        return BEARS_NOTHING
    return np.inf if item.max_load_on_top is None else float(item.max_load_on_top)
