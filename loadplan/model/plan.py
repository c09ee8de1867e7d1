"""The answer to a request: which box goes where, and what stays behind."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Annotated, Self

from pydantic import ConfigDict

from loadplan.model.document import Document, quote, refusal
from loadplan.model.fields import Rule
from loadplan.model.numbers import Number
from loadplan.model.placements import Placements
from loadplan.model.units import Units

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
    container_volume: Figure
    loaded_volume: Figure
    unused_volume: Figure
    utilisation: Figure
    """Loaded volume as a fraction of container volume."""
    elapsed_ms: Figure
    """How long the winning task took to find the plan."""
    lower_bound: Figure | None = None
    """No plan that carries the boxes that this one loads can cost less."""
    meets_lower_bound: bool | None = None
    """True when the cost is the lower bound, so that there is no cheaper plan."""


class Point(PlanPart):
    x: Figure
    y: Figure
    z: Figure


class AxleLoads(PlanPart):
    """The cargo weight on each axle."""

    front: Figure
    rear: Figure


class LoadedContainer(PlanPart):
    """One container and its load."""

    id: str
    length: Figure
    width: Figure
    height: Figure
    max_weight: Figure | None
    utilisation: Figure
    weight: Figure
    used_length: Figure
    """From the front wall to the far end of the last box."""
    centre_of_gravity: Point
    """Of the cargo; by volume when it weighs nothing."""
    axle_loads: AxleLoads | None = None
    """Null unless the request gives the container's axles."""
    placements: Placements
    """In loading order."""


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


class PlanWarning(PlanPart):
    code: str
    message: str


class Plan(PlanPart):
    """Which box goes where, and what stays behind."""

    units: Units
    algorithm: str
    """The algorithm that made this plan."""
    summary: Summary
    containers: tuple[LoadedContainer, ...]
    unloaded: tuple[Leftover, ...] = ()
    warnings: tuple[PlanWarning, ...] = ()

    def with_warnings(self, warnings: Iterable[PlanWarning]) -> Self:
        distinct = tuple(dict.fromkeys((*self.warnings, *warnings)))
        return self.model_copy(update={"warnings": distinct})
