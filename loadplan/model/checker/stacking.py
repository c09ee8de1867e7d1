"""The rules about what rests on what."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from loadplan.arrays import Floats, Ints
from loadplan.compiled import kernel
from loadplan.model.checker.boxes import Boxes
from loadplan.model.checker.load_bearing import pass_down
from loadplan.model.checker.obstacles import resting_on
from loadplan.model.checker.round_contacts import bearings_of
from loadplan.model.checker.tree import NOBODY, Tree, pairs_within
from loadplan.model.checker.violation import Violation
from loadplan.model.container import Container
from loadplan.model.numbers import WEIGHT_TOLERANCE
from loadplan.model.obstacle import Obstacle
from loadplan.model.placements import are_lying

_ROUNDING = 1e-6  # of a base, where it is round


class Contacts:
    """Each pair of boxes of which the upper rests on the lower. No two boxes may overlap."""

    def __init__(self, boxes: Boxes, tree: Tree, obstacles: Sequence[Obstacle] = ()) -> None:
        film_low, film_high = boxes.low.copy(), boxes.high.copy()
        film_high[:, 2] = boxes.low[:, 2]
        film_low[:, 2] -= 1
        self.upper, self.lower = pairs_within(tree, film_low, film_high).T.copy()
        far = np.minimum(boxes.high.take(self.upper, 0), boxes.high.take(self.lower, 0))
        near = np.maximum(boxes.low.take(self.upper, 0), boxes.low.take(self.lower, 0))
        self.sides = (far - near)[:, :2]
        self.area = self.sides[:, 0].astype(float) * self.sides[:, 1]
        self.area_under: Floats = np.bincount(self.upper, self.area, len(boxes.low)).astype(float)
        self._on_obstacles = defaultdict[int, int](int)
        if obstacles:
            resting, sides = resting_on(boxes, tree, obstacles)
            for box, (along, across) in zip(resting.tolist(), sides.tolist(), strict=True):
                self._on_obstacles[box] += along * across
            areas = sides.prod(axis=1, dtype=float)
            self.area_under = self.area_under + np.bincount(resting, areas, len(boxes.low))

    def unsupported(self, boxes: Boxes, min_support: Decimal) -> Iterator[tuple[int, float]]:
        """Each such box, and its share: rounded down, lest a near miss read as enough."""
        footprints = (boxes.high - boxes.low)[:, :2]
        shares = self.area_under / footprints[:, 0] / footprints[:, 1]
        # Floats settle all but the close cases, and an area may pass 64 bits.
        doubtful = (boxes.low[:, 2] > 0) & (shares < float(min_support) * (1 + 1e-9))
        is_whole = self.sides == footprints.take(self.upper, 0)
        doubtful[self.upper[is_whole[:, 0] & is_whole[:, 1]]] = False
        needed, out_of = min_support.as_integer_ratio()
        for box in np.flatnonzero(doubtful).tolist():
            along, across = footprints[box].tolist()
            supported = self._exact_area_under(box)
            if supported * out_of < along * across * needed:
                yield box, 1000 * supported // (along * across) / 1000

    def _exact_area_under(self, box: int) -> int:
        first, last = np.searchsorted(self.upper, [box, box + 1])
        on_boxes: int = sum(along * across for along, across in self.sides[first:last].tolist())
        return on_boxes + self._on_obstacles[box]

    def borne(self, boxes: Boxes, weights: Floats) -> Floats:
        """What each box would bear, if the boxes had these weights."""
        top_down = np.argsort(-boxes.low[self.upper, 2], kind="stable")
        upper, lower = self.upper[top_down], self.lower[top_down]
        borne = np.zeros(len(weights))
        pass_down(upper, lower, self.area[top_down] / self.area_under[upper], weights, borne)
        return borne


class RoundContacts(Contacts):
    """The same in a load with cylinders. Areas are shares of the upper one's base or length."""

    def __init__(self, boxes: Boxes, tree: Tree, room: Container) -> None:
        found = bearings_of(boxes, tree, room.obstacles, room.sides)
        self.upper, self.lower, self.area, self.area_under, self._supported = found

    def unsupported(self, boxes: Boxes, min_support: Decimal) -> Iterator[tuple[int, float]]:
        is_short = (boxes.low[:, 2] > 0) & (self._supported < float(min_support) - _ROUNDING)
        for box in np.flatnonzero(is_short).tolist():
            yield box, int(1000 * self._supported[box]) / 1000


def contacts_of(boxes: Boxes, tree: Tree, room: Container) -> Contacts:
    if boxes.has_cylinders:
        return RoundContacts(boxes, tree, room)
    return Contacts(boxes, tree, room.obstacles)


def stacking_violations(
    boxes: Boxes, tree: Tree, min_support: Decimal, room: Container
) -> Iterator[Violation]:
    if not boxes.low[:, 2].any():
        return
    contacts = contacts_of(boxes, tree, room)
    upper, lower = contacts.upper, contacts.lower
    is_raised = boxes.low[:, 2] > 0
    for box, share in contacts.unsupported(boxes, min_support):
        is_lying = are_lying(boxes.axes[box])
        what = "length on a level top or in a hollow" if is_lying else "base supported"
        wrong = f"has {share:.1%} of its {what}, under {min_support:.1%}"
        yield boxes.violation("min_support", box, wrong)
    belongs_on_floor = boxes.column("floor_only")
    yield from boxes.violations(
        "floor_only", is_raised & belongs_on_floor, "must stand on the floor"
    )
    classes = boxes.column("stack_class")
    is_classed_higher = np.isfinite(classes[upper]) & (classes[upper] > classes[lower])
    for rule, broken, wrong in (
        ("order", upper < lower, "is listed before {}, which it rests on"),
        ("stackable", ~boxes.column("stackable")[lower], "rests on unstackable {}"),
        ("stack_class", is_classed_higher, "rests on {}, which is of a lower class"),
    ):
        if np.count_nonzero(broken):
            others = np.full(len(boxes.low), NOBODY)
            others[upper[broken]] = lower[broken]
            yield from boxes.clashes(rule, others, wrong)
    yield from _overloaded(boxes, contacts)
    yield from _stacked_too_high(boxes, contacts)


def _overloaded(boxes: Boxes, contacts: Contacts) -> Iterator[Violation]:
    limits = boxes.column("max_load_on_top")
    if limits.min() == np.inf:
        return
    borne = contacts.borne(boxes, boxes.weights)
    for box in np.flatnonzero(borne > limits * (1 + WEIGHT_TOLERANCE)).tolist():
        wrong = f"bears {borne[box]:g}, over its limit of {limits[box]:g}"
        yield boxes.violation("max_load_on_top", box, wrong)


def _stacked_too_high(boxes: Boxes, contacts: Contacts) -> Iterator[Violation]:
    limits = boxes.column("max_stack")
    if limits.min() == np.inf:
        return
    upper, lower = contacts.upper, contacts.lower
    links = ((boxes.items[upper] == boxes.items[lower]) & np.isfinite(limits[upper])).nonzero()[0]
    links = links[np.argsort(boxes.low[upper[links], 2])]
    tiers = np.ones(len(limits), np.int64)
    _count_tiers(upper[links], lower[links], tiers)
    for box in np.flatnonzero(tiers > limits).tolist():
        wrong = f"is number {tiers[box]} in a stack of its line, over its limit of {limits[box]:g}"
        yield boxes.violation("max_stack", box, wrong)


@kernel
def _count_tiers(upper: Ints, lower: Ints, tiers: Ints) -> None:
    """The contacts come lowest first."""
    for contact in range(len(upper)):
        tiers[upper[contact]] = max(tiers[upper[contact]], tiers[lower[contact]] + 1)
