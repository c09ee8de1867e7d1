"""What would save a container, in words for the planner."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from loadplan.formats.presentation.figures import Measures, counted, figure, joined
from loadplan.model.plan import LastContainer, Plan

_MOST_OF_A_LOAD = 0.5  # Nobody leaves out more than this, so its lines are not listed.
_FILL_WITHIN_REACH = 0.85  # of the other containers, if a rule were lifted
_MOST_LINES, _MOST_RULES, _MOST_ITEMS_OF_A_RULE = 8, 2, 3
_ENOUGH = "Neither volume nor payload stands in the way"
_CAUSES = {
    "rotation": "{items} may not be turned freely",
    "stackable": "nothing may be stacked on some of the cargo",
    "max_load_on_top": "some of the cargo bears only a limited weight",
    "max_stack": "{items} may be stacked only so high",
    "stack_class": "the stack class of {items}",
    "floor_only": "{items} must stand on the floor",
    "stop": "the order of the stops",
    "together": "a group must stay in one container",
    "apart_from": "groups must be kept apart",
    "door": "the door or its header",
    "clearance": "the clearance that is kept free",
    "obstacles": "the obstacles",
    "max_weight": "the containers with room left have too little payload left",
    "axles": "the axles' limits",
    "vehicle": "the vehicle's limits",
    "max_offset": "the limit on balance",
}


def saving_words(plan: Plan, measures: Measures) -> str | None:
    """None if the plan does not say. It may name a cost, so it is not for the crew."""
    # Groupage takes any remainder, and the search has weighed what that costs.
    if not (last := plan.last_container) or any(each.charge for each in plan.containers):
        return None
    amount = joined(
        last.pallets and counted(last.pallets, "pallet"),
        measures.volume(last.volume),
        last.weight and measures.weight(last.weight),
    )
    boxes = f"{counted(last.boxes, measures.noun)} ({amount})"
    excesses = " ".join(_excesses(last, measures, bool(plan.pallets)))
    causes = _likely_causes(last)
    if last.share > _MOST_OF_A_LOAD:
        left = f"With one container fewer, the tightest packing found leaves {boxes} behind."
        return joined(left, not excesses and _is_roomy(plan, last) and causes, by=" ")
    is_priced = plan.summary.cost != plan.summary.containers
    is_mixed = any(each.id != last.id for each in plan.containers)
    which = joined(is_mixed and f'"{last.id}"', is_priced and f"cost {figure(last.cost)}")
    saved = joined("a container", which and f"({which})", by=" ")
    largest = sorted(last.unloaded, key=lambda line: -line.quantity)
    lines = _listed([f'{line.quantity:,} × "{line.item}"' for line in largest], _MOST_LINES)
    why = excesses or causes or f"{_ENOUGH}, but no place was found for them."
    return f"Leaving out {boxes} saves {saved} in the tightest packing found: {lines}. {why}"


def _is_roomy(plan: Plan, last: LastContainer) -> bool:
    """Whether the other containers have the volume for the whole order, with some to spare."""
    kind = (
        each.length * each.width * each.height for each in plan.containers if each.id == last.id
    )
    room = plan.summary.container_volume - next(kind, 0)
    return plan.summary.loaded_volume <= _FILL_WITHIN_REACH * room


def _excesses(last: LastContainer, measures: Measures, has_pallets: bool) -> Iterator[str]:
    order = "On these pallets, the order" if has_pallets else "The order"
    if last.excess_weight:
        yield f"{order} is {measures.weight(last.excess_weight)} too heavy to go without it."
    if last.excess_volume:
        yield f"{order} is {measures.volume(last.excess_volume)} too large to go without it."


def _likely_causes(last: LastContainer) -> str | None:
    """Names the rules that concern the most boxes."""
    items, boxes = defaultdict[str, list[str]](list), defaultdict[str, int](int)
    for line in last.unloaded:
        if line.rule in _CAUSES:
            items[line.rule].append(f'"{line.item}"')
            boxes[line.rule] += line.quantity
    causes = [
        _CAUSES[rule].format(items=_listed(items[rule], _MOST_ITEMS_OF_A_RULE))
        for rule in sorted(boxes, key=lambda rule: -boxes[rule])[:_MOST_RULES]
    ]
    label = "Likely causes" if causes[1:] else "Likely cause"
    return f"{_ENOUGH}. {label}: {'; '.join(causes)}." if causes else None


def _listed(names: Sequence[str], most: int) -> str:
    more = names[most:] and f"and {counted(len(names) - most, 'more line')}"
    return joined(", ".join(names[:most]), more, by=" ")
