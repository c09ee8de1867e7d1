"""Lets the loading order, which knows only cuboids, see what a lying cylinder rests on."""

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.placements import TOUCH, are_lying


def over_their_bearers(boxes: Ints, axes: Ints) -> Ints:
    """The boxes, with each lying cylinder as a cuboid that has all of its bearers just under it.

    A bearer may be thinner, or only brush its side. So the cuboid starts at the cylinder's axis
    and is a little wider, and every piece reaches up to the axis of any that could lie on it.
    """
    if not len(lying := are_lying(axes).nonzero()[0]):
        return boxes
    boxes, across, diameters = boxes.copy(), 1 - axes[lying], boxes[lying, 6]
    margins = np.ceil(TOUCH * diameters).astype(np.int64)
    boxes[lying, 1 + across] -= np.where(across, margins, np.minimum(margins, boxes[lying, 1]))
    boxes[lying, 4 + across] += 2 * margins
    boxes[lying, 3] += diameters // 2
    boxes[lying, 6] -= diameters // 2
    boxes[:, 6] += diameters.max() // 2 + margins.max()
    return boxes
