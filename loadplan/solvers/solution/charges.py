"""What a loading costs: its container's price or, in groupage, what the `rate` charges for it."""

from decimal import Decimal
from functools import lru_cache
from weakref import WeakKeyDictionary

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.model.rate import Measures
from loadplan.solvers.instance.container_type import PRICE_STEPS, ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading

VOLUME, WEIGHT, FLOOR = range(3)  # the measures, in the order of `Measures`

_known = WeakKeyDictionary[Loading, int]()


def has_rates(problem: Problem) -> bool:
    return any(each.offer.rate for each in problem.container_types)


@lru_cache(maxsize=64)
def tariff(container: ContainerType) -> Floats:
    """(measures,) the price of one of the solvers' units of volume, of weight and of floor."""
    if not (rate := container.offer.rate):
        return np.zeros(len(Measures._fields))
    cube = np.full((1, 3), container.scale)
    charges = rate.charges(Measures.of(0 * cube, cube, Decimal(1), container.units))
    return np.array(
        [float(charges.get(f"per_{name}", 0) * PRICE_STEPS) for name in Measures._fields]
    )


def charges_for(loading: Loading) -> Floats:
    """(measures,) what the rate charges by each measure."""
    areas = loading.extents[:, :2].prod(axis=1, dtype=float)
    volume = cuboid_volumes(loading.problem) @ loading.counts
    floor = areas[loading.corners[:, 2] == 0].sum()
    return np.asarray(tariff(loading.container) * np.array([volume, loading.weight, floor]))


def price_of_loading(loading: Loading) -> int:
    """The cost of one container with this loading, times PRICE_STEPS."""
    if not loading.container.offer.rate:
        return loading.container.price
    if (price := _known.get(loading)) is None:
        price = _known[loading] = max(loading.container.price, round(charges_for(loading).max()))
    return price


def cuboid_volumes(problem: Problem) -> Floats:
    """(box types,) A rate counts a cylinder as the cuboid around it."""
    return np.asarray(problem.cargo["sides"].prod(axis=1, dtype=float))


@lru_cache(maxsize=64)
def likely_measures(problem: Problem, container: ContainerType) -> Floats:
    """(measures, box types) of one box. Its floor is its share of a stack of its own kind."""
    cargo, extents = problem.cargo, problem.rotations.astype(float)
    borne = np.where(cargo["floor_only"], 0, cargo["max_load"] / cargo["weight"].clip(1e-30))
    most = np.minimum(np.floor(borne.clip(0)) + 1, cargo["max_stack"])
    tiers = np.minimum(container.sides[2] // extents[:, :, 2], most[:, None]).clip(1)
    fits = problem.rotations_within(container.sides, np.arange(len(cargo)))
    floors = np.where(fits, extents[:, :, 0] * extents[:, :, 1] / tiers, np.inf).min(axis=1)
    return np.array([cuboid_volumes(problem), cargo["weight"], np.nan_to_num(floors, posinf=0)])


def likely_price(problem: Problem, container: ContainerType, stock: Ints) -> float:
    """Estimates the price of one container that is filled from the stock."""
    taken = stock * container.admits
    if not (container.offer.rate and taken.any()):
        return container.price
    share = min(container.volume, container.volume_borne(stock)) / (problem.cargo["volume"] @ taken)
    charges = tariff(container) * (likely_measures(problem, container) @ taken)
    return max(container.price, float(share * charges.max()))
