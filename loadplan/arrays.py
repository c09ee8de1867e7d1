"""Names for the kinds of array that pass between modules."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]

# Kernels read a structured array's fields as attributes, which NumPy's types cannot express.
Records = Any
Record = Any


def record_type(**fields: Any) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


def new_record(kind: np.dtype[np.void]) -> Record:
    """One record of zeros, which a kernel can change in place."""
    return np.zeros(1, kind)[0]
