"""Finds where a load, or its rear part, would slide forward when the vehicle brakes."""

from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints


class Gap(NamedTuple):
    box: int  # the first one behind it
    length: int


def gap_ahead(boxes: Ints, obstacles: Ints, narrowest: float) -> Gap | None:
    """The first gap across the whole width that is longer than `narrowest`, if there is one.

    Both arrays are (count, 7). An obstacle closes a gap if it stands in line with a box behind it.
    """
    order = np.argsort(boxes[:, 1], kind="stable")
    starts = boxes[order, 1]
    lengths = starts - np.append(0, np.maximum.accumulate(starts + boxes[order, 4])[:-1])
    for at in np.flatnonzero(lengths > narrowest).tolist():
        low, fixed_low = boxes[order[at:], None, 1:4], obstacles[:, 1:4]
        high, fixed_high = low + boxes[order[at:], None, 4:], fixed_low + obstacles[:, 4:]
        is_in_line = ((low < fixed_high) & (fixed_low < high))[..., 1:].all(axis=-1)
        gaps = low[..., 0] - fixed_high[:, 0]
        if (length := int(gaps[is_in_line & (gaps >= 0)].min(initial=lengths[at]))) > narrowest:
            return Gap(int(order[at]), length)
    return None
