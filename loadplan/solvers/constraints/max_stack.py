"""`max_stack`: the most boxes of one line in a chain, each resting on the next.

A box's tier is its number in the longest such chain under it. Box by box, that is followed exactly.
A surface knows which limited lines it shows and their highest tier, which never allows too much.
"""

from collections.abc import Sequence

import numpy as np

from loadplan.arrays import Record, Records
from loadplan.compiled import inlined
from loadplan.model.item import Item
from loadplan.model.limits import MAX_BOXES
from loadplan.solvers.constraints.rule import ItemRule

_NO_LIMIT = MAX_BOXES
_BITS = 31  # lines that share a bit are taken for one, which is on the safe side


def _read(items: Sequence[Item]) -> dict[str, list[int]]:
    limits = {item.id: item.max_stack for item in items if item.max_stack}
    binding = sorted(item.id for item in items if limits.get(item.id, _NO_LIMIT) < item.quantity)
    number_of = {name: number for number, name in enumerate(binding, 1)}
    return {
        "max_stack": [limits[item.id] if item.id in number_of else _NO_LIMIT for item in items],
        "stack_line": [number_of.get(item.id, 0) for item in items],
    }


_TOP_FIELDS = {"top_lines": np.int32, "top_tier": np.int32}  # a bit for each line

RULE = ItemRule(
    # A number for each limited line, so that two lines of equal boxes are not merged.
    type_fields={"max_stack": np.int64, "stack_line": np.int64},
    read=_read,
    culprits=lambda left, loaded: {
        "max_stack": (left["stack_line"] > 0) & np.isin(left["stack_line"], loaded["stack_line"])
    },
    needs_contacts=lambda cargo: bool(cargo["stack_line"].any()),
    box_fields={"tier": np.int64},
    block_fields={
        "foot_lines": np.int32,
        "spare_tiers": np.int32,  # how many more its lowest boxes may have under them
        **_TOP_FIELDS,
    },
    surface_fields=_TOP_FIELDS,
)


@inlined
def allows_box(
    cargo: Records, boxes: Records, states: Records, contacts: Records, index: int
) -> bool:
    """Notes the tier of box number `index`, and tells whether it is within the limit."""
    state, box_type = states[index], boxes[index].box_type
    state.tier = 1
    for contact in contacts[state.first_contact : state.end_contact]:
        if boxes[contact.box].box_type == box_type:
            state.tier = max(state.tier, states[contact.box].tier + 1)
    return bool(state.tier <= cargo[box_type].max_stack)


@inlined
def tallest_column(box_type: Record, boxes: int) -> int:
    return int(min(boxes, box_type.max_stack))


@inlined
def describe_grid(block: Record, box_type: Record, tiers: int) -> None:
    is_limited = box_type.stack_line > 0
    block.foot_lines = block.top_lines = is_limited << box_type.stack_line % _BITS
    block.top_tier, block.spare_tiers = tiers * is_limited, box_type.max_stack - tiers


@inlined
def describe_beside(block: Record, first: Record, second: Record) -> None:
    block.foot_lines = first.foot_lines | second.foot_lines
    block.spare_tiers = min(first.spare_tiers, second.spare_tiers)
    block.top_lines = first.top_lines | second.top_lines
    block.top_tier = max(first.top_tier, second.top_tier)


@inlined
def describe_on_top(block: Record, lower: Record, upper: Record) -> None:
    block.foot_lines, block.spare_tiers = lower.foot_lines, lower.spare_tiers
    tiers = _tiers_under(lower, upper)
    if tiers:
        block.spare_tiers = min(lower.spare_tiers, upper.spare_tiers - tiers)
    describe_top(block, lower, upper)


@inlined
def describe_top(top: Record, surface: Record, block: Record) -> None:
    top.top_lines, top.top_tier = block.top_lines, block.top_tier + _tiers_under(surface, block)


@inlined
def carries(surface: Record, block: Record) -> bool:
    """Whether the block stays within `max_stack` on a surface: a space or another block."""
    return bool(_tiers_under(surface, block) <= block.spare_tiers)


@inlined
def _tiers_under(surface: Record, block: Record) -> int:
    return int(surface.top_tier * (surface.top_lines & block.foot_lines != 0))
