"""The boxes in one container, in no particular order."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from loadplan.arrays import Floats, Ints, Records
from loadplan.solvers.hold import Hold
from loadplan.solvers.problem import Problem

_BOX_COLUMNS = 7
_HEAVY_SHARE = 0.5
BALANCED_OFFSET = 0.1


def rows_of(boxes: Records) -> Ints:
    """A view of kernels' box records, as a loading holds them."""
    rows: Ints = boxes.view(np.int64).reshape(-1, _BOX_COLUMNS)
    return rows


@dataclass(frozen=True, eq=False)
class Loading:
    problem: Problem
    hold: Hold
    boxes: Ints  # (boxes, 7): kind, lowest corner, extents

    @classmethod
    def empty(cls, problem: Problem, hold: Hold) -> Self:
        return cls(problem, hold, np.empty((0, _BOX_COLUMNS), np.int64))

    def moved(self, along: int = 0, across: int = 0) -> Self:
        return replace(self, boxes=self.boxes + np.array([0, along, across, 0, 0, 0, 0]))

    def worth(self, values: Floats) -> float:
        return float((values * self.counts).sum())

    @property
    def kinds(self) -> Ints:
        return self.boxes[:, 0]

    @property
    def corners(self) -> Ints:
        return self.boxes[:, 1:4]

    @property
    def extents(self) -> Ints:
        return self.boxes[:, 4:]

    @property
    def counts(self) -> Ints:
        """(kinds,) Not kept: there may be thousands of both loadings and kinds."""
        return np.bincount(self.kinds, minlength=len(self.problem.cargo))

    @cached_property
    def volume(self) -> int:
        return self.problem.volume_of(self.counts)

    @cached_property
    def weight(self) -> float:
        return self.worth(self.problem.cargo["weight"])

    @cached_property
    def used_length(self) -> int:
        return int((self.corners[:, 0] + self.extents[:, 0]).max(initial=0))

    @property
    def used_height(self) -> int:
        return int((self.corners[:, 2] + self.extents[:, 2]).max(initial=0))

    @cached_property
    def centre_of_gravity(self) -> Floats:
        masses = self.problem.cargo["weight" if self.weight else "volume"][self.kinds]
        moments = np.einsum("b,ba->a", masses, self.corners + self.extents / 2)
        centre: Floats = moments / masses.sum()
        return centre

    @property
    def offset(self) -> float:
        """How far the centre of gravity lies off the floor's centre, as a share of the side."""
        return float(np.abs(self.centre_of_gravity / self.hold.sides - 0.5)[:2].max())

    @cached_property
    def fullness(self) -> float:
        """By volume or by weight, whichever is nearer its limit."""
        return max(self.volume / self.hold.volume, self.weight and self.weight / self.hold.payload)

    @property
    def is_heavy(self) -> bool:
        return self.weight > _HEAVY_SHARE * self.hold.rated_payload

    @cached_property
    def is_unbalanced(self) -> bool:
        return self.is_heavy and self.offset > BALANCED_OFFSET + 1e-12
