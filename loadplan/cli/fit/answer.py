"""The answer to "how many fit?": the count, what limits it, the fill and the weight."""

from collections import Counter
from collections.abc import Sequence
from decimal import Decimal

import numpy as np

from loadplan.cli.fit.question import space_of, with_quantity
from loadplan.formats.presentation.figures import counted, figure
from loadplan.formats.presentation.leftovers import why_left
from loadplan.model.checker.tree import NOBODY, overlapped_earlier
from loadplan.model.container import Body
from loadplan.model.item import SIDES, Item
from loadplan.model.limits import MAX_BOXES
from loadplan.model.numbers import plain, ticks
from loadplan.model.placements import are_lying
from loadplan.model.plan import BuiltPallet, Plan
from loadplan.model.request import Container, Request
from loadplan.model.warning import Severity

_TIME = "time: more may fit with a longer --time-limit"
_STACK_RULES = {
    "max_stack": "the most {piece}s in a stack",
    "max_load_on_top": "the weight that a {piece} bears",
}


def without_surplus(request: Request, plan: Plan) -> tuple[Request, Plan]:
    """Cuts request and plan to the cartons that fit. If none does, one is left to say why."""
    loaded = plan.summary.items_loaded
    left = 0 if loaded else 1
    summary = plan.summary.model_copy(update={"items_left": left, "filler_left": left})
    unloaded = tuple(each.model_copy(update={"quantity": left}) for each in plan.unloaded[:left])
    trimmed = plan.model_copy(update={"summary": summary, "unloaded": unloaded})
    return with_quantity(request, loaded + left), trimmed


def is_cut_short(plan: Plan) -> bool:
    return any(warning.severity == Severity.INCOMPLETE for warning in plan.warnings)


def answer_lines(request: Request, plan: Plan, is_by_preset: bool = False) -> list[str]:
    """Words the answer. `plan` is the solver's, with the surplus among its leftovers.

    `is_by_preset` tells that any allowance out of gauge is the preset's, and not the user's.
    """
    count, carton, space = plan.summary.items_loaded, request.items[0], space_of(request)
    cartons = f"{counted(count, carton.id)} of {_sizes(carton, request)}"
    verb = "fits" if count == 1 else "fit"
    lines = [f"{cartons} {verb} {_where(request)}."]
    if not count and is_cut_short(plan):
        return [*lines, f"Limited by {_TIME}."]
    if not count:
        return [*lines, *(f"Why: {why_left(each)}." for each in plan.unloaded)]
    if request.containers and plan.pallets:
        lines.append(_pallets(plan.pallets, carton.id))
    if carton.is_cylinder:
        lines.append(_stowage(plan))
    lines += _out_of_gauge(request, plan, is_by_preset)
    lines.append(f"Limited by {_limit(request, plan).format(piece=carton.id)}.")
    full = f"{plan.summary.utilisation:.1%} full"
    if not carton.weight:
        return [*lines, f"{full}. The payload is not checked without --weight."]
    payload = "" if space.max_weight is None else f" of {figure(float(space.max_weight))}"
    weight = figure(float(_load(request, plan)))
    return [*lines, f"{full}, {weight}{payload} {request.units.weight}."]


def danger_lines(request: Request, plan: Plan) -> list[str]:
    """The plan's warnings of danger, for cylinders and for any load that is not in a closed box."""
    if not request.items[0].is_cylinder and space_of(request).body == Body.BOX:
        return []
    dangers = (each for each in plan.warnings if each.severity == Severity.DANGER)
    return [f"Warning: {each.message}" for each in dangers]


def _where(request: Request) -> str:
    if request.containers:
        container = request.containers[0]
        return f"in one {container.preset or 'container'} ({_sizes(container, request)})"
    pallet, unit = request.pallets[0], request.units.length
    deck = f"{plain(pallet.length):,} x {plain(pallet.width):,} {unit}"
    load = f"load up to {plain(pallet.height):,} {unit} high"
    return f"on one {pallet.preset or 'pallet'} ({deck}, {load})"


def _sizes(box: Item | Container, request: Request) -> str:
    is_round = isinstance(box, Item) and box.is_cylinder
    sizes = " x ".join(f"{plain(getattr(box, side)):,}" for side in SIDES[is_round:])
    return f"{'Ø' * is_round}{sizes} {request.units.length}"


def _stowage(plan: Plan) -> str:
    """Words how cylinders are stowed, since staggered rows hold more than a grid would."""
    loads = [each.placements for each in plan.pallets or plan.containers]
    lying = are_lying(np.concatenate([load.axis_of_each() for load in loads]))
    words = "Lying" if lying.all() else "Standing and lying" if lying.any() else "Standing"
    is_staggered = any(
        (overlapped_earlier(load.corners, load.corners + load.extents) != NOBODY).any()
        for load in loads
    )
    return f"{words}{', with staggered rows' * is_staggered}."


def _out_of_gauge(request: Request, plan: Plan, is_by_preset: bool) -> list[str]:
    used = plan.containers[0].out_of_gauge if plan.containers else None
    unit = request.units.length
    reaches = [f"{figure(reach)} {unit} {side}" for side, reach in used or () if reach]
    if not reaches:
        return ["Within the gauge."] if used else []
    lines = [f"Out of gauge: {', '.join(reaches)}."]
    if is_by_preset:
        lines.append("It needs the preset's allowance, which is an estimate: ask the carrier.")
    return lines


def _pallets(pallets: Sequence[BuiltPallet], piece: str) -> str:
    by_cartons = Counter[int]()
    for built in pallets:
        by_cartons[len(built.placements)] += built.quantity
    total = counted(by_cartons.total(), "pallet")
    if len(by_cartons) == 1:
        return f"On {total} of {counted(max(by_cartons), piece)}."
    parts = (f"{count:,} with {cartons:,}" for cartons, count in sorted(by_cartons.items())[::-1])
    return f"On {total}: {', '.join(parts)}."


def _load(request: Request, plan: Plan) -> Decimal:
    """Returns the weight that counts toward the payload: in a container, with pallets' tare."""
    if plan.containers:
        return Decimal(str(plan.containers[0].weight))
    return plan.summary.items_loaded * request.items[0].weight


def _limit(request: Request, plan: Plan) -> str:
    weight, payload = request.items[0].weight, space_of(request).max_weight
    if plan.summary.items_loaded == MAX_BOXES:
        return f"the {MAX_BOXES:,} boxes that one plan can hold: more may fit"
    # One more carton may need one more pallet.
    tare = request.pallets[0].tare if request.containers and request.pallets else 0
    if payload is not None and _load(request, plan) + tare + weight > payload:
        return "payload"
    if is_cut_short(plan):
        return _TIME
    if plan.pallets:
        return _limit_on_pallets(request, plan.pallets)
    rules = (each.rule for each in plan.unloaded)
    return next((_STACK_RULES[rule] for rule in rules if rule in _STACK_RULES), "room")


def _limit_on_pallets(request: Request, pallets: Sequence[BuiltPallet]) -> str:
    """Words what limits the count on pallets. A leftover says only that no pallet is left."""
    carton, kind = request.items[0], request.pallets[0]
    if request.containers and sum(built.quantity for built in pallets) == kind.quantity:
        return "the number of pallets"
    fullest = max(len(built.placements) for built in pallets)
    if kind.max_weight is not None and (fullest + 1) * carton.weight > kind.max_weight:
        return "each pallet's payload"
    ceiling = min([kind.deck_height + kind.height, *(each.height for each in request.containers)])
    # Not the pallets' own heights, since a cage's is the same however full it is.
    loads = (built.placements for built in pallets)
    top = max(int((load.corners + load.extents)[:, 2].max()) for load in loads)
    headroom = ticks(ceiling - kind.deck_height) - top
    has_room_above = any(dz <= headroom for _, _, dz in carton.allowed_extents())
    given = [words for rule, words in _STACK_RULES.items() if getattr(carton, rule) is not None]
    return " or ".join(given) if given and has_room_above else "room"
