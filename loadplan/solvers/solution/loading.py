"""The boxes in one container, in no particular order."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Self

import numpy as np

from loadplan.arrays import Flags, Floats, Ints, Records
from loadplan.geometry.cuboids import BOX_COLUMNS, merged
from loadplan.model.container import Body
from loadplan.model.placements import Placements
from loadplan.reviewing.handling import is_off_centre
from loadplan.reviewing.sliding import gap_ahead
from loadplan.reviewing.weighing import heaviest_stretch
from loadplan.solvers.constraints import axles, keep_clear, stops, trial_load
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem


@dataclass(frozen=True, eq=False)
class Loading:
    """The boxes in one container, in the solvers' units: x from the front wall, y across, z up.

    Lengths are measured from the corner of the room within the container's clearance.
    """

    problem: Problem
    container: ContainerType
    boxes: Ints  # (boxes, 7): box type, lowest corner, extents

    @classmethod
    def empty(cls, problem: Problem, container: ContainerType) -> Self:
        return cls(problem, container, np.empty((0, BOX_COLUMNS), np.int64))

    def moved(self, along: int = 0, across: int = 0) -> Self:
        return replace(self, boxes=self.boxes + np.array([0, along, across, 0, 0, 0, 0]))

    def placements(self, ids: Sequence[str], along: int, across: int) -> Placements:
        """Writes its boxes in ticks, once they are moved so far. `ids` is by box type."""
        lengths = self.moved(along, across).boxes[:, 1:] * self.problem.scale
        return Placements(ids, self.box_types, lengths[:, :3], lengths[:, 3:])

    def value(self, values: Floats) -> float:
        """The sum over its boxes of a figure that is given for each box type."""
        return float((values * self.counts).sum())

    @property
    def box_types(self) -> Ints:
        return self.boxes[:, 0]

    @property
    def cargo(self) -> Records:
        """The records of the box types that it holds."""
        return self.problem.cargo[self.counts > 0]

    @property
    def corners(self) -> Ints:
        return self.boxes[:, 1:4]

    @property
    def extents(self) -> Ints:
        return self.boxes[:, 4:]

    @property
    def counts(self) -> Ints:
        """How many boxes of each type it holds. Not cached: that could take too much memory."""
        return np.bincount(self.box_types, minlength=len(self.problem.cargo))

    @cached_property
    def volume(self) -> int:
        return self.problem.volume_of_boxes(self.box_types)

    @property
    def merit(self) -> list[int]:
        """The loaded volume of each priority, highest first. A greater list is better."""
        if self.problem.priority_ranks is None:
            return [self.volume]
        cargo, filler = self.problem.volumes_by_priority(self.counts)
        return cargo + filler

    @cached_property
    def weight(self) -> float:
        return self.value(self.problem.cargo["weight"]) if self.problem.has_weights else 0.0

    @property
    def exact_weight(self) -> Decimal:
        items, counts = self.problem.items, Counter(self.box_types.tolist())
        return sum((items[each].weight * count for each, count in counts.items()), Decimal())

    @cached_property
    def bounds(self) -> tuple[Ints, Ints]:
        """The lowest and highest corner of the cuboid around the boxes. There must be some."""
        return self.corners.min(axis=0), (self.corners + self.extents).max(axis=0)

    @cached_property
    def used_length(self) -> int:
        return int((self.corners[:, 0] + self.extents[:, 0]).max(initial=0))

    @property
    def used_height(self) -> int:
        return int((self.corners[:, 2] + self.extents[:, 2]).max(initial=0))

    @cached_property
    def centre_of_gravity(self) -> Floats:
        """The boxes' centre of gravity (x, y, z), or of volume if they weigh nothing."""
        masses = self.problem.cargo["weight" if self.weight else "volume"][self.box_types]
        moments = np.einsum("b,ba->a", masses, self.corners + self.extents / 2)
        centre: Floats = moments / masses.sum()
        return centre

    @property
    def gross_weight(self) -> float:
        """The weight of the boxes and the obstacles together."""
        return self.weight + self.container.balance.fixed_weight

    @property
    def gross_centre(self) -> Floats:
        """The centre of gravity of boxes and obstacles, from the container's own corner."""
        centre, balance = self.centre_of_gravity, self.container.balance
        if balance.fixed_weight:
            centre = (centre * self.weight + balance.fixed_moments) / self.gross_weight
        return centre + self.container.corner

    @property
    def offsets(self) -> Floats:
        """How far the gross centre lies off the floor's, as shares of the length and the width."""
        balance, corner = self.container.balance, self.container.corner
        return np.asarray(np.abs(self.gross_centre - corner - balance.middle)[:2] / balance.floor)

    @cached_property
    def fullness(self) -> float:
        """The share of the volume or of the payload that is used, whichever is greater."""
        return max(
            self.volume / self.container.volume,
            self.weight and self.weight / self.container.payload,
        )

    @property
    def is_heavy(self) -> bool:
        return self.container.balance.is_heavy(self.weight)

    @cached_property
    def stop_ranks(self) -> Ints:
        """(boxes,) 0 for the stop that is loaded first, 1 for the next, and so on."""
        if not self.problem.has_stops:
            return np.zeros(len(self.boxes), np.int64)
        return np.unique(-self.problem.cargo["stop"][self.box_types], return_inverse=True)[1]

    @cached_property
    def drops(self) -> Records:
        """The weight and the moment of the boxes for each stop."""
        centres = self.corners[:, 0] + self.extents[:, 0] / 2
        return axles.drops_of(
            self.stop_ranks, self.problem.cargo["weight"][self.box_types], centres
        )

    def is_within(self, axle_limits: Floats) -> bool:
        """Whether it keeps these limits where it stands, at departure and after each stop."""
        if not (len(axle_limits) and len(self.boxes)):
            return True
        least, most = self.container.balance.axle_shifts(axle_limits, self.drops)
        return least <= 0 <= most

    @cached_property
    def is_unbalanced(self) -> bool:
        """Whether it is heavy and off centre, or too much for a typical vehicle. Both are legal."""
        balance = self.container.balance
        if not self.is_within(balance.axle_aims):
            return True
        return self.is_heavy and is_off_centre(self.offsets[int(balance.is_on_the_road) :].max())

    @cached_property
    def can_slide(self) -> bool:
        """Whether it stands off the front wall, or has a gap across the whole width."""
        limits, fixed = self.container.handling, np.roll(self.container.fixtures, 1, axis=1)
        return limits.is_walk_in and gap_ahead(self.boxes, fixed, limits.gap) is not None

    @cached_property
    def floor_overload(self) -> int:
        """By how many per cent a load with heavy pieces passes the floor's limit at the worst."""
        limit, types = self.container.offer.max_line_load, self.box_types
        if limit is None or not self.problem.is_machine_handled[types].any():
            return 0
        starts, weights = self.corners[:, 0], self.problem.cargo["weight"][types]
        metre = 1000 * self.container.millimetre
        _, borne = heaviest_stretch(starts, starts + self.extents[:, 0], weights, metre)
        return max(0, round(100 * borne / float(limit)) - 100)

    @property
    def journey_faults(self) -> tuple[bool, bool, int]:
        """What a driver would object to, the worse first."""
        return self.is_unbalanced, self.can_slide, self.floor_overload

    @property
    def protrusion(self) -> int:
        """How far it reaches past the gauge: left, right and above together."""
        container = self.container
        if not (container.offer.out_of_gauge and len(self.boxes)):
            return 0
        low, high = (end + container.corner for end in self.bounds)
        return int((high - container.inner_sides).clip(0).sum() - low.clip(max=0).sum())

    @property
    def off_the_floor(self) -> Flags:
        """(boxes,) which stand at the floor's level, with over half of their base beside it."""
        left, widths = self.corners[:, 1] + self.container.corner[1], self.extents[:, 1]
        borne = (left + widths).clip(max=self.container.inner_sides[1]) - left.clip(min=0)
        return np.asarray((self.corners[:, 2] == 0) & (2 * borne < widths))

    @property
    def is_legally_balanced(self) -> bool:
        """Whether it stands on the floor, and obeys `max_offset` and the limits of its axles."""
        if self.container.overhang and self.off_the_floor.any():
            return False
        weights, centre, balance = (
            np.array([self.weight]),
            self.centre_of_gravity,
            self.container.balance,
        )
        spans = (balance.legal_centres(axis, weights) for axis in range(2))
        is_centred = all(
            low[0] <= centre[axis] <= high[0] for axis, (low, high) in enumerate(spans)
        )
        return is_centred and (not self.problem.has_stops or self.is_within(balance.axle_rules))

    @cached_property
    def uses_the_sides(self) -> bool:
        """Whether a box can leave only by a curtain. The searches know no such way out."""
        if self.container.offer.body != Body.CURTAIN or not self.stop_ranks.any():
            return False
        return stops.is_any_cut_off(merged(np.column_stack([self.stop_ranks, self.boxes[:, 1:]])))

    def find_legal_boxes(self) -> Flags:
        """Which boxes obey the rules if each is tried in turn. Bearers must come first."""
        rules = self.problem.min_support, self.container.payload, self.container.keep_clear
        return trial_load.find_legal_boxes(self.problem.cargo, self.boxes, *rules)

    @property
    def keeps_clear(self) -> bool:
        """Whether no box enters the door's header or an obstacle, or crosses the contour."""
        boxes, section = self.boxes[:, 1:], self.container.section
        is_within = section is None or section.holds(boxes)
        return is_within and keep_clear.allows_boxes(self.container.fixtures, boxes)

    @cached_property
    def is_anchored(self) -> bool:
        """Whether it rests on an obstacle, and so cannot be moved or mirrored."""
        container = self.container
        return bool(container.offer.obstacles) and keep_clear.bears_any(
            container.keep_clear, self.boxes[:, 1:]
        )
