"""Whether each box, on its own, has a right shape and lies inside."""

from loadplan.arrays import Flags, Ints
from loadplan.compiled import kernel


@kernel
def mark_protruding(low: Ints, high: Ints, sides: Ints, marks: Flags) -> None:
    for box in range(len(low)):
        marks[box] = False
        for axis in range(3):
            marks[box] |= low[box, axis] < 0 or high[box, axis] > sides[axis]


@kernel
def mark_misshapen(extents: Ints, items: Ints, allowed: Ints, marks: Flags) -> None:
    """`allowed` holds the extents of each rotation of each item."""
    for box in range(len(items)):
        marks[box] = True
        for rotation in range(allowed.shape[1]):
            differs = False
            for axis in range(3):
                differs |= allowed[items[box], rotation, axis] != extents[box, axis]
            marks[box] &= differs
