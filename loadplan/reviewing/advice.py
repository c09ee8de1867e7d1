"""Looks a load over, and says what remains unsafe or hard about it."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags
from loadplan.geometry.box_index import index_of
from loadplan.geometry.cuboids import NONE
from loadplan.model.container import Container
from loadplan.model.item import Item
from loadplan.model.numbers import plain_length
from loadplan.model.placements import NO_AXIS, are_lying
from loadplan.model.plan import Securing
from loadplan.model.warning import PlanWarning, warning_of
from loadplan.reviewing.handling import is_heavy, is_off_centre, most_lifted
from loadplan.reviewing.hazards import hazards_of, piece_records
from loadplan.reviewing.load import Load
from loadplan.reviewing.securing import places_to_secure
from loadplan.reviewing.sliding import gap_ahead
from loadplan.reviewing.weighing import axle_loads, floor_overload

_WHOLE_WEIGHTS_FROM = 1000
_MOST_NAMED = 5  # lines of dangerous goods


class _Finding(NamedTuple):
    code: str
    words: str  # as they go on after "Container 1 is"
    placement: int | None = None


class Inspection:
    """The load must be in loading order, with every box inside and overlapping no other."""

    def __init__(self, load: Load) -> None:
        self._load, sides = load, load.room.sides
        self._pieces = pieces = piece_records(
            [float(piece.weight) for piece in load.pieces],
            [piece.needs_forklift for piece in load.pieces],
            [not each.item or each.item.max_load_on_top is not None for each in load.pieces],
        )
        self._weights = pieces["weight"][load.boxes[:, 0]]
        self._obstacles = np.array(
            [
                (len(load.pieces), *each.low, *np.subtract(each.high, each.low))
                for each in load.room.obstacles
            ],
            np.int64,
        ).reshape(-1, load.boxes.shape[1])
        index = index_of(np.vstack([load.boxes, self._obstacles]))
        self._hazards = hazards_of(index, len(load.boxes), pieces, sides, load.limits)
        self._places = places_to_secure(index, self._hazards, sides, load.limits)

    def securing(self) -> Iterator[Securing]:
        places = self._places
        cuboids = np.hstack([places["low"], places["high"] - places["low"]]).astype(np.int64)
        for is_gap, cuboid in zip(places["is_gap"], cuboids.tolist(), strict=True):
            x, y, z, dx, dy, dz = map(plain_length, cuboid)
            yield Securing(kind="gap" if is_gap else "face", x=x, y=y, z=z, dx=dx, dy=dy, dz=dz)

    def warnings_of_containers(self, numbers: Sequence[int]) -> Iterator[PlanWarning]:
        """`numbers` are those of the containers in a row that are loaded so."""
        first, last = numbers[0], numbers[-1]
        which = f"Container {first} is" if first == last else f"Containers {first} to {last} are"
        for code, words, placement in (*self._findings(), *self._dangerous_goods()):
            yield warning_of(
                code, f"{which} {words}", containers=tuple(numbers), placement=placement
            )

    def warnings_of_pallet(self, name: str, is_shipped: bool) -> Iterator[PlanWarning]:
        """Dangerous goods are left to the containers, if the pallet `is_shipped` in any."""
        dangerous = () if is_shipped else self._dangerous_goods()
        for code, words, placement in (*self._findings(), *dangerous):
            yield warning_of(code, f"Pallet {name} is {words}", pallet=name, placement=placement)

    def _findings(self) -> Iterator[_Finding]:
        hazards = self._hazards
        yield from self._weight_findings()
        if self._load.room.out_of_gauge and any(self._load.protrusion):
            left, right, above = map(self._length, self._load.protrusion)
            words = f"out of gauge: {left} on the left, {right} on the right and {above} above."
            yield _Finding("out_of_gauge", words)
        if hazards["can_fall"].any():
            which, named = self._boxes(hazards["can_fall"])
            words = f"in need of securing: {which} could fall or tip over."
            yield _Finding("needs_securing", words, named)
        elif self._load.limits.is_walk_in:
            yield from self._sliding()
        yield from self._crushing()
        if (is_tipped := self._tipped()).any():
            which, named = self._boxes(is_tipped)
            words = f"loaded with {which} lying on a side, though too heavy to lift by hand."
            yield _Finding("tipped", words, named)
        if hazards["out_of_reach"].any():
            which, named = self._boxes(hazards["out_of_reach"])
            words = f"hard to load: {which} must go in over or past other cargo."
            yield _Finding("hard_to_reach", words, named)

    def _weight_findings(self) -> Iterator[_Finding]:
        load, room = self._load, self._load.room
        payload = np.inf if room.max_weight is None else float(room.max_weight)
        if is_heavy(float(load.weight), payload):
            (x, y, _), (left, right) = load.centre_of_gravity.tolist(), room.base
            along, across = abs(x / room.sides[0] - 0.5), abs((y - left) / (right - left) - 0.5)
            # On the road, it is the axles that say where along the floor the weight belongs.
            if is_off_centre(offset := across if load.vehicle else max(along, across)):
                where = f"the centre of gravity {offset:.0%} off centre"
                yield _Finding("unbalanced", f"loaded past half the payload, with {where}.")
        yield from islice(self._typical_axles(), 1)
        if overload := floor_overload(load):
            which = self._box(overload.box)
            borne, limit = map(self._weight, (overload.line_load, float(room.max_line_load or 0)))
            remedy = "No bearers are long enough to spread that."
            if overload.bearer_length <= room.sides[0]:
                length = self._length(_rounded_up(overload.bearer_length))
                remedy = f"Set it on lengthwise bearers at least {length} long."
            words = f"too heavy for its floor under {which}: {borne} on one metre, over {limit}."
            yield _Finding("floor_load", f"{words} {remedy}", overload.box + 1)

    def _typical_axles(self) -> Iterator[_Finding]:
        """The limits that an assumed vehicle would pass. Those of a given one are the checker's."""
        if not (vehicle := self._load.vehicle) or self._load.room.ruling_vehicle:
            return
        for stop, loads in axle_loads(self._load).items():
            for axle, load, limit in vehicle.broken_limits(loads):
                when = f"after stop {stop}" if stop else "at departure"
                what = f"its {axle} axle would bear" if axle else "it would weigh"
                side = "over" if load > limit else "under the minimum of"
                figures = f"{what} {self._weight(load)}, {side} {self._weight(limit)}"
                words = f"not legal on a typical vehicle: {when} {figures}."
                yield _Finding("axle_load", f"{words} Give the real vehicle to make that a rule.")

    def _dangerous_goods(self) -> Iterator[_Finding]:
        load = self._load
        lines = {item.id: item for piece in load.pieces for item in piece.dangerous}
        if lines:
            named = [f'"{name}" ({lines[name].hazard})' for name in sorted(lines)[:_MOST_NAMED]]
            named += [f"{len(lines) - _MOST_NAMED:,} more"] * (len(lines) > _MOST_NAMED)
            holds_any = np.array([bool(piece.dangerous) for piece in load.pieces])
            words = f"loaded with dangerous goods: {', '.join(named)}."
            first = int(holds_any[load.boxes[:, 0]].argmax()) + 1
            yield _Finding("dangerous_goods", f"{words} Their segregation is not checked.", first)

    def _crushing(self) -> Iterator[_Finding]:
        """Names the box that bears most for its own weight, and the heaviest one above it."""
        crushed, borne, weights = self._hazards["crushed"], self._hazards["borne"], self._weights
        if not len(bearers := np.unique(crushed[crushed != NONE])):
            return
        worst = int(bearers[(borne[bearers] / weights[bearers]).argmax()])
        is_worst = np.arange(len(weights)) == worst
        is_above = self._load.stacking.with_all_above(is_worst | (crushed == worst)) & ~is_worst
        heaviest = self._heaviest(is_above)
        upper = f"{self._box(heaviest)} of {self._weight(weights[heaviest])}"
        lower = f"{self._name(worst)} of {self._weight(weights[worst])}"
        words = f"loaded heavy on light, with {upper} above {lower}"
        words += f", which bears {self._weight(borne[worst])} in all."
        if len(bearers) > 1:
            words += f" That is the worst of {len(bearers):,} boxes that bear too much."
        yield _Finding("heavy_on_light", words, heaviest + 1)

    def _tipped(self) -> Flags:
        """(boxes,) which are too heavy to lift and lie on a side, though they could stand."""
        load, heights = self._load, np.zeros(len(self._load.pieces), np.int64)
        is_machine = self._pieces["weight"][:-1] > most_lifted(load.units.weight)
        for kind in np.flatnonzero(is_machine).tolist():
            if (item := load.pieces[kind].item) and item.may_stand_upright:
                heights[kind] = item.sides[2]
        standing = heights[load.boxes[:, 0]]
        is_tipped = (standing > 0) & ((load.extents[:, 2] != standing) | are_lying(load.axes))
        for kind in np.unique(load.boxes[is_tipped, 0]).tolist():
            if (item := load.pieces[kind].item) and not _could_stand(item, load.room):
                is_tipped[load.boxes[:, 0] == kind] = False
        return np.asarray(is_tipped)

    def _sliding(self) -> Iterator[_Finding]:
        load = self._load
        if (gap := gap_ahead(load.boxes, self._obstacles, load.limits.gap)) is not None:
            first, length = gap.box, self._length(gap.length)
            start = f"the load starts {self._length(load.corners[first, 0])} from the front wall"
            if load.corners[first, 0] > load.corners[:, 0].min():
                start = f"the load has a gap of {length} ahead of {self._box(first)}"
            words = f"in need of securing: {start}, and could slide forward."
            yield _Finding("needs_securing", words, first + 1)

    def _boxes(self, is_concerned: Flags) -> tuple[str, int]:
        """Words for these boxes, which name the heaviest, and its placement, counted from 1."""
        named, others = self._heaviest(is_concerned), int(is_concerned.sum()) - 1
        return self._box(named) + f" and {others:,} more" * bool(others), named + 1

    def _heaviest(self, among: Flags) -> int:
        """Of equals, the first."""
        return int(np.where(among, self._weights, -1).argmax())

    def _box(self, box: int) -> str:
        load = self._load
        x, _, z = load.corners[box].tolist()
        place = f"{self._length(z)} up"
        if not load.is_pallet:
            place = f"{self._length(x)} from the front wall, {place}"
        # Pallets and loose boxes are each counted on their own.
        are_pallets = np.array([piece.is_pallet for piece in load.pieces])[load.boxes[: box + 1, 0]]
        kind = "pallet" if are_pallets[-1] else "box" if load.axes[box] == NO_AXIS else "piece"
        number = (are_pallets == are_pallets[-1]).sum()
        return f"{kind} {number:,} ({self._name(box)}, {place})"

    def _name(self, box: int) -> str:
        return f'"{self._load.pieces[self._load.boxes[box, 0]].id}"'

    def _length(self, length: int) -> str:
        return f"{plain_length(int(length)):,} {self._load.units.length}"

    def _weight(self, weight: float) -> str:
        figure = f"{weight:,.0f}" if abs(weight) >= _WHOLE_WEIGHTS_FROM else f"{weight:.4g}"
        return f"{figure} {self._load.units.weight}"


def _could_stand(item: Item, room: Container) -> bool:
    """Whether the room would take it upright. One that fits no other way has not been tipped."""
    return any(room.takes(way) for way in item.allowed_extents() if way[2] == item.sides[2])


def _rounded_up(length: float) -> int:
    """To three figures, since nobody saws a bearer to the millimetre."""
    step = 10 ** max(0, len(str(int(length))) - 3)
    return int(math.ceil(length / step) * step)
