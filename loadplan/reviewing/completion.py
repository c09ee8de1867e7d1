"""Completes a layout to a plan: the loading order, every figure, the securing and the warnings."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from itertools import groupby

import numpy as np

from loadplan.model.container import Container
from loadplan.model.layout import ContainerLayout, Layout
from loadplan.model.numbers import plain, plain_volume, ticks
from loadplan.model.plan import BuiltPallet, LoadedContainer, Plan, Summary
from loadplan.model.request import Request
from loadplan.model.warning import PlanWarning
from loadplan.reviewing.advice import Inspection
from loadplan.reviewing.changes import Changes
from loadplan.reviewing.figures import built_pallet, loaded_container
from loadplan.reviewing.freight import total_freight
from loadplan.reviewing.load import Load, Piece

_NO_ORDER = np.empty(0, np.int64), 0


class Completion:
    """A layout's plan, less its leftovers. Every id in the layout must be known to the request.

    Containers and pallets that hold nothing are left out. A load that `is_impossible` has boxes
    outside its room or within one another, and gets no advice.
    """

    def __init__(
        self,
        request: Request,
        layout: Layout,
        is_impossible: Callable[[Load], bool] = lambda _: False,
    ) -> None:
        self._request, self._is_impossible = request, is_impossible
        containers = tuple(each for each in layout.containers if each.placements)
        layout = layout.model_copy(update={"containers": containers})
        self._changes = Changes(request.start, layout) if request.start else None
        self._pieces = _Pieces(request)
        self._pallet_kinds = {kind.id: kind for kind in request.pallets}
        self._pallet_loads = dict(self._loads_on_pallets(layout))
        self._loads = list(self._loads_in_containers(layout))
        placed = Counter[str]()
        for load, copies in self._loads:
            placed.update({piece.id: count * copies for piece, count in load.counts})
        self._pallets = [
            (each, quantity)
            for each in layout.pallets or ()
            if each.placements
            and (quantity := placed.pop(each.id, 0) if request.containers else each.quantity)
        ]
        for pallet, quantity in self._pallets:
            counts = self._pallet_loads[pallet.id].counts
            placed.update({piece.id: count * quantity for piece, count in counts})
        self.loaded: Mapping[str, int] = placed
        """The number of boxes of each item."""

    def plan(self, algorithm: str) -> Plan:
        warnings: list[PlanWarning] = []
        pallets = tuple(self._built_pallets(warnings))
        containers = tuple(self._loaded_containers(warnings))
        return Plan.model_construct(
            units=self._request.units,
            algorithm=algorithm,
            summary=self._summary(),
            pallets=pallets if self._request.pallets else None,
            containers=containers,
            freight=total_freight(containers),
            warnings=tuple(warnings),
        )

    def _loads_on_pallets(self, layout: Layout) -> Iterator[tuple[str, Load]]:
        units = self._request.units
        for pallet in layout.pallets or ():
            if pallet.placements:
                kind = self._pallet_kinds[pallet.pallet]
                load = Load.of(pallet.placements, kind.room, units, self._pieces, kind.overhang)
                self._pieces[pallet.id] = Piece.of_pallet(pallet.id, kind.tare, load)
                yield pallet.id, load

    def _loads_in_containers(self, layout: Layout) -> Iterator[tuple[Load, int]]:
        """Containers in a row that are one object are looked at once, and come with their count."""
        offers = {each.id: each for each in self._request.containers}
        changes, containers = self._changes, layout.containers
        orders = [
            changes.earlier_order(at) if changes else _NO_ORDER for at in range(len(containers))
        ]
        for _, (at, *others) in groupby(
            range(len(containers)),
            lambda at: (id(containers[at]), orders[at][0].tobytes(), orders[at][1]),
        ):
            room = offers.get(containers[at].id) or _crate(containers[at])
            load = Load.of(containers[at].placements, room, self._request.units, self._pieces)
            yield load.starting_with(*orders[at]), 1 + len(others)

    def _inspected(self, load: Load) -> tuple[Load, Inspection | None]:
        if self._is_impossible(load):
            return load.in_plain_order(), None
        ordered = load.in_loading_order()
        return ordered, Inspection(ordered)

    def _built_pallets(self, warnings: list[PlanWarning]) -> Iterator[BuiltPallet]:
        is_shipped = bool(self._request.containers)
        for pallet, quantity in self._pallets:
            load, inspection = self._inspected(self._pallet_loads[pallet.id])
            warnings += inspection.warnings_of_pallet(pallet.id, is_shipped) if inspection else ()
            yield built_pallet(pallet.id, self._pallet_kinds[pallet.pallet], quantity, load)

    def _loaded_containers(self, warnings: list[PlanWarning]) -> Iterator[LoadedContainer]:
        first = 1
        for unordered, copies in self._loads:
            load, inspection = self._inspected(unordered)
            numbers, first = range(first, first + copies), first + copies
            warnings += inspection.warnings_of_containers(numbers) if inspection else ()
            yield from [
                loaded_container(load, inspection.securing() if inspection else ())
            ] * copies

    def _summary(self) -> Summary:
        request, loaded, loads = self._request, self.loaded, self._loads
        rooms = loads or [(self._pallet_loads[each.id], count) for each, count in self._pallets]
        room = sum(load.room.volume * copies for load, copies in rooms)
        volume = sum(load.volume * copies for load, copies in rooms)
        fillers = [item.quantity - loaded[item.id] for item in request.items if item.filler]
        return Summary(
            containers=sum(copies for _, copies in loads),
            cost=plain(sum((load.charge[0] * copies for load, copies in loads), Decimal())),
            items_loaded=sum(loaded.values()),
            items_left=sum(item.quantity for item in request.items) - sum(loaded.values()),
            filler_left=sum(fillers) if fillers else None,
            pallets=sum(count for _, count in self._pallets) if request.pallets else None,
            moved=sum(self._changes.moved.values()) if self._changes else None,
            container_volume=plain_volume(room),
            loaded_volume=plain_volume(volume),
            unused_volume=plain_volume(room - volume),
            utilisation=volume / room if room else 0.0,
            elapsed_ms=0,
        )


class _Pieces(dict[str, Piece]):
    """By id. An item's is made when it is first asked for, since most of many may stay behind."""

    def __init__(self, request: Request) -> None:
        self._items = {item.id: item for item in request.items}

    def __missing__(self, name: str) -> Piece:
        return self.setdefault(name, Piece.of(self._items[name]))


def _crate(layout: ContainerLayout) -> Container:
    """The container of LAFF's open form: as the layout states it, or else just around the boxes."""
    around = (layout.placements.corners + layout.placements.extents).max(axis=0).clip(1).tolist()
    stated = layout.length, layout.width, layout.height
    length, width, height = (
        least if size is None else ticks(size) for size, least in zip(stated, around, strict=True)
    )
    return Container.open((length, width, height))
