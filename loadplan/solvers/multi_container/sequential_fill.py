"""Sequential fill: the block search loads containers one after another, sharing one budget."""

import math
from random import Random

import numpy as np

from loadplan.arrays import Ints
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.estimates import LOADINGS_PER_BOX_TYPE
from loadplan.solvers.multi_container.in_turn import fill_in_turn, next_loading
from loadplan.solvers.multi_container.least_floor import on_least_floor
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.solution.loading import Loading
from loadplan.solvers.solution.shipment import Shipment

_SECONDS_PER_BOX_TYPE = 4e-6
_FEWEST_BOX_TYPES = 150
_SHARE_FOR_A_TRY = 0.5  # at loading a choice of groups
_CHOICE = 3  # containers' worth of cargo to choose from


def complete(
    shipment: Shipment, loader: BalancedLoader, values: ValueCorrection, budget: Budget
) -> None:
    """Books containers for the boxes that the shipment has not loaded yet."""

    def fill(container: ContainerType) -> Loading:
        stock = shipment.waiting
        needed = containers_needed(loader, container, stock)
        available = sum(shipment.spare.values())
        loadings = min(needed, available, LOADINGS_PER_BOX_TYPE * int(np.count_nonzero(stock)))
        share = budget.part(1 / (math.ceil(loadings) * min(6, len(shipment.spare))))
        is_last = available == 1 or needed < 0.8
        is_short = needed > available and len(shipment.spare) == 1
        return search_next_loading(shipment, container, loader, values, share, is_last or is_short)

    fill_in_turn(shipment, fill, budget.must_stop)


def search_next_loading(
    shipment: Shipment,
    container: ContainerType,
    loader: BalancedLoader,
    values: ValueCorrection,
    budget: Budget,
    by_volume: bool,
) -> Loading:
    """Runs the block search for the shipment's next container."""
    has_groups = shipment.problem.groups is not None

    def load(stock: Ints, precedence: Ints | None) -> Loading:
        if precedence is None:
            stock = sampled(loader, container, stock, budget, values.random)
        share = budget.again(_SHARE_FOR_A_TRY) if has_groups else budget
        worth = None if by_volume else values.of(container, stock)
        return loader.fill(container, stock, worth, share, precedence)

    def has_time() -> bool:
        return budget.left > _SHARE_FOR_A_TRY * budget.seconds and not budget.must_stop()

    loading = next_loading(shipment, container, load, has_time, budget.must_stop, values.random)
    return on_least_floor(loading, loader, budget.again(1))


def containers_needed(loader: BalancedLoader, container: ContainerType, stock: Ints) -> float:
    """Returns how many containers the stock fills by volume or weight alone, as a fraction."""
    stock = stock * container.admits
    weight = (loader.problem.cargo["weight"] * stock).sum()
    by_volume = (loader.volumes * stock).sum() / container.volume
    return float(max(by_volume, weight and weight / container.payload))


def sampled(
    loader: BalancedLoader, container: ContainerType, stock: Ints, budget: Budget, random: Random
) -> Ints:
    """Draws a part of the box types to choose from, if containers are many and time is short."""
    stock = stock * container.admits
    box_types = stock.nonzero()[0]
    affordable = max(_FEWEST_BOX_TYPES, budget.seconds / _SECONDS_PER_BOX_TYPE)
    if len(box_types) <= affordable:
        return stock
    share = max(affordable / len(box_types), _CHOICE / containers_needed(loader, container, stock))
    is_drawn = np.random.default_rng(random.getrandbits(64)).random(len(stock)) < share
    return stock * is_drawn
