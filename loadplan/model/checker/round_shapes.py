"""The geometry of cylinders, for many pairs at once. Lengths are in ticks."""

import math

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.model.checker.tree import NOBODY, build_tree, overlapped_earlier, pairs_within
from loadplan.model.item import ROUNDNESS
from loadplan.model.placements import NO_AXIS, UP

_SLACK = 2  # ticks, for rounding


def radii(low: Ints, high: Ints, axes: Ints) -> Floats:
    """It has no meaning for a box."""
    return np.asarray((high - low)[np.arange(len(axes)), (axes + 1) % 3] / 2)


def gaps(low: Ints, high: Ints, axes: Ints, cylinders: Ints, others: Ints) -> Floats:
    """From each cylinder to its other, seen along its axis. Unless parallel, that is a cuboid."""
    middles, radius = (low + high) / 2, radii(low, high, axes)
    own, is_parallel = middles[cylinders], axes[cylinders] == axes[others]
    nearest = np.where(is_parallel[:, None], middles[others], own.clip(low[others], high[others]))
    across = (nearest - own) * (np.arange(3) != axes[cylinders, None])
    distances = np.linalg.norm(across, axis=1)
    return np.asarray(distances - radius[cylinders] - radius[others] * is_parallel)


def first_overlaps(low: Ints, high: Ints, axes: Ints) -> Ints:
    """For each piece, one listed before it that it overlaps by its true shape, or NOBODY."""
    if (axes == NO_AXIS).all():
        return overlapped_earlier(low, high)
    # The cuboids within the cylinders go first, or a heap of pieces would give too many pairs.
    is_across = (axes != NO_AXIS)[:, None] & (np.arange(3) != axes[:, None])
    margins = ((high - low) * (1 - math.sqrt(0.5)) / 2).astype(np.int64) + _SLACK
    margins = np.minimum(margins, (high - low - 1) // 2) * is_across
    if ((found := overlapped_earlier(low + margins, high - margins)) != NOBODY).any():
        return found
    pairs = pairs_within(build_tree(low, high, np.arange(len(low))), low, high)
    later, earlier = pairs[pairs[:, 0] > pairs[:, 1]].T
    overlap = truly_overlap(low, high, axes, later, earlier)
    found[later[overlap]] = earlier[overlap]
    return found


def truly_overlap(low: Ints, high: Ints, axes: Ints, pieces: Ints, others: Ints) -> Flags:
    """For pairs whose cuboids overlap: whether their true shapes do."""
    overlap = np.ones(len(pieces), bool)
    for one, other in (pieces, others), (others, pieces):
        overlap &= (axes[one] == NO_AXIS) | (gaps(low, high, axes, one, other) < -_SLACK)
    return overlap


def level_areas(low: Ints, high: Ints, axes: Ints, upper: Ints, lower: Ints) -> Floats:
    """Where a box or a standing cylinder rests on another. Under a box, a disc counts 4/π times."""
    middles, radius = (low + high)[:, :2] / 2, radii(low, high, axes)
    near, far = (
        np.maximum(low[upper], low[lower])[:, :2],
        np.minimum(high[upper], high[lower])[:, :2],
    )
    areas = (far - near).prod(axis=1, dtype=float)
    is_upper_round, is_lower_round = axes[upper] == UP, axes[lower] == UP
    one = np.flatnonzero(is_upper_round != is_lower_round)
    disc = np.where(is_upper_round, upper, lower)[one]
    areas[one] = _disc_within(radius[disc], near[one] - middles[disc], far[one] - middles[disc])
    areas[is_lower_round & ~is_upper_round] /= ROUNDNESS
    both = np.flatnonzero(is_upper_round & is_lower_round)
    apart = np.linalg.norm(middles[upper[both]] - middles[lower[both]], axis=1)
    areas[both] = _lens(radius[upper[both]], radius[lower[both]], apart)
    return np.asarray(areas)


def _disc_within(radius: Floats, near: Floats, far: Floats) -> Floats:
    """The area of a disc about the origin within a rectangle that lies in the disc's square."""

    def under_arc(x: Floats) -> Floats:
        return (x * np.sqrt(radius**2 - x**2) + radius**2 * np.arcsin(x / radius)) / 2

    def to_corner(x: Floats, y: Floats) -> Floats:
        along, across = np.minimum(abs(x), radius), np.minimum(abs(y), radius)
        straight = np.minimum(along, np.sqrt(radius**2 - across**2))
        area = straight * across + under_arc(along) - under_arc(straight)
        return np.asarray(np.sign(x * y) * area)

    (x0, y0), (x1, y1) = near.T, far.T
    return to_corner(x1, y1) - to_corner(x0, y1) - to_corner(x1, y0) + to_corner(x0, y0)


def _lens(radius: Floats, other: Floats, apart: Floats) -> Floats:
    """The area that two discs share: a segment of each, cut off by their common chord."""
    apart = apart.clip(min=1e-9)
    area = np.zeros(len(apart))
    for own, rival in ((radius, other), (other, radius)):
        angle = np.arccos(((apart**2 + own**2 - rival**2) / (2 * apart * own)).clip(-1, 1))
        area += own**2 * (angle - np.sin(2 * angle) / 2)
    return area
