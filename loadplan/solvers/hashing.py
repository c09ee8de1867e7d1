"""Hashes and hash sets for kernels."""

from loadplan.arrays import Ints
from loadplan.compiled import inlined


@inlined
def scrambled(number: int) -> int:
    number = (number ^ (number >> 31)) * 0x2545F4914F6CDD1D
    return number ^ (number >> 29)


@inlined
def is_new(seen: Ints, key: int) -> bool:
    """Add a key to a set whose size is a power of two, and which has room to spare."""
    key |= 1
    slot = (key >> 1) & (len(seen) - 1)
    while seen[slot]:
        if seen[slot] == key:
            return False
        slot = (slot + 1) & (len(seen) - 1)
    seen[slot] = key
    return True
