"""`rotation`: which sides of a box may point up. Algorithms are only offered allowed rotations."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from loadplan.arrays import Flags, Ints, Records
from loadplan.model.item import Item

# Row r says which of a box's sides lies along x, y and z in its rotation r.
SIDE_ORDERS = np.array(list(permutations(range(3))))
_IS_EARLIER = np.tri(len(SIDE_ORDERS), k=-1, dtype=bool)


def read(item: Item) -> list[bool]:
    """Whether the item allows each of the six rotations."""
    allowed = item.allowed_extents()
    return [extents in allowed for extents in permutations(item.sides)]


def extents_of(cargo: Records) -> Ints:
    """Returns each box type's extents in each rotation, allowed or not: (box types, 6, 3)."""
    extents: Ints = cargo["sides"][:, SIDE_ORDERS]
    return extents


def allowed_rotations(cargo: Records) -> Flags:
    """Tells which of its six rotations each box type allows."""
    allowed: Flags = cargo["may_rotate"] > 0
    return allowed


def without_repeats(extents: Ints, allowed: Flags) -> Flags:
    """Keeps the first of the rotations in which a box with equal sides looks the same."""
    alike = (extents[:, :, None] == extents[:, None]).all(axis=3)
    repeats: Flags = (alike & _IS_EARLIER).any(axis=2)
    return allowed & ~repeats


def sorted_rotations(cargo: Records) -> tuple[Ints, Flags]:
    """Returns each box type's extents, flattest first, and which are allowed and distinct.

    The order does not depend on which side the request calls length, width or height.
    """
    extents = extents_of(cargo)
    usable = without_repeats(extents, allowed_rotations(cargo))
    order = np.lexsort((-extents[:, :, 0], extents[:, :, 2], ~usable))
    return np.take_along_axis(extents, order[:, :, None], 1), np.take_along_axis(usable, order, 1)


def fitting(cargo: Records, room: Sequence[float]) -> Flags:
    """Tells which box types fit a room of these sizes in an allowed rotation."""
    fits = (extents_of(cargo) <= room).all(axis=2) & allowed_rotations(cargo)
    return np.asarray(fits.any(axis=1))


def fitting_if_free(cargo: Records, room: Sequence[int]) -> Flags:
    """Tells which box types would fit the room if every rotation were allowed."""
    return np.asarray((np.sort(cargo["sides"]) <= sorted(room)).all(axis=1))
