"""Writes a load out as a container or a built pallet of a plan, with its figures."""

import math
from collections.abc import Iterable
from decimal import Decimal

import numpy as np

from loadplan.model.numbers import TICK, TICKS_PER_UNIT, plain, plain_length, ticks
from loadplan.model.pallet import Pallet
from loadplan.model.plan import (
    AxleLoads,
    BuiltPallet,
    Deck,
    LoadedContainer,
    PlanObstacle,
    Point,
    Securing,
)
from loadplan.model.units import LengthUnit, convert_length
from loadplan.reviewing.load import Load


def loaded_container(load: Load, securing: Iterable[Securing]) -> LoadedContainer:
    offer, used_length = load.room, int(load.far_corner[0])
    x, y, z = (load.centre_of_gravity / TICKS_PER_UNIT).tolist()
    return LoadedContainer(
        id=offer.id,
        length=plain(offer.length),
        width=plain(offer.width),
        height=plain(offer.height),
        max_weight=None if offer.max_weight is None else plain(offer.max_weight),
        utilisation=load.volume / math.prod(offer.sides),
        weight=plain(load.weight),
        used_length=plain_length(used_length),
        # The room before a load that stands off the front wall is of no use to other freight.
        loading_metres=_rounded(float(convert_length(used_length * TICK, load.unit, LengthUnit.M))),
        centre_of_gravity=Point(x=_rounded(x), y=_rounded(y), z=_rounded(z)),
        axle_loads=_axle_loads(load, x),
        securing=tuple(securing),
        obstacles=tuple(PlanObstacle(**each.to_dict()) for each in offer.obstacles) or None,
        placements=load.placements(),
    )


def built_pallet(name: str, kind: Pallet, quantity: int, load: Load) -> BuiltPallet:
    overhang = ticks(kind.overhang)
    deck_low = np.array([overhang, overhang, 0])
    deck_high = deck_low + np.array([ticks(kind.length), ticks(kind.width), 0])
    outer = np.maximum(load.far_corner, deck_high) - np.minimum(load.corners.min(axis=0), deck_low)
    length, width, height = outer.tolist()
    return BuiltPallet(
        id=name,
        pallet=kind.id,
        quantity=quantity,
        length=plain_length(length),
        width=plain_length(width),
        height=plain(kind.deck_height + height * TICK),
        weight=plain(kind.tare + load.weight),
        deck=Deck(
            length=plain(kind.length), width=plain(kind.width), height=plain(kind.deck_height)
        ),
        placements=load.placements(overhang),
    )


def _axle_loads(load: Load, centre: float) -> AxleLoads | None:
    """By the lever rule. `centre` is the x of the centre of gravity, in the request's unit."""
    if (axles := load.room.axles) is None:
        return None
    weight = float(load.weight)
    rear = weight * (centre - float(axles.front.x)) / float(axles.rear.x - axles.front.x)
    return AxleLoads(front=_rounded(weight - rear), rear=_rounded(rear))


def _rounded(figure: float) -> float:
    return plain(Decimal(f"{figure:.4f}"))
