"""The rules about a plan as a whole: every box and container accounted for, and true totals."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from loadplan.model.checker.violation import Violation, misstatements, within_rounding
from loadplan.model.container import OPEN_ID, Container
from loadplan.model.document import quote
from loadplan.model.layout import Layout
from loadplan.model.limits import MAX_AMOUNT
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.pallet import Pallet
from loadplan.model.placements import Placements
from loadplan.model.plan import BuiltPallet, Plan, Summary
from loadplan.model.rate import Measures
from loadplan.model.request import Request


def unknown_ids(request: Request, plan: Plan | Layout) -> Iterator[Violation]:
    items, pallets = {item.id for item in request.items}, plan.pallets or ()
    named_items = _placed_in_containers(plan).keys() - {built.id for built in pallets}
    named_items.update(line.item for line in (plan.unloaded if isinstance(plan, Plan) else ()))
    named_items.update(*(_tally(built.placements) for built in pallets))
    named_containers = {loaded.id for loaded in plan.containers}
    offered = {container.id for container in request.containers}
    offered = offered if offered or request.pallets else {OPEN_ID}
    named_kinds = {built.pallet for built in pallets}
    for kind, unknown in (
        ("item", named_items - items),
        ("container", named_containers - offered),
        ("pallet", named_kinds - {kind.id for kind in request.pallets}),
    ):
        for name in sorted(unknown):
            yield Violation(rule="id", message=f"the request has no {kind} {quote(name)}")
    uses = Counter(built.id for built in pallets)
    for built in pallets:
        if built.id in items or uses[built.id] > 1:
            message = "its id is also that of an item or of another pallet"
            yield Violation(rule="id", message=message, pallet=built.id)
        if not built.placements:
            yield Violation(rule="pallet", message="it is empty", pallet=built.id)


def account_violations(request: Request, plan: Plan) -> Iterator[Violation]:
    if plan.units != request.units:
        yield Violation(rule="units", message="the plan's units differ from the request's")
    placed = _placed_in_containers(plan)
    loaded, left = _boxes_loaded(plan, placed), Counter[str]()
    for line in plan.unloaded:
        left[line.item] += line.quantity
        if line.quantity < 1:
            message = f"item {quote(line.item)} is left with a quantity of {quote(line.quantity)}"
            yield Violation(rule="quantity", message=message)
    for item in request.items:
        if loaded[item.id] + left[item.id] != item.quantity:
            counts = f"{loaded[item.id]} loaded and {quote(left[item.id])} left of {item.quantity}"
            yield Violation(rule="quantity", message=f"item {quote(item.id)} has {counts}")
    used = Counter(container.id for container in plan.containers)
    yield from _overbooked("container", request.containers, used)
    if request.pallets:
        yield from _overbooked("pallet", request.pallets, _kinds_used(plan))
        yield from _pallet_accounts(request, plan, placed)
    yield from _wrong_totals(request, plan, loaded, used)


def _overbooked(
    what: str, offers: Sequence[Container | Pallet], used: Counter[str]
) -> Iterator[Violation]:
    for offer in offers:
        if offer.quantity is not None and used[offer.id] > offer.quantity:
            counts = f"used {quote(used[offer.id])} times, but {offer.quantity} are offered"
            yield Violation(rule="quantity", message=f"{what} {quote(offer.id)} is {counts}")


def _pallet_accounts(request: Request, plan: Plan, placed: Counter[str]) -> Iterator[Violation]:
    for item in request.items:
        if placed[item.id] and not item.loose:
            message = f"item {quote(item.id)} is loaded loose, but must go on a pallet"
            yield Violation(rule="loose", message=message)
    for built in plan.pallets or ():
        if built.quantity < 1 or (request.containers and built.quantity != placed[built.id]):
            message = f"its quantity is {quote(built.quantity)}, and {placed[built.id]} are loaded"
            yield Violation(rule="quantity", message=message, pallet=built.id)


def _tally(placements: Placements, copies: int = 1) -> Counter[str]:
    counts = np.bincount(placements.items)
    tally = Counter[str]()
    for item in counts.nonzero()[0].tolist():
        tally[placements.item_ids[item]] += int(counts[item]) * copies
    return tally


def _placed_in_containers(plan: Plan | Layout) -> Counter[str]:
    """Loose boxes and built pallets, by id."""
    copies, placed = Counter(map(id, plan.containers)), Counter[str]()
    for key, container in {id(container): container for container in plan.containers}.items():
        placed.update(_tally(container.placements, copies[key]))
    return placed


def _boxes_loaded(plan: Plan, placed: Counter[str]) -> Counter[str]:
    loaded = placed.copy()
    for built in plan.pallets or ():
        del loaded[built.id]
        loaded.update(_tally(built.placements, _quantity_of(built)))
    return loaded


def _kinds_used(plan: Plan) -> Counter[str]:
    used = Counter[str]()
    for built in plan.pallets or ():
        used[built.pallet] += _quantity_of(built)
    return used


def _quantity_of(built: BuiltPallet) -> int:
    """Kept within what sums can hold. A quantity outside that is reported anyway."""
    return min(max(built.quantity, 0), MAX_AMOUNT)


def _wrong_totals(
    request: Request, plan: Plan, loaded: Counter[str], used: Counter[str]
) -> Iterator[Violation]:
    cube = TICKS_PER_UNIT**3
    room = sum(offer.volume * used[offer.id] for offer in request.containers)
    kinds = _kinds_used(plan)
    if not request.containers:
        room = sum(kind.room.volume * kinds[kind.id] for kind in request.pallets)
    cargo = sum(item.volume * loaded[item.id] for item in request.items)
    counts = {
        "containers": used.total(),
        "items_loaded": loaded.total(),
        "items_left": sum(item.quantity for item in request.items) - loaded.total(),
    }
    if request.pallets:
        counts["pallets"] = kinds.total()
    if plan.summary.filler_left is not None:
        fillers = (item for item in request.items if item.filler)
        counts["filler_left"] = sum(item.quantity - loaded[item.id] for item in fillers)
    amounts = {
        "cost": float(_cost(request, plan, used)),
        "container_volume": room / cube,
        "loaded_volume": cargo / cube,
        "unused_volume": (room - cargo) / cube,
        "utilisation": cargo / room if room else 0.0,
    }
    yield from misstatements("summary", "summary.", plan.summary, counts | amounts)
    yield from _wrong_bound(plan.summary, amounts["cost"])


def _cost(request: Request, plan: Plan, used: Counter[str]) -> Decimal:
    rated = {offer.id: offer for offer in request.containers if offer.rate}
    whole = (offer.price * used[offer.id] for offer in request.containers if not offer.rate)
    cost = sum(whole, Decimal())
    if not rated:
        return cost
    weights = {item.id: item.weight for item in request.items}
    weights |= {built.id: Decimal(str(built.weight)) for built in plan.pallets or ()}
    for loaded in plan.containers:
        if offer := rated.get(loaded.id):
            boxes, counts = loaded.placements, _tally(loaded.placements)
            weight = sum((weights[name] * count for name, count in counts.items()), Decimal())
            measures = Measures.of(boxes.corners, boxes.extents, weight, request.units)
            cost += offer.charge(measures)[0]
    return cost


def _wrong_bound(summary: Summary, cost: float) -> Iterator[Violation]:
    bound = summary.lower_bound
    if bound is None or within_rounding(bound, cost):
        return
    if bound > cost:
        message = f"summary.lower_bound is {quote(bound)}, above the cost of {cost:.10g}"
        yield Violation(rule="summary", message=message)
    elif summary.meets_lower_bound:
        message = f"summary.meets_lower_bound is true, but {cost:.10g} is above {quote(bound)}"
        yield Violation(rule="summary", message=message)
