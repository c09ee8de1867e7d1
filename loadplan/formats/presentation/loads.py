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
from loadplan.formats.presentation.spare_room import clearance_words, spare_of
from loadplan.formats.presentation.step_cuts import MOST_BOXES, step_sizes
from loadplan.formats.presentation.step_words import cargo_words
from loadplan.model.container import Body, Container
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.obstacle import Clearance
from loadplan.model.plan import BuiltPallet, LoadedContainer, Securing
from loadplan.model.units import LengthUnit, convert_length
from loadplan.model.warning import PlanWarning

# Nobody pays for a pallet or a parcel by the floor metre.
_SHORTEST_VEHICLE_METRES = 2.5
# A gap that runs on further than this beside the load cannot be filled from its end.
_LONG_GAP_METRES = 1

METRES_NOTE = "Floor metres are what a haulier charges for: the m² of floor covered, over 2.4 m."
BODY_WORDS = {
    Body.CURTAIN: "curtain sides, which hold no cargo",
    Body.OPEN_TOP: "open top",
    Body.FLAT: "flat, and only the front wall holds cargo",
}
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
        metre = convert_length(Decimal(1), LengthUnit.M, measures.units.length)
        self.metre = float(metre * TICKS_PER_UNIT)
        self.length = round(loaded.length * TICKS_PER_UNIT)
        """In ticks, as `metre` is."""
        self.is_vehicle_sized = self.length >= _SHORTEST_VEHICLE_METRES * self.metre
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
        self.place_counts = Counter(place.kind for place in loaded.securing or ())

    @property
    def title(self) -> str:
        kind = kind_named(self.loaded.id)
        if len(self.numbers) == 1:
            return f"Container {self.numbers[0]}: {kind}"
        return f"Containers {ranges(self.numbers, ' to ')}: {kind}, loaded alike"

    @property
    def charge_basis(self) -> str | None:
        charge = self.loaded.charge
        return _CHARGE_BASES.get(charge.basis, charge.basis) if charge else None

    @property
    def charge(self) -> str | None:
        """As in "850, by volume". It is none of the `facts`, which the crew reads."""
        charge = self.loaded.charge
        return f"{figure(charge.cost)}, {self.charge_basis}" if charge else None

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
    def places(self) -> list[Place]:
        found = zip(self.loaded.securing or (), dues(self.loaded, MOST_BOXES), strict=False)
        places = []
        for number, (region, when) in enumerate(found, 1):
            is_long = when.runs_on > _LONG_GAP_METRES * self.metre
            due = when.begins if is_long else when.earliest
            until_step = self.step_of(when.earliest) if is_long else None
            places.append(Place(f"S{number}", region, due, self.step_of(due), until_step))
        return places

    @cached_property
    def facts(self) -> dict[str, str]:
        """Its figures in words, by label. Those that the plan does not state are left out."""
        loaded, spare, say = self.loaded, self.spare, self._measures
        centre, axles, limit = loaded.centre_of_gravity, loaded.axle_loads, loaded.max_weight
        covered = loaded.floor_metres if self.is_vehicle_sized else None
        on_axles = axles and ", ".join(f"{end} {say.weight(at)}" for end, at in axles)
        weight = say.weight(loaded.weight)
        if limit is not None:
            weight = f"{roughly(loaded.weight)} of {say.weight(limit)}"
        if self.obstacle_weight:
            weight += f", including {say.weight(self.obstacle_weight)} of obstacles"
        facts = {
            "Holds": self.pallets and cargo_words(self.pallets, self.loose, self.cages),
            "Boxes": f"{self.boxes:,}",
            "Fill": percent(loaded.utilisation),
            "Floor metres": covered is not None and figure(covered),
            "Weight": weight,
            "Out of gauge": self.out_of_gauge,
            "Spare length": say.length(spare.length),
            "Spare volume": say.volume(spare.volume),
            "Spare payload": "no limit" if spare.payload is None else say.weight(spare.payload),
            "Axle loads": self.weighing.at_departure if self.weighing else on_axles,
            "Centre of gravity": say.point(centre.x, centre.y, centre.z),
            "To secure": loaded.securing is not None and count_places(self.place_counts),
            "Kept free": self.kept_free,
            "Body": BODY_WORDS.get(self.body),
        }
        return {label: str(words) for label, words in facts.items() if words}


def kind_named(kind: str) -> str:
    """A kind without an id has its position in the request, which means nothing to the crew."""
    return f"type {kind}" if kind.isdecimal() and len(kind) <= 2 else kind
