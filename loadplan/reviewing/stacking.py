"""Which boxes of a load rest on which."""

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.model.checker.load_bearing import pass_down
from loadplan.model.checker.tree import build_tree, pairs_within


class Stacking:
    """`corners` and `extents` are (boxes, 3)."""

    def __init__(self, corners: Ints, extents: Ints) -> None:
        low, high = np.ascontiguousarray(corners), np.ascontiguousarray(corners + extents)
        film_low, film_high = low - (0, 0, 1), np.column_stack([high[:, :2], low[:, 2]])
        tree = build_tree(low, high, np.arange(len(low)))
        self._low, self._high = low, high
        self._upper, self._lower = pairs_within(tree, film_low, film_high).T

    def with_all_above(self, boxes: Flags) -> Flags:
        """These boxes, and all that rest on them, directly or not."""
        return _spread(boxes, self._lower, self._upper)

    def with_all_below(self, boxes: Flags) -> Flags:
        """These boxes, and all that they rest on, directly or not."""
        return _spread(boxes, self._upper, self._lower)

    def under_another_line(self, lines: Ints) -> Flags:
        """The boxes that bear one of another line, directly or not."""
        bearers = np.zeros(len(lines), bool)
        bearers[self._lower[lines[self._lower] != lines[self._upper]]] = True
        return self.with_all_below(bearers)

    def stacks(self) -> Ints:
        """For each box, a number that it shares with all that it rests on or bears."""
        numbers, pairs = np.arange(len(self._low)), np.array([self._upper, self._lower])
        while (numbers[self._upper] != numbers[self._lower]).any():
            np.minimum.at(numbers, numbers[pairs].max(axis=0), numbers[pairs].min(axis=0))
            while (numbers[numbers] != numbers).any():
                numbers = numbers[numbers]
        return numbers

    def floor_weights(self, weights: Floats) -> Floats:
        """What each box puts on the floor, with all that it bears. 0 if it rests on others."""
        top_down = np.argsort(-self._low[self._upper, 2], kind="stable")
        upper, lower = self._upper[top_down], self._lower[top_down]
        near = np.maximum(self._low[upper, :2], self._low[lower, :2])
        far = np.minimum(self._high[upper, :2], self._high[lower, :2])
        areas = (far - near).prod(axis=1, dtype=float)
        under, borne = np.bincount(upper, areas, len(weights)), np.zeros(len(weights))
        pass_down(upper, lower, areas / under[upper], weights, borne)
        return np.asarray((weights + borne) * (under == 0))


def _spread(boxes: Flags, sources: Ints, targets: Ints) -> Flags:
    reached = boxes.copy()
    while (is_new := reached[sources] & ~reached[targets]).any():
        reached[targets[is_new]] = True
    return reached
