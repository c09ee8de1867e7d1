"""Doors, stops and weight distribution, in every algorithm."""

import pytest

from tests.unit.solvers.loads import request_of, sized, solved

STEEL = sized(400, 400, 200, weight=240, rotation="upright")
TRUCK = sized(13600, 2450, 2700, max_weight=24000, quantity=1)
AXLES = {"front": {"x": 1500, "max_load": 11000}, "rear": {"x": 9500, "max_load": 14000}}


def test_a_box_that_passes_the_door_in_no_allowed_rotation_stays(options):
    items = [sized(3, 3, 9, id="upright", rotation="upright"), sized(3, 3, 9, id="free")]
    plan = solved(request_of(sized(10, 10, 10, door={"width": 8, "height": 8}), items, **options))
    assert plan["unloaded"] == [
        {"item": "upright", "quantity": 1, "reason": "door", "rule": "door"}
    ]


def test_boxes_left_with_room_to_spare_are_too_heavy(options):
    plan = solved(request_of(TRUCK, [STEEL | {"quantity": 130}], **options))
    assert plan["unloaded"] == [
        {"item": "1", "quantity": 30, "reason": "too_heavy", "rule": "max_weight"}
    ]


def test_the_last_stop_is_loaded_first_and_every_stop_gets_in(options):
    items = [sized(4, 5, 5, id=f"stop {stop}", quantity=8, stop=stop) for stop in (2, 1, 3)]
    [container] = solved(request_of(sized(30, 10, 10), items, **options))["containers"]
    names = [box["item"] for box in container["placements"]]
    assert names == ["stop 3"] * 8 + ["stop 2"] * 8 + ["stop 1"] * 8


def test_dense_cargo_lies_low_and_in_the_middle(options):
    plan = solved(request_of(TRUCK, [STEEL | {"quantity": 90}], **options))
    [truck] = plan["containers"]
    # Rows reach the middle from the front wall. A block is moved there, and must then be held.
    is_off_the_wall = min(box["x"] for box in truck["placements"]) > 0
    slides = ["could slide forward" in warning["message"] for warning in plan["warnings"]]
    assert slides == [True] * is_off_the_wall
    assert truck["centre_of_gravity"]["x"] == pytest.approx(6800, abs=1360)
    assert truck["centre_of_gravity"]["z"] == 100


def test_a_part_load_of_dense_cargo_is_not_piled_against_the_front_wall(options):
    [truck] = solved(request_of(TRUCK, [STEEL | {"quantity": 40}], **options))["containers"]
    assert truck["centre_of_gravity"]["z"] == 100


def test_a_load_is_moved_to_suit_the_axles_rather_than_cut_down(options):
    plan = solved(request_of(TRUCK | {"axles": AXLES}, [STEEL | {"quantity": 100}], **options))
    [truck] = plan["containers"]
    assert plan["unloaded"] == []
    assert truck["axle_loads"]["front"] + truck["axle_loads"]["rear"] == pytest.approx(24000)
    assert truck["axle_loads"]["rear"] == pytest.approx(
        3 * (truck["centre_of_gravity"]["x"] - 1500)
    )


def test_one_box_can_be_centred_exactly(options):
    plan = solved(
        request_of(sized(10, 10, 10, max_offset=0), [sized(5, 5, 5, weight=1)], **options)
    )
    [box] = plan["containers"][0]["placements"]
    assert (box["x"], box["y"]) == (2.5, 2.5)


def test_a_heavy_load_that_cannot_be_balanced_gets_a_warning(options):
    items = [sized(5, 4, 4, weight=90), sized(5, 4, 4, weight=1)]
    plan = solved(request_of(sized(10, 4, 4, max_weight=100), items, **options))
    assert [warning["code"] for warning in plan["warnings"]] == ["unbalanced"]


def test_a_full_load_is_rearranged_to_keep_its_offset():
    items = [sized(2, 4, 4, quantity=2, weight=50), sized(2, 4, 4, quantity=6, weight=1)]
    plan = solved(request_of(sized(16, 4, 4, max_offset=0.01, quantity=1), items, effort=3000))
    assert plan["unloaded"] == []
