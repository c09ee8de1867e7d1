"""The one document of what a reader is told of a plan. Costly parts wait until they are read."""

from collections import Counter
from collections.abc import Hashable
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from loadplan.formats.presentation.figures import Measures, figure, percent
from loadplan.formats.presentation.groups import GroupPlace, group_places
from loadplan.formats.presentation.last_container import saving_words
from loadplan.formats.presentation.leftovers import left_lines
from loadplan.formats.presentation.loads import (
    METRES_NOTE,
    WITH_OUT_OF_GAUGE,
    ContainerLoad,
    Load,
    PalletLoad,
)
from loadplan.formats.presentation.securing import UNCHECKED
from loadplan.model.plan import GroupFreight, LoadedContainer, Plan
from loadplan.model.repeats import once_each
from loadplan.model.request import Request
from loadplan.model.warning import PlanWarning, Severity, severity_of

CONSIGNMENT = "groupage consignment"
_MOST_OF_A_CODE = 3


class Run(NamedTuple):
    """Neighbouring containers that are loaded alike, which a table can give one row."""

    load: ContainerLoad
    numbers: range


class Presentation:
    """Without the request, as from a server of release 0.1, it knows no groups or limits."""

    def __init__(self, request: Request | None, plan: Plan) -> None:
        self.plan = plan
        self.items = {item.id: item for item in request.items} if request else {}
        self.measures = Measures.of(plan, self.items.values())
        self.pallets = {built.id: PalletLoad(built) for built in plan.pallets or ()}
        self.is_pallets_alone = bool(plan.pallets) and not plan.containers
        offers = {each.id: each for each in request.containers} if request else {}
        loads: dict[Hashable, ContainerLoad] = {}

        def load_of(loaded: LoadedContainer) -> ContainerLoad:
            if (key := _key_of(loaded)) not in loads:
                offer = offers.get(loaded.id)
                loads[key] = ContainerLoad(loaded, offer, self.pallets, self.measures)
            return loads[key]

        self.containers = once_each(load_of, plan.containers)
        """For each container of the plan. Those that are loaded alike share one object."""
        self.loads = list(loads.values())
        for number, load in enumerate(self.containers, 1):
            load.numbers.append(number)
            for name in load.picks if self.pallets else ():
                if name in self.pallets:
                    self.pallets[name].numbers.append(number)

        self.consignments = sum(load.is_groupage for load in self.containers)
        """How many of the containers are groupage."""
        self.whole_containers = len(self.containers) - self.consignments
        self.is_out_of_gauge = any(load.out_of_gauge for load in self.loads)

        self.warnings = sorted(plan.warnings, key=lambda each: list(Severity).index(severity(each)))
        """The gravest come first."""
        self.general_warnings: list[PlanWarning] = []
        """Those that name no place, as in every plan of an earlier release."""
        for warning in self.warnings:
            concerned = self._concerned(warning)
            for owner in concerned:
                owner.warnings.append(warning)
            if not concerned:
                self.general_warnings.append(warning)

        lines = left_lines(plan, self.items)
        self.missing = [line for line in lines if not line.is_filler]
        self.filler = [line for line in lines if line.is_filler]

    def _concerned(self, warning: PlanWarning) -> set[Load]:
        if warning.pallet in self.pallets:
            return {self.pallets[warning.pallet]}
        count = len(self.containers)
        return {self.containers[n - 1] for n in warning.containers or () if 0 < n <= count}

    def folded_warnings(self) -> tuple[list[PlanWarning], list[PlanWarning]]:
        """The first few of each code, so that a common one cannot bury a rare one, and the rest."""
        seen = Counter[str]()
        first: list[PlanWarning] = []
        rest: list[PlanWarning] = []
        for warning in self.warnings:
            seen[warning.code] += 1
            (first if seen[warning.code] <= _MOST_OF_A_CODE else rest).append(warning)
        return first, rest

    @cached_property
    def runs(self) -> list[Run]:
        runs, first = [], 1
        for load, alike in groupby(self.containers):
            runs.append(Run(load, range(first, first + sum(1 for _ in alike))))
            first = runs[-1].numbers.stop
        return runs

    @cached_property
    def groups(self) -> dict[str, GroupPlace]:
        return group_places(self.items, self.pallets, self.loads, self.missing)

    @property
    def freight(self) -> tuple[GroupFreight, ...]:
        """Each group's totals. A plan of parcels has none to show."""
        return (
            (self.plan.freight or ()) if any(load.is_vehicle_sized for load in self.loads) else ()
        )

    @property
    def floor_metres(self) -> float | None:
        """Of all containers together. None where one container's own figure says it already."""
        total = sum(each.floor_metres for each in self.freight)
        is_charged = any(load.has_floor_metres for load in self.loads)
        return total if total and is_charged and len(self.containers) > 1 else None

    @property
    def metres_note(self) -> str:
        """Says what floor metres are, if any load has them."""
        return METRES_NOTE if any("Floor metres" in load.facts for load in self.loads) else ""

    @property
    def unchecked(self) -> str:
        """What no plan vouches for. It is not said of parcels of harmless goods."""
        is_freight = any(load.has_floor_plan for load in self.loads)
        is_dangerous = any(item.is_dangerous for item in self.items.values())
        return UNCHECKED if is_freight or is_dangerous else ""

    @property
    def weight(self) -> float:
        """Of everything that is loaded, with the decks and the obstacles."""
        if self.is_pallets_alone:
            return sum(built.weight * built.quantity for built in self.plan.pallets or ())
        return sum(load.loaded.weight * len(load.numbers) for load in self.loads)

    @property
    def spare_volume(self) -> float:
        """Of the whole containers, as are `unused_volume` and `fill`."""
        return sum(load.spare.volume * len(load.numbers) for load in self._whole_loads)

    @property
    def unused_volume(self) -> float:
        """The plan's own figure is too low by the cargo that is out of gauge."""
        unused = self.plan.summary.unused_volume
        if self.consignments:
            unused = sum(room * (1 - share) for room, share in self._rooms_and_fills())
        return max(0, unused, self.spare_volume if self.is_out_of_gauge else 0)

    @property
    def fill(self) -> float | None:
        """None if all goes as groupage."""
        if not self.consignments:
            return self.plan.summary.utilisation
        rooms = self._rooms_and_fills()
        whole = sum(room for room, _ in rooms)
        return sum(room * share for room, share in rooms) / whole if whole else None

    @property
    def _whole_loads(self) -> list[ContainerLoad]:
        return [load for load in self.loads if not load.is_groupage]

    def _rooms_and_fills(self) -> list[tuple[float, float]]:
        return [
            (load.room * len(load.numbers), load.loaded.utilisation) for load in self._whole_loads
        ]

    @property
    def is_optimal(self) -> bool:
        """The bound is on carrying the boxes loaded, and cannot tell if more would have fitted."""
        return bool(self.plan.summary.meets_lower_bound) and not self.plan.summary.shortfall

    @property
    def cost(self) -> str | None:
        """None where it only counts the containers. It is kept apart, as it is not for the crew."""
        summary = self.plan.summary
        is_priced = not self.is_pallets_alone and summary.cost != summary.containers
        return figure(summary.cost) if is_priced or self.consignments else None

    @property
    def saving(self) -> str | None:
        """What would save a container. Like the cost, it is not for the crew."""
        return saving_words(self.plan, self.measures)

    @property
    def carrier_noun(self) -> str:
        """What the built pallets are called together."""
        return "cage" if {built.cage for built in self.plan.pallets or ()} == {True} else "pallet"

    @property
    def totals(self) -> dict[str, str]:
        """In words, by label."""
        summary = self.plan.summary
        has_obstacles = any(load.obstacle_weight for load in self.loads)
        weight = "Weight, with obstacles" if has_obstacles else "Weight"
        counts = {
            "Containers": None if self.is_pallets_alone else summary.containers - self.consignments,
            f"{CONSIGNMENT.capitalize()}s": self.consignments or None,
            f"{self.carrier_noun.capitalize()}s": summary.pallets,
            f"{self.measures.nouns.capitalize()} loaded": summary.items_loaded,
            "Left behind": summary.shortfall,
            "Filler not needed": summary.filler_left or None,
        }
        totals = {label: f"{count:,}" for label, count in counts.items() if count is not None}
        if self.fill is not None:
            label = "Fill, without groupage" if self.consignments else "Fill"
            label += f", {WITH_OUT_OF_GAUGE}" * self.is_out_of_gauge
            totals[label] = percent(self.fill)
        totals[weight] = self.measures.weight(self.weight)
        return totals | ({"Floor metres": figure(self.floor_metres)} if self.floor_metres else {})


def severity(warning: PlanWarning) -> Severity:
    return warning.severity or severity_of(warning.code)


def _key_of(loaded: LoadedContainer) -> Hashable:
    boxes = loaded.placements
    names = tuple(map(boxes.item_ids.__getitem__, boxes.items.tolist()))
    figures = loaded.model_dump_json(exclude={"placements"})
    return figures, names, boxes.corners.tobytes(), boxes.extents.tobytes()
