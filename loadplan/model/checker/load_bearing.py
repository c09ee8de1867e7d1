"""How weight travels down a stack."""

from loadplan.arrays import Floats, Ints
from loadplan.compiled import kernel


@kernel
def pass_down(upper: Ints, lower: Ints, shares: Floats, weights: Floats, borne: Floats) -> None:
    """Add up what each box bears. The contacts come highest first."""
    for contact in range(len(upper)):
        box = upper[contact]
        borne[lower[contact]] += (weights[box] + borne[box]) * shares[contact]
