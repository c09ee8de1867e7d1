"""The JSON that the editor reads: a plan to edit, and the verdict on an edit. Lengths are ticks."""

import json
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from pydantic_core import to_json

from loadplan.formats.presentation.browser_json import write_presentation
from loadplan.formats.presentation.document import Presentation, severity
from loadplan.formats.presentation.edit_conflicts import Conflicts, Problem
from loadplan.formats.presentation.figures import Measures
from loadplan.formats.presentation.loads import kind_named
from loadplan.formats.presentation.pieces import tally
from loadplan.formats.presentation.road_json import Json, body_json, weighing_json
from loadplan.formats.presentation.step_cuts import step_numbers
from loadplan.formats.presentation.violation_words import explain, without_repeats
from loadplan.formats.presentation.walls import walls_of
from loadplan.model.container import Container
from loadplan.model.item import Item
from loadplan.model.layout import Layout
from loadplan.model.numbers import TICKS_PER_UNIT, ticks
from loadplan.model.obstacle import Clearance
from loadplan.model.placements import Placement, Placements
from loadplan.model.plan import LoadedContainer, Plan
from loadplan.model.request import Request
from loadplan.model.start import Start
from loadplan.model.warning import Severity
from loadplan.reviewing.changes import Changes, keys_of
from loadplan.reviewing.edited_plan import Edit, edited_fields
from loadplan.reviewing.review import Review


def write_editable(request: Request, plan: Plan, start: Start) -> bytes:
    """A plan's containers, its cargo, and the kinds of container on offer.

    The boxes that are pinned or on board in `start` are so in the answer too.
    """
    say = Measures(plan.units, plan.summary.container_volume)
    origins = Changes(start, plan).origins
    containers = []
    for loaded, origin in zip(plan.containers, origins, strict=True):
        fields = {"id": loaded.id, **edited_fields(loaded.placements)}
        if origin is not None:
            before = start.containers[origin]
            pinned = before.placements.take(np.array(before.pinned, np.int64) - 1)
            fields |= {"on_board": before.on_board, "pinned": _indexes(pinned, loaded.placements)}
        containers.append(fields)
    offers = request.containers or [_crate(each) for each in plan.containers]
    return to_json(
        {
            "containers": containers,
            "cargo": _cargo(request, plan),
            "kinds": [_kind(offer, say) for offer in offers],
            "can_plan": bool(request.containers),
        }
    )


def write_verdict(request: Request, edit: Edit, verdict: Review) -> bytes:
    """Containers and boxes are counted from 0, as the edited plan has them."""
    assert verdict.plan
    shown = Presentation(request, verdict.plan)
    dangers = [each for each in shown.warnings if severity(each) == Severity.DANGER]
    return to_json(
        {
            "problems": [each._asdict() for each in _problems(request, edit, verdict, shown)],
            "dangers": [each.message for each in dangers if each.code != "unsound"],
            "totals": shown.totals | ({"Cost": shown.cost} if shown.cost else {}),
            "shown": _details(edit, shown) if edit.edited.shown in edit.indexes else None,
        }
    )


def _cargo(request: Request, plan: Plan) -> Json:
    """The presentation's pieces and pallets, with each piece's `stock` and allowed `turns`."""
    bare = plan.model_copy(update={"containers": (), "warnings": (), "unloaded": ()})
    cargo: Json = json.loads(write_presentation(request, bare))
    stock = Counter({item.id: item.quantity for item in request.items})
    # A box that must go on a pallet cannot be placed by itself in any way.
    turns = {item.id: _turns(item) for item in request.items if item.loose or not request.pallets}
    for built in plan.pallets or ():
        stock.subtract({item: n * built.quantity for item, n in tally(built.placements).items()})
        stock[built.id] = built.quantity
        length, width, height = _sides(built)
        turns[built.id] = [(length, width, height), (width, length, height)]
    for piece in cargo["pieces"]:
        piece |= {"stock": stock[piece["id"]], "turns": turns.get(piece["id"], [])}
    return cargo | {"built": Layout.parse(bare).pallets}


def _turns(item: Item) -> list[tuple[int | str, ...]]:
    """The extents that it may have, the usual first. A cylinder's are followed by its axis."""
    if not item.is_cylinder:
        return [*sorted(item.allowed_extents(), key=lambda each: (each != item.sides, each))]
    across, _, along = item.sides
    axes = {"upright": "z", "lying": "xy", "any": "zxy"}[str(item.rotation)]
    return [(*(along if each == axis else across for each in "xyz"), axis) for axis in axes]


def _sides(thing: Any) -> tuple[int, int, int]:
    length, width, height = (
        round(size * TICKS_PER_UNIT) for size in (thing.length, thing.width, thing.height)
    )
    return length, width, height


def _crate(loaded: LoadedContainer) -> Container:
    return Container.open(_sides(loaded))


def _kind(offer: Container, say: Measures) -> Json:
    length, width, height = offer.sides
    clearance = offer.clearance or Clearance()
    margin = -(-ticks(clearance.width) // 2)
    (_, left, _), (_, right, top) = offer.envelope
    usable = length - ticks(clearance.length), right - margin, top - ticks(clearance.height)
    return {
        "id": offer.id,
        "name": kind_named(offer.id),
        "size": say.sizes(*(side / TICKS_PER_UNIT for side in offer.sides)),
        "quantity": offer.quantity,
        "length": length,
        "width": width,
        "height": height,
        "body": body_json(offer.body, walls_of(offer)),
        "usable": _cuboid((0, left + margin, 0), usable),
        "contour": offer.contour and [[ticks(y), ticks(z)] for y, z in offer.contour],
        "obstacles": [
            _cuboid(each.low, each.high) | {"nature": "there before loading", "isObstacle": True}
            for each in offer.obstacles
        ],
    }


def _cuboid(low: Sequence[int], high: Sequence[int]) -> Json:
    figures = *low, *(end - start for start, end in zip(low, high, strict=True))
    return dict(zip(Placement._fields[1:], figures, strict=True))


def _indexes(boxes: Placements, among: Placements) -> list[int]:
    """The index of each of these boxes among the others, which must include them."""
    numbers: dict[str, int] = {}

    def keys(placements: Placements) -> Any:
        used, items = np.unique(placements.items, return_inverse=True)
        ids = [numbers.setdefault(placements.item_ids[at], len(numbers)) for at in used]
        columns = np.array(ids, np.int64)[items], placements.corners, placements.extents
        return keys_of(np.column_stack(columns))

    wanted, known = keys(boxes), keys(among)
    by_key = known.argsort()
    return list(by_key[known.searchsorted(wanted, sorter=by_key)].tolist())


def _problems(request: Request, edit: Edit, verdict: Review, shown: Presentation) -> list[Problem]:
    """Violations of one container that have the same words are one problem."""
    conflicts = Conflicts(request, edit)
    problems = list(conflicts.moved_though_loaded())
    told = {"on_board", "start"} if problems else set()
    crowded: dict[int, None] = {}
    found: dict[tuple[int | None, str, str], list[int]] = {}
    for violation in without_repeats(verdict.violations):
        number = violation.container
        if violation.rule == "overlap" and number:
            crowded[number] = None
        elif violation.rule not in told:
            words, remedy, placements = explain(violation, shown.pallets, shown.measures)
            found.setdefault((number, words, remedy), []).extend(placements if number else ())
    for number in crowded:
        problems += conflicts.overlaps(number - 1)
    for (number, words, remedy), placements in found.items():
        problem = Problem(words, remedy)
        if number:
            judged = shown.plan.containers[number - 1].placements
            concerned = judged.take(np.array(list(dict.fromkeys(placements)), np.int64) - 1)
            boxes = _indexes(concerned, edit.layout.containers[number - 1].placements)
            problem = Problem(words, remedy, edit.indexes[number - 1], tuple(boxes))
        problems.append(problem)
    return problems


def _details(edit: Edit, shown: Presentation) -> Json:
    at = edit.indexes.index(edit.edited.shown)
    loaded, given = shown.plan.containers[at], edit.layout.containers[at].placements
    return {
        "facts": shown.containers[at].facts,
        "weighing": weighing_json(shown.containers[at].weighing),
        "centre": {axis: round(x * TICKS_PER_UNIT) for axis, x in loaded.centre_of_gravity},
        "steps": np.fromiter(step_numbers(loaded), int)[
            _indexes(given, loaded.placements)
        ].tolist(),
        "on_board": edit.on_board(at),
        "moved": np.flatnonzero(~edit.is_in_place(at)).tolist(),
    }
