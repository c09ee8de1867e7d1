"""Arranges a changed load: many added boxes for the crew, and pallets for the driver."""

from dataclasses import replace
from random import Random

import numpy as np

from loadplan.geometry.cuboids import lowest_first
from loadplan.solvers.arrangement.as_obstacles import with_obstacles
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.arrangement.rows.choosing import in_rows
from loadplan.solvers.arrangement.stable.arranging import arranged
from loadplan.solvers.arrangement.topping_up import find_legal_additions, regions_around
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Booking
from loadplan.solvers.starting.kept_load import KeptLoad

_FEWEST_BOXES = 20  # Fewer make no pattern.
_MOST_REGIONS = 1000


def arrange_additions(load: KeptLoad, random: Random, budget: Budget) -> KeptLoad:
    """Returns the load with its added boxes in the `stable` arrangement, unless that is worse."""
    problem, added = load.loading.problem, load.loading.boxes[~load.is_in_place]
    stops = np.unique(problem.cargo["stop"][added[:, 0]])
    if len(added) < _FEWEST_BOXES or len(stops) > 1:
        return load
    kept = load.without(~load.is_in_place)
    regions = kept.barred
    if kept.loading.volume:
        regions = np.vstack([regions, regions_around(kept.loading, int(stops[0]))])
    if kept.in_place < load.in_place or len(regions) > _MOST_REGIONS:
        return load
    container = with_obstacles(kept.loading, regions)
    rest = replace(problem, container_types=(container,))
    bookings = [Booking(Loading(rest, container, added), 1)]
    [(found, _)], _ = arranged(bookings, BalancedLoader(rest), random, budget)
    boxes = lowest_first(found.boxes)
    trial = kept.with_boxes(boxes)
    is_legal = find_legal_additions(kept.loading, boxes).all() and trial.is_legally_balanced
    return trial if is_legal and trial.trouble <= load.trouble else load


def close_up(load: KeptLoad, random: Random, budget: Budget) -> KeptLoad:
    """Lays pallets out anew in rows if the change has made them unfit for the road."""
    loading, before = load.loading, load.at_the_start
    if load.is_unchanged or load.is_fixed.any() or not loading.container.balance.is_on_the_road:
        return load
    if load.has_turned_cylinders:
        return load
    if not any(loading.journey_faults) or (
        before.volume and loading.journey_faults <= before.journey_faults
    ):
        return load
    [(found, _)] = in_rows([Booking(loading, 1)], random, budget.part(0.7))
    return replace(load, loading=found) if found.journey_faults < loading.journey_faults else load
