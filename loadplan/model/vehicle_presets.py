"""Typical vehicles. docs/road.md gives their sources, and says which figures are estimates."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from loadplan.model.units import METRIC, US_CUSTOMARY, Units


class _Axle(NamedTuple):
    id: str
    x: int
    empty: int
    max_total: int
    min_share: float = 0


class VehiclePreset(NamedTuple):
    description: str
    units: Units
    max_gross: int
    axles: tuple[_Axle, ...]
    kingpin: int | None = None

    def fields_in(self, units: Units) -> dict[str, Any]:
        """The fields that it gives a vehicle, as JSON."""
        axles = [
            {
                "id": axle.id,
                "x": self.units.length_in(units, axle.x),
                "empty": self.units.weight_in(units, axle.empty),
                "max_total": self.units.weight_in(units, axle.max_total),
            }
            | ({"min_share": axle.min_share} if axle.min_share else {})
            for axle in self.axles
        ]
        fields = {"axles": axles, "max_gross": self.units.weight_in(units, self.max_gross)}
        if self.kingpin is not None:
            fields["kingpin"] = self.units.length_in(units, self.kingpin)
        return fields


VEHICLE_PRESETS = {
    "eu-semi": VehiclePreset(
        "European tractor and three-axle semi-trailer, 40 t",
        METRIC,
        40_000,
        (
            _Axle("steer", -1400, 5306, 10_000),
            _Axle("drive", 2200, 3415, 11_500, 0.25),
            _Axle("trailer", 9200, 5329, 24_000),
        ),
        kingpin=1600,
    ),
    "us-semi": VehiclePreset(
        "US sleeper tractor and 53 ft trailer, 80,000 lb",
        US_CUSTOMARY,
        80_000,
        (
            _Axle("steer", -190, 11_000, 12_500),
            _Axle("drive", 46, 12_500, 34_000),
            _Axle("trailer", 504, 9800, 34_000),
        ),
        kingpin=36,
    ),
    "eu-rigid-18t": VehiclePreset(
        "European two-axle truck, 18 t",
        METRIC,
        18_000,
        (_Axle("front", -500, 4700, 7100, 0.25), _Axle("rear", 4900, 3800, 11_500)),
    ),
    "eu-rigid-7.5t": VehiclePreset(
        "European two-axle truck, 7.5 t",
        METRIC,
        7490,
        (_Axle("front", -400, 2450, 3400, 0.25), _Axle("rear", 3820, 2040, 4700)),
    ),
    "eu-van-3.5t": VehiclePreset(
        "European panel van, 3.5 t",
        METRIC,
        3500,
        (_Axle("front", -1255, 1280, 1850, 0.25), _Axle("rear", 2780, 695, 2000)),
    ),
}


def with_vehicle_preset(line: object, units: Units) -> object:
    """A container as it was written, with what the preset of its vehicle supplies."""
    if not isinstance(line, Mapping) or not isinstance(written := line.get("vehicle"), Mapping):
        return line
    if (name := written.get("preset")) is None:
        return line
    # An unknown name is the fault, and not the axles that it would have supplied.
    preset = VEHICLE_PRESETS.get(str(name), VEHICLE_PRESETS["eu-semi"])
    supplied = preset.fields_in(units)
    if isinstance(axles := written.get("axles"), list | tuple) and len(axles) != len(preset.axles):
        supplied.pop("kingpin", None)
    lacking = {key: value for key, value in supplied.items() if written.get(key) is None}
    return {**line, "vehicle": {**written, **lacking}}
