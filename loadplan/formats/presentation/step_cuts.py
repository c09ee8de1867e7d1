"""Cuts a loading order into the crew's steps, for paper, screen and workbook alike.

A step is a run of consecutive placements that can be counted, and that one drawing shows in full.
"""

from collections.abc import Iterator
from itertools import chain, repeat

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.formats.presentation.pallet_layers import layers
from loadplan.formats.presentation.securing import dues
from loadplan.model.placements import NO_AXIS, Placements
from loadplan.model.plan import BuiltPallet, LoadedContainer

MOST_BOXES = 24
_FEWEST_BOXES = 6  # A step is smaller only if it would otherwise end within a row.
_MOST_LINES = 8
_BOXES_AT_ONCE = 4096  # Each is compared with all that could share its step.
# How good a place to stop is. Among like boxes, it is how many coordinates change there.
_NEW_ROW, _NEW_KIND, _END = 2, 3, 6
_FOR_FINISHING = 2  # a wall or a layer


def step_sizes(loaded: LoadedContainer | BuiltPallet) -> list[int]:
    """How many placements each step takes, in loading order."""
    boxes = loaded.placements
    if not len(boxes):
        return []
    if isinstance(loaded, BuiltPallet):
        return _cut(_layer_starts(boxes), _pallet_scores(boxes))
    starts = np.maximum(_unhidden_starts(boxes), _starts_with_few_lines(boxes))
    for earliest, latest, *_ in dues(loaded, MOST_BOXES):
        if latest < len(boxes):
            starts[latest] = max(starts[latest], earliest)
    return _cut(starts, _container_scores(boxes))


def step_numbers(loaded: LoadedContainer | BuiltPallet) -> Iterator[int]:
    """The step of each placement, counted from 1."""
    numbered = enumerate(step_sizes(loaded), 1)
    return chain.from_iterable(repeat(number, size) for number, size in numbered)


def _cut(starts: Ints, scores: Ints) -> list[int]:
    """Ends each step at the best place that it can reach, and of equals at the last.

    `starts` has for each box the earliest box that may share its step. `scores` rates a stop
    after each box but the last.
    """
    count = len(starts)
    reach = np.searchsorted(np.maximum.accumulate(starts), np.arange(count), "right").tolist()
    score_before = [0, *scores.tolist(), _END]
    sizes, start = [], 0
    while start < count:
        last = min(reach[start], start + MOST_BOXES)
        first = min(last, start + _FEWEST_BOXES)
        end = max(range(last, first - 1, -1), key=score_before.__getitem__)
        if score_before[end] < _NEW_ROW:
            end = max(range(last, start, -1), key=score_before.__getitem__)
        sizes.append(end - start)
        start = end
    return sizes


def _changes(figures: Ints) -> Flags:
    changes: Flags = figures[1:] != figures[:-1]
    return changes


def _is_new_kind(boxes: Placements) -> Flags:
    return _changes(boxes.items) | _changes(boxes.extents).any(axis=1)


def _container_scores(boxes: Placements) -> Ints:
    scores = np.where(_is_new_kind(boxes), _NEW_KIND, _changes(boxes.corners).sum(axis=1))
    # A wall or a layer is finished only if no later box goes back into it.
    low, extents = boxes.corners[:, ::2], boxes.extents[:, ::2]
    least_to_come = np.minimum.accumulate(low[::-1])[::-1]
    is_finished = (least_to_come[1:] >= (low + extents)[:-1]).any(axis=1)
    return np.where(is_finished, scores + _FOR_FINISHING, scores)


def _pallet_scores(boxes: Placements) -> Ints:
    is_new = _changes(boxes.items) | _changes(boxes.corners[:, 2])
    return np.where(is_new, _NEW_KIND, _changes(boxes.corners).sum(axis=1))


def _layer_starts(boxes: Placements) -> Ints:
    """A step stays within one layer, so that no box of it hides another from above."""
    layer_of = np.empty(len(boxes), np.int64)
    for number, layer in enumerate(layers(boxes)):
        layer_of[layer] = number
    return np.where(np.append(False, _changes(layer_of)), np.arange(len(boxes)), 0)


def _starts_with_few_lines(boxes: Placements) -> Ints:
    """Boxes of another kind, or at another distance from the front, may need their own line.

    Rows of cylinders share one, unless they lie end to end.
    """
    is_new_row = _changes(boxes.corners[:, 0]) & (boxes.axis_of_each()[1:] <= 0)
    lines = np.append(0, np.cumsum(_is_new_kind(boxes) | is_new_row))
    starts: Ints = np.searchsorted(lines, lines - _MOST_LINES, "right")
    return starts


def _unhidden_starts(boxes: Placements) -> Ints:
    """No box may hide another of its step from the door, unless it is a like one in its row.

    Like cylinders may, in staggered rows: they are drawn from where they look round.
    """
    count, axes = len(boxes), boxes.axis_of_each()
    kinds = np.append(0, np.cumsum(_is_new_kind(boxes)))
    _, left, base = boxes.corners.T
    _, right, top = (boxes.corners + boxes.extents).T
    starts = np.empty(count, np.int64)
    for first in range(0, count, _BOXES_AT_ONCE):
        box = np.arange(first, min(count, first + _BOXES_AT_ONCE))[:, None]
        other = np.maximum(box - np.arange(1, MOST_BOXES), 0)
        other_left, other_base = left[other], base[other]
        hides = (left[box] < right[other]) & (other_left < right[box])
        hides &= (base[box] < top[other]) & (other_base < top[box])
        hides &= (
            (kinds[box] != kinds[other]) | (left[box] != other_left) | (base[box] != other_base)
        )
        if boxes.axes is not None:
            is_abreast = (axes[box] > 0) | (boxes.corners[box, 0] == boxes.corners[other, 0])
            hides &= ~((axes[box] != NO_AXIS) & (kinds[box] == kinds[other]) & is_abreast)
        starts[box[:, 0]] = np.where(hides, other + 1, 0).max(axis=1)
    return starts
