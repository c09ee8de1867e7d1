"""A container of the start, as it is being changed."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from loadplan.arrays import Flags, Ints, Records
from loadplan.geometry.cuboids import BOX_COLUMNS, merged
from loadplan.model.placements import NO_AXIS
from loadplan.reviewing.changes import keys_of
from loadplan.reviewing.stacking import Stacking
from loadplan.solvers.arrangement.handling import hazards_in, in_danger, order_of
from loadplan.solvers.constraints import balance, keep_clear, stops
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.starting.axes import with_axes


@dataclass(frozen=True, eq=False)
class KeptLoad:
    """Its boxes are in the start's order, with those that were added since at the end."""

    loading: Loading
    is_fixed: Flags  # (boxes,)
    on_board: int
    is_closed: bool
    at_the_start: Loading  # with every box of a known line, whether it may stay or not
    axes: Ints  # (boxes,) as `turned_axes` gives them

    def without(self, boxes: Flags) -> Self:
        """Takes these boxes out with all that rest on them, except for fixed ones."""
        if not boxes.any():
            return self
        is_kept = ~self.stacking.with_all_above(boxes & ~self.is_fixed) | self.is_fixed
        loading = replace(self.loading, boxes=self.loading.boxes[is_kept])
        return replace(
            self, loading=loading, is_fixed=self.is_fixed[is_kept], axes=self.axes[is_kept]
        )

    def without_types(self, box_types: Flags) -> Self:
        return self.without(box_types[self.loading.box_types])

    def without_last(self, share: float) -> Self:
        """Takes out this share of the boxes that are not fixed: those that are loaded last."""
        free = self.order[~self.is_fixed[self.order]]
        is_last = np.zeros(len(self.is_fixed), bool)
        is_last[free[max(0, int(len(free) * (1 - share))) :]] = True
        return self.without(is_last)

    def with_boxes(self, boxes: Ints) -> Self:
        if not len(boxes):
            return self
        loading = replace(self.loading, boxes=np.vstack([self.loading.boxes, boxes]))
        is_fixed = np.append(self.is_fixed, np.zeros(len(boxes), bool))
        axes = np.append(self.axes, np.full(len(boxes), NO_AXIS))
        return replace(self, loading=loading, is_fixed=is_fixed, axes=axes)

    @cached_property
    def as_booked(self) -> Loading:
        return with_axes(self.loading, self.axes)

    @property
    def has_turned_cylinders(self) -> bool:
        return bool((self.axes != NO_AXIS).any())

    @property
    def barred(self) -> Ints:
        """The regions that take no new box: behind what is on board, and on turned cylinders."""
        tops = self.loading.boxes[self.axes != NO_AXIS, 1:]
        tops[:, 2], tops[:, 5] = tops[:, 2] + tops[:, 5], 1
        return np.vstack([self._behind_on_board, np.pad(tops, ((0, 0), (0, 1)))])

    @cached_property
    def stacking(self) -> Stacking:
        return Stacking(self.loading.corners, self.loading.extents)

    @cached_property
    def order(self) -> Ints:
        """The indexes of its boxes in loading order."""
        return order_of(self.loading, self.on_board)

    @cached_property
    def is_in_place(self) -> Flags:
        """(boxes,) which stand where the start has them."""
        return np.isin(keys_of(self.loading.boxes), keys_of(self.at_the_start.boxes))

    @property
    def in_place(self) -> int:
        return int(self.is_in_place.sum())

    @cached_property
    def _behind_on_board(self) -> Ints:
        """The regions behind and beneath what is on board, to which no new box has a way in."""
        if not self.on_board:
            return keep_clear.NO_REGIONS
        aboard = merged(self.loading.boxes[: self.on_board] * (np.arange(BOX_COLUMNS) > 0))[:, 1:]
        leave_later, room = np.ones(len(aboard), np.int64), self.loading.container.sides
        return np.pad(stops.barred_beside(aboard, leave_later, room), ((0, 0), (0, 1)))

    @property
    def is_unchanged(self) -> bool:
        return self.in_place == len(self.loading.boxes) == len(self.at_the_start.boxes)

    @property
    def is_only_filler(self) -> bool:
        return bool(self.loading.problem.is_filler[self.loading.box_types].all())

    @cached_property
    def is_legally_balanced(self) -> bool:
        loading = self.loading
        is_ruled = balance.is_ruled(loading.container.offer) and loading.volume
        return not is_ruled or loading.is_legally_balanced

    @cached_property
    def hazards(self) -> Records:
        """A record for each box, as the review will find it."""
        return hazards_in(self.loading, self.order)

    @cached_property
    def is_endangered(self) -> Flags:
        """(boxes,) which could fall or crush another, and did not do so at the start."""
        earlier = self.at_the_start
        was_so = in_danger(hazards_in(earlier, np.arange(len(earlier.boxes))))
        return in_danger(self.hazards) & ~np.isin(
            keys_of(self.loading.boxes), keys_of(earlier.boxes[was_so])
        )

    @cached_property
    def dangers(self) -> int:
        """How many dangers the change has made. A load that is off balance counts as one."""
        if self.is_unchanged or not self.loading.volume:
            return 0
        was_unbalanced = self.at_the_start.volume and self.at_the_start.is_unbalanced
        return int(self.is_endangered.sum()) + (self.loading.is_unbalanced and not was_unbalanced)

    @property
    def trouble(self) -> tuple[int, int]:
        """Less is better: its dangers, and then how many added boxes are out of reach."""
        return self.dangers, int(self.hazards["out_of_reach"][~self.is_in_place].sum())
