"""A type of container, in the solvers' terms."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from loadplan.arrays import Flags, Ints, Records
from loadplan.model.item import Extents
from loadplan.model.numbers import TICK
from loadplan.model.outline import OutOfGauge
from loadplan.model.request import Container, Units
from loadplan.reviewing.handling import HandlingLimits, handling_limits, ticks_in_a_millimetre
from loadplan.solvers.constraints import clearance, door, keep_clear, obstacles, payload
from loadplan.solvers.constraints.balance import Balance, is_ruled
from loadplan.solvers.constraints.contour import Section
from loadplan.solvers.constraints.rotation import allowed_rotations, extents_of, fitting

PRICE_STEPS = 10**9  # a cost has at most nine decimals


@dataclass(frozen=True, eq=False)
class ContainerType:
    offer: Container  # as the request gives it
    scale: int  # ticks in one of the solvers' units of length
    quantity: int
    cargo: Records
    units: Units
    is_pallet: bool = False  # the room above a deck
    # A copy for a part of the cargo keeps them, so that its loads suit the original too.
    steps: Ints = field(default_factory=keep_clear.NO_REGIONS.copy)  # for the contour's slopes

    def __post_init__(self) -> None:
        if self.offer.contour and not len(self.steps) and self.section:
            object.__setattr__(self, "steps", self.section.steps(self.cargo))

    @cached_property
    def section(self) -> Section | None:
        contour = self.offer.contour
        return Section(contour, self.scale, self.corner, self.sides) if contour else None

    @property
    def is_obstructed(self) -> bool:
        """Whether obstacles or slopes stand in the room, so that a load can seldom be moved."""
        return bool(self.offer.obstacles or len(self.steps))

    @cached_property
    def inner_sides(self) -> Extents:
        """The container's length, width and height, from wall to wall."""
        length, width, height = (side // self.scale for side in self.offer.sides)
        return length, width, height

    @cached_property
    def sides(self) -> Extents:
        """The sides of the room within the clearance. Boxes are measured from its corner."""
        length, width, height = (side // self.scale for side in clearance.room_within(self.offer))
        return length, width, height

    @cached_property
    def corner(self) -> Extents:
        """Where the room within the clearance begins, from the container's own corner."""
        return 0, clearance.side_margin(self.offer) // self.scale, 0

    @cached_property
    def overhang(self) -> int:
        """How far the room reaches past each side of the floor."""
        return max(0, -self.corner[1])

    @cached_property
    def gauge(self) -> Extents:
        """The sides of the part of the room that lies within the container's own sizes."""
        length, width, height = map(min, self.sides, self.inner_sides)
        return length, width, height

    @cached_property
    def allowance(self) -> Ints:
        """The regions of the room that lie out of gauge."""
        (length, width, height), side, top = self.sides, self.overhang, self.gauge[2]
        regions = [[0, y, 0, length, side, height, 0] for y in (0, width - side)]
        regions.append([0, 0, top, length, width, height - top, 0])
        return keep_clear.within(np.array(regions), (0, 0, 0), self.sides)

    @cached_property
    def fits_gauge(self) -> Flags:
        return fitting(self.cargo, self.gauge)

    def without_allowance(self) -> "ContainerType":
        if self.offer.out_of_gauge is None:
            return self
        return replace(self, offer=self.offer.model_copy(update={"out_of_gauge": None}))

    def with_allowance(self, width: int, height: int) -> "ContainerType":
        unit = self.scale * TICK
        allowance = OutOfGauge.model_construct(width=width * unit, height=height * unit)
        return replace(self, offer=self.offer.model_copy(update={"out_of_gauge": allowance}))

    @cached_property
    def inner_volume(self) -> int:
        """Within the walls and the contour."""
        return int(-(-self.offer.volume // self.scale**3))

    @cached_property
    def volume(self) -> int:
        """The most volume that clearance, obstacles and contour leave. A divisor, so never 0."""
        room = math.prod(self.sides)
        if self.offer.obstacles:
            inside = keep_clear.within(self.obstacles, self.corner, self.sides)
            room -= keep_clear.least_volume(inside)
        return max(1, min(room, self.inner_volume) if self.offer.contour else room)

    @cached_property
    def price(self) -> int:
        """The container's cost as a whole number: times PRICE_STEPS."""
        return int(self.offer.price * PRICE_STEPS)

    @cached_property
    def rated_payload(self) -> float:
        """The weight that `max_weight` leaves for the cargo."""
        return payload.for_cargo(self.offer, payload.read(self.offer))

    @cached_property
    def payload(self) -> float:
        """The weight that `max_weight` and the axles leave for the cargo."""
        gross = payload.most_gross(self.offer)
        return max(0.0, payload.for_cargo(self.offer, gross * payload.WEIGHT_SLACK))

    @cached_property
    def balance(self) -> Balance:
        return Balance(self.offer, self.units, self.scale)

    @cached_property
    def millimetre(self) -> float:
        """How long a millimetre is, in the solvers' units."""
        return ticks_in_a_millimetre(self.units.length) / self.scale

    @cached_property
    def handling(self) -> HandlingLimits:
        return handling_limits(self.offer, self.sides, self.millimetre, self.is_pallet)

    @cached_property
    def obstacles(self) -> Ints:
        """The obstacles as regions, in their true shapes and from the container's own corner."""
        return obstacles.regions_of(self.offer, self.scale)

    @cached_property
    def header(self) -> Ints:
        """The region of the room that the door's header takes, if any."""
        regions = door.header(self.offer, self.inner_sides, self.scale)
        return keep_clear.within(regions, self.corner, self.sides)

    @cached_property
    def fixtures(self) -> Ints:
        """The regions of the room that the header and the obstacles take."""
        if not self.offer.obstacles:
            return self.header
        regions = keep_clear.with_air_gaps(self.obstacles)
        return np.vstack([self.header, keep_clear.within(regions, self.corner, self.sides)])

    @cached_property
    def keep_clear(self) -> Ints:
        """The regions of the room that no box may enter."""
        return np.vstack([self.fixtures, self.steps]) if len(self.steps) else self.fixtures

    @cached_property
    def has_room_for(self) -> Flags:
        """Which box types fit inside."""
        return fitting(self.cargo, self.sides)

    @cached_property
    def lets_in(self) -> Flags:
        """Which box types fit inside, and pass the door."""
        if (opening := self.offer.limiting_door) is None:
            return self.has_room_for
        return self.has_room_for & door.passing(self.cargo, opening, self.scale)

    @cached_property
    def travels_alone(self) -> Flags:
        """Which box types could stand on the floor, with nothing else loaded."""
        return self.could_stand_alone(self.keep_clear)

    @cached_property
    def admits(self) -> Flags:
        """Which box types have a chance in this container. No other is ever loaded.

        Among obstacles and slopes, a box may need others to stand on, or to balance them.
        """
        if not self.is_obstructed:
            return self.travels_alone
        cargo, extents = self.cargo, extents_of(self.cargo)
        most = self.sides - extents
        most[cargo["floor_only"], :, 2] = most[cargo["floor_only"], :, 2].clip(max=0)
        _, is_clear = keep_clear.first_places(self.keep_clear, extents, 0 * extents, most)
        has_place = (is_clear & allowed_rotations(cargo)).any(axis=1)
        return np.asarray(has_place & self.lets_in & (cargo["weight"] <= self.payload))

    def might_hold(self, stock: Ints) -> bool:
        """Whether it has the volume and the payload for all of the stock."""
        volume, weight = self.cargo["volume"] @ stock, self.cargo["weight"] @ stock
        return bool(volume <= self.volume and weight <= self.payload)

    def volume_borne(self, stock: Ints) -> float:
        """Estimates the volume of stock that it admits and has payload for, ignoring room."""
        taken = stock * self.admits
        volume, weight = self.cargo["volume"] @ taken, self.cargo["weight"] @ taken
        return float(volume * min(1, self.payload / weight if weight else 1))

    def could_stand_alone(self, regions: Ints) -> Flags:
        return np.asarray(self.lone_places(regions)[1].any(axis=1))

    def lone_places(self, regions: Ints) -> tuple[Ints, Flags]:
        """Where on the floor one box could travel alone, outside these regions, and whether it can.

        The corners are (box types, 6, 3) and the flags (box types, 6), for each rotation.
        """
        extents, weights = extents_of(self.cargo), self.cargo["weight"][:, None]
        least, most = np.zeros_like(extents), self.sides - extents
        most[:, :, 2] = most[:, :, 2].clip(max=0)
        for axis in range(2 * is_ruled(self.offer)):
            sizes = extents[:, :, axis]
            shifts = self.balance.legal_shifts(axis, weights, sizes / 2, sizes)
            # A weight that the axles cannot bear gives shifts too large for a whole number.
            least[:, :, axis], most[:, :, axis] = np.clip(shifts, -1, self.sides[axis])
        places, is_found = keep_clear.first_places(regions, extents, least, most)
        is_taken = self.lets_in[:, None] & (weights <= self.payload)
        is_found &= extents[:, :, 1] <= 2 * self.inner_sides[1]  # Half of it needs a floor.
        return places, is_found & is_taken & allowed_rotations(self.cargo)
