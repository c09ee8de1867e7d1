"""Why boxes stay behind, in words, and whether more containers would take them."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from loadplan.formats.presentation.pieces import hazard_words
from loadplan.model.item import Item
from loadplan.model.plan import Leftover, Plan, Reason
from loadplan.model.request import Request
from loadplan.reviewing.manual import MANUAL

_REASONS = {
    Reason.NO_SPACE: "no space left",
    Reason.TOO_LARGE: "too large for any container",
    Reason.TOO_HEAVY: "over the payload",
    Reason.DOOR: "does not pass the door or its header",
}
_RULES = {
    "axles": "over an axle's limit",
    "vehicle": "over an axle's limit or the vehicle's gross weight",
    "max_offset": "would put the load off balance",
    "priority": "{reason} after the boxes of higher priority",
    "filler": "{reason}, and filler never adds a container",
    "together": "{reason}, as {group} must stay in one container",
    "complete": "{group} goes complete or not at all, and not all of it could be loaded",
    "apart_from": "{reason}, as {group} must be kept apart from another group",
    "rotation": "{reason} in the ways that it may be turned",
    "stackable": "{reason}, as some boxes may carry nothing",
    "max_load_on_top": "{reason} within the weight that the boxes below can bear",
    "max_stack": "{reason} within the limit on how high it is stacked",
    "stop": "{reason} where it could be unloaded at its stop",
    "floor_only": "{reason} on the floor, where it must stand",
    "stack_class": "{reason} that the stack classes allow",
    "clearance": "{reason} once the clearance is kept free",
    "obstacles": "{reason} with the obstacles in place",
}
_REASONS_WITH_RULES = {
    (Reason.TOO_LARGE, "pallets"): "too large for any pallet that can be loaded",
    (Reason.TOO_HEAVY, "pallets"): "too heavy for any pallet",
    (Reason.NO_SPACE, "pallets"): "no pallet left",
    (Reason.NO_SPACE, "door"): "no space left that can be reached through the door",
    (Reason.NO_SPACE, "loose"): "travels loose, and there is no container",
}
# These may keep a box out of an empty container too.
_RULES_OF_THE_CONTAINER = ("axles", "vehicle", "max_offset", "obstacles", "door")


@dataclass(frozen=True, slots=True)
class LeftLine:
    item: str
    quantity: int
    why: str
    is_filler: bool
    hazard: str = ""


def left_lines(plan: Plan, items: Mapping[str, Item]) -> list[LeftLine]:
    """Without the items no group is named, and filler is known only where the plan tells."""
    is_all_filler = bool(plan.summary.filler_left) and not plan.summary.shortfall
    unsearched = _why_unsearched(plan)
    lines = []
    for left in plan.unloaded:
        item = items.get(left.item)
        is_filler = item.filler if item else is_all_filler or left.rule == "filler"
        why = why_left(left, item.group if item else None)
        if unsearched and (left.reason, left.rule) == (Reason.NO_SPACE, None):
            why = unsearched
        hazard = hazard_words([item] if item else [])
        lines.append(LeftLine(left.item, left.quantity, why, is_filler, hazard))
    return lines


def why_left(leftover: Leftover, group: str | None = None) -> str:
    reason, rule = leftover.reason, leftover.rule or ""
    words = _REASONS_WITH_RULES.get((reason, rule)) or _RULES.get(rule, "{reason}")
    return words.format(reason=_REASONS[reason], group=f'group "{group}"' if group else "its group")


def _why_unsearched(plan: Plan) -> str | None:
    """Words for `no_space` in a plan for which nobody has found that the space is used up."""
    if plan.algorithm == MANUAL:
        return "not placed"
    if any(warning.code == "unfinished" for warning in plan.warnings):
        return "no place found before the time ran out"
    return None


def more_containers_help(request: Request, plan: Plan) -> bool:
    """Whether boxes stay behind only because the request limits the number of containers."""
    used = Counter(loaded.id for loaded in plan.containers)
    spent = [each for each in request.containers if used[each.id] == each.quantity]
    if not spent or _why_unsearched(plan):
        return False
    items = {item.id: item for item in request.items}
    has_unfit_group = any(warning.code == "group_too_large" for warning in plan.warnings)

    def would_go(left: Leftover) -> bool:
        item = items[left.item]
        if item.filler or left.rule in ("pallets", "loose"):
            return False
        if left.rule in ("together", "complete"):
            return not has_unfit_group
        if left.quantity < item.quantity:
            return True
        if left.rule in _RULES_OF_THE_CONTAINER:
            return False
        is_borne = any(
            each.max_weight is None or item.weight <= each.max_weight - each.fixed_weight
            for each in spent
        )
        return is_borne and left.reason in (Reason.NO_SPACE, Reason.TOO_HEAVY)

    return any(map(would_go, plan.unloaded))
