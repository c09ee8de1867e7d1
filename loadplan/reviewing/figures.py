"""Writes a load out as a container or a built pallet of a plan, with its figures."""

from collections.abc import Iterable, Iterator

import numpy as np

from loadplan.model.numbers import TICK, TICKS_PER_UNIT, plain, plain_length, rounded, ticks
from loadplan.model.pallet import Pallet
from loadplan.model.plan import (
    AxleLoads,
    BuiltPallet,
    Charge,
    Deck,
    LoadedContainer,
    PlanObstacle,
    Point,
    Protrusion,
    Securing,
    VehicleLoad,
)
from loadplan.reviewing.freight import floor_metres, freight_of
from loadplan.reviewing.load import Load
from loadplan.reviewing.weighing import axle_loads


def loaded_container(load: Load, securing: Iterable[Securing]) -> LoadedContainer:
    offer, used_length = load.room, int(load.far_corner[0])
    x, y, z = (load.centre_of_gravity / TICKS_PER_UNIT).tolist()
    weighed = tuple(_vehicle_loads(load))
    return LoadedContainer(
        id=offer.id,
        length=plain(offer.length),
        width=plain(offer.width),
        height=plain(offer.height),
        contour=offer.contour and tuple((plain(y), plain(z)) for y, z in offer.contour),
        out_of_gauge=_protrusion(load) if offer.out_of_gauge else None,
        charge=Charge(cost=plain(load.charge[0]), basis=load.charge[1]) if offer.rate else None,
        max_weight=None if offer.max_weight is None else plain(offer.max_weight),
        utilisation=load.volume / offer.volume,
        weight=plain(load.weight),
        used_length=plain_length(used_length),
        # The room before a load that stands off the front wall is of no use to other freight.
        loading_metres=rounded(used_length / load.metre),
        floor_metres=floor_metres(load),
        freight=freight_of(load),
        centre_of_gravity=Point(x=rounded(x), y=rounded(y), z=rounded(z)),
        axle_loads=AxleLoads(**weighed[0].axles) if offer.axles else None,
        vehicle_loads=weighed or None,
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
        height=plain(kind.deck_height + (kind.height if kind.cage else height * TICK)),
        cage=kind.cage or None,
        weight=plain(kind.tare + load.weight),
        deck=Deck(
            length=plain(kind.length), width=plain(kind.width), height=plain(kind.deck_height)
        ),
        placements=load.placements(overhang),
    )


def _protrusion(load: Load) -> Protrusion:
    left, right, above = map(plain_length, load.protrusion)
    return Protrusion(left=left, right=right, above=above)


def _vehicle_loads(load: Load) -> Iterator[VehicleLoad]:
    ids = [axle.id for axle in load.vehicle.axles] if load.vehicle else []
    for stop, loads in axle_loads(load).items():
        axles = dict(zip(ids, map(rounded, loads), strict=True))
        yield VehicleLoad(after_stop=stop, gross=rounded(sum(loads)), axles=axles)
