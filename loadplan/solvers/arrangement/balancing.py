"""Balances a load: by mirroring it, moving it and, at worst, taking boxes off.

No move takes a box into a region that the container keeps clear, or off an obstacle.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.reviewing.loading_order import wall_by_wall
from loadplan.solvers.constraints import balance, keep_clear, stops
from loadplan.solvers.constraints.rotation import extents_of
from loadplan.solvers.solution.loading import Loading

# A heavy load is moved no further from the front wall than it takes to come this near the middle.
_COMFORTABLE_OFFSETS = 0.04, 0.0


def balanced(loading: Loading, stock: Ints) -> Loading:
    """Moves a load to obey its container's balance rules and, if heavy, toward the middle.

    If no move is legal, boxes come off. At worst one box of `stock` travels alone.
    """
    if not loading.volume or not balance.matters(loading.container.offer, loading.weight):
        return loading
    if whole := positioned(loading):
        return whole
    parts = filter(None, map(positioned, _legal_parts(loading)))
    return max(parts, key=lambda part: part.merit, default=None) or _lone_box(loading, stock)


def positioned(loading: Loading) -> Loading | None:
    """Returns the whole load in a legal position, or None if it has none."""
    # A region may bar a move on one axis until the load has moved on the other.
    orders = ((0, 1), (1, 0))[: 1 + bool(len(loading.container.keep_clear))]
    for first, second in () if loading.is_anchored else orders:
        if (moved := _position_on(loading, first)) and (moved := _position_on(moved, second)):
            return moved
    return loading if loading.container.offer.obstacles and loading.is_legally_balanced else None


def _position_on(loading: Loading, axis: int) -> Loading | None:
    """Mirrors and shifts the load along one axis, as little as will do."""
    container, side = loading.container, loading.container.sides[axis]
    start = int(loading.corners[:, axis].min())
    size = int((loading.corners + loading.extents)[:, axis].max()) - start
    centre = loading.centre_of_gravity[axis] - start
    may_mirror = not loading.problem.has_stops or stops.may_mirror(loading.cargo, axis)
    centres = np.array([centre, size - centre][: 1 + may_mirror])
    least, most = np.zeros(len(centres)), np.full(len(centres), float(side - size))
    if balance.is_ruled(container.offer):
        weights = np.array([loading.weight])
        least, most = container.balance.legal_shifts(axis, weights, centres, np.array([size]))
    if not (least <= most).any():
        return None
    comfort = side * _COMFORTABLE_OFFSETS[axis] if loading.is_heavy else side
    middle = container.balance.best_centre(axis, loading.weight) if loading.is_heavy else side / 2
    shifts = np.minimum(np.maximum(np.ceil(middle - comfort - centres), least), most)

    def at_the_wall(is_mirrored: int) -> Ints:
        boxes = loading.boxes.copy()
        boxes[:, 1 + axis] -= start
        if is_mirrored:
            boxes[:, 1 + axis] = size - boxes[:, 1 + axis] - loading.extents[:, axis]
        return boxes

    is_barred = least > most
    for way in np.flatnonzero(~is_barred).tolist() if len(container.keep_clear) else ():
        shift = keep_clear.nearest_shift(
            container.keep_clear, at_the_wall(way)[:, 1:], axis, shifts[way], least[way], most[way]
        )
        shifts[way], is_barred[way] = shift or 0, shift is None
    if is_barred.all():
        return None
    discomfort = np.maximum(0, np.abs(centres + shifts - middle) - comfort - 1)
    is_mirrored = np.lexsort((shifts, discomfort, is_barred))[0]
    boxes = at_the_wall(is_mirrored)
    boxes[:, 1 + axis] += int(shifts[is_mirrored])
    return replace(loading, boxes=boxes)


def _legal_parts(loading: Loading) -> Iterator[Loading]:
    """Yields the most that may stay when boxes come off the top, or off one of the sides."""
    for order in _stable_orders(loading):
        ordered = replace(loading, boxes=loading.boxes[order])
        legal = (_legal_prefixes(ordered, 0) & _legal_prefixes(ordered, 1)).nonzero()[0]
        if len(loading.container.keep_clear):
            legal = _clear_prefixes(ordered, legal)
        if len(legal):
            yield replace(loading, boxes=ordered.boxes[: legal[-1] + 1])


def _clear_prefixes(loading: Loading, last_boxes: Ints) -> Ints:
    """Cuts a rising list of prefixes after one that has a position outside the regions."""

    def is_barred(last: int) -> bool:
        return positioned(replace(loading, boxes=loading.boxes[: last + 1])) is None

    if not len(last_boxes) or not is_barred(last_boxes[-1]):
        return last_boxes
    # Fewer boxes nearly always have more room to move, which lets bisection find a long prefix.
    return last_boxes[: bisect_left(last_boxes.tolist(), True, key=is_barred)]


def _stable_orders(loading: Loading) -> Iterator[Ints]:
    """Yields orders of the boxes in which each follows those that it rests on."""
    yield np.argsort(loading.corners[:, 2], kind="stable")
    tops, undersides = (loading.corners + loading.extents)[:, 2], loading.container.keep_clear[:, 2]
    for order in _wall_orders(loading):
        yield order
        # Boxes that pass under a region need not come off for it.
        for underside in np.unique(undersides[(undersides > 0) & (undersides < tops.max())]):
            yield order[np.argsort(tops[order] > underside, kind="stable")]


def _wall_orders(loading: Loading) -> Iterator[Ints]:
    """Yields the order in which the boxes would be loaded from each of the four sides."""
    for columns in ([0, 1, 2, 3, 4, 5, 6], [0, 2, 1, 3, 5, 4, 6]):
        turned = replace(loading, boxes=np.ascontiguousarray(loading.boxes[:, columns]))
        yield wall_by_wall(turned.boxes)
        boxes = turned.boxes.copy()
        boxes[:, 1] = turned.used_length - boxes[:, 1] - boxes[:, 4]
        yield wall_by_wall(boxes)


def _legal_prefixes(loading: Loading, axis: int) -> Flags:
    """Tells, for each n, whether the first n boxes alone have a legal position."""
    low, extents = loading.corners[:, axis], loading.extents[:, axis]
    masses = loading.problem.cargo["weight"][loading.box_types]
    weights, starts = masses.cumsum(), np.minimum.accumulate(low)
    sizes = np.maximum.accumulate(low + extents) - starts
    centres = (masses * (low + extents / 2)).cumsum() / np.maximum(weights, 1e-30) - starts
    if loading.is_anchored:
        least, most = loading.container.balance.legal_centres(axis, weights)
        return np.asarray((least <= centres + starts) & (centres + starts <= most))
    is_legal: Flags = (weights == 0) & (not loading.container.balance.needs_counterweight)
    for each in (centres, sizes - centres)[: 1 + stops.may_mirror(loading.cargo, axis)]:
        least, most = loading.container.balance.legal_shifts(axis, weights, each, sizes)
        is_legal |= least <= most
    return is_legal


def _lone_box(loading: Loading, stock: Ints) -> Loading:
    cargo, container = loading.problem.cargo, loading.container
    places, can_travel = container.lone_places(container.keep_clear)
    box_types, columns = (can_travel & (stock > 0)[:, None]).nonzero()
    if not len(box_types):
        return Loading.empty(loading.problem, container)
    best = cargo["volume"][box_types].argmax()
    chosen = box_types[best], columns[best]
    corner = places[chosen] if len(container.keep_clear) else (0, 0, 0)
    box = [box_types[best], *corner, *extents_of(cargo)[chosen]]
    lone = replace(loading, boxes=np.array([box]))
    return positioned(lone) or Loading.empty(loading.problem, container)
