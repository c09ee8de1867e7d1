"""The answer to a request: which box goes where, and what stays behind."""

import json
from collections.abc import Iterable
from enum import StrEnum
from typing import TYPE_CHECKING, Annotated, Any, Self

from pydantic import (
    ConfigDict,
    FailFast,
)
from pydantic_core import from_json as decode_json

from loadplan.model.document import Document, absent_if_none, quote, refusal
from loadplan.model.fields import Rule
from loadplan.model.numbers import Number
from loadplan.model.placements import Placements
from loadplan.model.repeats import once_each, sharing_repeats, validating_repeats_once
from loadplan.model.units import Units
from loadplan.model.warning import PlanWarning

_LARGEST_FIGURE = 1e40


def _figure(value: object) -> Number:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise refusal(f"must be a number, got {quote(value)}")
    if not abs(value) <= _LARGEST_FIGURE:
        raise refusal(f"must be a finite number within {_LARGEST_FIGURE:g}, got {quote(value)}")
    return value


Figure = Annotated[Number, Rule(_figure, type="number")]


class PlanPart(Document):
    # A program must be able to read the plans of a later release, which may say more.
    model_config = ConfigDict(extra="ignore")


class Summary(PlanPart):
    """A plan's totals."""

    containers: int
    cost: Figure
    items_loaded: int
    items_left: int
    filler_left: int | None = absent_if_none()
    """How many of the boxes left are filler. Absent unless the request has filler."""
    pallets: int | None = absent_if_none()
    """How many are loaded. Absent unless the request has pallets."""
    moved: int | None = absent_if_none()
    """How many of the start's boxes are still loaded, but elsewhere. Absent without a start."""
    container_volume: Figure
    """In a plan of pallets alone, the room above their decks."""
    loaded_volume: Figure
    unused_volume: Figure
    utilisation: Figure
    """Loaded volume as a fraction of container volume."""
    elapsed_ms: Figure
    """How long the winning task took to find the plan."""
    lower_bound: Figure | None = None
    """No plan that carries the boxes that this one loads can cost less."""
    meets_lower_bound: bool | None = None
    """True when the cost is the lower bound, so that the loaded boxes cannot travel cheaper."""

    @property
    def shortfall(self) -> int:
        """How many boxes stay behind that should have gone. Filler is only offered."""
        return self.items_left - (self.filler_left or 0)


class Point(PlanPart):
    x: Figure
    y: Figure
    z: Figure


class AxleLoads(PlanPart):
    """The cargo weight on each axle."""

    front: Figure
    rear: Figure


class VehicleLoad(PlanPart):
    """What a weighbridge would show on one leg of the journey."""

    after_stop: int
    """0 at departure."""
    gross: Figure
    axles: dict[str, Figure]
    """By the axles' ids, front to rear."""


class GroupFreight(PlanPart):
    """What one group has in a container, in the measures that hauliers charge by."""

    group: str | None
    """Null for the cargo that has no group."""
    pieces: int
    """Pallets and loose boxes. A pallet of several groups counts for the one with most on it."""
    volume: Figure
    """Pallets count whole, as they do for the weight."""
    weight: Figure
    floor_metres: Figure
    """A stack's floor is shared by volume."""


class Region(PlanPart):
    """A part of a container, as a lowest corner and extents."""

    x: Figure
    y: Figure
    z: Figure
    dx: Figure
    dy: Figure
    dz: Figure


class PlanObstacle(Region):
    """What was in the container before loading, as the request gives it."""

    weight: Figure = 0
    bears: bool = False


class Securing(Region):
    """A place where the load needs securing."""

    kind: str
    """`gap`: an empty space to fill. `face`: an open side of the load, to hold with a net, straps
    or a bulkhead. A face has no thickness, so its `dx` or its `dy` is 0."""


class _Loaded(PlanPart):
    """A part whose last field is its placements, which write themselves."""

    if TYPE_CHECKING:
        placements: Placements

    def to_json(self) -> bytes:
        head = self.__pydantic_serializer__.to_json(self, exclude={"placements"})
        return b'%b,"placements":%b}' % (head[:-1], self.placements.to_json())


class Deck(PlanPart):
    """The empty pallet."""

    length: Figure
    width: Figure
    height: Figure


class BuiltPallet(_Loaded):
    """A pallet with its boxes. Its sizes and its weight are the outer ones, deck included."""

    id: str
    """No item's. A container's placements name the pallet by it."""
    pallet: str
    """The id of its kind."""
    quantity: int
    """How many are built like this."""
    length: Figure
    width: Figure
    height: Figure
    weight: Figure
    deck: Deck | None = absent_if_none()
    cage: bool | None = absent_if_none()
    """True if it has walls up to its height. Absent otherwise."""
    placements: Placements
    """In the order of building, from the corner of the deck's top: negative where they overhang."""


class Charge(PlanPart):
    """What a container with a `rate` costs."""

    cost: Figure
    basis: str
    """What decides it: `per_m3`, `per_tonne`, `per_floor_metre` or `minimum`."""


class Protrusion(PlanPart):
    """How far a load reaches past its container. The left side is at y = 0."""

    left: Figure
    right: Figure
    above: Figure


class LoadedContainer(_Loaded):
    """One container and its load."""

    id: str
    length: Figure
    width: Figure
    height: Figure
    contour: tuple[tuple[Figure, Figure], ...] | None = absent_if_none()
    """As the request gives it."""
    out_of_gauge: Protrusion | None = absent_if_none()
    """Absent unless the request allows any."""
    charge: Charge | None = absent_if_none()
    """Absent unless the container has a `rate`."""
    max_weight: Figure | None
    utilisation: Figure
    weight: Figure
    """Of the cargo and the obstacles."""
    used_length: Figure
    """From the front wall to the far end of the last box."""
    loading_metres: Figure | None = absent_if_none()
    """The floor length that the load takes, in metres. Absent from plans of release 0.1."""
    floor_metres: Figure | None = absent_if_none()
    """The floor that the load covers, in m², over 2.4 m: what a haulier charges for."""
    freight: tuple[GroupFreight, ...] | None = absent_if_none()
    """One for each group on board."""
    centre_of_gravity: Point
    """Of the cargo and the obstacles. When they weigh nothing, of the cargo by volume."""
    axle_loads: AxleLoads | None = None
    """Null unless the request gives the container's axles."""
    vehicle_loads: tuple[VehicleLoad, ...] | None = absent_if_none()
    """At departure and after each stop but the last. Absent unless a vehicle is given or assumed.
    Under `axles` they are the cargo's alone."""
    securing: tuple[Securing, ...] | None = absent_if_none()
    """Advice, not a lashing calculation. Absent from plans of release 0.1."""
    obstacles: tuple[PlanObstacle, ...] | None = absent_if_none()
    """Absent unless the container has any."""
    placements: Placements
    """In loading order. Each names an item or a built pallet."""


class Reason(StrEnum):
    NO_SPACE = "no_space"
    TOO_LARGE = "too_large"
    TOO_HEAVY = "too_heavy"
    DOOR = "door"


class Leftover(PlanPart):
    """Boxes of one item that stay behind."""

    item: str
    quantity: int
    reason: Reason
    rule: str | None = absent_if_none()
    """The request's field that kept these boxes out. Absent where room alone did."""


class LastContainer(PlanPart):
    """What would save a container: the search loaded all but these boxes into the others.

    That packing is seldom the plan's own, which may share the cargo evenly.
    """

    id: str
    """The kind of container that would go."""
    cost: Figure
    boxes: int
    pallets: int | None = absent_if_none()
    """How many pallets they are built on. Absent if none."""
    volume: Figure
    weight: Figure
    """Of the boxes alone, without pallets, as is the volume."""
    share: Figure
    """How full they make the container, as a fraction of how full the fullest other one is."""
    excess_volume: Figure | None = absent_if_none()
    """By how much the order passes the room of the other containers. Absent if it does not."""
    excess_weight: Figure | None = absent_if_none()
    """The same for their payload. In both, pallets count whole."""
    unloaded: Annotated[tuple[Leftover, ...], FailFast()]
    """The boxes, by line. Here a `rule` is only the likely cause."""


class Plan(PlanPart):
    """Which box goes where, and what stays behind.

    `containers` has each container used, with its boxes in loading order. `unloaded` has the boxes
    left behind and why, and `summary` the totals. Lengths and weights are in `units`, and volumes
    in the length unit cubed. `x` runs from the front wall to the door, `y` across and `z` up.

    In Python it is frozen. `parse(dict)` and `from_json(text)` read one, and `to_dict()` and
    `to_json()` write it. For a large plan, the JSON forms take far less memory.
    """

    units: Units
    algorithm: str
    """The algorithm that made this plan, or `manual` if a review did."""
    summary: Summary
    pallets: Annotated[tuple[BuiltPallet, ...] | None, FailFast()] = absent_if_none()
    """Each different built pallet. Absent unless the request has pallets."""
    containers: Annotated[
        tuple[LoadedContainer, ...], FailFast(), validating_repeats_once(LoadedContainer)
    ]
    freight: Annotated[tuple[GroupFreight, ...] | None, FailFast()] = absent_if_none()
    """Each group's totals over all the containers. Absent from plans before release 0.3."""
    unloaded: Annotated[tuple[Leftover, ...], FailFast()] = ()
    last_container: LastContainer | None = absent_if_none()
    """Absent unless a search loaded the whole order into several containers, and one could go."""
    warnings: Annotated[tuple[PlanWarning, ...], FailFast()] = ()

    @classmethod
    def from_json(cls, text: bytes | str) -> Self:
        return cls.parse(json.loads(text, object_hook=sharing_repeats()))

    def to_dict(self) -> dict[str, Any]:
        fields: dict[str, Any] = decode_json(self.to_json())
        return fields

    def to_json(self) -> bytes:
        write = self.__pydantic_serializer__.to_json
        head = write(self, include={"units", "algorithm", "summary"})[:-1]
        if self.pallets is not None:
            head += b',"pallets":[%b]' % b",".join(map(BuiltPallet.to_json, self.pallets))
        tail = write(self, include={"freight", "unloaded", "last_container", "warnings"})
        # One join, since the whole may be hundreds of megabytes.
        pieces = [b","] * (2 * len(self.containers) - 1)
        pieces[::2] = once_each(LoadedContainer.to_json, self.containers)
        return b"".join((head, b',"containers":[', *pieces, b"],", tail[1:]))

    def with_warnings(self, warnings: Iterable[PlanWarning]) -> Self:
        distinct = tuple(dict.fromkeys((*self.warnings, *warnings)))
        return self.model_copy(update={"warnings": distinct})
