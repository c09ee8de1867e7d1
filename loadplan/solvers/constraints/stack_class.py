"""`stack_class`: a box rests only on boxes of the same class or higher, or of none.

The solvers number a class by the share of the cargo's volume that may rest on it, so that the
number also tells how much a search loses by putting that class low.
"""

import math
from collections.abc import Sequence

import numpy as np

from loadplan.arrays import Floats, Ints, Record, Records
from loadplan.compiled import inlined
from loadplan.model.item import Item
from loadplan.solvers.constraints.rule import ItemRule

_STEPS = 2**30
_BEARS_ALL = np.iinfo(np.int32).max


def numbered(classes: Floats, bears: Floats, volumes: Floats) -> dict[str, Ints]:
    """Makes the rule's fields for box types of these `classes` that bear those up to `bears`."""
    distinct, rank = np.unique(classes, return_inverse=True)
    shares = np.bincount(rank, volumes).cumsum() / volumes.sum()
    numbers = (shares * _STEPS).astype(np.int64) + np.arange(len(distinct))
    highest = np.searchsorted(distinct, bears, "right") - 1
    is_binding = classes > bears.min()
    return {
        "stack_class": np.where(is_binding, numbers[rank], 0),
        "bears_class": np.where(bears < distinct[-1], numbers[highest], _BEARS_ALL),
    }


def _read(items: Sequence[Item]) -> dict[str, Ints]:
    if all(item.stack_class is None for item in items):
        return {
            "stack_class": np.zeros(len(items), int),
            "bears_class": np.full(len(items), _BEARS_ALL),
        }
    given = np.array([np.nan if item.stack_class is None else item.stack_class for item in items])
    volumes = np.array([float(math.prod(item.sides) * item.quantity) for item in items])
    is_unclassed = np.isnan(given)
    classes, bears = (np.where(is_unclassed, end, given) for end in (-np.inf, np.inf))
    return numbered(classes, bears, volumes)


RULE = ItemRule(
    type_fields={"stack_class": np.int32, "bears_class": np.int32},
    read=_read,
    culprits=lambda left, loaded: {
        "stack_class": left["stack_class"] > loaded["bears_class"].min()
    },
    needs_contacts=lambda cargo: bool(cargo["stack_class"].any()),
    block_fields={
        "stack_class": np.int32,  # the highest among its lowest boxes
        "bears_class": np.int32,  # the lowest on its top
    },
    surface_fields={"bears_class": np.int32},
)


def describe_floor(surface: Record) -> None:
    surface["bears_class"] = _BEARS_ALL


@inlined
def allows_box(
    cargo: Records, boxes: Records, states: Records, contacts: Records, index: int
) -> bool:
    state, is_allowed = states[index], True
    for contact in contacts[state.first_contact : state.end_contact]:
        is_allowed &= carries(cargo[boxes[contact.box].box_type], cargo[boxes[index].box_type])
    return is_allowed


@inlined
def carries(lower: Record, upper: Record) -> bool:
    """Whether a box type or block may rest on `lower`: a box type, a block or a space."""
    return bool(upper.stack_class <= lower.bears_class)


@inlined
def describe_stack(block: Record, lower: Record, upper: Record) -> None:
    """Notes the classes of a block's bottom and top. For a grid, both are its box type's."""
    block.stack_class, block.bears_class = lower.stack_class, upper.bears_class


@inlined
def describe_beside(block: Record, first: Record, second: Record) -> None:
    block.stack_class = max(first.stack_class, second.stack_class)
    block.bears_class = min(first.bears_class, second.bears_class)


@inlined
def usable_headroom(space: Record, block: Record) -> float:
    """Returns a factor of at most 1, which marks down a block that little cargo may rest on."""
    if block.bears_class >= _STEPS:
        return 1.0
    height = space.z1 - space.z0
    return math.sqrt((block.dz + (height - block.dz) * block.bears_class / _STEPS) / height)
