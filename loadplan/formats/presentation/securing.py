"""The places to secure in a container: what to do at each, and when."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from loadplan.arrays import Ints
from loadplan.formats.presentation.figures import counted
from loadplan.model.container import Body
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.plan import LoadedContainer, Region, Securing

CAVEAT = "This is advice, not a lashing calculation."
UNCHECKED = "Lashing and the segregation of dangerous goods are not checked."

_CHOCK = "Chock", "the lowest tier", "as soon as it is laid, with wedges wherever it could roll"
_ACTIONS = {
    "chock": _CHOCK,
    "gap": ("Fill", "the gap", "with airbags or dunnage"),
    "face": ("Hold", "the open face", "with a net, straps or a bulkhead"),
}
# Airbags and bulkheads need walls to bear on.
_WITHOUT_SIDE_WALLS = {
    "chock": _CHOCK,
    "gap": ("Block", "the gap", "with timber or empty pallets"),
    "face": ("Hold", "the open face", "with straps to the lashing points"),
    "side": ("Strap down", "the side", "to the lashing points, as no wall holds it"),
}


class Due(NamedTuple):
    """When a place must be secured, in numbers of placements that are in."""

    earliest: int
    latest: int
    """The next placement would put the place out of reach."""
    begins: int
    """With the first box at its side. It is no later than `earliest`."""
    runs_on: int
    """How many ticks a gap then has still to run toward the door."""


def is_open_side(place: Securing, body: Body) -> bool:
    """Whether it is a face toward a curtain, or toward the edge of a flat."""
    return place.kind == "face" and not place.dy and not body.has_side_walls


def action(place: Securing, body: Body, until_step: int | None = None) -> tuple[str, str, str]:
    """A verb, its object, and the means. A long gap is filled in parts, `until_step`."""
    kind, actions = place.kind, _ACTIONS
    if not body.has_side_walls:
        kind, actions = "side" if is_open_side(place, body) else kind, _WITHOUT_SIDE_WALLS
    verb, what, means = actions.get(kind, ("Secure", f"the {kind}", ""))
    if until_step:
        means += f", bit by bit as you load beside it, to the end of step {until_step:,}"
    return verb, what, means


def what_to_do(place: Securing, body: Body, until_step: int | None = None) -> str:
    verb, _, means = action(place, body, until_step)
    return f"{verb.lower()} {means}".strip()


def count_places(kinds: Counter[str]) -> str:
    """As in "2 gaps, 1 face, 1 tier to chock"."""
    gaps_first = sorted(kinds, key=lambda kind: kind != "gap")
    named = (
        f"{counted(kinds[kind], 'tier')} to chock"
        if kind == "chock"
        else counted(kinds[kind], kind)
        for kind in gaps_first
    )
    return ", ".join(named) or "none"


def corners_of(part: Region) -> Ints:
    """(2, 3) ticks: its lowest and its highest corner."""
    corners = np.cumsum([[part.x, part.y, part.z], [part.dx, part.dy, part.dz]], axis=0)
    ticks: Ints = np.rint(corners * float(TICKS_PER_UNIT)).astype(np.int64)
    return ticks


def dues(loaded: LoadedContainer, most_late: int) -> Iterator[Due]:
    """A place is due once the boxes around it are in, and a gap before any box shuts it in.

    One that no box touches is due at the end. None waits for more than `most_late` further boxes.
    """
    if not loaded.securing:
        return
    boxes = loaded.placements
    low, high = boxes.corners, boxes.corners + boxes.extents
    by_x = np.argsort(low[:, 0])
    rising_x, deepest = low[by_x, 0], boxes.extents[:, 0].max(initial=0)
    for place in loaded.securing if len(boxes) else ():
        start, end = corners_of(place)
        near = by_x[slice(*np.searchsorted(rising_x, [start[0] - deepest, end[0] + 1]))]
        shared = np.minimum(high[near], end) - np.maximum(low[near], start)
        touching = near[(shared >= 0).all(axis=1) & ((shared > 0).sum(axis=1) >= 2)]
        # These stand between a gap and the door, or lie over it.
        is_cover = (low[touching, ::2] >= end[::2]).any(axis=1) & (place.kind == "gap")
        covers, around = touching[is_cover], touching[~is_cover]
        # Over a lower box, the crew can still reach into the gap.
        shut = covers[high[covers, 2] >= end[2]].min(initial=len(boxes))
        ready = around.max() + 1 if len(around) else covers.min(initial=len(boxes))
        due = max(1, int(min(ready, shut)))
        is_past = low[due : due + most_late, 0] >= max(high[due - 1, 0], end[0])
        late = np.append(due + np.flatnonzero(is_past), covers[covers >= due])
        is_beside = (high[around, 1] <= start[1]) | (low[around, 1] >= end[1])
        first = int(around[is_beside & (place.kind == "gap")].min(initial=due - 1))
        runs_on = int(end[0] - high[first, 0]) if first < due - 1 else 0
        yield Due(due, int(late.min(initial=len(boxes))), first + 1, runs_on)
