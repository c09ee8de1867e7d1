"""Request and response bodies that only the API has. The others are in `loadplan.model`."""

from typing import Any, Literal

from loadplan.model.batch import Batch
from loadplan.model.checker import Violation
from loadplan.model.container import Body, Door
from loadplan.model.document import Document, absent_if_none
from loadplan.model.job import Job
from loadplan.model.json_size import refuse_unsendable
from loadplan.model.numbers import Number
from loadplan.model.obstacle import Obstacle
from loadplan.model.outline import OutOfGauge
from loadplan.model.plan import Plan
from loadplan.model.reading_report import ReadingReport
from loadplan.model.request import Request
from loadplan.model.revision import OnBoard, Ticks
from loadplan.model.units import Units
from loadplan.model.vehicle import VehicleAxle


class UploadedJob(Job):
    """A job, and how its file was read."""

    reading: ReadingReport | None = absent_if_none()
    """Left out only for a repeat of a file that the library, as it is now, would refuse."""


class UploadedBatch(Batch):
    """A job for each shipment or instance in a file, and how the file was read."""

    reading: ReadingReport | None = absent_if_none()
    """Left out only for a repeat of a file that the library, as it is now, would refuse."""


class Conversion(Document):
    """What a file is read as."""

    requests: tuple[Request, ...]
    """One, or one for each shipment or thpack instance. Each can be submitted as it is."""
    reading: ReadingReport

    def to_json(self) -> bytes:
        for request in self.requests:
            refuse_unsendable(request)
        requests = b",".join(request.to_json() for request in self.requests)
        return b'{"requests":[%b],"reading":%b}' % (requests, self.reading.to_json())


class PlanToCheck(Document):
    """A plan, and the request whose rules it should obey."""

    request: Request
    plan: Plan


class Verdict(Document):
    """What the checker found."""

    sound: bool
    """True when the plan breaks no rule."""
    violations: tuple[Violation, ...]
    """Up to a thousand of them."""


class NamedPreset(Document):
    """A preset, in its own units."""

    name: str
    description: str
    units: Units
    length: int
    width: int
    height: int
    max_weight: int
    door: Door | None
    obstacles: tuple[Obstacle, ...] | None = absent_if_none()
    """Only a van has them: its wheel arches."""
    deck_height: Number | None = absent_if_none()
    """Only a pallet has it. Its `height` is that of the load above the deck."""
    tare: Number | None = absent_if_none()
    """Only a pallet has it: its weight when empty."""
    body: Body | None = absent_if_none()
    """Left out for a `box`."""
    max_line_load: int | None = absent_if_none()
    """Only a sea container has it: the weight that one metre of its floor's length bears."""
    contour: tuple[tuple[Number, Number], ...] | None = absent_if_none()
    """Only an air unit has it: the corners of its cross-section, as `[y, z]`."""
    out_of_gauge: OutOfGauge | None = absent_if_none()
    """Only a flat rack or an open top has it: an estimate of how far cargo may reach past it."""
    cage: bool | None = absent_if_none()
    """True for a pallet with walls."""
    assumed_vehicle: str | None = absent_if_none()
    """Only a road preset has it: the one of `vehicles` whose limits are an aim, and not a rule."""


class NamedVehicle(Document):
    """A typical vehicle, in its own units. A container's `vehicle.preset` names it."""

    name: str
    description: str
    units: Units
    axles: tuple[VehicleAxle, ...]
    kingpin: int | None = absent_if_none()
    max_gross: int


class PresetList(Document):
    """Every preset."""

    presets: tuple[NamedPreset, ...]
    vehicles: tuple[NamedVehicle, ...]


class Server(Document):
    """How the server is set up."""

    needs_key: bool
    flower_url: str | None
    """Where a browser finds Flower, if the server was told."""


class Health(Document):
    """All is well."""

    status: Literal["ok"]


class Steps(Document):
    """How a plan is cut into the crew's steps."""

    letters: dict[str, str]
    """The letter of each item and built pallet, by id."""
    containers: list[list[int]]
    """For each container of the plan, how many placements each step takes."""
    pallets: dict[str, list[int]]
    """The same for each built pallet, by id."""


class CrewTicks(Ticks):
    """What the crew reports, and the plan that it was looking at."""

    revision: str
    """The id of the revision whose containers and placements the numbers count."""


class CrewOnBoard(OnBoard):
    """What is on board, by the current plan."""

    revision: str
    """The id of the current revision."""


class CrewPlan(Document):
    """The plan that the crew is to load."""

    revision: str
    """The id of the current revision."""
    name: str | None
    on_board: CrewOnBoard
    request: dict[str, Any]
    """Its request, without costs and without `start`."""
    plan: dict[str, Any]
    """Its plan, without `cost`, `lower_bound`, `meets_lower_bound` and `last_container`."""
