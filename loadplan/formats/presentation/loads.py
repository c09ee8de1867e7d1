"""What is said of one load: a built pallet, or all the containers that are loaded alike."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

from loadplan.formats.presentation.axle_loads import Weighing
from loadplan.formats.presentation.figures import Measures, figure, percent, ranges, roughly
from loadplan.formats.presentation.pieces import tally
from loadplan.formats.presentation.securing import count_places, dues
from loadplan.formats.presentation.spare_room import clearance_words, room_of, spare_of
from loadplan.formats.presentation.step_cuts import MOST_BOXES, step_sizes
from loadplan.formats.presentation.step_words import cargo_words, places_to_chock
from loadplan.formats.presentation.walls import AIR_PALLET, walls_of
from loadplan.model.container import Body, Container
from loadplan.model.numbers import TICKS_PER_UNIT, plain
from loadplan.model.obstacle import Clearance
from loadplan.model.plan import BuiltPallet, LoadedContainer, Securing
from loadplan.model.units import LengthUnit, convert_length
from loadplan.model.warning import PlanWarning
from loadplan.reviewing.handling import handling_limits

# Nobody pays for a pallet or a parcel by the floor metre.
_SHORTEST_VEHICLE_METRES = 2.5
# A gap that runs on further than this beside the load cannot be filled from its end.
_LONG_GAP_METRES = 1

METRES_NOTE = "Floor metres are what a haulier charges for: the m² of floor covered, over 2.4 m."
WITH_OUT_OF_GAUGE = "with what is out of gauge"
_STOWED_BY_OTHERS = "which the carrier stows and secures, so the positions are only an example"
_CHARGE_BASES = {
    "per_m3": "by volume",
    "per_tonne": "by weight",
    "per_floor_metre": "by floor metres",
    "minimum": "the minimum",
}
_GAUGE_SIDES = {"left": "on the left", "right": "on the right", "above": "above"}


class Place(NamedTuple):
    """A place to secure."""

    label: str
    region: Securing
    due: int
    """How many placements are in by then."""
    step: int
    """The step after which it is due, counted from 1."""
    until_step: int | None
    """A long gap is due where it begins, and is filled in parts until this step."""


class Load:
    def __init__(self, loaded: LoadedContainer | BuiltPallet) -> None:
        self._loaded = loaded
        self.numbers: list[int] = []
        """Of the containers that are loaded so, or that carry this pallet, counted from 1."""
        self.warnings: list[PlanWarning] = []
        self.picks = tally(loaded.placements)

    @cached_property
    def step_ends(self) -> list[int]:
        """How many placements are in after each step."""
        return list(accumulate(step_sizes(self._loaded)))

    def step_of(self, placement: int) -> int:
        """Both are counted from 1."""
        return bisect_left(self.step_ends, placement) + 1

    def notes(self) -> list[str]:
        """Its warnings, each with the step in which the crew meets it."""
        return [
            each.message + (f" See step {self.step_of(each.placement)}." if each.placement else "")
            for each in self.warnings
        ]


class PalletLoad(Load):
    def __init__(self, built: BuiltPallet) -> None:
        super().__init__(built)
        self.built = built


class ContainerLoad(Load):
    def __init__(
        self,
        loaded: LoadedContainer,
        offer: Container | None,
        pallets: Mapping[str, PalletLoad],
        measures: Measures,
    ) -> None:
        super().__init__(loaded)
        self.loaded, self._measures = loaded, measures
        clearance = (offer and offer.clearance) or Clearance()
        self.body = offer.body if offer else Body.BOX
        self.walls, self._offer = walls_of(offer), offer
        self.is_groupage = loaded.charge is not None
        """A consignment in a carrier's container, whose room and securing are the carrier's."""
        metre = convert_length(Decimal(1), LengthUnit.M, measures.units.length)
        self.metre = float(metre * TICKS_PER_UNIT)
        self.length = round(loaded.length * TICKS_PER_UNIT)
        """In ticks, as `metre` is."""
        self.is_vehicle_sized = self.length >= _SHORTEST_VEHICLE_METRES * self.metre
        self.has_floor_metres = self.is_vehicle_sized and not self._is_air_unit()
        self.weighing = Weighing(loaded, offer, measures) if loaded.vehicle_loads else None
        carried = [(pallets[name], count) for name, count in self.picks.items() if name in pallets]
        self.pallets = sum(count for _, count in carried)
        self.cages = sum(count for each, count in carried if each.built.cage)
        self.loose = len(loaded.placements) - self.pallets
        self.boxes = self.loose + sum(count * each.picks.total() for each, count in carried)
        self.obstacles = {f"O{n}": each for n, each in enumerate(loaded.obstacles or (), 1)}
        self.obstacle_weight = sum(each.weight for each in self.obstacles.values())
        self.kept_free = clearance_words(clearance, measures)
        self.spare = spare_of(loaded, clearance)
        self.room = room_of(loaded)

    def _is_air_unit(self) -> bool:
        """An air pallet, or any unit with a contour that is built from outside."""
        if not (self._offer and self._offer.contour):
            return not self.walls.has_front_wall
        limits = handling_limits(self._offer, self._offer.sides, self.metre / 1000, is_pallet=False)
        return not limits.is_walk_in

    @property
    def title(self) -> str:
        kind = kind_named(self.loaded.id) + " (groupage)" * self.is_groupage
        if len(self.numbers) == 1:
            return f"Container {self.numbers[0]}: {kind}"
        return f"Containers {ranges(self.numbers, ' to ')}: {kind}, loaded alike"

    @property
    def cost(self) -> float | None:
        """None for a whole container, if the request is not known."""
        if charge := self.loaded.charge:
            return charge.cost
        return plain(self._offer.price) if self._offer else None

    @property
    def charge_basis(self) -> str:
        charge = self.loaded.charge
        return _CHARGE_BASES.get(charge.basis, charge.basis) if charge else "whole container"

    @property
    def charge(self) -> str | None:
        """As in "850, by volume". It is none of the `facts`, which the crew reads."""
        return None if self.cost is None else f"{figure(self.cost)}, {self.charge_basis}"

    @property
    def fill(self) -> str:
        return "groupage" if self.is_groupage else percent(self.loaded.utilisation)

    @property
    def out_of_gauge(self) -> str:
        """Empty if all cargo is within the container."""
        reach = dict(self.loaded.out_of_gauge or ())
        if not any(reach.values()):
            return ""
        say = self._measures.length
        return ", ".join(f"{say(reach[side])} {where}" for side, where in _GAUGE_SIDES.items())

    @property
    def has_floor_plan(self) -> bool:
        return bool(self.is_vehicle_sized or self.weighing) and len(self.loaded.placements) > 0

    @cached_property
    def _chocks(self) -> list[tuple[Securing, int]]:
        boxes = self.loaded.placements
        return [] if boxes.axes is None else list(places_to_chock(boxes, self.step_ends))

    @cached_property
    def regions_to_secure(self) -> list[Securing]:
        """Those of the `places`, which take longer to work out."""
        if self.is_groupage:
            return []
        return [*(self.loaded.securing or ()), *(region for region, _ in self._chocks)]

    @cached_property
    def place_counts(self) -> Counter[str]:
        return Counter(region.kind for region in self.regions_to_secure)

    @cached_property
    def places(self) -> list[Place]:
        """The plan's own, and then the lying cylinders to chock."""
        if not self.regions_to_secure:
            return []
        found = zip(self.loaded.securing or (), dues(self.loaded, MOST_BOXES), strict=False)
        places = []
        for number, (region, when) in enumerate(found, 1):
            is_long = when.runs_on > _LONG_GAP_METRES * self.metre
            due = when.begins if is_long else when.earliest
            until_step = self.step_of(when.earliest) if is_long else None
            places.append(Place(f"S{number}", region, due, self.step_of(due), until_step))
        for number, (region, due) in enumerate(self._chocks, len(places) + 1):
            places.append(Place(f"S{number}", region, due, self.step_of(due), None))
        return places

    @cached_property
    def facts(self) -> dict[str, str]:
        """Its figures in words, by label. Those that the plan does not state are left out."""
        loaded, spare, say = self.loaded, self.spare, self._measures
        centre, axles, limit = loaded.centre_of_gravity, loaded.axle_loads, loaded.max_weight
        covered = loaded.floor_metres if self.has_floor_metres else None
        is_whole = not self.is_groupage
        volume = sum(each.volume for each in loaded.freight or ())
        is_overfull = self.out_of_gauge and loaded.utilisation > 1
        fill = f"{self.fill} {WITH_OUT_OF_GAUGE}" if is_overfull else self.fill
        to_secure = count_places(self.place_counts) if is_whole else "by the carrier"
        if is_whole and self.walls == AIR_PALLET:
            to_secure = "net the whole load to the pallet" + f", {to_secure}" * bool(self.places)
        payload = "no limit" if spare.payload is None else say.weight(spare.payload)
        on_axles = axles and ", ".join(f"{end} {say.weight(at)}" for end, at in axles)
        weight = say.weight(loaded.weight)
        if limit is not None and is_whole:
            weight = f"{roughly(loaded.weight)} of {say.weight(limit)}"
        if self.obstacle_weight:
            weight += f", including {say.weight(self.obstacle_weight)} of obstacles"
        facts = {
            "Holds": self.pallets and cargo_words(self.pallets, self.loose, self.cages, say.noun),
            say.nouns.capitalize(): f"{self.boxes:,}",
            "Fill": is_whole and fill,
            "Groupage": not is_whole and f"{say.volume(volume)}, {_STOWED_BY_OTHERS}",
            "Floor metres": covered is not None and figure(covered),
            "Weight": weight,
            "Out of gauge": self.out_of_gauge,
            "Spare length": is_whole and say.distance(spare.length),
            "Spare volume": is_whole and say.volume(spare.volume),
            "Spare payload": is_whole and payload,
            "Axle loads": self.weighing.at_departure if self.weighing else on_axles,
            "Centre of gravity": say.point(centre.x, centre.y, centre.z),
            "To secure": loaded.securing is not None and to_secure,
            "Kept free": self.kept_free,
            "Body": self.walls.words,
        }
        return {label: str(words) for label, words in facts.items() if words}


def kind_named(kind: str) -> str:
    """A kind without an id has its position in the request, which means nothing to the crew."""
    return f"type {kind}" if kind.isdecimal() and len(kind) <= 2 else kind
