"""The presentation as JSON, for the view and the print. Every length that is drawn is in ticks."""

from collections.abc import Iterable

import numpy as np
from pydantic_core import to_json

from loadplan.formats.presentation import figures
from loadplan.formats.presentation.document import Presentation, severity
from loadplan.formats.presentation.floor_plan import FloorPlan
from loadplan.formats.presentation.groups import freight_words, groups_in
from loadplan.formats.presentation.leftovers import more_containers_help
from loadplan.formats.presentation.loads import ContainerLoad, Load, PalletLoad, kind_named
from loadplan.formats.presentation.pieces import carrier_noun, deck_of, handling_of, pieces_of
from loadplan.formats.presentation.replaced import REPLACED
from loadplan.formats.presentation.road_json import Json, body_json, floor_json, weighing_json
from loadplan.formats.presentation.securing import (
    CAVEAT,
    action,
    corners_of,
    is_open_side,
    what_to_do,
)
from loadplan.formats.presentation.step_words import StepWriter
from loadplan.formats.presentation.walls import Walls
from loadplan.model.container import Body
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.plan import BuiltPallet, Deck, LoadedContainer, Plan, Region
from loadplan.model.request import Request
from loadplan.model.warning import PlanWarning


def write_presentation(request: Request, plan: Plan, *, with_costs: bool = True) -> bytes:
    shown = Presentation(request, plan)
    loads = _LoadWriter(request, shown)
    positions = {load: position for position, load in enumerate(shown.loads)}
    first, rest = shown.folded_warnings()
    has_charges = with_costs and shown.consignments
    return to_json(
        {
            "name": request.name,
            "stamp": "Replaced" if REPLACED in plan.warnings else None,
            "units": plan.units,
            "ticks_per_unit": TICKS_PER_UNIT,
            "decimals": shown.measures.decimals,
            "noun": shown.measures.noun,
            "nouns": shown.measures.nouns,
            "totals": shown.totals,
            "cost": shown.cost if with_costs else None,
            "is_optimal": with_costs and shown.is_optimal,
            "saving": shown.saving if with_costs else None,
            "warnings": _warnings(first),
            "more_warnings": _warnings(rest),
            "notes": [warning.message for warning in shown.general_warnings],
            "caveat": CAVEAT,
            "unchecked": shown.unchecked,
            "metres_note": shown.metres_note,
            "pieces": list(loads.pieces.values()),
            "pallets": [loads.pallet(load) for load in shown.pallets.values()],
            "loads": [
                loads.container(load) | {"charge": load.charge if has_charges else None}
                for load in shown.loads
            ],
            "containers": [positions[load] for load in shown.containers],
            "groups": _groups(shown),
            "missing": shown.missing,
            "filler": shown.filler,
            "more_containers_help": more_containers_help(request, plan),
        }
    )


def _warnings(warnings: Iterable[PlanWarning]) -> list[Json]:
    return [{"severity": severity(each), "message": each.message} for each in warnings]


def _groups(shown: Presentation) -> list[Json]:
    """The rows of a table, each by header."""
    has_left = any(place.left for place in shown.groups.values())
    freight = freight_words(shown.freight, shown.measures)
    no_freight = dict.fromkeys(next(iter(freight.values()), ()), "")
    return [
        {"Group": name}
        | ({"In containers": figures.ranges(place.containers) or "none"} if shown.loads else {})
        | ({"On pallets": ", ".join(place.pallets) or "none"} if shown.pallets else {})
        | {f"{shown.measures.nouns.capitalize()} loaded": f"{place.loaded:,}"}
        | ({"Left behind": f"{place.left:,}"} if has_left else {})
        | freight.get(name, no_freight)
        for name, place in shown.groups.items()
    ]


class _LoadWriter:
    def __init__(self, request: Request, shown: Presentation) -> None:
        self._request, self._shown, self._say = request, shown, shown.measures
        self._steps = StepWriter(shown.items, shown.plan.pallets or (), shown.measures)
        self._handling = handling_of(shown.items, shown.plan.pallets or ())
        self.pieces = pieces_of(request, shown.plan, shown.measures)

    def container(self, load: ContainerLoad) -> Json:
        loaded, say = load.loaded, self._say
        places = [
            _cuboid(region)
            | {"label": label, "kind": region.kind, "where": say.region(region, loaded.width)}
            | {"deed": f"{verb} {what}", "means": means, "due": due, "step": step}
            | {"until_step": until_step, "is_side": is_open_side(region, load.body)}
            | {"brief": f"{what_to_do(region, load.body)}."}
            for label, region, due, step, until_step in load.places
            for verb, what, means in [action(region, load.body, until_step)]
        ]
        obstacles = [
            _cuboid(each)
            | {"label": label, "where": say.region(each)}
            | {"nature": self._nature(each.bears, each.weight)}
            for label, each in load.obstacles.items()
        ]
        floor = FloorPlan(load, self.pieces, self._handling) if load.has_floor_plan else None
        return self._load(load, loaded, load.body, load.walls) | {
            "body": body_json(load.body, load.walls),
            "contour": loaded.contour and [list(map(_ticks, each)) for each in loaded.contour],
            "out_of_gauge": {side: _ticks(by) for side, by in loaded.out_of_gauge or ()},
            "weighing": weighing_json(load.weighing),
            "floor": floor and floor_json(load, floor, say),
            "has_driver_page": floor is not None and floor.serves_a_driver,
            "kind": loaded.id,
            "title": load.title,
            "facts": load.facts,
            "fill": loaded.utilisation,
            "fill_words": load.fill,
            "centre": {axis: _ticks(at) for axis, at in loaded.centre_of_gravity},
            "position": figures.IN_A_CONTAINER,
            "position_past_left": figures.OUT_OF_GAUGE,
            "places": places,
            "obstacles": obstacles,
        }

    def pallet(self, load: PalletLoad) -> Json:
        built, say = load.built, self._say
        deck = deck_of(self._request, built)
        overhangs = built.length > deck.length or built.width > deck.width
        x, y, _ = built.placements.corners.min(axis=0, initial=0).tolist()
        facts = {
            "On": f"{kind_named(built.pallet)}, {say.sizes(deck.length, deck.width)}",
            say.nouns.capitalize(): f"{len(built.placements):,}",
            "Height with deck": say.length(built.height),
            "Weight with deck": say.weight(built.weight),
            "With its overhang": overhangs and say.sizes(built.length, built.width),
            "In containers": figures.ranges(load.numbers, " to "),
        }
        return self._load(load, built, Body.BOX, Walls()) | {
            "id": built.id,
            "kind": built.pallet,
            "title": f"{carrier_noun(built).capitalize()} {built.id}: build {built.quantity:,}",
            "quantity": built.quantity,
            "facts": {label: words for label, words in facts.items() if words},
            "is_cage": bool(built.cage),
            "deck": _sides(deck),
            "corner": {"x": x, "y": y, "z": -_ticks(deck.height)},
            "position": figures.ON_A_PALLET,
            "places": [],
            "obstacles": [],
        }

    def _load(
        self, load: Load, loaded: LoadedContainer | BuiltPallet, body: Body, walls: Walls
    ) -> Json:
        shown, boxes = self._shown, loaded.placements
        cuboids = np.hstack([boxes.corners, boxes.extents])
        # Most loads are in whole millimetres, whose zeros need not be written.
        grid = int(np.gcd.reduce(cuboids, axis=None)) or 1
        groups = groups_in(load, shown.items, shown.pallets) if shown.groups else {}
        return _sides(loaded) | {
            "size": self._say.sizes(loaded.length, loaded.width, loaded.height),
            "containers": len(load.numbers),
            "notes": load.notes(),
            "picks": list(load.picks.items()),
            "groups": list(groups.items()),
            "steps": list(self._steps.steps(loaded, load.step_ends, body, walls)),
            "axes": None if boxes.axes is None else boxes.axes.tolist(),
            "grid": grid,
            "cuboids": (cuboids // grid).ravel().tolist(),
        }

    def _nature(self, bears: bool, weight: float) -> str:
        weighs = self._say.weight(weight) if weight else "no weight counted"
        return f"{'bears boxes' if bears else 'nothing may rest on it'}, {weighs}"


def _ticks(length: float) -> int:
    return round(length * TICKS_PER_UNIT)


def _sides(thing: LoadedContainer | BuiltPallet | Deck) -> Json:
    return {side: _ticks(getattr(thing, side)) for side in ("length", "width", "height")}


def _cuboid(region: Region) -> Json:
    low, high = corners_of(region)
    return dict(zip(Region.model_fields, [*low.tolist(), *(high - low).tolist()], strict=True))
