"""The rules about a plan as a whole: every box and container accounted for, and true totals."""

import math
from collections import Counter
from collections.abc import Iterator

import numpy as np

from loadplan.model.checker.violation import Violation, misstatements, within_rounding
from loadplan.model.document import quote
from loadplan.model.numbers import TICKS_PER_UNIT
from loadplan.model.plan import Plan, Summary
from loadplan.model.request import Request


def unknown_ids(request: Request, plan: Plan) -> Iterator[Violation]:
    named_items = _boxes_loaded(plan).keys() | {line.item for line in plan.unloaded}
    named_containers = {loaded.id for loaded in plan.containers}
    for kind, unknown in (
        ("item", named_items - {item.id for item in request.items}),
        ("container", named_containers - {container.id for container in request.containers}),
    ):
        for name in sorted(unknown):
            yield Violation(rule="id", message=f"the request has no {kind} {quote(name)}")


def account_violations(request: Request, plan: Plan) -> Iterator[Violation]:
    if plan.units != request.units:
        yield Violation(rule="units", message="the plan's units differ from the request's")
    loaded, left = _boxes_loaded(plan), Counter[str]()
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
    for offer in request.containers:
        if offer.quantity is not None and used[offer.id] > offer.quantity:
            counts = f"used {used[offer.id]} times, but {offer.quantity} are offered"
            yield Violation(rule="quantity", message=f"container {quote(offer.id)} is {counts}")
    yield from _wrong_totals(request, plan, loaded, used)


def _boxes_loaded(plan: Plan) -> Counter[str]:
    copies = Counter(map(id, plan.containers))
    loaded = Counter[str]()
    for key, container in {id(container): container for container in plan.containers}.items():
        counts = np.bincount(container.placements.items)
        for item in counts.nonzero()[0].tolist():
            loaded[container.placements.item_ids[item]] += int(counts[item]) * copies[key]
    return loaded


def _wrong_totals(
    request: Request, plan: Plan, loaded: Counter[str], used: Counter[str]
) -> Iterator[Violation]:
    cube = TICKS_PER_UNIT**3
    room = sum(math.prod(offer.sides) * used[offer.id] for offer in request.containers)
    cargo = sum(math.prod(item.sides) * loaded[item.id] for item in request.items)
    counts = {
        "containers": used.total(),
        "items_loaded": loaded.total(),
        "items_left": sum(item.quantity for item in request.items) - loaded.total(),
    }
    amounts = {
        "cost": float(sum(offer.price * used[offer.id] for offer in request.containers)),
        "container_volume": room / cube,
        "loaded_volume": cargo / cube,
        "unused_volume": (room - cargo) / cube,
        "utilisation": cargo / room if room else 0.0,
    }
    yield from misstatements("summary", "summary.", plan.summary, counts | amounts)
    yield from _wrong_bound(plan.summary, amounts["cost"])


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
