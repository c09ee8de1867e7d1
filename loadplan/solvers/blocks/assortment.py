"""The cargo for one container, with kinds that the search cannot tell apart merged into sorts."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from loadplan.arrays import Floats, Ints, Records, record_type
from loadplan.model.item import Extents
from loadplan.solvers.blocks.brief import Brief
from loadplan.solvers.hold import WEIGHT_SLACK
from loadplan.solvers.problem import Problem

SORT = record_type(
    stock=np.int64,
    weight=np.float64,
    max_load=np.float64,
    floor_only=np.bool_,
    phase=np.int64,  # 0 for the stop that is loaded first
    signature=np.int64,  # random, so that a sum of these identifies a set of boxes
)
POSE = record_type(sort=np.int64, dx=np.float64, dy=np.float64, dz=np.float64)

# The most boxes of a job times any of these fits 63 bits.
_SIGNATURES = np.random.default_rng(0).integers(2**43, size=2**14)


@dataclass(frozen=True)
class Assortment:
    sorts: Records
    poses: Records  # each rotation of each sort that fits the room, sort by sort
    kinds: Ints  # the kinds in stock, sort by sort
    sort_of: Ints  # one for each of `kinds`
    stock: Ints  # one for each of `kinds`

    @classmethod
    def of(cls, problem: Problem, brief: Brief) -> Self:
        kinds = brief.stock.nonzero()[0]
        fits = problem.is_distinct_pose[kinds] & (problem.poses[kinds] <= brief.room).all(axis=2)
        kinds, fits = kinds[fits.any(axis=1)], fits[fits.any(axis=1)]
        cargo, stock = problem.cargo.take(kinds), brief.stock[kinds]
        weight_matters = (
            problem.has_load_limits
            or brief.window is not None
            or _could_overload(cargo, stock, brief.room, brief.hold.payload)
        )
        weights = cargo["weight"] * weight_matters
        is_first = np.ones(len(kinds), bool)
        is_first[1:] = (cargo["shape"][1:] != cargo["shape"][:-1]) | (weights[1:] != weights[:-1])
        sort_of, firsts = is_first.cumsum() - 1, cargo.compress(is_first)

        sorts = np.empty(len(firsts), SORT)
        sorts["stock"] = np.bincount(sort_of, stock)
        sorts["weight"] = weights[is_first]
        sorts["max_load"] = firsts["max_load"] * WEIGHT_SLACK
        sorts["floor_only"] = firsts["floor_only"]
        has_stops = problem.has_stops
        sorts["phase"] = np.unique(-firsts["stop"], return_inverse=True)[1] if has_stops else 0
        sorts["signature"] = _SIGNATURES[: len(sorts)]
        posed, rotations = fits[is_first].nonzero()
        poses = np.empty(len(posed), POSE)
        poses["sort"] = posed
        poses["dx"], poses["dy"], poses["dz"] = problem.poses[kinds[is_first][posed], rotations].T
        return cls(sorts, poses, kinds, sort_of, stock)

    def mean(self, by_kind: Floats) -> Floats:
        """A figure of each kind, as a figure of each sort."""
        sums = np.bincount(self.sort_of, by_kind[self.kinds] * self.stock)
        means: Floats = sums / self.sorts["stock"]
        return means

    def kinds_of(self, sorts: Ints, values: Floats) -> Ints:
        """A kind for each box of a sort, the most valuable kinds being used up first."""
        if len(self.kinds) == len(self.sorts):
            return self.kinds[sorts]
        preferred = np.lexsort((-values[self.kinds], self.sort_of))
        by_sort = np.argsort(sorts, kind="stable")
        ordered = sorts[by_sort]
        nth = np.arange(len(sorts)) - np.searchsorted(ordered, ordered)
        boxes_before = self.sorts["stock"].cumsum() - self.sorts["stock"]
        entry = np.searchsorted(
            self.stock[preferred].cumsum(), boxes_before[ordered] + nth, "right"
        )
        kinds = np.empty_like(sorts)
        kinds[by_sort] = self.kinds[preferred[entry]]
        return kinds


def _could_overload(cargo: Records, stock: Ints, room: Extents, payload: float) -> bool:
    densest = (cargo["weight"] / cargo["volume"]).max(initial=0)
    heaviest = min((cargo["weight"] * stock).sum(), densest * room[0] * room[1] * room[2])
    return bool(heaviest > payload)
