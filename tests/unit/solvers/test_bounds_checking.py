import os

import numpy as np
import pytest

from loadplan.model.checker.load_bearing import pass_down


@pytest.mark.skipif(not os.environ.get("NUMBA_BOUNDSCHECK"), reason="run by make test-bounds")
def test_an_index_past_the_end_of_an_array_is_caught():
    one = np.ones(1)
    with pytest.raises(IndexError):
        pass_down(np.array([0]), np.array([1]), one, one, one)
