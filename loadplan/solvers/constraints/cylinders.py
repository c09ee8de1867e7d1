"""`shape`: how a cylinder rests, and what it bears. Every algorithm places the cuboid around it.

Box by box, the true contact with a level top is followed, and a lying cylinder bears nothing. A
block of cylinders needs a level bearing under all of it. A square grid of standing ones bears those
boxes that have enough support wherever they stand on it. Only the blocks of `staggered_blocks.py`
set cylinders into one another's hollows.
"""

import math
from collections.abc import Sequence

import numpy as np

from loadplan.arrays import Record, Records
from loadplan.compiled import inlined, step
from loadplan.geometry.cuboids import Cuboid, cuboid_of
from loadplan.geometry.discs import area_shared, area_within
from loadplan.model.item import ROUNDNESS, Item
from loadplan.solvers.constraints.rule import ItemRule

# The solvers' unit is at most this share of a diameter. A lying cylinder must touch its hollow.
_STEPS_IF_STANDING, _STEPS_IF_LYING = 200, 1000
_ROUNDED_UP = 1 + 1e-9  # so that a whole disc is never short of a support of 1
_GRAZE = 1e-9  # of a base
_ON_A_LINE = 1e300  # the pressure under a lying cylinder

_TOP_FIELDS = {"disc_size": np.float64}  # the diameter of the discs that form it, or 0

RULE = ItemRule(
    type_fields={"is_round": np.bool_, "only_lies": np.bool_},
    read=lambda items: {
        "is_round": [item.is_cylinder for item in items],
        "only_lies": [item.rotation == "lying" for item in items],
    },
    culprits=lambda left, loaded: {},
    block_fields={
        "is_round": np.bool_,
        "is_of_equal_boxes": np.bool_,
        **_TOP_FIELDS,
    },
    surface_fields=_TOP_FIELDS,
)


def coarsest_unit(items: Sequence[Item]) -> int:
    """Returns the ticks in which staggered rows can be laid out, or 0 if there is no cylinder."""
    steps = (
        item.sides[0] // (_STEPS_IF_STANDING if item.rotation == "upright" else _STEPS_IF_LYING)
        for item in items
        if item.is_cylinder
    )
    return min((10 ** (len(str(each)) - 1) for each in steps), default=0)


@inlined
def lies(box_type: Record, box: Cuboid | Record) -> bool:
    return bool(box_type.is_round and (box_type.only_lies or box.dx != box.dy))


@inlined
def tallest_column(box_type: Record, box: Record, boxes: int) -> int:
    return 1 if lies(box_type, box) else boxes


@inlined
def describe_grid(block: Record, box_type: Record, box: Record) -> None:
    """Corrects what the other rules have noted of a block, if it is of cylinders."""
    block.is_round, block.is_of_equal_boxes = box_type.is_round, not box_type.is_round
    block.disc_size = box.dx * box_type.is_round
    if box_type.is_round:
        block.foot_dx = block.foot_dy = 1.0  # So the least overhang leaves it no support.
        block.pressure /= ROUNDNESS
    if lies(box_type, box):
        block.pressure = _ON_A_LINE * (block.pressure > 0)
        bear_nothing(block)


@inlined
def bear_nothing(block: Record) -> None:
    block.strength = -1.0


@inlined
def may_join(one: Record, other: Record) -> bool:
    return not (one.is_round or other.is_round)


@inlined
def describe_join(block: Record) -> None:
    block.is_round = block.is_of_equal_boxes = False
    block.disc_size = 0.0


@step
def share_on_discs(diameter: float, block: Record) -> float:
    """Returns the least support that a box of the block gets anywhere on a square grid of discs.

    Whole diameters of its base are fully supported. The rest is least so between the discs.
    """
    if not block.is_of_equal_boxes:
        return 0.0
    along, across = block.foot_dx / diameter, block.foot_dy / diameter
    rows, files, odd_x, odd_y = along // 1, across // 1, along % 1, across % 1
    area = rows * files + _in_corners(odd_x, odd_y)
    area += rows * _in_corners(1.0, odd_y) + files * _in_corners(odd_x, 1.0)
    return float(area / (along * across))


@inlined
def _in_corners(along: float, across: float) -> float:
    """The area that counts of a rectangle, in diameters, about the point between four discs."""
    return 4 * area_within(0.5, (1 - along) / 2, (1 - across) / 2, 0.5, 0.5) / ROUNDNESS


@step
def keep_true_contacts(
    cargo: Records, boxes: Records, box_type: int, box: Cuboid, contacts: Records
) -> int:
    """Turns the contacts of cuboids into those of the true shapes, and counts those that remain.

    An area becomes the same share of the cuboid's base as it is of the true base.
    """
    base, count = float(box.dx) * box.dy, 0
    for index in range(len(contacts)):
        number, area = contacts[index].box, contacts[index].area
        under = cargo[boxes[number].box_type]
        if under.is_round or cargo[box_type].is_round:
            area = _ROUNDED_UP * _contact(cargo[box_type], box, under, cuboid_of(boxes[number]))
        contacts[count].box, contacts[count].area = number, area
        count += area > _GRAZE * base
    return count


@inlined
def _contact(upper_type: Record, upper: Cuboid, lower_type: Record, lower: Cuboid) -> float:
    x0, y0 = max(upper.x, lower.x), max(upper.y, lower.y)
    x1, y1 = (
        min(upper.x + upper.dx, lower.x + lower.dx),
        min(upper.y + upper.dy, lower.y + lower.dy),
    )
    disc = upper if upper_type.is_round else lower
    radius, x, y = disc.dx / 2, disc.x + disc.dx / 2, disc.y + disc.dy / 2
    if lies(lower_type, lower) or (lower_type.is_round and lies(upper_type, upper)):
        return 0.0
    if lies(upper_type, upper):
        if upper.dy == upper.dz:
            return float(x1 - x0) * upper.dy * (y0 <= y <= y1)
        return float(y1 - y0) * upper.dx * (x0 <= x <= x1)
    if upper_type.is_round and lower_type.is_round:
        apart = math.hypot(lower.x + lower.dx / 2 - x, lower.y + lower.dy / 2 - y)
        return area_shared(radius, lower.dx / 2, apart) / ROUNDNESS
    return area_within(radius, x0 - x, y0 - y, x1 - x, y1 - y) / ROUNDNESS
