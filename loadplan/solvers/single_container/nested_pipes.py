"""One stack of pipes of several diameters, which lie along the container in one another's hollows.

Each is lowered into the deepest hollow that holds it, long and thick ones first. Short ones lie
end to end. The stack starts at the front wall, and other cargo may go behind it.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from loadplan.arrays import Flags, Floats, Ints
from loadplan.geometry.cuboids import BOX_COLUMNS
from loadplan.model.checker.tree import NOBODY, overlapped_earlier
from loadplan.model.placements import TOUCH
from loadplan.solvers.constraints.keep_clear import REGION_COLUMNS
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.single_container.blocks.subproblem import Subproblem
from loadplan.solvers.solution.loading import Loading

_LEAST_SHARE = 0.25  # of the stock's volume, unless all of that might fit
_MOST_IN_A_SECTION, _MOST_HOLLOWS_TRIED = 3000, 12
_PLACES_PER_DIAMETER, _MOST_PLACES = 2000, 200_000
_SURE_TOUCH = 0.95 * TOUCH
_LIKE_LENGTHS = 0.9


def pipe_stacks(problem: Problem, subproblem: Subproblem) -> Iterator[tuple[Ints, Subproblem]]:
    """Yields the boxes of a long and of a short stack, each with the task of loading the rest."""
    cargo, stock, (length, width, height) = problem.cargo, subproblem.stock, subproblem.room
    if not cargo["is_round"].any() or len(np.unique(cargo["stop"][stock > 0])) > 1:
        return
    pipes = stock * _are_pipes(problem, subproblem)
    is_much = cargo["volume"] @ pipes > _LEAST_SHARE * (cargo["volume"] @ stock)
    if len(np.unique(cargo["sides"][pipes > 0], axis=0)) < 2:
        return
    if not (is_much or subproblem.container.might_hold(stock)):
        return
    for most_length in dict.fromkeys((length, int(cargo["sides"][pipes > 0, 2].max()))):
        boxes = _stacked(problem, subproblem, pipes.copy(), most_length)
        if boxes[:, 3].any():
            counts, taken = (
                np.bincount(boxes[:, 0], minlength=len(stock)),
                np.zeros(REGION_COLUMNS, np.int64),
            )
            taken[3:6] = (boxes[:, 1] + boxes[:, 4]).max(), width, height
            rest = replace(
                subproblem,
                stock=stock - counts,
                regions=np.vstack([subproblem.regions, taken]),
                payload=subproblem.payload - cargo["weight"] @ counts,
                from_front=True,
                centre_range=None,
                target=float(subproblem.values @ (stock - counts)),
            )
            yield boxes, rest


def has_nested_pipes(loading: Loading) -> bool:
    """Whether the cuboids around two cylinders of different diameters overlap."""
    boxes = loading.boxes[loading.problem.cargo["is_round"][loading.box_types]]
    if not len(boxes):
        return False
    others = overlapped_earlier(boxes[:, 1:4], boxes[:, 1:4] + boxes[:, 4:])
    return bool(((others != NOBODY) & (boxes[others, 6] != boxes[:, 6])).any())


def _are_pipes(problem: Problem, subproblem: Subproblem) -> Flags:
    """Which box types must lie, may do so lengthwise, and know no limit to what lies on them."""
    cargo = problem.cargo
    fits = problem.rotations_within(subproblem.room, np.arange(len(cargo)))
    dx, dy, dz = np.moveaxis(problem.rotations, 2, 0)
    may_stand = (fits & (dx == dy)).any(axis=1) & ~cargo["only_lies"]
    has_limits = np.isfinite(cargo["max_load"]) | cargo["floor_only"] | (cargo["stack_line"] > 0)
    has_limits |= cargo["stack_class"] > cargo["bears_class"][subproblem.stock > 0].min()
    lies = (fits & (dy == dz) & (dx == cargo["sides"][:, 2:])).any(axis=1)
    return np.asarray(cargo["is_round"] & lies & ~may_stand & ~has_limits)


def _stacked(problem: Problem, subproblem: Subproblem, stock: Ints, most_length: int) -> Ints:
    """Part-filled lines wait for a second round, since nothing longer could lie on them."""
    regions, (_, width, height) = subproblem.regions, subproblem.room
    ceiling = int(regions[regions[:, 0] < most_length, 2].min(initial=height))
    diameters, _, lengths = problem.cargo["sides"].T
    support = problem.safe_support
    left_edge = subproblem.container.overhang
    section = _Section(width - 2 * left_edge, ceiling, subproblem.walls, most_length, support)
    kinds, payload, rows = stock.nonzero()[0], subproblem.payload, list[tuple[int, ...]]()
    reaches = lengths[kinds] * np.minimum(most_length // lengths[kinds], stock[kinds])
    shortness = np.floor(np.log(reaches / reaches.max()) / np.log(_LIKE_LENGTHS))
    for is_last_round in (False, True):
        for kind in kinds[np.lexsort((-diameters[kinds], shortness))].tolist():
            diameter, length = int(diameters[kind]), int(lengths[kind])
            weight = problem.cargo["weight"][kind]
            for y, z, in_line in section.hollows(diameter, length):
                left = int(min(stock[kind], payload / weight if weight else stock[kind]))
                if not left or (left < in_line and not is_last_round):
                    break
                count = min(left, in_line)
                section.add(y, z, diameter, count * length)
                rows += [
                    (kind, at * length, left_edge + y, z, length, diameter, diameter)
                    for at in range(count)
                ]
                stock[kind], payload = stock[kind] - count, payload - count * weight
    return np.array(rows, np.int64).reshape(-1, BOX_COLUMNS)


class _Section:
    """The stack as seen from the door: the centre, radius and reach of each line of pipes."""

    def __init__(self, width: int, ceiling: int, walls: int, length: int, support: float) -> None:
        self._width, self._ceiling, self._walls = width, ceiling, walls
        self._length, self._support = length, support
        self._discs, self._count = np.empty((_MOST_IN_A_SECTION, 4)), 0

    def add(self, y: int, z: int, diameter: int, reach: int) -> None:
        self._discs[self._count] = y + diameter / 2, z + diameter / 2, diameter / 2, reach
        self._count += 1

    def hollows(self, diameter: int, length: int) -> Iterator[tuple[int, int, int]]:
        """Yields the best corner for one more line, and how many pipes that line may have."""
        radius, span = diameter / 2, self._width - diameter
        step = max(1, diameter // _PLACES_PER_DIAMETER, span // _MOST_PLACES)
        centres = np.append(np.arange(0, span, step), span) + radius
        heights, seen = np.full(len(centres), radius), 0
        while self._count < _MOST_IN_A_SECTION:
            for y, z, other, _ in self._discs[seen : self._count].tolist():
                apart = radius + other
                over = slice(*centres.searchsorted((y - apart + 0.25, y + apart - 0.25)))
                rests_at = z + np.sqrt(apart**2 - (centres[over] - y) ** 2)
                heights[over] = np.maximum(heights[over], rests_at)
            seen = self._count
            places = (
                (int(centres[at] - radius), int(np.ceil(heights[at] - radius)))
                for at in self._deepest(heights, radius)
            )
            lines = ((y, z, self._in_line(y, z, diameter, length)) for y, z in places)
            if not (line := next((each for each in lines if each[2]), None)):
                return
            yield line

    def _deepest(self, heights: Floats, radius: float) -> Iterator[int]:
        """Yields the low points, the lowest first.

        The second pipe goes to the far wall: a stack that leans on the walls must span the floor,
        or it could later be moved away from them.
        """
        if self._count == 1 and self._walls and heights[-1] == radius:
            yield len(heights) - 1
        around = np.pad(heights, 1, constant_values=np.inf)
        lows = np.flatnonzero((heights < around[:-2]) & (heights <= around[2:]))
        yield from lows[np.argsort(heights[lows], kind="stable")[:_MOST_HOLLOWS_TRIED]].tolist()

    def _in_line(self, y: int, z: int, diameter: int, length: int) -> int:
        """How many pipes are held here from both sides, end to end."""
        most, radius = self._length // length, diameter / 2
        if z + diameter > self._ceiling:
            return 0
        if not z:
            return most
        discs, near = self._discs[: self._count], _SURE_TOUCH * diameter
        across, up, radii = discs[:, 0] - y - radius, z + radius - discs[:, 1], discs[:, 2]
        gaps = np.hypot(across, up) - radius - radii
        bears = (gaps < near) & (up > 2 * near)
        reaches = [discs[bears & side, 3].max(initial=0) for side in (across < 0, across > 0)]
        spans_the_floor = (discs[:, 0] + radii).max() == self._width
        if z + radius < self._walls and spans_the_floor and y in (0, self._width - diameter):
            reaches[y > 0] = self._length
        return min(most, max(0, int(min(reaches) / length + 1 - self._support)))
