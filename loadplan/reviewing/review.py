"""Reviews a plan that anyone made: completes it, and has the checker judge it."""

import json
import time
from collections.abc import Mapping
from typing import Any

import numpy as np

from loadplan.model.checker import Violation, check_plan, unknown_ids_in
from loadplan.model.checker.boxes import Catalogue
from loadplan.model.checker.round_shapes import first_overlaps
from loadplan.model.document import Document
from loadplan.model.layout import Layout
from loadplan.model.plan import Leftover, Plan, Reason
from loadplan.model.request import Request
from loadplan.model.warning import warning_of
from loadplan.reviewing.completion import Completion
from loadplan.reviewing.load import Load
from loadplan.reviewing.manual import MANUAL

_BOXES_TO_WARM_UP = 100  # For a few, the checker does without one of its kernels.


class PlanToReview(Document):
    request: Request
    plan: Layout


class Review(Document):
    """A plan as its placements make it, and the rules of its request that it breaks."""

    sound: bool
    violations: tuple[Violation, ...]
    """At most 1,000. They count containers and placements as `plan` has them."""
    plan: Plan | None
    """Null only if the placements name something that the request lacks."""

    def to_dict(self) -> dict[str, Any]:
        fields: dict[str, Any] = json.loads(self.to_json())
        return fields

    def to_json(self) -> bytes:
        head = self.__pydantic_serializer__.to_json(self, exclude={"plan"})
        return b'%b,"plan":%b}' % (head[:-1], self.plan.to_json() if self.plan else b"null")


def review(request: Request, layout: Layout) -> Review:
    """The same boxes in the same places as a whole plan, and the verdict on it."""
    started = time.perf_counter()
    if violations := unknown_ids_in(request, layout):
        return Review(sound=False, violations=tuple(violations), plan=None)
    plan = unchecked_plan(request, layout)
    summary = plan.summary.model_copy(
        update={"elapsed_ms": round(1000 * (time.perf_counter() - started), 1)}
    )
    plan = plan.model_copy(update={"units": layout.units or request.units, "summary": summary})
    if violations := check_plan(request, plan):
        message = f"Do not load this plan: it breaks a rule of its request ({violations[0]})."
        plan = plan.with_warnings([warning_of("unsound", message)])
    return Review(sound=not violations, violations=tuple(violations), plan=plan)


def review_documents(request: object, plan: object) -> Review:
    """The same for decoded JSON. Raises InvalidInputError with faults in `request` and `plan`."""
    given = PlanToReview.parse({"request": request, "plan": plan})
    return review(given.request, given.plan)


def warm_up() -> None:
    """Compiles the kernels that a review and the checker need, or loads them from disk."""
    cube = {"item": "1", "x": 0, "y": 0, "dx": 1, "dy": 1, "dz": 1}
    room = {"door": {"width": 1, "height": 1}, "length": 1, "width": 1, "height": _BOXES_TO_WARM_UP}
    item = {"length": 1, "width": 1, "height": 1, "quantity": _BOXES_TO_WARM_UP, "weight": 1}
    item |= {"max_stack": 2, "max_load_on_top": 1}  # The checker skips rules that no line has.
    request = Request.parse({"containers": [room], "items": [item]})
    placements = [cube | {"z": z} for z in range(_BOXES_TO_WARM_UP)]
    review(request, Layout.parse({"containers": [{"id": "1", "placements": placements}]}))


def unchecked_plan(request: Request, layout: Layout) -> Plan:
    """The whole plan of a layout that may break any rule, but has only ids of the request."""
    completion = Completion(request, layout, _is_impossible)
    unloaded = _leftovers(request, completion.loaded)
    return completion.plan(MANUAL).model_copy(update={"unloaded": unloaded})


def _is_impossible(load: Load) -> bool:
    """Whether boxes lie outside the room or within one another."""
    low, high = np.ascontiguousarray(load.corners), load.corners + load.extents
    if (low < load.room.envelope[0]).any() or (high > load.room.envelope[1]).any():
        return True
    return bool((first_overlaps(low, high, load.axes) >= 0).any())


def _leftovers(request: Request, loaded: Mapping[str, int]) -> tuple[Leftover, ...]:
    """Nothing is searched, so the reason says only whether any container would take such a box."""
    if not (items := [item for item in request.items if item.quantity > loaded[item.id]]):
        return ()
    catalogue, rooms = (
        Catalogue(items),
        request.containers or [kind.room for kind in request.pallets],
    )
    fits, enters, is_borne = np.full((3, len(items)), not rooms)
    for room in rooms:
        reach = np.ptp(room.envelope, axis=0)
        is_taken = np.asarray((catalogue.extents <= reach).all(axis=2)).any(axis=1)
        fits |= is_taken
        is_taken &= catalogue.passes(door) if (door := room.limiting_door) else True
        enters |= is_taken
        if room.max_weight is not None:
            is_taken &= catalogue.column("weight") <= float(room.max_weight - room.fixed_weight)
        is_borne |= is_taken
    reasons = Reason.TOO_LARGE, Reason.DOOR, Reason.TOO_HEAVY, Reason.NO_SPACE
    return tuple(
        Leftover(item=item.id, quantity=item.quantity - loaded[item.id], reason=reasons[passed])
        for item, passed in zip(
            items, np.sum([fits, enters, is_borne], axis=0).tolist(), strict=True
        )
    )
