"""Keeps the axes of a start's cylinders that are as high as they are wide.

The solvers read an axis from the extents, so they take such a cylinder to stand if it may, and else
to lie along x. One that lies another way is called turned here. Nothing is added on top of it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from loadplan.arrays import Ints
from loadplan.model.placements import NO_AXIS, Placements, axes_of
from loadplan.solvers.instance.pallet_type import PalletType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.pallet_load import PalletLoad


def turned_axes(problem: Problem, box_types: Ints, placements: Placements) -> Ints:
    """(boxes,) the stated axis of each turned cylinder, and NO_AXIS for every other piece."""
    if placements.axes is None:
        return placements.axis_of_each()
    stated, shown = (
        axes_of(problem.items, box_types, placements.extents, axes)
        for axes in (placements.axes, None)
    )
    is_cubic = np.ptp(placements.extents, axis=1) == 0
    return np.where(is_cubic & (stated != shown), stated, NO_AXIS)


@dataclass(frozen=True, eq=False)
class _TurnedLoading(Loading):
    axes: Ints

    def placements(self, ids: Sequence[str], along: int, across: int) -> Placements:
        plain = super().placements(ids, along, across)
        return Placements(ids, plain.items, plain.corners, plain.extents, self.axes)


def with_axes(loading: Loading, axes: Ints) -> Loading:
    """The loading, such that its placements state these axes. Its boxes must change no more."""
    if (axes == NO_AXIS).all():
        return loading
    return _TurnedLoading(loading.problem, loading.container, loading.boxes, axes)


@dataclass(frozen=True, eq=False, kw_only=True)
class TurnedPallet(PalletLoad):
    """A pallet with a turned cylinder on it."""

    axes: Ints

    @cached_property
    def loading(self) -> Loading:
        kind = self.pallet_type
        return with_axes(Loading(kind.problem, kind.room, self.boxes), self.axes)

    def _spare_strength(self) -> None:
        """A lying cylinder bears nothing."""


def pallet_of(kind: PalletType, boxes: Ints, axes: Ints, name: str | None = None) -> PalletLoad:
    if (axes == NO_AXIS).all():
        return PalletLoad(kind, boxes, name)
    return TurnedPallet(kind, boxes, name, axes=axes)
