"""The lines and the containers that are being arranged, as records for the kernels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Ints, Records, record_type
from loadplan.reviewing.handling import most_lifted
from loadplan.solvers.arrangement.container_records import container_records
from loadplan.solvers.arrangement.handling import EDGE_RATIO
from loadplan.solvers.constraints import axles, stops
from loadplan.solvers.constraints.item_rules import TYPE_FIELDS
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading

_ON_EDGE = 2  # times as bad as on its side
_TIPPED_MACHINE = 10

LINE = record_type(
    box_type=np.int64,
    stock=np.int64,
    weight=np.float64,
    volume=np.float64,
    stop_rank=np.int64,
    is_machine=np.bool_,  # or a pallet: too heavy to load by hand
    is_heavy_lift=np.bool_,  # loaded by hand, but not above the shoulders
    first_pose=np.int64,  # its poses follow one another, the best first
    poses=np.int64,
    **TYPE_FIELDS,
)
POSE = record_type(
    line=np.int64,
    dx=np.float64,
    dy=np.float64,
    dz=np.float64,
    turned=np.int64,  # the pose after a quarter turn on the floor, or this one
    awkwardness=np.float64,  # 0 in the best pose that the line allows, and 1 on its side
)


class CargoToArrange(NamedTuple):
    lines: Records
    poses: Records
    containers: Records
    clear_regions: Ints  # of all the containers
    drops: Records  # (stops,) to sum one container's load up in
    admits: Flags  # (containers, lines)
    # Of a mean container, so that moving boxes between containers does not change the scale.
    boxes: float
    volume: float
    weight: float


def cargo_of(loadings: Sequence[Loading]) -> CargoToArrange:
    problem = loadings[0].problem
    counts = np.sum([loading.counts for loading in loadings], axis=0)
    box_types = counts.nonzero()[0]
    types = problem.cargo[box_types]
    lines = np.zeros(len(box_types), LINE)
    lines["box_type"], lines["stock"] = box_types, counts[box_types]
    lines["stop_rank"] = stops.loading_ranks(types)
    for name in ("weight", "volume", *TYPE_FIELDS):
        lines[name] = types[name]
    lines["is_machine"] = problem.is_machine_handled[box_types]
    lifted_high = most_lifted(problem.request.units.weight, above_the_shoulders=True)
    lines["is_heavy_lift"] = (lines["weight"] > lifted_high) & ~lines["is_machine"]
    poses = _poses(problem, box_types)
    poses["awkwardness"] *= np.where(lines["is_machine"], _TIPPED_MACHINE, 1)[poses["line"]]
    lines["poses"] = np.bincount(poses["line"])
    lines["first_pose"] = lines["poses"].cumsum() - lines["poses"]
    share = lines["stock"] / len(loadings)
    return CargoToArrange(
        lines,
        poses,
        container_records(loadings),
        np.concatenate([loading.container.keep_clear for loading in loadings]),
        np.zeros(lines["stop_rank"].max() + 1, axles.DROP),
        np.array([_may_take(loading)[box_types] for loading in loadings]),
        float(share.sum()),
        float(share @ lines["volume"]),
        float(share @ lines["weight"]),
    )


def _may_take(loading: Loading) -> Flags:
    """Tells which box types may move in. A stop, or a group with rules, goes nowhere new."""
    groups, stops = loading.problem.groups, loading.problem.cargo["stop"]
    admits = loading.container.admits & np.isin(stops, loading.cargo["stop"])
    if groups is None:
        return admits
    is_bound = groups.together.copy()
    is_bound[list(groups.shuns)] = True
    return admits & (groups.present(loading.counts) | ~is_bound)[groups.of_type]


def _poses(problem: Problem, box_types: Ints) -> Records:
    """Lists each line's poses, the best first: as labelled, unless that stands it on its edge."""
    lines, columns = problem.is_distinct_rotation[box_types].nonzero()
    types = problem.cargo[box_types][lines]
    dx, dy, dz = problem.rotations[box_types[lines], columns].T
    awkwardness = (dz != types["sides"][:, 2]) + _ON_EDGE * (dz > EDGE_RATIO * np.minimum(dx, dy))
    order = np.lexsort((dx, dz, awkwardness, lines))
    firsts = np.searchsorted(lines, lines)
    poses = np.zeros(len(lines), POSE)
    poses["line"], poses["dx"], poses["dy"], poses["dz"] = lines, dx[order], dy[order], dz[order]
    poses["awkwardness"] = awkwardness[order] - awkwardness[order][firsts]
    poses["turned"] = np.arange(len(lines))
    [pairs] = ((np.diff(lines) == 0) & (np.diff(poses["dz"]) == 0)).nonzero()
    poses["turned"][pairs], poses["turned"][pairs + 1] = pairs + 1, pairs
    return poses
