"""The crew's handling limits in the solvers' units, and those that only an arrangement needs."""

from decimal import Decimal

from loadplan.model.units import WeightUnit, convert_weight
from loadplan.reviewing.handling import HandlingLimits, handling_limits, ticks_in_a_millimetre
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem

_LONGEST_PARCEL_MM = 800
_MOST_LIFTED_KG = 50
_LEAST_SUPPORT = 0.7

# A box that is this many times as high as it is thick stands on its edge.
EDGE_RATIO = 4
# Past this share of the payload, the centre of gravity belongs near the middle.
CENTRING_SHARE = 0.25


def handling_limits_of(problem: Problem, container: ContainerType) -> HandlingLimits:
    has_door = container.offer.door is not None
    return handling_limits(container.sides, _millimetre(problem), has_door, container.is_pallet)


def is_parcel(problem: Problem, container: ContainerType) -> bool:
    """Whether the container is a carton for the post, in which the layout matters least."""
    longest = _LONGEST_PARCEL_MM * _millimetre(problem)
    return not container.is_pallet and max(container.sides) < longest


def safe_support(problem: Problem) -> float:
    """Returns the support that a crew gives a box, even where the request lets it float."""
    return max(problem.min_support, _LEAST_SUPPORT)


def most_lifted(problem: Problem) -> float:
    """Returns the most weight that is loaded by hand. Anything more is a pallet or a machine."""
    unit = problem.request.units.weight
    return float(convert_weight(Decimal(_MOST_LIFTED_KG), WeightUnit.KG, unit))


def _millimetre(problem: Problem) -> float:
    return ticks_in_a_millimetre(problem.request.units.length) / problem.scale
