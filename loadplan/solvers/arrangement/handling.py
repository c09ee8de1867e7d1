"""The crew's handling limits in the solvers' units, and those that only an arrangement needs."""

from loadplan.reviewing.handling import HandlingLimits, handling_limits, ticks_in_a_millimetre
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem

_LONGEST_PARCEL_MM = 800
_LEAST_SUPPORT = 0.7

# A box that is this many times as high as it is thick stands on its edge.
EDGE_RATIO = 4
# Past this share of the payload, the centre of gravity belongs near the middle.
CENTRING_SHARE = 0.25


def handling_limits_of(problem: Problem, container: ContainerType) -> HandlingLimits:
    return handling_limits(
        container.offer, container.sides, _millimetre(problem), container.is_pallet
    )


def is_parcel(problem: Problem, container: ContainerType) -> bool:
    """Whether the container is a carton for the post, in which the layout matters least."""
    longest = _LONGEST_PARCEL_MM * _millimetre(problem)
    return not container.is_pallet and max(container.sides) < longest


def safe_support(problem: Problem) -> float:
    """Returns the support that a crew gives a box, even where the request lets it float."""
    return max(problem.min_support, _LEAST_SUPPORT)


def _millimetre(problem: Problem) -> float:
    return ticks_in_a_millimetre(problem.request.units.length) / problem.scale
