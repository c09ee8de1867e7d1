"""A box that stays behind names the rule that kept it out."""

import pytest

from loadplan import pack
from loadplan.formats.presentation.leftovers import why_left
from tests.unit.solvers.loads import request_of, sized, solved

CUBE = sized(10, 10, 10, weight=10, quantity=6)
TRUCK = sized(100, 10, 10, max_weight=1000, quantity=1)
SHAFT = sized(10, 10, 100, quantity=1)


def axles(front, rear):
    return {"axles": {"front": {"x": 0, "max_load": front}, "rear": {"x": 100, "max_load": rear}}}


@pytest.mark.parametrize(
    ("container", "item", "reason", "rule"),
    [
        (TRUCK | {"max_weight": 30}, CUBE, "too_heavy", "max_weight"),
        (TRUCK | axles(15, 15), CUBE, "too_heavy", "axles"),
        (TRUCK | axles(4, 4), CUBE, "too_heavy", "axles"),
        (TRUCK | axles(500, 3), CUBE, "no_space", "axles"),
        (TRUCK | axles(500, 1) | {"max_offset": 0.1}, CUBE, "too_heavy", "axles"),
        (TRUCK, sized(5, 5, 50, rotation="upright"), "too_large", "rotation"),
        (SHAFT, CUBE | {"stackable": False}, "no_space", "stackable"),
        (SHAFT, CUBE | {"max_load_on_top": 20}, "no_space", "max_load_on_top"),
        (SHAFT, CUBE | {"floor_only": True}, "no_space", "floor_only"),
        (TRUCK | axles(500, 500), CUBE | {"quantity": 11}, "no_space", None),
        (SHAFT, CUBE | {"max_load_on_top": 500, "quantity": 11}, "no_space", None),
    ],
)
def test_the_rule_is_named_unless_room_alone_is_short(options, container, item, reason, rule):
    [left] = solved(request_of(container, [item], **options))["unloaded"]
    assert (left["reason"], left.get("rule")) == (reason, rule)


def test_a_box_that_would_tilt_the_load_is_left_for_max_offset(options):
    items = [sized(50, 10, 10, weight=90), sized(49, 10, 10, weight=1)]
    [left] = solved(request_of(TRUCK | {"max_offset": 0.01}, items, **options))["unloaded"]
    assert (left["reason"], left["rule"]) == ("no_space", "max_offset")


def test_boxes_left_for_the_axles_are_not_called_over_the_payload():
    [left] = pack(request_of(TRUCK | axles(15, 15), [CUBE], effort=10)).unloaded
    assert why_left(left) == "over an axle's limit"
