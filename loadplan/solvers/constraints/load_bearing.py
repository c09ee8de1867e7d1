"""`stackable` and `max_load_on_top`: what a box may carry.

A box passes its weight, and all that it carries, to the boxes under it in proportion to contact
area. Box by box, that is followed exactly. Blocks use weight per area instead, which never allows
too much, but may refuse a small heavy box on a large weak one.
"""

import math

import numpy as np

from loadplan.arrays import Flags, Floats, Record, Records
from loadplan.compiled import inlined, step
from loadplan.model.item import Item
from loadplan.solvers.constraints.payload import WEIGHT_SLACK
from loadplan.solvers.constraints.rule import ItemRule

_BEARS_NOTHING = -1.0  # refuses even a weightless box
_WEAKNESS_EXPONENT = 4
_PREFERENCE_IF_WEAK = 0.85
_USUAL_BOXES_ABOVE = 3


def _max_load(item: Item) -> float:
    if not item.stackable:
        return _BEARS_NOTHING
    return np.inf if item.max_load_on_top is None else float(item.max_load_on_top) * WEIGHT_SLACK


RULE = ItemRule(
    type_fields={"max_load": np.float64},
    read=lambda items: {"max_load": [_max_load(item) for item in items]},
    culprits=lambda left, loaded: {
        "stackable": np.full(len(left), (loaded["max_load"] < 0).any()),
        "max_load_on_top": (left["weight"] > 0) & np.isfinite(loaded["max_load"]).any(),
    },
    needs_contacts=lambda cargo: bool(np.isfinite(cargo["max_load"]).any()),
    box_fields={
        "borne": np.float64,
        "extra": np.float64,  # on its way down, while a box is being tried
    },
    block_fields={
        "pressure": np.float64,  # the most weight per area under any of its lowest boxes
        "strength": np.float64,  # the weight per area that its top bears; negative for none at all
    },
    surface_fields={"strength": np.float64},
)


def are_weak(cargo: Records) -> Flags:
    """Tells which box types could not be at the bottom of a usual column of their own kind."""
    return np.asarray(cargo["max_load"] < _USUAL_BOXES_ABOVE * cargo["weight"])


def preference(cargo: Records) -> Floats:
    """Returns a factor for each box type, which keeps a search from weak boxes at first."""
    return np.where(are_weak(cargo), _PREFERENCE_IF_WEAK, 1.0)


@step
def pass_down(
    cargo: Records, boxes: Records, states: Records, contacts: Records, top: int, keep: bool
) -> bool:
    """Sends the weight of box number `top` to the floor, and tells whether every box bears it.

    The boxes remember the weight only with `keep`.
    """
    lowest = index = top
    is_borne = True
    states[top].borne = 0.0
    # Boxes rest on earlier boxes only, so one pass backward reaches them all.
    while index >= lowest:
        state = states[index]
        passed = cargo[boxes[top].box_type].weight if index == top else state.extra
        if passed > 0 or index == top:
            for contact in contacts[state.first_contact : state.end_contact]:
                bearer = states[contact.box]
                bearer.extra += passed * contact.area / state.area_under
                limit = cargo[boxes[contact.box].box_type].max_load
                is_borne &= bearer.borne + bearer.extra <= limit
                lowest = min(lowest, contact.box)
        if keep:
            state.borne += state.extra
        state.extra = 0.0
        index -= 1
    return is_borne


@inlined
def tallest_column(box_type: Record, boxes: int) -> int:
    """Returns how many of these boxes may stand one on another."""
    if box_type.max_load < 0:
        return 1
    carried = box_type.max_load / box_type.weight if box_type.weight else math.inf
    return 1 + int(min(carried, boxes - 1))


@inlined
def describe_grid(block: Record, box_type: Record, box: Record, tiers: int) -> None:
    block.pressure = tiers * box_type.weight / (box.dx * box.dy)
    block.strength = (box_type.max_load - (tiers - 1) * box_type.weight) / (box.dx * box.dy)


@inlined
def describe_beside(block: Record, first: Record, second: Record) -> None:
    block.pressure = max(first.pressure, second.pressure)
    block.strength = min(first.strength, second.strength)


@inlined
def describe_on_top(block: Record, lower: Record, upper: Record) -> None:
    block.pressure = lower.pressure + upper.pressure
    block.strength = strength_above(lower, upper, 1.0)


@inlined
def carries(surface: Record, block: Record, supported_share: float) -> bool:
    """Whether a surface, which is a space or another block, bears the block's weight."""
    return bool(block.pressure <= surface.strength * supported_share)


@inlined
def strength_above(surface: Record, block: Record, supported_share: float) -> float:
    """Returns what the top of a block still bears once it stands on a surface."""
    return float(min(block.strength, surface.strength * supported_share - block.pressure))


@inlined
def usable_headroom(space: Record, block: Record, supported_share: float, density: float) -> float:
    """Returns a factor of at most 1, which marks down a block too weak for what fits above."""
    above = space.z1 - space.z0 - block.dz
    if not above:
        return 1.0
    strength = strength_above(space, block, supported_share)
    bearable = 0.0 if strength < 0 else strength / density
    return float(((block.dz + min(above, bearable)) / (block.dz + above)) ** _WEAKNESS_EXPONENT)
