"""What the axles bear on each leg of the journey, against their limits."""

from collections.abc import Iterator
from typing import NamedTuple

from loadplan.formats.presentation.figures import Measures, joined, roughly
from loadplan.model.container import Container
from loadplan.model.plan import LoadedContainer, VehicleLoad
from loadplan.model.vehicle import Vehicle
from loadplan.model.vehicle_presets import VEHICLE_PRESETS

_MOST_LEGS_DRAWN = 24


class Reading(NamedTuple):
    """One figure of a weighbridge. Weights are in the plan's unit."""

    axle: str | None
    """None for the whole vehicle."""
    load: float
    most: float | None = None
    least: float | None = None
    fault: str = ""
    """`over` or `under`, if it passes a limit."""


class Leg(NamedTuple):
    after_stop: int
    readings: list[Reading]

    @property
    def when(self) -> str:
        return f"after stop {self.after_stop}" if self.after_stop else "at departure"

    @property
    def name(self) -> str:
        return self.when.capitalize()


class Weighing:
    """Of a container with `vehicle_loads`. Without its `offer`, no limit is known."""

    def __init__(self, loaded: LoadedContainer, offer: Container | None, say: Measures) -> None:
        self.vehicle = offer.weighed_vehicle(say.units) if offer else None
        self.is_assumed = bool(offer and self.vehicle and not offer.ruling_vehicle)
        self.is_cargo_alone = loaded.axle_loads is not None
        self.legs = [
            Leg(each.after_stop, list(self._readings(each))) for each in loaded.vehicle_loads or ()
        ]
        self._say = say

    def _readings(self, stated: VehicleLoad) -> Iterator[Reading]:
        vehicle = self.vehicle
        if vehicle is None or [axle.id for axle in vehicle.axles] != list(stated.axles):
            yield from (Reading(*each) for each in (*stated.axles.items(), (None, stated.gross)))
            return
        loads = [float(load) for load in stated.axles.values()]
        faults = _faults(vehicle, loads)
        for axle, load, share in zip(vehicle.axles, loads, vehicle.least_shares, strict=True):
            least = share * stated.gross or None
            yield Reading(axle.id, load, float(axle.max_total), least, faults.get(axle.id, ""))
        if not self.is_cargo_alone:
            most = None if vehicle.max_gross is None else float(vehicle.max_gross)
            yield Reading(None, stated.gross, most, None, faults.get(None, ""))

    @property
    def basis(self) -> str:
        """What the figures are of, as a sentence."""
        if self.is_cargo_alone:
            return "These are the cargo's weights alone, without the vehicle's own."
        if self.is_assumed and self.vehicle and self.vehicle.preset:
            kind = VEHICLE_PRESETS[self.vehicle.preset].description
            return f"The vehicle is only assumed ({kind}). The real one will differ."
        return "These weights include the vehicle's own."

    @property
    def at_departure(self) -> str:
        weights = (
            f"{each.axle or 'gross'} {self._say.weight(each.load)}"
            for each in self.legs[0].readings
            if each.axle or not self.is_cargo_alone
        )
        return joined(", ".join(weights), self.is_assumed and "(vehicle assumed)", by=" ")

    @property
    def brief(self) -> str:
        """For a cell of a table."""
        if self.is_cargo_alone:
            return self.at_departure
        state = "Past a limit" if self.faults else "Within limits"
        return f"{state} (vehicle assumed)" if self.is_assumed else state

    @property
    def faults(self) -> list[tuple[Leg, Reading]]:
        return [(leg, each) for leg in self.legs for each in leg.readings if each.fault]

    @property
    def verdict(self) -> str:
        """Empty if the limits are not known."""
        if faults := self.faults:
            leg, first = faults[0]
            what = f"the {first.axle} axle" if first.axle else "the gross weight"
            side = "over its limit" if first.fault == "over" else "under its minimum"
            more = f", and {len(faults) - 1:,} more" if len(faults) > 1 else ""
            return f"{leg.name}, {what} is {side}{more}."
        if self.legs[0].readings[0].most is None:
            return ""
        return f"Within the limits at departure{' and after every stop' * (len(self.legs) > 1)}."

    def limit_words(self) -> list[str]:
        """For each reading of a leg, as in "max 11,500 kg, min 24.3% of gross"."""
        gross = sum(each.load for each in self.legs[0].readings if each.axle)
        return [
            joined(
                "no limit" if each.most is None else f"max {self._say.weight(each.most)}",
                each.least and f"min {round(100 * each.least / gross, 1):g}% of gross",
            )
            for each in self.legs[0].readings
        ]

    def legs_to_draw(self) -> list[Leg]:
        """All, or on a very long round the departure and those nearest to a limit."""
        tightest = sorted(self.legs[1:], key=_margin)[: _MOST_LEGS_DRAWN - 1]
        return [self.legs[0], *sorted(tightest, key=lambda leg: leg.after_stop)]


def reading_words(reading: Reading) -> str:
    """Without a unit, as in "11,620 over"."""
    return joined(roughly(reading.load), reading.fault, by=" ")


def _faults(vehicle: Vehicle, loads: list[float]) -> dict[str | None, str]:
    broken = vehicle.broken_limits(loads)
    return {axle: "over" if load > limit else "under" for axle, load, limit in broken}


def _margin(leg: Leg) -> float:
    """The least room to any limit, as a share of that axle's most."""
    rooms = (
        min(each.most - each.load, each.load - (each.least or 0)) / each.most
        for each in leg.readings
        if each.most
    )
    return min(rooms, default=0)
