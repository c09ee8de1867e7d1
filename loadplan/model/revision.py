"""What is sent and said about a plan that changes: its revisions, and the boxes on board."""

from collections.abc import Iterator, Mapping, Sequence
from operator import not_
from typing import Annotated, Any

from pydantic import FailFast, Field, StrictBool

from loadplan.errors import InvalidInputError
from loadplan.model.document import Document, Place, absent_if_none
from loadplan.model.fields import whole
from loadplan.model.job import Answer, Job
from loadplan.model.layout import Layout
from loadplan.model.limits import MAX_BOXES
from loadplan.model.placements import Placements
from loadplan.model.request import Request
from loadplan.model.submission import Submission


def with_start(request: Request, plan: object, on_board: Sequence[int] | None = None) -> Request:
    """The request with this plan, if it is not None, as its start, and with these boxes on board.

    Raises InvalidInputError if they do not suit each other.
    """
    if plan is not None:
        request = Request.parse(_fields_of(request) | {"start": plan})
    if on_board is None:
        return request
    if (start := request.start) is None:
        raise InvalidInputError.at("on_board", "needs a start, whose placements it counts")
    if len(on_board) != len(start.containers):
        rule = f"must have a number for each of the start's {len(start.containers):,} containers"
        raise InvalidInputError.at("on_board", f"{rule}, got {len(on_board):,}")
    containers = [
        _fields_of(container) | {"on_board": count}
        for container, count in zip(start.containers, on_board, strict=True)
    ]
    return with_start(request, _fields_of(start) | {"containers": containers})


def _fields_of(document: Document) -> dict[str, Any]:
    return {name: getattr(document, name) for name in document.model_fields_set}


class Revision(Document):
    """What is to replace a job: a request to plan, or a finished plan."""

    request: Submission | None = None
    """It is planned from the job's plan and what is on board, unless it has a `start`."""
    afresh: StrictBool = False
    """True: plan the request from empty containers."""
    plan: Layout | None = None
    """It is stored if it is sound, for `request` or else for the job's own."""

    @classmethod
    def _faults_across_fields(cls, raw: Mapping[str, Any]) -> Iterator[tuple[Place, str]]:
        if raw.get("request") is None and raw.get("plan") is None:
            yield ("request",), "is required, unless there is a plan"
        if raw.get("afresh") is True and raw.get("plan") is not None:
            yield ("afresh",), "must be left out with a plan, since nothing is planned, got true"


class RevisionList(Answer):
    """A job's history."""

    revisions: tuple[Job, ...]
    """The first job and all of its revisions, whatever their status, oldest first."""
    current: str
    """The id of the one whose plan is to be loaded."""


class ContainerChanges(Answer):
    """How one container differs from the earlier plan."""

    was: int | None
    """Its number in the earlier plan, from 1. Null if it is new."""
    changed: bool
    """False if it holds the same boxes in the same places."""
    new: tuple[int, ...]
    """Its placements, counted from 1, that the earlier plan did not load."""
    moved: tuple[int, ...]
    """Its placements that stood elsewhere. Of one line's boxes, the first count as moved."""


class PlanChanges(Answer):
    """How a revision's plan differs from the one that it replaces."""

    replaces: str
    added: dict[str, int]
    """For each item, how many more of its boxes are loaded."""
    dropped: dict[str, int]
    """For each item, how many fewer are loaded."""
    moved: dict[str, int]
    """For each item, how many are still loaded, but elsewhere."""
    containers: tuple[ContainerChanges, ...]
    gone: tuple[int, ...]
    """The earlier plan's containers that are no longer used, counted from 1."""


class TakeOff(Answer):
    """Boxes in one container that were loaded by an earlier plan, and must come off again."""

    id: str
    """To send in `taken_off` once they are off. It changes whenever the boxes do."""
    container: int | None
    """The container's number in the current plan, from 1. Null if that plan does not use it."""
    was: int
    """Its number in the plan by which they were loaded."""
    kind: str
    """The container's id."""
    placements: Placements
    """Where they stand, in the order in which to take them off."""


class OnBoard(Answer):
    """What the crew has loaded."""

    containers: tuple[int, ...]
    """For each container, how many of its first placements are on board."""
    take_off: tuple[TakeOff, ...] = Field((), exclude_if=not_)
    """Absent unless boxes on board are not where the current plan has them."""
    current: str | None = absent_if_none()
    """The id of the current revision. Absent unless this job has been replaced."""


class Ticks(Document):
    """What the crew reports. What it leaves out stays as it is."""

    containers: Annotated[
        tuple[Annotated[int, whole(0, MAX_BOXES)] | None, ...] | None, FailFast()
    ] = None
    """For each container, how many of its first placements are on board. Null: no change."""
    taken_off: Annotated[tuple[str, ...], FailFast()] = ()
    """The `id` of each `take_off` whose boxes are off."""

    @classmethod
    def _faults_across_fields(cls, raw: Mapping[str, Any]) -> Iterator[tuple[Place, str]]:
        if raw.get("containers") is None and not raw.get("taken_off"):
            yield ("containers",), "is required, unless there is taken_off"


class CrewLink(Answer):
    """The crew's secret address."""

    url: str
    """The crew's page. The secret is its fragment, which a browser sends to no server."""
    secret: str
    """What the crew's routes take as `Authorization: Bearer SECRET`."""
