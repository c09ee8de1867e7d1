"""Balances a load: by mirroring it, moving it and, at worst, taking boxes off.

No move takes a box into a region that the container keeps clear, or off an obstacle.
"""

import math
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.reviewing.loading_order import wall_by_wall
from loadplan.solvers.arrangement.gauge import centred, on_the_floor
from loadplan.solvers.arrangement.rows.choosing import quickly_in_rows
from loadplan.solvers.constraints import balance, keep_clear, stops
from loadplan.solvers.constraints.balance import Span
from loadplan.solvers.constraints.rotation import extents_of
from loadplan.solvers.solution.loading import Loading

# A heavy load is moved no further from the front wall than it takes to come this near the middle.
_COMFORTABLE_OFFSETS = 0.04, 0.0
_ROUNDING = 1e-6


def balanced(loading: Loading, stock: Ints) -> Loading:
    """Moves a load to obey its container's balance rules and, if heavy, toward the middle.

    If no move is legal, few pieces are laid out anew in rows, or else boxes come off.
     At worst one box of `stock` travels alone.
    """
    container = loading.container
    if not loading.volume or not balance.matters(container.offer, container.units, loading.weight):
        return loading
    if container.overhang and not (loading := on_the_floor(centred(loading))).volume:
        return _lone_box(loading, stock)
    if whole := positioned(loading):
        return whole
    parts = filter(None, map(positioned, _legal_parts(loading)))
    best = max(parts, key=lambda part: part.merit, default=None) or _lone_box(loading, stock)
    return max(best, quickly_in_rows(loading, len(best.boxes)) or best, key=lambda part: part.merit)


def positioned(loading: Loading) -> Loading | None:
    """Returns the whole load in a legal position, or None if it has none."""
    loading = centred(loading)
    # A region may bar a move on one axis until the load has moved on the other.
    orders = ((0, 1), (1, 0))[: 1 + bool(len(loading.container.keep_clear))]
    for first, second in () if loading.is_anchored else orders:
        moved = _position_on(loading, first)
        moved = moved and _position_on(moved, second)
        if moved and not (moved.container.overhang and moved.off_the_floor.any()):
            return moved
    return loading if loading.container.is_obstructed and loading.is_legally_balanced else None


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
    if not may_mirror:
        low, high = container.balance.axle_shifts(container.balance.axle_rules, loading.drops)
        least, most = (
            np.maximum(least, np.ceil(low + start)),
            np.minimum(most, np.floor(high + start)),
        )
    nearest, furthest = _wanted_centres(loading, axis)
    if axis == 1 and container.overhang:
        # It stays within the gauge or, if it is too wide for that, as near the middle as it may.
        if size <= container.gauge[1]:
            least = np.maximum(least, container.overhang)
            most = np.minimum(most, side - container.overhang - size)
        if size > container.gauge[1] or not loading.is_heavy:
            nearest = furthest = centre + start - _ROUNDING
            least[1:] = np.where(least[0] <= most[0], math.inf, least[1:])
    if not (least <= most).any():
        return None
    shifts = np.minimum(np.maximum(np.ceil(nearest - centres), least), most)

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
    discomfort = np.maximum(
        0, np.maximum(nearest - centres - shifts, centres + shifts - furthest) - 1
    )
    is_mirrored = np.lexsort((shifts, discomfort, is_barred))[0]
    boxes = at_the_wall(is_mirrored)
    boxes[:, 1 + axis] += int(shifts[is_mirrored])
    return replace(loading, boxes=boxes)


def _wanted_centres(loading: Loading, axis: int) -> tuple[float, float]:
    """Where the load's centre should lie. On the road it leaves the front wall only for an axle."""
    limits = loading.container.balance
    if axis == 0 and limits.is_on_the_road:
        low, high = limits.axle_shifts(limits.axle_aims, loading.drops)
        centre = loading.centre_of_gravity[0]
        if low <= high:
            return centre + low, centre + high
    if not loading.is_heavy:
        return -math.inf, math.inf
    comfort = loading.container.sides[axis] * _COMFORTABLE_OFFSETS[axis]
    middle = limits.best_centre(axis, loading.weight)
    return middle - comfort, middle + comfort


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
    limits, on_every_leg = loading.container.balance, Span(-np.inf * sizes, np.inf * sizes)
    may_mirror = stops.may_mirror(loading.cargo, axis)
    if not may_mirror:
        on_every_leg = limits.prefix_shifts(loading.stop_ranks, masses, low + extents / 2)
    if loading.is_anchored:
        least, most = limits.legal_centres(axis, weights)
        is_centred = (least <= centres + starts) & (centres + starts <= most)
        return np.asarray(is_centred & (on_every_leg.low <= 0) & (on_every_leg.high >= 0))
    is_legal: Flags = (weights == 0) & (not limits.needs_counterweight)
    for each in (centres, sizes - centres)[: 1 + may_mirror]:
        least, most = limits.legal_shifts(axis, weights, each, sizes)
        least = np.maximum(least, np.ceil(on_every_leg.low + starts))
        is_legal |= least <= np.minimum(most, np.floor(on_every_leg.high + starts))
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
