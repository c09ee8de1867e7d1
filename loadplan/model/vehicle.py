"""The vehicle under a container: its axles, what each bears, and the most that each may bear."""

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from operator import not_
from typing import Annotated, Self

from pydantic import AfterValidator, ConfigDict, Field, model_validator

from loadplan.model.document import Document, Place, quote, refusal, refusals, within_limit
from loadplan.model.fields import Amount, Identifier, Position, Share, preset_rule
from loadplan.model.numbers import plain
from loadplan.model.vehicle_presets import VEHICLE_PRESETS

_AXLE_NAMES = {2: ("front", "rear"), 3: ("steer", "drive", "trailer")}
# Well below what a weighbridge shows, and well above the noise of a sum of floats.
AXLE_TOLERANCE = 1e-6


class VehicleAxle(Document):
    """An axle, or a group of axles that share their load."""

    id: Identifier = ""
    """Defaults to `front` and `rear`, or to `steer`, `drive` and `trailer`."""
    x: Position
    """From the front wall towards the door, to the middle of the group. Negative under the cab."""
    empty: Amount
    """What a weighbridge shows under it without cargo."""
    max_total: Amount
    """The most that it bears, the vehicle's own weight included."""
    min_share: Share = Field(Decimal(0), exclude_if=not_)
    """The least share of the whole weight that it bears, unless it bears less when empty."""


def _named(axles: tuple[VehicleAxle, ...]) -> tuple[VehicleAxle, ...]:
    if len(axles) not in _AXLE_NAMES:
        rule = "must have 2 lines for a rigid truck, or 3 for a tractor and semi-trailer"
        raise refusal(f"{rule}, got {len(axles)}")
    return tuple(
        axle if axle.id else axle.model_copy(update={"id": name})
        for axle, name in zip(axles, _AXLE_NAMES[len(axles)], strict=True)
    )


class Vehicle(Document):
    """A rigid truck, or a tractor and semi-trailer. Its limits hold after every stop too."""

    # The request fills in a preset's axles, so its author need not give them.
    model_config = ConfigDict(json_schema_extra=lambda schema: schema.pop("required"))

    preset: Annotated[str, preset_rule(VEHICLE_PRESETS)] | None = None
    """Supplies the other fields, with typical figures. Fields written beside it win."""
    axles: Annotated[
        tuple[VehicleAxle, ...], within_limit(max(_AXLE_NAMES)), AfterValidator(_named)
    ] = Field(json_schema_extra={"minItems": min(_AXLE_NAMES), "maxItems": max(_AXLE_NAMES)})
    """Front to rear: two for a rigid truck, or three for a tractor and semi-trailer."""
    kingpin: Position | None = None
    """Where a semi-trailer rests on its tractor, from the front wall."""
    max_gross: Amount | None = None
    """The most that the loaded vehicle weighs."""

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        if faults := [*self._axle_faults(), *self._kingpin_faults(), *self._weight_faults()]:
            raise refusals(type(self), faults)
        return self

    def _axle_faults(self) -> Iterator[tuple[Place, str]]:
        for index, (ahead, axle) in enumerate(pairwise(self.axles), 1):
            if axle.x <= ahead.x:
                rule = f"must be greater than that of the axle before it, which is {plain(ahead.x)}"
                yield ("axles", index, "x"), f"{rule}, got {plain(axle.x)}"
        for index, axle in enumerate(self.axles):
            if axle.id in (each.id for each in self.axles[:index]):
                yield ("axles", index, "id"), f"must be unique, got {quote(axle.id)} again"
            if axle.empty > axle.max_total:
                rule = f"must be at most max_total, which is {plain(axle.max_total)}"
                yield ("axles", index, "empty"), f"{rule}, got {plain(axle.empty)}"

    def _kingpin_faults(self) -> Iterator[tuple[Place, str]]:
        steer, drive, *trailer = (axle.x for axle in self.axles)
        if self.kingpin is None:
            if trailer:
                yield ("kingpin",), "is required, since three axles are a tractor and semi-trailer"
        elif not trailer:
            rule = "must be left out, since two axles are a rigid truck"
            yield ("kingpin",), f"{rule}, got {plain(self.kingpin)}"
        elif steer < drive and not steer < self.kingpin <= drive:
            rule = f"must lie between the tractor's axles, at {plain(steer)} and {plain(drive)}"
            yield ("kingpin",), f"{rule}, got {plain(self.kingpin)}"

    def _weight_faults(self) -> Iterator[tuple[Place, str]]:
        if not self.empty:
            yield ("axles",), "must bear the empty vehicle's weight, got 0 for each `empty`"
        if self.max_gross is not None and self.max_gross < self.empty:
            rule = f"must be at least the empty vehicle's weight, which is {plain(self.empty)}"
            yield ("max_gross",), f"{rule}, got {plain(self.max_gross)}"
        if (shares := sum((axle.min_share for axle in self.axles), Decimal())) > 1:
            yield ("axles",), f"each min_share added up must be at most 1, got {plain(shares)}"

    @property
    def empty(self) -> Decimal:
        """What it weighs without cargo."""
        return sum((axle.empty for axle in self.axles), Decimal())

    @property
    def least_shares(self) -> list[float]:
        """For each axle, the share of the gross weight that it must bear."""
        whole = self.empty or 1
        return [float(min(axle.min_share, axle.empty / whole)) for axle in self.axles]

    def cargo_on_axles(self, weight: float, moment: float) -> list[float]:
        """Shares cargo between the axles by the lever rule.

        `moment` is its weight times the x of its centre of gravity, in the request's units.
        """
        places = [float(axle.x) for axle in self.axles]
        if self.kingpin is None:
            return _lever(weight, moment, *places)
        kingpin, (steer, drive, trailer) = float(self.kingpin), places
        on_kingpin, on_trailer = _lever(weight, moment, kingpin, trailer)
        return [*_lever(on_kingpin, on_kingpin * kingpin, steer, drive), on_trailer]

    def weighed(self, weight: float, moment: float) -> list[float]:
        """What a weighbridge shows under each axle, with this cargo on board."""
        shares = self.cargo_on_axles(weight, moment)
        return [float(axle.empty) + share for axle, share in zip(self.axles, shares, strict=True)]

    def broken_limits(self, loads: list[float]) -> Iterator[tuple[str | None, float, float]]:
        """Yields each axle's id, load and the limit that this passes. None stands for the whole."""
        gross = sum(loads)
        if self.max_gross is not None and gross > float(self.max_gross) + AXLE_TOLERANCE:
            yield None, gross, float(self.max_gross)
        for axle, load, share in zip(self.axles, loads, self.least_shares, strict=True):
            if load > float(axle.max_total) + AXLE_TOLERANCE:
                yield axle.id, load, float(axle.max_total)
            elif load < share * gross - AXLE_TOLERANCE:
                yield axle.id, load, share * gross


def _lever(weight: float, moment: float, front: float, rear: float) -> list[float]:
    on_rear = (moment - weight * front) / (rear - front)
    return [weight - on_rear, on_rear]


class Axle(Document):
    x: Position
    """From the front wall towards the door. It may lie outside the hold."""
    max_load: Amount
    """The most cargo weight that it bears."""


class Axles(Document):
    """The two points that bear the cargo, which they share by the lever rule."""

    front: Axle
    rear: Axle

    @model_validator(mode="after")
    def _rear_is_behind_front(self) -> Self:
        if self.rear.x <= self.front.x:
            front, rear = plain(self.front.x), plain(self.rear.x)
            raise refusal(f"rear.x must be greater than front.x, which is {front}, got {rear}")
        return self

    def as_vehicle(self) -> Vehicle:
        """The same limits, as those of a rigid truck that weighs nothing."""
        axles = tuple(
            VehicleAxle.model_construct(id=name, x=axle.x, empty=Decimal(), max_total=axle.max_load)
            for name, axle in self
        )
        return Vehicle.model_construct(axles=axles)
