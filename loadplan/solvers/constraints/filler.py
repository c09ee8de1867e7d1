"""`filler`: it goes only into room that is left, and never adds a container.

So the other cargo is shipped first, and its containers are then topped up. If every line is filler,
the lines are ordinary cargo for one container.
"""

from collections.abc import Sequence

import numpy as np

from loadplan.arrays import Flags
from loadplan.model.item import Item


def is_all(items: Sequence[Item]) -> bool:
    return all(item.filler for item in items)


def read(items: Sequence[Item]) -> Flags:
    """Tells which items may not travel without other cargo."""
    return (
        np.zeros(len(items), bool) if is_all(items) else np.array([item.filler for item in items])
    )
