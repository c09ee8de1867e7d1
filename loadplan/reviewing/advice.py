"""Looks a load over, and says what remains unsafe or hard about it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Flags
from loadplan.geometry.box_index import index_of
from loadplan.geometry.cuboids import NONE
from loadplan.model.numbers import plain_length
from loadplan.model.plan import Securing
from loadplan.model.warning import PlanWarning, warning_of
from loadplan.reviewing.handling import is_heavy, is_off_centre
from loadplan.reviewing.hazards import hazards_of
from loadplan.reviewing.load import Load
from loadplan.reviewing.securing import places_to_secure


class _Finding(NamedTuple):
    code: str
    words: str  # as they go on after "Container 1 is"
    placement: int | None = None


class Inspection:
    """The load must be in loading order, with every box inside and overlapping no other."""

    def __init__(self, load: Load) -> None:
        self._load, sides = load, load.room.sides
        # Obstacles are one more kind of piece, which has no weight and so is never crushed.
        weights = np.array([*(float(piece.weight) for piece in load.pieces), 0.0])
        self._obstacles = np.array(
            [
                (len(load.pieces), *each.low, *np.subtract(each.high, each.low))
                for each in load.room.obstacles
            ],
            np.int64,
        ).reshape(-1, load.boxes.shape[1])
        index = index_of(np.vstack([load.boxes, self._obstacles]))
        self._hazards = hazards_of(index, len(load.boxes), weights, sides, load.limits)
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
        for code, words, placement in self._findings():
            yield warning_of(
                code, f"{which} {words}", containers=tuple(numbers), placement=placement
            )

    def warnings_of_pallet(self, name: str) -> Iterator[PlanWarning]:
        for code, words, placement in self._findings():
            yield warning_of(code, f"Pallet {name} is {words}", pallet=name, placement=placement)

    def _findings(self) -> Iterator[_Finding]:
        load, hazards, room = self._load, self._hazards, self._load.room
        offset = float(np.abs(load.centre_of_gravity / room.sides - 0.5)[:2].max())
        payload = np.inf if room.max_weight is None else float(room.max_weight)
        if is_heavy(float(load.weight), payload) and is_off_centre(offset):
            where = f"the centre of gravity {offset:.0%} off centre"
            yield _Finding("unbalanced", f"loaded past half the payload, with {where}.")
        if hazards["can_fall"].any():
            which, first = self._boxes(hazards["can_fall"])
            words = f"in need of securing: {which} could fall or tip over."
            yield _Finding("needs_securing", words, first)
        elif load.limits.is_walk_in and self._room_to_slide() > load.limits.gap:
            first = int(load.corners[:, 0].argmin())
            start = f"the load starts {self._length(load.corners[first, 0])} from the front wall"
            words = f"in need of securing: {start}, and could slide forward."
            yield _Finding("needs_securing", words, first + 1)
        if (is_crushing := hazards["crushed"] != NONE).any():
            which, first = self._boxes(is_crushing)
            bearer = self._name(hazards["crushed"][first - 1])
            bearers = f"boxes of under half the weight, such as {bearer}"
            words = f"loaded heavy on light, with {which} on {bearers}."
            yield _Finding("heavy_on_light", words, first)
        if hazards["out_of_reach"].any():
            which, first = self._boxes(hazards["out_of_reach"])
            words = f"hard to load: {which} must go in over or past other cargo."
            yield _Finding("hard_to_reach", words, first)

    def _room_to_slide(self) -> int:
        """How far the load can move toward the front wall before it meets that or an obstacle."""
        low, fixed_low = self._load.corners[:, None], self._obstacles[:, 1:4]
        high, fixed_high = low + self._load.extents[:, None], fixed_low + self._obstacles[:, 4:]
        is_in_line = ((low < fixed_high) & (fixed_low < high))[..., 1:].all(axis=-1)
        gaps = low[..., 0] - fixed_high[:, 0]
        return int(gaps[is_in_line & (gaps >= 0)].min(initial=low[..., 0].min()))

    def _boxes(self, is_concerned: Flags) -> tuple[str, int]:
        """Words for these boxes, and the first one's placement, counted from 1."""
        load, first, count = self._load, int(is_concerned.argmax()), int(is_concerned.sum())
        x, _, z = load.corners[first].tolist()
        place = f"{self._length(z)} up"
        if not load.is_pallet:
            place = f"{self._length(x)} from the front wall, {place}"
        # Pallets and loose boxes are each counted on their own.
        are_pallets = np.array([piece.is_pallet for piece in load.pieces])[
            load.boxes[: first + 1, 0]
        ]
        kind, number = (
            "pallet" if are_pallets[-1] else "box",
            (are_pallets == are_pallets[-1]).sum(),
        )
        box = f"{kind} {number:,} ({self._name(first)}, {place})"
        return box if count == 1 else f"{box} and {count - 1:,} more", first + 1

    def _name(self, box: int) -> str:
        return f'"{self._load.pieces[self._load.boxes[box, 0]].id}"'

    def _length(self, length: int) -> str:
        return f"{plain_length(int(length)):,} {self._load.unit}"
