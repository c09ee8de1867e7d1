"""The room that is not the cargo's: what a container keeps free, and what it has left."""

from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from loadplan.formats.presentation.figures import Measures
from loadplan.formats.presentation.securing import corners_of
from loadplan.model.item import ROUNDNESS
from loadplan.model.numbers import TICKS_PER_UNIT, plain_length, ticks
from loadplan.model.obstacle import Clearance
from loadplan.model.outline import area_of
from loadplan.model.placements import NO_AXIS
from loadplan.model.plan import LoadedContainer, PlanObstacle

_FREE_PLACES = {
    "length": "at the door",
    "width": "across the width (half on each side)",
    "height": "under the roof",
}


class Spare(NamedTuple):
    """In the plan's units."""

    length: float
    volume: float
    payload: float | None
    """None if there is no limit."""


def clearance_words(clearance: Clearance, measures: Measures) -> str:
    """As in "50 mm under the roof"."""
    return ", ".join(
        f"{measures.length(float(free))} {where}"
        for side, where in _FREE_PLACES.items()
        if (free := getattr(clearance, side))
    )


def room_of(loaded: LoadedContainer) -> float:
    """Its volume within its contour, in the plan's unit."""
    return loaded.length * _cross_section(loaded) / TICKS_PER_UNIT**2


def _cross_section(loaded: LoadedContainer) -> float:
    """In square ticks."""
    if not loaded.contour:
        return loaded.width * loaded.height * TICKS_PER_UNIT**2
    return float(area_of([(Decimal(str(y)), Decimal(str(z))) for y, z in loaded.contour]))


def spare_of(loaded: LoadedContainer, clearance: Clearance) -> Spare:
    """Clearance, obstacles and slopes are not spare, and a pallet takes its whole outer cuboid."""
    length, width, height = (
        round(getattr(loaded, side) * TICKS_PER_UNIT) - ticks(getattr(clearance, side))
        for side in _FREE_PLACES
    )
    room = _room_beside(loaded.obstacles or (), ticks(clearance.width) / 2, length, width, height)
    if loaded.contour:
        slopes = loaded.width * loaded.height * TICKS_PER_UNIT**2 - _cross_section(loaded)
        room -= length * slopes
    left = room - _taken(loaded)
    payload = loaded.max_weight
    # Rounding clears what floats leave of a container that is exactly full.
    return Spare(
        plain_length(max(0, length - round(loaded.used_length * TICKS_PER_UNIT))),
        float(left) / TICKS_PER_UNIT**3 if room > 0 and round(left / room, 9) > 0 else 0,
        None if payload is None else max(0, round(payload - loaded.weight, 9)),
    )


def _taken(loaded: LoadedContainer) -> float:
    """In cubic ticks. Cylinders count by their true volume, and nothing that is out of gauge."""
    boxes, extents = loaded.placements, loaded.placements.extents
    if loaded.out_of_gauge:
        sides = np.rint(np.array([loaded.length, loaded.width, loaded.height]) * TICKS_PER_UNIT)
        extents = (boxes.corners + extents).clip(0, sides) - boxes.corners.clip(0, sides)
    shares = 1 if boxes.axes is None else np.where(boxes.axes == NO_AXIS, 1, ROUNDNESS)
    return float((extents.prod(axis=1, dtype=float) * shares).sum())


@lru_cache(maxsize=64)
def _room_beside(obstacles: tuple[PlanObstacle, ...], margin: float, *sides: int) -> float:
    """In cubic ticks. The obstacles' faces cut the room into cells, so overlaps count once."""
    corners = np.array([corners_of(each) for each in obstacles], float).reshape(-1, 2, 3)
    corners = np.clip(corners - (0, margin, 0), 0, sides)
    cuts = [np.unique([0.0, side, *corners[..., axis].flat]) for axis, side in enumerate(sides)]
    is_free = np.ones([len(each) - 1 for each in cuts], bool)
    for spans in corners.transpose(0, 2, 1):
        cells = (slice(*at.searchsorted(span)) for at, span in zip(cuts, spans, strict=True))
        is_free[tuple(cells)] = False
    return float(np.einsum("xyz,x,y,z", is_free, *map(np.diff, cuts)))
