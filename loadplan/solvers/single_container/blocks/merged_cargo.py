"""The cargo for one container. Box types that the search cannot tell apart are merged into one."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from loadplan.arrays import Floats, Ints, Records, record_type
from loadplan.solvers.constraints import payload, stops
from loadplan.solvers.constraints.item_rules import TYPE_FIELDS
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.blocks.subproblem import Subproblem

MERGED_TYPE = record_type(
    stock=np.int64,
    weight=np.float64,
    stop_rank=np.int64,  # 0 for the stop that is loaded first
    signature=np.int64,  # random, so that a sum of these identifies a set of boxes
    **TYPE_FIELDS,
)
MERGED_ROTATION = record_type(merged_type=np.int64, dx=np.float64, dy=np.float64, dz=np.float64)

# The most boxes of a job times any of these fits 63 bits.
_SIGNATURES = np.random.default_rng(0).integers(2**43, size=2**14)


@dataclass(frozen=True)
class MergedCargo:
    types: Records
    rotations: Records  # those that fit the room, ordered by merged type
    box_types: Ints  # those in stock that fit the room, ordered by merged type
    merged_type_of: Ints  # one for each of `box_types`
    stock: Ints  # one for each of `box_types`

    @classmethod
    def of(cls, problem: Problem, subproblem: Subproblem) -> Self:
        room, precedence = subproblem.room, subproblem.precedence
        box_types = subproblem.stock.nonzero()[0]
        if precedence is not None:
            shapes = problem.cargo["shape"][box_types]
            box_types = box_types[np.lexsort((precedence[box_types], shapes))]
        fits = problem.rotations_within(room, box_types)
        box_types, fits = box_types[fits.any(axis=1)], fits[fits.any(axis=1)]
        cargo, stock = problem.cargo.take(box_types), subproblem.stock[box_types]
        weight_matters = (
            problem.needs_contacts
            or subproblem.centre_range is not None
            or payload.could_be_passed(cargo, stock, math.prod(room), subproblem.payload)
        )
        weights = cargo["weight"] * weight_matters
        is_first = np.ones(len(box_types), bool)
        is_first[1:] = (cargo["shape"][1:] != cargo["shape"][:-1]) | (weights[1:] != weights[:-1])
        if precedence is not None:
            is_first[1:] |= np.diff(precedence[box_types]) != 0
        merged_type_of, firsts = is_first.cumsum() - 1, cargo.compress(is_first)

        types = np.empty(len(firsts), MERGED_TYPE)
        types["stock"] = np.bincount(merged_type_of, stock)
        types["weight"] = weights[is_first]
        types["stop_rank"] = stops.loading_ranks(firsts) if problem.has_stops else 0
        types["signature"] = _SIGNATURES[: len(types)]
        for name in TYPE_FIELDS:
            types[name] = firsts[name]
        rows, columns = fits[is_first].nonzero()
        rotations = np.empty(len(rows), MERGED_ROTATION)
        rotations["merged_type"] = rows
        extents = problem.rotations[box_types[is_first][rows], columns]
        rotations["dx"], rotations["dy"], rotations["dz"] = extents.T
        return cls(types, rotations, box_types, merged_type_of, stock)

    def mean(self, by_box_type: Floats) -> Floats:
        """Turns a figure for each box type into one for each merged type."""
        sums = np.bincount(self.merged_type_of, by_box_type[self.box_types] * self.stock)
        means: Floats = sums / self.types["stock"]
        return means

    def unmerged(self, merged_types: Ints, values: Floats) -> Ints:
        """Gives each of these boxes a box type, using up the most valuable types first."""
        if len(self.box_types) == len(self.types):
            return self.box_types[merged_types]
        preferred = np.lexsort((-values[self.box_types], self.merged_type_of))
        order = np.argsort(merged_types, kind="stable")
        ordered = merged_types[order]
        nth = np.arange(len(merged_types)) - np.searchsorted(ordered, ordered)
        boxes_before = self.types["stock"].cumsum() - self.types["stock"]
        ends = self.stock[preferred].cumsum()
        entry = np.searchsorted(ends, boxes_before[ordered] + nth, "right")
        box_types = np.empty_like(merged_types)
        box_types[order] = self.box_types[preferred[entry]]
        return box_types
