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
)


def cargo_of(items: Sequence[Item], scale: int) -> Records:
    cargo = np.zeros(len(items), KIND)
    cargo["sides"] = np.array([item.sides for item in items]) // scale
    cargo["may_rotate"] = [_rotations_allowed(item) for item in items]
    cargo["volume"] = cargo["sides"].prod(axis=1, dtype=float)
    cargo["weight"] = [float(item.weight) for item in items]
    cargo["max_load"] = [_max_load(item) for item in items]
    cargo["floor_only"] = [item.floor_only for item in items]
    cargo["stop"] = [item.stop for item in items]
    return cargo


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


def fitting(cargo: Records, room: Sequence[int]) -> Flags:
    """Which kinds fit the room in some allowed rotation."""
    fits = (extents_of(cargo) <= room).all(axis=2) & rotations_of(cargo)
    return np.asarray(fits.any(axis=1))


def _rotations_allowed(item: Item) -> list[bool]:
    allowed = item.allowed_extents()
    return [extents in allowed for extents in permutations(item.sides)]


def _max_load(item: Item) -> float:
    if not item.stackable:
        return BEARS_NOTHING
    return np.inf if item.max_load_on_top is None else float(item.max_load_on_top)
