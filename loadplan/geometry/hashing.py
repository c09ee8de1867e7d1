"""Hashes and hash sets for kernels."""

import numpy as np

from loadplan.arrays import Ints
from loadplan.compiled import inlined


@inlined
def scrambled(number: int) -> int:
    """Hashes a number to 62 bits, so that adding a length cannot overflow in a kernel."""
    bits = np.uint64(number)
    bits = (bits ^ (bits >> np.uint64(31))) * np.uint64(0x2545F4914F6CDD1D)
    return np.int64((bits ^ (bits >> np.uint64(29))) >> np.uint64(2))  # type: ignore[return-value]


@inlined
def is_new(seen: Ints, key: int) -> bool:
    """Adds a key to a hash set, and tells if it was new. The set's size is a power of two.

    The set must have room to spare.
    """
    key |= 1
    slot = (key >> 1) & (len(seen) - 1)
    while seen[slot]:
        if seen[slot] == key:
            return False
        slot = (slot + 1) & (len(seen) - 1)
    seen[slot] = key
    return True
