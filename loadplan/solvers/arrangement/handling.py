"""What an arrangement knows of a crew's habits, and the hazards of a loading."""

import numpy as np

from loadplan.arrays import Flags, Ints, Records
from loadplan.compiled import in_python
from loadplan.geometry.box_index import index_of
from loadplan.geometry.cuboids import NONE
from loadplan.reviewing.handling import CRUSHING_RATIO, most_borne
from loadplan.reviewing.hazards import hazards_of, piece_records
from loadplan.reviewing.loading_order import loading_order
from loadplan.solvers.constraints import stack_class
from loadplan.solvers.instance.container_type import ContainerType
from loadplan.solvers.solution.loading import Loading

_LONGEST_PARCEL_MM = 800

# A box that is this many times as high as it is thick stands on its edge.
EDGE_RATIO = 4
# Past this share of the payload, the centre of gravity belongs near the middle.
CENTRING_SHARE = 0.25


def is_parcel(container: ContainerType) -> bool:
    """Whether the container is a carton for the post, in which the layout matters least."""
    longest = _LONGEST_PARCEL_MM * container.millimetre
    return not container.is_pallet and max(container.sides) < longest


def heavy_under_light(cargo: Records, stock: Ints) -> Records:
    """Gives the cargo stack classes that keep a box off any that it would crush.

    Classes that the request gives are left as they are.
    """
    held = stock.nonzero()[0]
    weights = cargo["weight"][held]
    bears = np.where(weights > 0, CRUSHING_RATIO * weights, np.inf)
    if cargo["stack_class"][held].any() or weights.max() <= bears.min():
        return cargo
    classed, volumes = cargo.copy(), (cargo["volume"] * stock)[held]
    for name, column in stack_class.numbered(weights, bears, volumes).items():
        classed[name][held] = column
    return classed


def with_usual_strengths(cargo: Records, column: float) -> Records:
    """Gives each box type that has no load limit the one by which the review finds it crushed."""
    limited, sizes = cargo.copy(), cargo[["weight", "sides"]].tolist()
    usual = [in_python(most_borne)(weight, sides[2], column) for weight, sides in sizes]
    limited["max_load"] = np.where(np.isfinite(cargo["max_load"]), cargo["max_load"], usual)
    return limited


def order_of(loading: Loading, on_board: int = 0) -> Ints:
    """The indexes of its boxes in loading order. So many of the first are on board."""
    if not len(loading.boxes):
        return np.empty(0, np.int64)
    limits = loading.container.handling
    return loading_order(loading.boxes, loading.stop_ranks, limits, on_board)


def hazards_in(loading: Loading, order: Ints) -> Records:
    """A record for each box, as the review will find it if they are loaded in this order."""
    problem, container = loading.problem, loading.container
    boxes = loading.moved(*container.corner[:2]).boxes[order]
    fixed = np.insert(container.obstacles[:, :6], 0, len(problem.cargo), axis=1)
    have_limit = np.isfinite(problem.cargo["max_load"])
    pieces = piece_records(problem.cargo["weight"], problem.needs_forklift, have_limit)
    limits = container.handling
    index = index_of(np.vstack([boxes, fixed]))
    return hazards_of(index, len(boxes), pieces, container.inner_sides, limits)[order.argsort()]


def in_danger(hazards: Records) -> Flags:
    return np.asarray(hazards["can_fall"] | (hazards["crushed"] != NONE))


def dangers_in(loading: Loading) -> int:
    """Counts the boxes that could fall, crush another, or lie on a side."""
    heights = loading.problem.cargo["sides"][loading.box_types, 2]
    is_tipped = loading.extents[:, 2] != heights
    return int((in_danger(hazards_in(loading, order_of(loading))) | is_tipped).sum())
