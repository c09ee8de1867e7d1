"""Typical containers, trailers and pallets. Carriers differ, so any figure may be overridden."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from typing import Any, NamedTuple

from loadplan.model.numbers import TICK, Number, plain
from loadplan.model.units import LengthUnit, Units, WeightUnit, convert_length, convert_weight

_METRIC = Units()
_US = Units(length=LengthUnit.IN, weight=WeightUnit.LB)
_HEADER_DEPTH = 150  # mm, in a sea container


class Preset(NamedTuple):
    description: str
    units: Units
    sides: tuple[int, int, int]  # inner length, width and height
    max_weight: int
    door: tuple[int, int] | None = None  # width and height
    door_depth: int = 0

    def fields_in(self, units: Units) -> dict[str, Any]:
        """The fields that it gives a container, as JSON."""

        def size(figure: int, rounding: str = ROUND_FLOOR) -> Number:
            converted = convert_length(Decimal(figure), self.units.length, units.length)
            return _rounded(converted, rounding)

        length, width, height = map(size, self.sides)
        payload = convert_weight(Decimal(self.max_weight), self.units.weight, units.weight)
        door = self.door and {
            "width": size(self.door[0]),
            "height": size(self.door[1]),
            "depth": size(self.door_depth, ROUND_CEILING),
        }
        return {
            "length": length,
            "width": width,
            "height": height,
            "max_weight": _rounded(payload, ROUND_FLOOR),
            "door": door,
        }


def _rounded(figure: Decimal, rounding: str) -> Number:
    return plain(figure.quantize(TICK, rounding))


def _sea_container(
    description: str, sides: tuple[int, int, int], max_weight: int, door: tuple[int, int]
) -> Preset:
    return Preset(description, _METRIC, sides, max_weight, door, _HEADER_DEPTH)


# A wooden pallet's height is that of its load: with the deck it stands about 1.8 m, or 60 in, tall.
PRESETS = {
    "20ft": _sea_container("20 ft container", (5896, 2350, 2393), 28_300, (2340, 2274)),
    "40ft": _sea_container("40 ft container", (12032, 2350, 2392), 28_800, (2340, 2274)),
    "40hc": _sea_container("40 ft high cube", (12032, 2350, 2697), 26_620, (2338, 2585)),
    "45hc": _sea_container("45 ft high cube", (13556, 2347, 2696), 27_700, (2340, 2584)),
    "trailer-13.6m": Preset("European semi-trailer", _METRIC, (13625, 2480, 2700), 24_500),
    "trailer-53ft": Preset("US dry van", _US, (630, 100, 108), 45_000),
    "eur-pallet": Preset("EUR 1 pallet", _METRIC, (1200, 800, 1650), 1_500),
    "eur2-pallet": Preset("EUR 2 pallet", _METRIC, (1200, 1000, 1650), 1_250),
    "gma-pallet": Preset("US grocery pallet", _US, (48, 40, 54), 2_500),
    "463l": Preset("Air cargo pallet", _US, (104, 84, 96), 10_000),
}


def presets_document() -> dict[str, Any]:
    """Every preset in its own units, as the API and the command give them."""
    return {
        "presets": [
            {"name": name, "description": preset.description, "units": preset.units.to_dict()}
            | preset.fields_in(preset.units)
            for name, preset in PRESETS.items()
        ]
    }
