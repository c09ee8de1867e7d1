"""A type of container on offer."""

import math
from collections.abc import Iterator
from decimal import Decimal
from enum import StrEnum
from functools import cache
from operator import not_
from typing import Annotated, Self

from pydantic import (
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    field_validator,
    model_validator,
)

from loadplan.model.document import Document, Place, refusal, refusals, within_limit
from loadplan.model.fields import (
    Amount,
    Count,
    Distance,
    Identifier,
    InnerSize,
    Share,
    preset_rule,
)
from loadplan.model.item import SIDES, Extents
from loadplan.model.library import describe_reference
from loadplan.model.limits import MAX_OBSTACLES
from loadplan.model.numbers import TICK, plain, ticks
from loadplan.model.obstacle import Clearance, Obstacle
from loadplan.model.outline import Contour, OutOfGauge, area_of, span_at
from loadplan.model.presets import PRESETS
from loadplan.model.rate import MINIMUM, Measures, Rate
from loadplan.model.units import Units
from loadplan.model.vehicle import Axle, Axles, Vehicle
from loadplan.model.vehicle_presets import VEHICLE_PRESETS

__all__ = ["OPEN_ID", "Axle", "Axles", "Body", "Container", "Door"]

OPEN_ID = "open"
# A preset whose length is changed by more than this share is another kind of vehicle.
_SAME_VEHICLE = Decimal("0.05")
# Of the hold's length. A last axle that is nearer the front wall is most likely in the wrong unit.
_LEAST_TO_LAST_AXLE = Decimal("0.25")


class Door(Document):
    """The opening that every box must pass, in one of its allowed rotations."""

    width: InnerSize
    height: InnerSize
    depth: Distance = Field(Decimal(0), exclude_if=not_)
    """Of the header above it. Within this distance of the door, nothing is higher than the door."""


class Body(StrEnum):
    BOX = "box"
    """Rigid walls and a rear door."""
    CURTAIN = "curtain"
    """Also loaded from both sides, which hold no cargo."""
    OPEN_TOP = "open_top"
    """Also loaded from above."""
    FLAT = "flat"
    """Only the front wall holds cargo, and it is loaded from everywhere."""

    @property
    def has_side_walls(self) -> bool:
        return self in (Body.BOX, Body.OPEN_TOP)

    @property
    def has_rear_wall(self) -> bool:
        return self != Body.FLAT

    @property
    def is_open_above(self) -> bool:
        return self in (Body.OPEN_TOP, Body.FLAT)


class Container(Document):
    """A container, truck or pallet that may be used, by its inner sizes or by a preset."""

    model_config = ConfigDict(json_schema_extra=describe_reference)

    id: Identifier = ""
    """Unique among the containers. Defaults to its preset, else to its position counted from 1."""
    preset: Annotated[str, preset_rule(PRESETS)] | None = None
    """Supplies the sizes, the payload and the door. Fields written beside it win."""
    length: InnerSize
    width: InnerSize
    height: InnerSize
    quantity: Count | None = None
    """How many are available. Without it, as many as needed."""
    max_weight: Amount | None = None
    """The payload: the weight of the cargo and of the obstacles."""
    cost: Amount | None = None
    """Given for all containers or for none. Without it each costs 1. Beside a `rate` it is the
    minimum charge, by default 0."""
    rate: Rate | None = None
    """For groupage: the container costs by what stands in it."""
    door: Door | None = None
    """It limits only a `box` body."""
    body: Body = Field(Body.BOX, exclude_if=Body.BOX.__eq__)
    """From where it is loaded, and which of its sides hold cargo."""
    axles: Axles | None = None
    """Limits on the cargo's share of two axles, at departure and after every stop."""
    vehicle: Vehicle | None = None
    """Limits on the whole vehicle's axles and weight. Not together with `axles`."""
    max_line_load: Amount | None = None
    """The weight that one metre of the floor's length bears. A plan that passes it warns."""
    max_offset: Share | None = None
    """How far the centre of gravity may lie off centre, as a share of length and of width."""
    clearance: Clearance | None = None
    contour: Contour | None = None
    """The convex cross-section, as corners `[y, z]`, anticlockwise. Its slopes bear nothing."""
    out_of_gauge: OutOfGauge | None = None
    """How far cargo may reach past the sides of a `flat` body, and above an open one."""
    obstacles: Annotated[
        tuple[Obstacle, ...],
        within_limit(MAX_OBSTACLES),
        BeforeValidator(lambda lines: () if lines is None else lines),
    ] = Field((), exclude_if=not_, json_schema_extra={"maxItems": MAX_OBSTACLES})

    @field_validator("door")
    @classmethod
    def _header_is_inside(cls, door: Door | None, so_far: ValidationInfo) -> Door | None:
        """A deeper one is most likely in the wrong unit, and would lower the whole roof."""
        if door and door.depth > (length := so_far.data.get("length", door.depth)):
            rule = f"depth must be at most the container's length, which is {plain(length)}"
            raise refusal(f"{rule}, got {plain(door.depth)}")
        return door

    @model_validator(mode="after")
    def _leaves_room(self) -> Self:
        faults = [*self._clearance_faults(), *self._obstacle_faults(), *self._vehicle_faults()]
        if faults := [*faults, *self._contour_faults(), *self._gauge_faults()]:
            raise refusals(type(self), faults)
        return self

    def _contour_faults(self) -> Iterator[tuple[Place, str]]:
        for index, corner in enumerate(self.contour or ()):
            for name, figure, side in zip("yz", corner, SIDES[1:], strict=True):
                if figure > (size := getattr(self, side)) + TICK:  # The size was rounded down.
                    rule = f"must lie within the container's {side}, which is {plain(size)}"
                    yield ("contour", index), f"{rule}, got {name} = {plain(figure)}"

    def _gauge_faults(self) -> Iterator[tuple[Place, str]]:
        if (gauge := self.out_of_gauge) is None:
            return
        if self.contour and (gauge.width or gauge.height):
            yield ("out_of_gauge",), "must not be given together with contour, got both"
        for side, bodies in (("width", [Body.FLAT]), ("height", [Body.OPEN_TOP, Body.FLAT])):
            if (reach := getattr(gauge, side)) and self.body not in bodies:
                rule = f"must be 0 unless the body is {' or '.join(bodies)}"
                yield ("out_of_gauge", side), f"{rule}, got {plain(reach)} for a {self.body} body"

    def _clearance_faults(self) -> Iterator[tuple[Place, str]]:
        for side in SIDES if self.clearance else ():
            if (free := getattr(self.clearance, side)) >= (size := getattr(self, side)):
                rule = f"must be less than the container's {side}, which is {plain(size)}"
                yield ("clearance", side), f"{rule}, got {plain(free)}"

    def _obstacle_faults(self) -> Iterator[tuple[Place, str]]:
        for index, obstacle in enumerate(self.obstacles):
            for axis, side in zip("xyz", SIDES, strict=True):
                start, size = getattr(obstacle, axis), getattr(self, side)
                end = start + getattr(obstacle, f"d{axis}")
                # The container was rounded down, and a preset's obstacle outward.
                if start >= size or end > size + 2 * TICK:
                    rule = f"must lie within the container's {side}, which is {plain(size)}"
                    yield ("obstacles", index), f"{rule}, got {axis} + d{axis} = {plain(end)}"
        if self.max_weight is not None and self.fixed_weight > self.max_weight:
            rule = f"must weigh at most max_weight, which is {plain(self.max_weight)}"
            yield ("obstacles",), f"{rule}, got {plain(self.fixed_weight)}"

    def _vehicle_faults(self) -> Iterator[tuple[Place, str]]:
        if self.vehicle is None:
            return
        if self.axles:
            yield ("vehicle",), "must not be given together with axles, got both"
        first, *_, last = (axle.x for axle in self.vehicle.axles)
        length = f"the container's length, which is {plain(self.length)}"
        if first >= self.length:
            yield ("vehicle", "axles", 0, "x"), f"must be less than {length}, got {plain(first)}"
        if last < _LEAST_TO_LAST_AXLE * self.length:
            rule = f"must be at least {_LEAST_TO_LAST_AXLE:.0%} of {length}"
            yield (
                ("vehicle", "axles", len(self.vehicle.axles) - 1, "x"),
                f"{rule}, got {plain(last)}",
            )

    @classmethod
    def open(cls, sides: Extents) -> "Container":
        """The crate of LAFF's open form, by its sizes in ticks."""
        length, width, height = (side * TICK for side in sides)
        return cls.model_construct(
            id=OPEN_ID, length=length, width=width, height=height, quantity=1
        )

    @property
    def sides(self) -> Extents:
        """Length, width and height in ticks."""
        return ticks(self.length), ticks(self.width), ticks(self.height)

    @property
    def volume(self) -> int:
        """In cubic ticks, within its contour."""
        if self.contour:
            return math.ceil(ticks(self.length) * area_of(self.contour))
        return math.prod(self.sides)

    @property
    def envelope(self) -> tuple[Extents, Extents]:
        """The lowest and the highest corner that cargo may reach, in ticks."""
        (length, width, height), gauge = self.sides, self.out_of_gauge
        wider, higher = (ticks(gauge.width), ticks(gauge.height)) if gauge else (0, 0)
        return (0, -wider, 0), (length, width + wider, height + higher)

    @property
    def base(self) -> tuple[float, float]:
        """Where its floor begins and ends across the width, in ticks. A contour may narrow it."""
        left, right = (self.contour and span_at(self.contour, 0)) or (0, self.sides[1])
        return float(left), float(right)

    def takes(self, extents: Extents) -> bool:
        """Whether a piece that is turned so passes the door and can stand on the empty floor."""
        (_, left, _), (length, right, height) = self.envelope
        room, (_, across, up) = [length, right - left, height], extents
        if free := self.clearance:
            room = [
                size - ticks(getattr(free, side)) for size, side in zip(room, SIDES, strict=True)
            ]
        if (door := self.limiting_door) and (across > ticks(door.width) or up > ticks(door.height)):
            return False
        if self.contour:
            foot, top = self.base, span_at(self.contour, up)
            if not top or across > min(foot[1], float(top[1])) - max(foot[0], float(top[0])):
                return False
        return all(size <= most for size, most in zip(extents, room, strict=True))

    @property
    def fixed_weight(self) -> Decimal:
        """Of its obstacles."""
        return sum((obstacle.weight for obstacle in self.obstacles), Decimal(0))

    @property
    def limiting_door(self) -> Door | None:
        """Its door, unless cargo can also come in from a side or from above."""
        return self.door if self.body == Body.BOX else None

    @property
    def ruling_vehicle(self) -> Vehicle | None:
        """The limits that `vehicle` or `axles` set. Every plan keeps them."""
        return self.axles.as_vehicle() if self.axles else self.vehicle

    @property
    def vehicle_field(self) -> str:
        """The field that gives `ruling_vehicle`, which is also the name of the rule."""
        return "axles" if self.axles else "vehicle"

    def weighed_vehicle(self, units: Units) -> Vehicle | None:
        """The ruling vehicle or else, for a road preset, a typical one. That is only an aim."""
        preset = PRESETS.get(self.preset or "")
        if self.axles or self.vehicle or not (preset and preset.vehicle):
            return self.ruling_vehicle
        standard = Decimal(str(preset.units.length_in(units, preset.sides[0])))
        is_alike = abs(self.length - standard) <= _SAME_VEHICLE * standard
        return _typical_vehicle(preset.vehicle, units) if is_alike else None

    @property
    def price(self) -> Decimal:
        """What it costs whatever it holds. A `rate` may charge more."""
        return Decimal(self.rate is None) if self.cost is None else self.cost

    def charge(self, measures: Measures) -> tuple[Decimal, str]:
        """What it costs with such a load, and the field of its `rate` that says so, or MINIMUM."""
        charges = (self.rate.charges(measures) if self.rate else {}) | {MINIMUM: self.price}
        basis = max(charges, key=charges.__getitem__)
        return Decimal(f"{charges[basis]:.9f}"), basis


@cache
def _typical_vehicle(name: str, units: Units) -> Vehicle:
    return Vehicle.parse({"preset": name} | VEHICLE_PRESETS[name].fields_in(units))
