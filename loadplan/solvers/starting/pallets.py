"""The pallets of a start: which may stay, which lose or gain boxes, and where each one stands."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from loadplan.arrays import Flags, Ints
from loadplan.model.checker import pallets as checker
from loadplan.model.checker.boxes import Catalogue
from loadplan.model.layout import Layout, PalletLayout
from loadplan.model.options import MixedPallets
from loadplan.model.placements import NO_AXIS, Placements
from loadplan.model.start import Start, StartContainer
from loadplan.reviewing.review import unchecked_plan
from loadplan.reviewing.stacking import Stacking
from loadplan.reviewing.start import fixed_in
from loadplan.solvers.instance.budget import Budget
from loadplan.solvers.instance.pallet_type import PalletType
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.palletising.fuller_pallets import fuller_pallet
from loadplan.solvers.palletising.policies import Choices
from loadplan.solvers.single_container.loader import ContainerLoader
from loadplan.solvers.solution.pallet_load import PalletLoad
from loadplan.solvers.starting.axes import TurnedPallet, pallet_of, turned_axes

_GONE = ""  # No item has this id.
_MOST_TOPPED_UP = 20  # pallets


@dataclass(frozen=True)
class _Stand:
    """One pallet of the start. `load` is None once it has been taken apart."""

    load: PalletLoad | None
    place: tuple[int, int] | None = None  # the indexes of its container and of its placement
    is_fixed: bool = False


@dataclass(frozen=True)
class KeptPallets:
    problem: Problem
    start: Start
    stands: tuple[_Stand, ...]

    @classmethod
    def of(cls, problem: Problem, start: Start, kinds: Sequence[PalletType]) -> Self:
        """Keeps the pallets that obey the rules, less the boxes that are no longer ordered."""
        loads, stands = _legal_loads(problem, start, kinds), list[_Stand]()
        for at, container in enumerate(start.containers if problem.request.containers else ()):
            placements, is_fixed = container.placements, fixed_in(container).tolist()
            names = (placements.item_ids[each] for each in placements.items.tolist())
            stands += (
                _Stand(loads[name], (at, box), is_fixed[box])
                for box, name in enumerate(names)
                if name in loads
            )
        if not (stands and problem.request.containers):
            stands = [
                _Stand(loads[each.id])
                for each in start.pallets or ()
                for _ in range(min(each.quantity, int(problem.stock.sum())))
            ]
        return cls(problem, start, tuple(stands))._within_stock()

    @property
    def pallets(self) -> Counter[PalletLoad]:
        return Counter(stand.load for stand in self.stands if stand.load)

    @property
    def counts(self) -> Ints:
        """The number of boxes of each type."""
        return sum(
            (load.loading.counts * n for load, n in self.pallets.items()), 0 * self.problem.stock
        )

    @property
    def has_changed(self) -> bool:
        return any(not (stand.load and stand.load.name) for stand in self.stands)

    def only_fixed(self) -> Self:
        stands = (each if each.is_fixed else replace(each, load=None) for each in self.stands)
        return replace(self, stands=tuple(stands))

    def topped_up(self, choices: Choices, budget: Budget) -> Self | None:
        """Adds waiting boxes to the emptiest pallets that may take them. None if none does."""
        problem, stands = self.problem, list(self.stands)
        waiting = (problem.stock - self.counts).clip(0) * ~problem.is_loose
        limits = {each.pallet_type.kind.id: each for equals in choices[::-1] for each in equals}
        loader = ContainerLoader(problem)
        free = [
            (each.load.loading.fullness, at, each.load)
            for at, each in enumerate(stands)
            if each.load and not (each.is_fixed or isinstance(each.load, TurnedPallet))
        ]
        offers = ((at, load) for _, at, load in sorted(free) if (waiting * _may_join(load)).any())
        for _, (at, load) in zip(range(_MOST_TOPPED_UP), offers, strict=False):
            if (room := limits.get(load.pallet_type.kind.id)) and not budget.is_spent():
                fuller = fuller_pallet(
                    load, room, waiting * _may_join(load), np.inf, loader, budget.part(0.2)
                )
                if len(fuller.boxes) > len(load.boxes):
                    stands[at] = replace(stands[at], load=fuller)
                    waiting -= fuller.loading.counts - load.loading.counts
        return None if tuple(stands) == self.stands else replace(self, stands=tuple(stands))

    def as_start(self, names: dict[PalletLoad, str]) -> Start:
        """The start's containers, with each pallet under its name and in its size of now."""
        stands_in: dict[int, list[_Stand]] = {}
        for stand in self.stands:
            if stand.place:
                stands_in.setdefault(stand.place[0], []).append(stand)
        loose = {item.id for item in self.problem.items if item.loose}
        return Start.model_construct(
            containers=tuple(
                _with_stands(container, stands_in.get(at, []), names, loose)
                for at, container in enumerate(self.start.containers)
            )
        )

    def _within_stock(self) -> Self:
        """Takes surplus boxes off the pallets with the fewest, and gives up surplus pallets."""
        surplus, stands = self.counts - self.problem.stock, list(self.stands)
        used = Counter(stand.load.pallet_type for stand in stands if stand.load)
        free = [
            (len(each.load.boxes), -at, each.load)
            for at, each in enumerate(stands)
            if each.load and not each.is_fixed
        ]
        for _, negated, load in sorted(free):
            box_types, kind = load.loading.box_types, load.pallet_type
            goes = np.full(len(box_types), used[kind] > kind.quantity)
            for box_type in np.unique(box_types[surplus[box_types] > 0]).tolist():
                goes[np.flatnonzero(box_types == box_type)[-surplus[box_type] :]] = True
            if goes.any():
                lower = _without(load, goes)
                stands[-negated] = replace(stands[-negated], load=lower)
                surplus -= load.loading.counts - (lower.loading.counts if lower else 0)
                used[kind] -= lower is None
        return replace(self, stands=tuple(stands))


def _legal_loads(
    problem: Problem, start: Start, pallet_types: Sequence[PalletType]
) -> dict[str, PalletLoad | None]:
    """By id: each pallet without the boxes of lines that have gone. None if it breaks a rule."""
    request, kinds = problem.request, {each.kind.id: each for each in pallet_types}
    type_of = {item.id: at for at, item in enumerate(problem.items)}
    catalogue, loads = Catalogue(problem.items), dict[str, PalletLoad | None]()
    for given in start.pallets or ():
        is_usable = given.pallet in kinds and given.placements and given.id not in type_of
        loads[given.id] = (
            _read(given, kinds[given.pallet], catalogue, type_of) if is_usable else None
        )
    layouts = tuple(_layouts(problem, loads))
    alone = request.model_copy(update={"containers": (), "start": None})
    for built in (
        unchecked_plan(alone, Layout.model_construct(containers=(), pallets=layouts)).pallets or ()
    ):
        if any(
            checker.PalletLoad(built, kinds[built.pallet].kind, catalogue).violations(
                request.options
            )
        ):
            loads[built.id] = None
    return loads


def _read(
    given: PalletLayout, kind: PalletType, catalogue: Catalogue, type_of: dict[str, int]
) -> PalletLoad | None:
    placements, scale = given.placements, kind.problem.scale
    box_types = np.array([type_of.get(name, -1) for name in placements.item_ids])[placements.items]
    is_gone = (box_types < 0) | ~(catalogue.extents[box_types] == placements.extents[:, None]).all(
        axis=2
    ).any(axis=1)
    is_gone = Stacking(placements.corners, placements.extents).with_all_above(is_gone)
    corners = placements.corners // scale + (kind.overhang, kind.overhang, 0)
    boxes = np.column_stack([box_types, corners, placements.extents // scale])[~is_gone]
    order, name = np.argsort(boxes[:, 3], kind="stable"), None if is_gone.any() else given.id
    axes = turned_axes(kind.problem, box_types, placements)[~is_gone]
    return pallet_of(kind, boxes[order], axes[order], name) if len(boxes) else None


def _layouts(problem: Problem, loads: dict[str, PalletLoad | None]) -> Iterator[PalletLayout]:
    ids = [item.id for item in problem.items]
    return (load.layout(name, 1, ids) for name, load in loads.items() if load)


def _without(load: PalletLoad, goes: Flags) -> PalletLoad | None:
    boxes = load.boxes
    stays = ~Stacking(boxes[:, 1:4], boxes[:, 4:]).with_all_above(goes)
    axes = load.axes if isinstance(load, TurnedPallet) else np.full(len(boxes), NO_AXIS)
    return pallet_of(load.pallet_type, boxes[stays], axes[stays]) if stays.any() else None


def _may_join(load: PalletLoad) -> Flags:
    """(box types,) which may go onto this pallet, by their groups and by `mixed_pallets`."""
    problem, counts = load.loading.problem, load.loading.counts
    if problem.request.options.mixed_pallets == MixedPallets.NEVER:
        return counts > 0
    groups = problem.groups.of_type if problem.groups else 0 * counts
    return np.asarray(groups == groups[load.boxes[0, 0]])


def _with_stands(
    container: StartContainer, stands: list[_Stand], names: dict[PalletLoad, str], loose: set[str]
) -> StartContainer:
    placements = container.placements
    ids = [name if name in loose else _GONE for name in placements.item_ids]
    items, extents = placements.items.copy(), placements.extents.copy()
    for stand in stands:
        if stand.load in names and stand.load and stand.place:
            box, (length, width, height) = stand.place[1], stand.load.item.sides
            is_turned = (extents[box, 0] > extents[box, 1]) != (length > width)
            items[box], extents[box] = (
                len(ids),
                (*((width, length) if is_turned else (length, width)), height),
            )
            ids.append(names[stand.load])
    return container.model_copy(
        update={"placements": Placements(ids, items, placements.corners, extents, placements.axes)}
    )
