"""How the releases before revision 0007 would have read a request.

Their receipts hash only the request as they read it, with their presets filled in. To recognise a
repeat under such a key, the request is read their way again. These figures never change.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from loadplan.model.presets import Deck, Preset, WheelArches, with_preset
from loadplan.model.request import Container, Item, Pallet, Request
from loadplan.model.units import LengthUnit, Units, WeightUnit

_MM, _US = Units(), Units(length=LengthUnit.IN, weight=WeightUnit.LB)
_ARCHES = WheelArches(length=950, width=225, height=450, from_door=450)
_SEA = {
    "20ft": Preset("", _MM, (5896, 2350, 2393), 28_300, (2340, 2274)),
    "40ft": Preset("", _MM, (12032, 2350, 2392), 28_800, (2340, 2274)),
    "40hc": Preset("", _MM, (12032, 2350, 2697), 26_620, (2338, 2585)),
    "45hc": Preset("", _MM, (13556, 2347, 2696), 27_700, (2340, 2584)),
}
_PRESETS = _SEA | {
    "20ft-reefer": Preset("", _MM, (5456, 2294, 2198), 27_480, (2290, 2264)),
    "40hc-reefer": Preset("", _MM, (11579, 2298, 2424), 29_850, (2290, 2424)),
    "trailer-13.6m": Preset("", _MM, (13625, 2480, 2700), 24_500),
    "trailer-53ft": Preset("", _US, (630, 100, 108), 45_000),
    "truck-7.5t": Preset("", _MM, (6050, 2400, 2260), 3_000),
    "van-3.5t": Preset("", _MM, (3705, 1870, 1932), 1_525, (1560, 1790), arches=_ARCHES),
    "eur-pallet": Preset("", _MM, (1200, 800, 1650), 1_500, deck=Deck(144, 25)),
    "eur2-pallet": Preset("", _MM, (1200, 1000, 1650), 1_250, deck=Deck(162, 35)),
    "gma-pallet": Preset("", _US, (48, 40, 54), 2_500, deck=Deck(6, 50)),
    "463l": Preset("", _US, (104, 84, 96), 10_000, deck=Deck(2.25, 290)),
}
_HEADERS = {name: preset._replace(door_depth=150) for name, preset in _SEA.items()}
_SUPPLIED = {"length", "width", "height", "max_weight", "door", "obstacles", "deck_height", "tare"}
_COLUMNS = {"id", "description", "length", "width", "height", "quantity", "weight", "rotation"}
_COLUMNS |= {"stackable", "max_load_on_top", "floor_only", "stop"}
_RULE_COLUMNS = {"max_stack", "stack_class", "priority", "filler", "group", "loose"}
_LATER_COLUMNS = {"together", "complete", "apart_from", "forklift", "hazard_class", "un_number"}


@dataclass(frozen=True)
class Release:
    """A release's presets, and the fields of an item that it read from a packing list."""

    presets: Mapping[str, Preset]
    columns: set[str]

    def with_its_presets(self, request: Request) -> Request:
        """The request with this release's figures wherever it has those of today's presets."""
        written = request.brief_equipment()
        containers = [
            self._refilled(line, brief, request.units)
            for line, brief in zip(request.containers, written["containers"], strict=True)
        ]
        pallets = [
            self._refilled(line, brief, request.units)
            for line, brief in zip(request.pallets, written["pallets"], strict=True)
        ]
        return request.model_copy(
            update={"containers": tuple(containers), "pallets": tuple(pallets)}
        )

    def with_its_columns(self, request: Request) -> Request:
        """A packing list's request without the columns that this release passed over."""
        items = tuple(Item.parse(item.model_dump(include=self.columns)) for item in request.items)
        groups = request.groups if "group" in self.columns else None
        return request.model_copy(update={"items": items, "groups": groups})

    def _refilled(
        self, line: Container | Pallet, written: dict[str, Any], units: Units
    ) -> Container | Pallet:
        if (preset := self.presets.get(line.preset or "")) is None:
            return line
        fields = (preset.pallet_fields_in if isinstance(line, Pallet) else preset.fields_in)(units)
        supplied = {name: value for name, value in fields.items() if name in _SUPPLIED}
        return line.parse(with_preset(written, lambda _: supplied))


RELEASES = (Release(_PRESETS | _HEADERS, _COLUMNS | _RULE_COLUMNS), Release(_PRESETS, _COLUMNS))


def with_pallets_as_boxes(request: Request, stored: Sequence[Mapping[str, Any]]) -> Request:
    """A packing list's request without the rules that a count of pallets now implies.

    Only the `stored` items tell whether the list also stated those rules, which were then read.
    """
    items = list(request.items)
    for index, (item, then) in enumerate(zip(items, stored, strict=False)):
        if item.forklift and item.rotation == "upright" and then.get("rotation", "any") == "any":
            item = item.model_copy(update={"rotation": "any"})
        if item.forklift and not then.get("loose"):
            item = item.model_copy(update={"loose": False})
        items[index] = item
    return request.model_copy(update={"items": tuple(items)})


def names_a_rule(column_option: str) -> bool:
    """Whether `FIELD=HEADER` names a field that the first release could not have been sent."""
    name = column_option.partition("=")[0].strip().lower()
    return name in _RULE_COLUMNS | _LATER_COLUMNS
