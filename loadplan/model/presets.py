"""Typical containers, trailers and pallets. Carriers differ, so any figure may be overridden."""

from collections.abc import Callable, Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import partial
from typing import Any, NamedTuple

from pydantic import TypeAdapter, ValidationError

from loadplan.model.fields import InnerSize
from loadplan.model.item import SIDES
from loadplan.model.numbers import Number, plain
from loadplan.model.units import METRIC, US_CUSTOMARY, Units
from loadplan.model.vehicle_presets import VEHICLE_PRESETS

_HEADER_DEPTH = 150  # mm, in a sea container
_TWENTY_FEET = 6096  # mm
_SHORT_LINE_LOAD, _LONG_LINE_LOAD = 4500, 3000  # kg on a metre, up to that length and past it
_INNER_SIZES = TypeAdapter(tuple[InnerSize, ...])


class Deck(NamedTuple):
    """The empty pallet."""

    height: float
    tare: int


class WheelArches(NamedTuple):
    """The sizes of each of a pair, which stand on the floor against the side walls."""

    length: int
    width: int
    height: int
    from_door: int


class Preset(NamedTuple):
    description: str
    units: Units
    sides: tuple[int, int, int]  # inner length, width and height
    max_weight: int
    door: tuple[int, int] | None = None  # width and height
    door_depth: int = 0
    deck: Deck | None = None  # of a pallet
    arches: WheelArches | None = None
    body: str | None = None  # unless it is a box
    max_line_load: int | None = None  # on a metre of the floor's length
    vehicle: str | None = None  # the preset that it assumes, unless the request gives axles
    contour: tuple[tuple[float, float], ...] = ()
    out_of_gauge: tuple[int, int] | None = None  # past each side, and above
    is_cage: bool = False
    is_netted: bool = False  # an air pallet, which has no walls

    def fields_in(self, units: Units) -> dict[str, Any]:
        """The fields that it gives a container, as JSON."""
        door = self.door and {
            "width": self.units.length_in(units, self.door[0]),
            "height": self.units.length_in(units, self.door[1]),
            "depth": self.units.length_in(units, self.door_depth, ROUND_CEILING),
        }
        arches = {"obstacles": self._arches_in(self.arches, units)} if self.arches else {}
        line_load = self.max_line_load and self.units.weight_in(units, self.max_line_load)
        others = {"body": self.body, "max_line_load": line_load} | self._outline_in(units)
        given = {name: value for name, value in others.items() if value}
        return self._room_in(units) | {"door": door} | arches | given

    def pallet_fields_in(self, units: Units) -> dict[str, Any]:
        """The fields that it gives a kind of pallet, as JSON."""
        return self._room_in(units) | self.deck_in(units)

    def _outline_in(self, units: Units) -> dict[str, Any]:
        length, gauge = partial(self.units.length_in, units), self.out_of_gauge
        return {
            "contour": [[length(y), length(z)] for y, z in self.contour],
            "out_of_gauge": gauge and {"width": length(gauge[0]), "height": length(gauge[1])},
        }

    def deck_in(self, units: Units) -> dict[str, Any]:
        if self.deck is None:
            return {}
        return {
            "deck_height": self.units.length_in(units, self.deck.height, ROUND_CEILING),
            "tare": self.units.weight_in(units, self.deck.tare, ROUND_CEILING),
        } | ({"cage": True} if self.is_cage else {})

    def _room_in(self, units: Units) -> dict[str, Any]:
        sizes = {
            side: self.units.length_in(units, size)
            for side, size in zip(SIDES, self.sides, strict=True)
        }
        return sizes | {"max_weight": self.units.weight_in(units, self.max_weight)}

    def _arches_in(self, arches: WheelArches, units: Units) -> list[dict[str, Number]]:
        """Rounded outward, but not beyond the walls."""
        length, width, _ = self.sides

        def at(figure: int, rounding: str) -> Decimal:
            return Decimal(str(self.units.length_in(units, figure, rounding)))

        back = length - arches.from_door
        along = at(back - arches.length, ROUND_FLOOR), at(back, ROUND_CEILING)
        up = Decimal(0), at(arches.height, ROUND_CEILING)
        left = Decimal(0), at(arches.width, ROUND_CEILING)
        right = at(width - arches.width, ROUND_FLOOR), at(width, ROUND_FLOOR)
        return [_obstacle([along, across, up]) for across in (left, right)]


def _obstacle(spans: Sequence[tuple[Decimal, Decimal]]) -> dict[str, Number]:
    """From its start and end along x, y and z."""
    named = list(zip("xyz", spans, strict=True))
    corner = {axis: plain(start) for axis, (start, _) in named}
    return corner | {f"d{axis}": plain(end - start) for axis, (start, end) in named}


def _sea_container(
    description: str,
    sides: tuple[int, int, int],
    max_weight: int,
    door: tuple[int, int],
    header: int = _HEADER_DEPTH,
) -> Preset:
    line_load = _line_load(sides)
    return Preset(description, METRIC, sides, max_weight, door, header, max_line_load=line_load)


def _open_container(
    description: str,
    sides: tuple[int, int, int],
    max_weight: int,
    body: str,
    out_of_gauge: tuple[int, int],
) -> Preset:
    """A flat rack's floor is built for heavy pieces, and its limit differs from maker to maker."""
    line_load = None if body == "flat" else _line_load(sides)
    plain_box = Preset(description, METRIC, sides, max_weight, max_line_load=line_load)
    return plain_box._replace(body=body, out_of_gauge=out_of_gauge)


def _line_load(sides: tuple[int, int, int]) -> int:
    return _SHORT_LINE_LOAD if sides[0] < _TWENTY_FEET else _LONG_LINE_LOAD


def _air_unit(
    description: str,
    length: int,
    max_weight: int,
    *contour: tuple[int, float],
    is_netted: bool = True,
) -> Preset:
    sides = length, max(y for y, _ in contour), int(max(z for _, z in contour))
    return Preset(description, METRIC, sides, max_weight, contour=contour, is_netted=is_netted)


def _curtain_sider(
    description: str, sides: tuple[int, int, int], max_weight: int, vehicle: str
) -> Preset:
    return Preset(description, METRIC, sides, max_weight, body="curtain", vehicle=vehicle)


# docs/requests.md gives the sources of the reefers, the truck and the van, and their estimates.
# A wooden pallet's height is that of its load: with the deck it stands about 1.8 m, or 60 in, tall.
PRESETS = {
    "20ft": _sea_container("20 ft container", (5896, 2350, 2393), 28_300, (2340, 2274)),
    "40ft": _sea_container("40 ft container", (12032, 2350, 2392), 28_800, (2340, 2274)),
    "40hc": _sea_container("40 ft high cube", (12032, 2350, 2697), 26_620, (2338, 2585)),
    "45hc": _sea_container("45 ft high cube", (13556, 2347, 2696), 27_700, (2340, 2584)),
    "20ft-reefer": _sea_container(
        "20 ft reefer, to its load line", (5456, 2294, 2198), 27_480, (2290, 2264), header=0
    ),
    "40hc-reefer": _sea_container(
        "40 ft high cube reefer, to its load line",
        (11579, 2298, 2424),
        29_850,
        (2290, 2424),
        header=0,
    ),
    "20fr": _open_container("20 ft flat rack", (5638, 2228, 2233), 31_110, "flat", (500, 1500)),
    "40fr": _open_container("40 ft flat rack", (11752, 2374, 1955), 40_100, "flat", (500, 1500)),
    "20ot": _open_container("20 ft open top", (5898, 2352, 2329), 21_590, "open_top", (0, 800)),
    "40ot": _open_container("40 ft open top", (12032, 2352, 2348), 26_180, "open_top", (0, 800)),
    "ake": _air_unit(
        "AKE (LD3) air container",
        1440,
        1_518,
        *((0, 0), (1500, 0), (1950, 500), (1950, 1530), (0, 1530)),
        is_netted=False,
    ),
    "pmc-lower": _air_unit(
        "PMC air pallet, lower deck",
        2430,
        4_972,
        *((440, 0), (3610, 0), (4050, 500), (4050, 1530), (0, 1530), (0, 500)),
    ),
    "pmc-main": _air_unit(
        "PMC air pallet, MD-11F main deck",
        3170,
        6_673,
        *((0, 0), (2430, 0), (2430, 1576.5), (1750, 2440), (0, 2440)),
    ),
    "trailer-13.6m": Preset(
        "European semi-trailer", METRIC, (13625, 2480, 2700), 24_500, vehicle="eu-semi"
    ),
    "trailer-13.6m-curtain": _curtain_sider(
        "European curtain-sided semi-trailer", (13625, 2480, 2700), 24_500, "eu-semi"
    ),
    "trailer-53ft": Preset("US dry van", US_CUSTOMARY, (630, 100, 108), 45_000, vehicle="us-semi"),
    "truck-18t-curtain": _curtain_sider(
        "18 t curtain-sided truck", (7300, 2480, 2500), 9_500, "eu-rigid-18t"
    ),
    "truck-7.5t": Preset(
        "7.5 t box truck", METRIC, (6050, 2400, 2260), 3_000, vehicle="eu-rigid-7.5t"
    ),
    "truck-7.5t-curtain": _curtain_sider(
        "7.5 t curtain-sided truck", (6050, 2400, 2260), 3_000, "eu-rigid-7.5t"
    ),
    "van-3.5t": Preset(
        "3.5 t van with wheel arches",
        METRIC,
        (3705, 1870, 1932),
        1_525,
        (1560, 1790),
        arches=WheelArches(length=950, width=225, height=450, from_door=450),
        vehicle="eu-van-3.5t",
    ),
    "eur-pallet": Preset("EUR 1 pallet", METRIC, (1200, 800, 1650), 1_500, deck=Deck(144, 25)),
    "eur2-pallet": Preset("EUR 2 pallet", METRIC, (1200, 1000, 1650), 1_250, deck=Deck(162, 35)),
    "gma-pallet": Preset("US grocery pallet", US_CUSTOMARY, (48, 40, 54), 2_500, deck=Deck(6, 50)),
    "roll-cage": Preset(
        "Roll cage", METRIC, (800, 720, 1600), 500, deck=Deck(180, 30), is_cage=True
    ),
    "463l": Preset(
        "Air cargo pallet",
        US_CUSTOMARY,
        (104, 84, 96),
        10_000,
        deck=Deck(2.25, 290),
        is_netted=True,
    ),
}
PALLET_PRESETS = {name: preset for name, preset in PRESETS.items() if preset.deck}


def with_preset(line: object, fields_of: Callable[[Preset], dict[str, Any]]) -> object:
    """A line as it was written, with what its preset supplies. A null counts as unwritten."""
    if not isinstance(line, Mapping) or (name := line.get("preset")) is None:
        return line
    if not isinstance(name, str) or name not in PRESETS:
        # The name is the fault, and not the sizes that it would have supplied.
        return dict.fromkeys(SIDES, 1) | dict(line)
    supplied = {"id": name} | fields_of(PRESETS[name])
    filled = dict(line) | {key: value for key, value in supplied.items() if line.get(key) is None}
    if "obstacles" in supplied and line.get("obstacles") is None:
        filled["obstacles"] = _refitted_arches(supplied, [filled[side] for side in SIDES])
    if "out_of_gauge" in supplied and line.get("body") not in (None, supplied["body"]):
        filled["out_of_gauge"] = line.get("out_of_gauge") or {}
    lacks_arches = "obstacles" in supplied and not filled["obstacles"]
    lacks_walls = "cage" in supplied and filled["cage"] is False
    if lacks_arches or lacks_walls or ("body" in supplied and filled["body"] == "box"):
        # A stored request omits these defaults, so its preset would bring its own back.
        del filled["preset"]
    return filled


def _refitted_arches(standard: Mapping[str, Any], written: list[object]) -> list[dict[str, Number]]:
    """A preset's arches in a hold of other sizes: at the walls, and as far from the door.

    What would then lie outside the hold is cut off.
    """
    try:
        sizes = _INNER_SIZES.validate_python(written)
    except ValidationError:
        return []  # The container reports the wrong size.
    longer, wider = (sizes[axis] - Decimal(str(standard[SIDES[axis]])) for axis in (0, 1))
    arches = []
    for arch in standard["obstacles"]:
        shifts = longer, wider if arch["y"] else 0, 0
        spans = []
        for axis, shift, size in zip("xyz", shifts, sizes, strict=True):
            start = Decimal(str(arch[axis])) + shift
            spans.append(
                (max(start, Decimal(0)), min(start + Decimal(str(arch[f"d{axis}"])), size))
            )
        if all(start < end for start, end in spans):
            arches.append(_obstacle(spans))
    return arches


def presets_document() -> dict[str, Any]:
    """Every preset in its own units, as the API and the command give them."""
    return {
        "presets": [
            {"name": name, "description": preset.description, "units": preset.units.to_dict()}
            | preset.fields_in(preset.units)
            | preset.deck_in(preset.units)
            | ({"assumed_vehicle": preset.vehicle} if preset.vehicle else {})
            for name, preset in PRESETS.items()
        ],
        "vehicles": [
            {"name": name, "description": preset.description, "units": preset.units.to_dict()}
            | preset.fields_in(preset.units)
            for name, preset in VEHICLE_PRESETS.items()
        ],
    }
