"""A load as hauliers charge for it: the floor that it covers, and each group's part."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal

import numpy as np

from loadplan.arrays import Floats
from loadplan.model.numbers import plain, plain_volume, rounded
from loadplan.model.plan import GroupFreight, LoadedContainer
from loadplan.model.rate import FLOOR_WIDTH
from loadplan.reviewing.load import Load


def floor_metres(load: Load) -> float:
    return rounded(math.fsum(_floor_metres_under(load).tolist()))


def freight_of(load: Load) -> tuple[GroupFreight, ...]:
    """One for each group, by name, and last one for the cargo that has no group."""
    firsts = np.unique(load.boxes[:, 0], return_index=True)[1]
    outer_volumes = [math.prod(each) for each in load.extents[firsts].tolist()]
    floors = _floor_of_each_kind(load).tolist()
    pieces, volumes = defaultdict[str | None, int](int), defaultdict[str | None, int](int)
    weights, metres = (
        defaultdict[str | None, Decimal](Decimal),
        defaultdict[str | None, float](float),
    )
    for (piece, count), outer, floor in zip(load.counts, outer_volumes, floors, strict=True):
        pieces[max(piece.parts, key=lambda part: part.volume).group] += count
        tare = piece.weight - sum(part.weight for part in piece.parts)
        for group, volume, weight in piece.parts:
            volumes[group] += count * outer * volume // piece.volume
            weights[group] += count * (weight + tare * volume / piece.volume)
            metres[group] += floor * volume / piece.volume
    return tuple(
        GroupFreight(
            group=group,
            pieces=pieces[group],
            volume=plain_volume(volumes[group]),
            weight=plain(round(weights[group], 9)),
            floor_metres=rounded(metres[group]),
        )
        for group in _by_name(volumes)
    )


def total_freight(containers: Sequence[LoadedContainer]) -> tuple[GroupFreight, ...]:
    parts = defaultdict[str | None, list[GroupFreight]](list)
    for part in (part for container in containers for part in container.freight or ()):
        parts[part.group].append(part)

    def total(group: str | None, figure: str) -> int | float:
        return plain(sum((Decimal(str(getattr(part, figure))) for part in parts[group]), Decimal()))

    return tuple(
        GroupFreight(
            group=group,
            pieces=sum(part.pieces for part in parts[group]),
            volume=total(group, "volume"),
            weight=total(group, "weight"),
            floor_metres=total(group, "floor_metres"),
        )
        for group in _by_name(parts)
    )


def _by_name(groups: Iterable[str | None]) -> list[str | None]:
    return sorted(groups, key=lambda group: (group is None, group))


def _floor_metres_under(load: Load) -> Floats:
    """(boxes,) 0 for those that do not stand on the floor."""
    areas = (load.extents[:, :2] / load.metre).prod(axis=1)
    return np.asarray(areas * (load.corners[:, 2] == 0) / float(FLOOR_WIDTH))


def _floor_of_each_kind(load: Load) -> Floats:
    """Boxes that rest on one another are one stack, and share its floor by their volumes."""
    floors = _floor_metres_under(load)
    if len({part.group for piece in load.pieces for part in piece.parts}) > 1:
        stacks, volumes = load.stacking.stacks(), load.extents.prod(axis=1, dtype=float)
        floors = (
            np.bincount(stacks, floors)[stacks] * volumes / np.bincount(stacks, volumes)[stacks]
        )
    return np.asarray(np.bincount(load.boxes[:, 0], floors), float)
