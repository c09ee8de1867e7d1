"""Keeps a container of the start legally balanced, and moves no fixed box."""

import math
from dataclasses import replace

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.arrangement.balancing import positioned
from loadplan.solvers.constraints import balance
from loadplan.solvers.constraints.balance import CentreRange
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.starting.kept_load import KeptLoad


def rebalance(load: KeptLoad) -> KeptLoad:
    """Slides boxes, or else takes some off. Only fixed boxes can leave it out of balance."""
    if load.is_legally_balanced:
        return load
    if slid := _slide_rear_toward_door(load):
        return slid
    trimmed = trim_to_balance(load)
    if load.is_fixed.any():
        return trimmed
    if not load.has_turned_cylinders and (shifted := positioned(load.loading)):
        return replace(load, loading=shifted)
    return trimmed if trimmed.is_legally_balanced else load.without_last(1)


def trim_to_balance(load: KeptLoad, least: int = 0) -> KeptLoad:
    """Takes off the fewest of its last boxes that leave it legally balanced, if any number does.

    The first `least` boxes stay, and so do fixed ones.
    """
    if load.is_legally_balanced:
        return load
    loading, stays = load.loading, load.is_fixed | (np.arange(len(load.is_fixed)) < least)
    order = load.order[np.argsort(~stays[load.order], kind="stable")]
    masses = loading.problem.cargo["weight"][loading.box_types[order]]
    weights, is_legal = masses.cumsum(), np.arange(1, len(order) + 1) >= stays.sum()
    for axis in range(2):
        moments = masses * (loading.corners + loading.extents / 2)[order, axis]
        centres = moments.cumsum() / np.maximum(weights, 1e-30)
        low, high = loading.container.balance.legal_centres(axis, weights)
        is_legal &= (low <= centres) & (centres <= high)
    middles = (loading.corners + loading.extents / 2)[order, 0]
    low, high = loading.container.balance.prefix_shifts(loading.stop_ranks[order], masses, middles)
    is_legal &= (low <= 0) & (high >= 0)
    if not is_legal.any():
        return load
    return load.without(np.isin(np.arange(len(order)), order[np.flatnonzero(is_legal)[-1] + 1 :]))


def centre_range_for(loading: Loading, stock: Ints) -> CentreRange | None:
    """Where the stock's centre of gravity should lie for the whole load to be balanced."""
    container = loading.container
    weight = min(float(loading.problem.cargo["weight"] @ stock), container.payload - loading.weight)
    total = loading.weight + weight
    if weight <= 0 or not balance.matters(container.offer, container.units, total):
        return None
    if not (whole := container.balance.centre_range(total, container.balance.is_heavy(total))):
        return None
    moments = loading.weight * loading.centre_of_gravity[:2].repeat(2) if loading.weight else 0
    return CentreRange(*((np.array(whole) * total - moments) / weight).tolist())


def _slide_rear_toward_door(load: KeptLoad) -> KeptLoad | None:
    """Parts the load where no box spans, as near the door as will do, and slides the rear part."""
    loading = load.loading
    starts, ends = loading.corners[:, 0], loading.corners[:, 0] + loading.extents[:, 0]
    weights = loading.problem.cargo["weight"][loading.box_types]
    least, _ = loading.container.balance.legal_centres(0, np.array([loading.weight]))
    moment = (least[0] - loading.centre_of_gravity[0]) * loading.weight
    if moment <= 0 or loading.is_anchored:
        return None
    by_start = np.argsort(starts, kind="stable")
    is_parting = np.append(
        False, starts[by_start][1:] >= np.maximum.accumulate(ends[by_start])[:-1]
    )
    for parting in starts[by_start][is_parting][::-1].tolist():
        if load.is_fixed[is_rear := starts >= parting].any():
            break
        shift = math.ceil(moment / max(weights[is_rear].sum(), 1e-30))
        if shift <= loading.container.sides[0] - loading.used_length:
            boxes = loading.boxes.copy()
            boxes[is_rear, 1] += shift
            slid = replace(load, loading=replace(loading, boxes=boxes))
            if slid.is_legally_balanced and slid.loading.keeps_clear:
                return slid
    return None
