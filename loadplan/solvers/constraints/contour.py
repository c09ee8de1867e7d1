"""`contour`: no box crosses the container's cross-section, and its slopes bear nothing.

Each slope becomes a few steps to keep clear. They touch it at the heights that the cargo's stacks
reach, and wherever a piece would not fit otherwise.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise

import numpy as np

from loadplan.arrays import Flags, Floats, Ints, Records
from loadplan.model.item import Extents
from loadplan.model.outline import Corner, edges_of
from loadplan.solvers.constraints.keep_clear import REGION_COLUMNS
from loadplan.solvers.constraints.rotation import allowed_rotations, extents_of

_STEPS_IN_A_SLOPE = 8  # Each more makes the searches slower.
_MOST_HEIGHTS, _MOST_TIERS = 60, 100  # from which stacks are imagined
_MIXED_STACK = 0.1  # how likely a stack of two heights is, against one of a single height
_ROUNDING = 1e-7  # of a unit


class Section:
    """The room's cross-section in whole units, from the room's corner.

    Side 0 is the left and 1 the right. An inset is how far the contour lies inside that side.
    """

    def __init__(self, contour: Sequence[Corner], scale: int, corner: Extents, room: Extents):
        self._room, edges = room, list(edges_of(contour))

        def outline(points: list[tuple[Fraction, Fraction]]) -> Floats:
            return np.asarray(np.array(sorted({*points}), float).T / scale)

        left = [end for y, z, y1, z1 in edges if z1 < z for end in ((z, y), (z1, y1))]
        right = [end for y, z, y1, z1 in edges if z1 > z for end in ((z, -y), (z1, -y1))]
        self._outlines = (
            outline(left) - [[0], [corner[1]]],
            outline(right) + np.array([[0], [corner[1] + room[1]]]),
        )
        self._top = min(room[2], math.floor(self._outlines[0][0, -1] + _ROUNDING))

    def holds(self, boxes: Ints) -> bool:
        """Whether these boxes, each a corner and extents, lie within the true contour."""
        low, high = boxes[:, :3], boxes[:, :3] + boxes[:, 3:]
        left, right = (self._insets(side, low[:, 2], high[:, 2]) for side in range(2))
        is_within = (left <= low[:, 1]) & (high[:, 1] <= self._room[1] - right)
        return bool((is_within & (high[:, 2] <= self._top)).all())

    def steps(self, cargo: Records) -> Ints:
        """The regions that stand for the slopes, with a place for each piece that has one."""
        extents = extents_of(cargo)
        fits = allowed_rotations(cargo) & (extents <= (*self._room[:2], self._top)).all(axis=2)
        volumes = np.broadcast_to((cargo["volume"] / fits.sum(axis=1).clip(1))[:, None], fits.shape)
        stacks, weights = _stack_heights(extents[fits][:, 2], volumes[fits], self._top)
        levels = [self._likely_levels(side, stacks, weights) for side in range(2)]
        widths, heights = np.unique(extents[fits][:, 1:], axis=0)[::-1].T
        bases = self._lowest_bases(widths, heights)
        is_open = bases >= 0
        while (is_open := is_open & ~self._fit_between(levels, widths, bases, heights)).any():
            widest = is_open.argmax()
            needed = bases[widest], bases[widest] + heights[widest]
            levels = [np.union1d(each, needed) for each in levels]
        regions = [region for side in range(2) for region in self._regions(side, levels[side])]
        length, width, height = self._room
        regions += [(0, 0, self._top, length, width, height - self._top, 0)] * (self._top < height)
        return np.array(regions, np.int64).reshape(-1, REGION_COLUMNS)

    def _insets(self, side: int, bases: Ints, tops: Ints) -> Ints:
        """The greatest between two heights. The contour is convex, so that is at one of them."""
        insets = np.maximum(*(np.interp(each, *self._outlines[side]) for each in (bases, tops)))
        return np.asarray(np.ceil(insets - _ROUNDING).clip(0, self._room[1]), np.int64)

    def _likely_levels(self, side: int, stacks: Ints, weights: Floats) -> Ints:
        """The heights of a side's steps: in each equal part of a slope, the likeliest stack's."""
        heights, insets = self._outlines[side]
        widest = heights[insets == insets.min()]
        foot, head = min(math.ceil(widest[0]), self._top), min(math.floor(widest[-1]), self._top)
        levels = [0, foot, head, self._top]
        for low, high in ((0, foot), (head, self._top)):
            is_on_it = (low < stacks) & (stacks < high)
            found, likelihoods = stacks[is_on_it], weights[is_on_it]
            parts = found
            if len(found) > _STEPS_IN_A_SLOPE:
                parts = (found - low) * _STEPS_IN_A_SLOPE // (high - low)
            likeliest_first = np.argsort(-likelihoods, kind="stable")
            _, firsts = np.unique(parts[likeliest_first], return_index=True)
            levels += found[likeliest_first[firsts]].tolist()
        return np.unique(levels)

    def _lowest_bases(self, widths: Ints, heights: Ints) -> Ints:
        """How high each piece must stand at least to fit the contour, or -1 if it never does."""

        def spare(bases: Ints) -> Floats:
            ends = bases, bases + heights
            left, right = (
                np.maximum(*(np.interp(end, *outline) for end in ends)).clip(0)
                for outline in self._outlines
            )
            return np.asarray(self._room[1] - left - right - widths)

        # The spare width first grows with the height and then shrinks, so bisection will do.
        low, high = np.zeros_like(heights), self._top - heights
        while (is_open := low < high).any():
            middle = (low + high) // 2
            is_too_low = ~self._fit(widths, middle, heights) & (spare(middle + 1) > spare(middle))
            low = np.where(is_open & is_too_low, middle + 1, low)
            high = np.where(is_open & ~is_too_low, middle, high)
        return np.where(self._fit(widths, low, heights), low, -1)

    def _fit(self, widths: Ints, bases: Ints, heights: Ints) -> Flags:
        insets = sum(self._insets(side, bases, bases + heights) for side in range(2))
        return np.asarray(widths + insets <= self._room[1])

    def _fit_between(self, levels: list[Ints], widths: Ints, bases: Ints, heights: Ints) -> Flags:
        """Which pieces fit between the steps of these levels."""
        for side, each in enumerate(levels):
            below = each[each.searchsorted(bases, "right") - 1]
            widths = widths + self._insets(side, below, each[each.searchsorted(bases + heights)])
        return np.asarray(widths <= self._room[1])

    def _regions(self, side: int, levels: Ints) -> Iterator[tuple[int, ...]]:
        """A step reaches on to the floor or to the roof, so that it leaves no useless niche."""
        (length, width, height), insets = self._room, self._insets(side, levels[:-1], levels[1:])
        widest = int(insets.argmin()) if len(insets) else 0
        steps = {}
        for at, (base, top) in enumerate(pairwise(levels.tolist())):
            inset = int(insets[at])
            if inset == insets[widest]:
                steps[inset, 0] = 0, height
            elif at < widest:
                steps[inset, -1] = 0, top
            else:
                steps.setdefault((inset, 1), (base, height))
        for (inset, _), (base, top) in steps.items():
            if inset:
                yield 0, side * (width - inset), base, length, inset, top - base, 0


def _stack_heights(heights: Ints, volumes: Floats, top: int) -> tuple[Ints, Floats]:
    """The heights that stacks of the bulkiest pieces reach, and how likely each is."""
    heights, kinds = np.unique(heights, return_inverse=True)
    shares = np.bincount(kinds, volumes) / max(1.0, volumes.sum())
    bulkiest = np.argsort(-shares, kind="stable")[:_MOST_HEIGHTS]
    heights, shares = heights[bulkiest], shares[bulkiest]
    piles = np.outer(heights, np.arange(1, _MOST_TIERS + 1))
    piles, pile_shares = piles[piles < top], shares[(piles < top).nonzero()[0]]
    mixed, mixed_shares = np.add.outer(piles, heights), np.outer(pile_shares, shares)
    stacks, kinds = np.unique(np.append(piles, mixed), return_inverse=True)
    weights = np.bincount(kinds, np.append(pile_shares, _MIXED_STACK * mixed_shares))
    return stacks, weights.astype(np.float64)
