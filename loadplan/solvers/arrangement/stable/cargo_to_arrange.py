"""The lines and the containers that are being arranged, as records for the kernels."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags, Ints, Records, record_type
from loadplan.reviewing.handling import most_lifted
from loadplan.solvers.arrangement.handling import (
    CENTRING_SHARE,
    EDGE_RATIO,
    handling_limits_of,
)
from loadplan.solvers.constraints import payload, stops
from loadplan.solvers.constraints.item_rules import TYPE_FIELDS
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading

_ON_EDGE = 2  # times as bad as on its side
_TIPPED_MACHINE = 10
_SPARE_WEIGHT = 1.1

LINE = record_type(
    box_type=np.int64,
    stock=np.int64,
    weight=np.float64,
    volume=np.float64,
    stop_rank=np.int64,
    is_machine=np.bool_,  # or a pallet: too heavy to load by hand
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
CONTAINER = record_type(
    sides=(np.float64, 3),
    payload=np.float64,
    most_weight=np.float64,
    fixed_weight=np.float64,  # of its obstacles. The centres below are those of the gross weight.
    fixed_moments=(np.float64, 2),
    centring_weight=np.float64,  # past which the centre of gravity belongs near the middle
    middle=(np.float64, 2),
    legal_centre=(np.float64, (2, 2)),  # the least and the most, along and across
    best_centre=(np.float64, (2, 2)),
    first_region=np.int64,  # of those that it keeps clear
    end_region=np.int64,
    is_walk_in=np.bool_,
    gap=np.float64,
    fall=np.float64,
    reach=np.float64,
)


class CargoToArrange(NamedTuple):
    lines: Records
    poses: Records
    containers: Records
    clear_regions: Ints  # of all the containers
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
    lines["is_machine"] = types["weight"] > most_lifted(problem.request.units.weight)
    poses = _poses(problem, box_types)
    poses["awkwardness"] *= np.where(lines["is_machine"], _TIPPED_MACHINE, 1)[poses["line"]]
    lines["poses"] = np.bincount(poses["line"])
    lines["first_pose"] = lines["poses"].cumsum() - lines["poses"]
    share = lines["stock"] / len(loadings)
    return CargoToArrange(
        lines,
        poses,
        _containers(loadings),
        np.concatenate([loading.container.keep_clear for loading in loadings]),
        np.array([_may_take(loading)[box_types] for loading in loadings]),
        float(share.sum()),
        float(share @ lines["volume"]),
        float(share @ lines["weight"]),
    )


def _may_take(loading: Loading) -> Flags:
    """Tells which box types may move in. A group with rules moves only to where it is already."""
    groups, admits = loading.problem.groups, loading.container.admits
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


def _containers(loadings: Sequence[Loading]) -> Records:
    records, regions = np.zeros(len(loadings), CONTAINER), 0
    weights = [loading.weight for loading in loadings]
    # Axles leave a heavier load less choice, so theirs is fixed for the most that it may weigh.
    most_weight = min(max(weights), _SPARE_WEIGHT * sum(weights) / len(weights))
    for record, loading in zip(records, loadings, strict=True):
        container = loading.container
        limits = handling_limits_of(loading.problem, loading.container)
        weight = min(most_weight * payload.WEIGHT_SLACK, container.payload)
        record["sides"], record["payload"] = container.sides, container.payload
        record["most_weight"] = weight if container.offer.axles else container.payload
        balance = container.balance
        record["fixed_weight"] = balance.fixed_weight
        record["fixed_moments"], record["middle"] = balance.fixed_moments[:2], balance.middle[:2]
        record["centring_weight"] = CENTRING_SHARE * payload.read(container.offer)
        for name, near_the_middle in (("legal_centre", False), ("best_centre", True)):
            record[name] = np.reshape(balance.gross_centre_range(weight, near_the_middle), (2, 2))
        record["first_region"] = regions
        record["end_region"] = regions = regions + len(container.keep_clear)
        for name in ("is_walk_in", "gap", "fall", "reach"):
            record[name] = getattr(limits, name)
    return records
