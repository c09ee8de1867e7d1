"""`floor_only`: the box stands on the floor."""

import numpy as np

from loadplan.arrays import Floats, Record, Records
from loadplan.compiled import inlined
from loadplan.solvers.constraints.rule import ItemRule

_PREFERENCE = 4

RULE = ItemRule(
    type_fields={"floor_only": np.bool_},
    read=lambda items: {"floor_only": [item.floor_only for item in items]},
    culprits=lambda left, loaded: {"floor_only": left["floor_only"]},
    block_fields={"floor_only": np.bool_},  # it holds such a box
)


def preference(cargo: Records) -> Floats:
    """Returns a factor for each box type, which draws a search to those that need the floor."""
    return np.where(cargo["floor_only"], _PREFERENCE, 1.0)


@inlined
def allows_height(type_or_block: Record, z: float) -> bool:
    return not (type_or_block.floor_only and z > 0)


@inlined
def tallest_column(box_type: Record, boxes: int) -> int:
    return 1 if box_type.floor_only else boxes


@inlined
def describe_grid(block: Record, box_type: Record) -> None:
    block.floor_only = box_type.floor_only


@inlined
def describe_join(block: Record, first: Record, second: Record) -> None:
    block.floor_only = first.floor_only or second.floor_only
