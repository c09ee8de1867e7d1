"""Random numbers for kernels. Their state is any record with a `seed`, which each draw advances."""

from loadplan.arrays import Record
from loadplan.compiled import inlined
from loadplan.geometry.hashing import scrambled


@inlined
def uniform(randomness: Record) -> float:
    """Draws a number from 0 up to, but not including, 1."""
    randomness.seed += 1
    return scrambled(scrambled(randomness.seed)) / 2.0**62 * (1 - 2.0**-52)


@inlined
def below(randomness: Record, count: int) -> int:
    return int(uniform(randomness) * count)
