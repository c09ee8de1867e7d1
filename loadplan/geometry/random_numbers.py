"""Random numbers for kernels. The dice are any record with a `seed`, which each throw moves on."""

from loadplan.arrays import Record
from loadplan.compiled import inlined
from loadplan.geometry.hashing import scrambled


@inlined
def uniform(dice: Record) -> float:
    """From 0 up to 1."""
    dice.seed += 1
    return scrambled(scrambled(dice.seed)) / 2.0**62 * (1 - 2.0**-52)


@inlined
def below(dice: Record, count: int) -> int:
    return int(uniform(dice) * count)
