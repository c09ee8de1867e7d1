"""The crew's handling limits in the solvers' units, and a loading's hazards by those limits."""

import numpy as np

from loadplan.arrays import Flags, Ints, Records
from loadplan.geometry.box_index import index_of
from loadplan.geometry.cuboids import NONE
from loadplan.reviewing.handling import HandlingLimits, handling_limits, ticks_in_a_millimetre
from loadplan.reviewing.hazards import hazards_of, piece_records
from loadplan.reviewing.loading_order import loading_order
from loadplan.reviewing.sliding import gap_ahead
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.solution.loading import Loading

_LONGEST_PARCEL_MM = 800
_LEAST_SUPPORT = 0.7

# A box that is this many times as high as it is thick stands on its edge.
EDGE_RATIO = 4
# Past this share of the payload, the centre of gravity belongs near the middle.
CENTRING_SHARE = 0.25


def handling_limits_of(problem: Problem, container: ContainerType) -> HandlingLimits:
    return handling_limits(
        container.offer, container.sides, millimetre_of(problem), container.is_pallet
    )


def is_parcel(problem: Problem, container: ContainerType) -> bool:
    """Whether the container is a carton for the post, in which the layout matters least."""
    longest = _LONGEST_PARCEL_MM * millimetre_of(problem)
    return not container.is_pallet and max(container.sides) < longest


def safe_support(problem: Problem) -> float:
    """Returns the support that a crew gives a box, even where the request lets it float."""
    return max(problem.min_support, _LEAST_SUPPORT)


def millimetre_of(problem: Problem) -> float:
    return ticks_in_a_millimetre(problem.request.units.length) / problem.scale


def order_of(loading: Loading, on_board: int = 0) -> Ints:
    """The indexes of its boxes in loading order. So many of the first are on board."""
    if not len(loading.boxes):
        return np.empty(0, np.int64)
    limits = handling_limits_of(loading.problem, loading.container)
    return loading_order(loading.boxes, loading.stop_ranks, limits, on_board)


def hazards_in(loading: Loading, order: Ints) -> Records:
    """A record for each box, as the review will find it if they are loaded in this order."""
    problem, container = loading.problem, loading.container
    boxes = loading.moved(*container.corner[:2]).boxes[order]
    fixed = np.insert(container.obstacles[:, :6], 0, len(problem.cargo), axis=1)
    pieces = piece_records(problem.cargo["weight"], problem.needs_forklift)
    limits = handling_limits_of(problem, container)
    index = index_of(np.vstack([boxes, fixed]))
    return hazards_of(index, len(boxes), pieces, container.inner_sides, limits)[order.argsort()]


def in_danger(hazards: Records) -> Flags:
    return np.asarray(hazards["can_fall"] | (hazards["crushed"] != NONE))


def dangers_in(loading: Loading) -> int:
    """Counts the boxes that could fall, crush another, or lie on a side."""
    heights = loading.problem.cargo["sides"][loading.box_types, 2]
    is_tipped = loading.extents[:, 2] != heights
    return int((in_danger(hazards_in(loading, order_of(loading))) | is_tipped).sum())


def journey_faults(loading: Loading) -> tuple[bool, bool]:
    """Whether it is unbalanced, and whether any of it could slide forward."""
    limits, fixed = (
        handling_limits_of(loading.problem, loading.container),
        loading.container.keep_clear,
    )
    gap = limits.is_walk_in and gap_ahead(loading.boxes, np.roll(fixed, 1, axis=1), limits.gap)
    return loading.is_unbalanced, bool(gap)
