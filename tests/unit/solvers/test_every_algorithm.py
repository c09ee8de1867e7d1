from random import Random

from tests.seeds import seeds
from tests.unit.solvers.loads import random_request, request_of, sized, solved


def test_random_requests_give_sound_plans(options):
    plans = [solved(random_request(Random(seed), **options)) for seed in seeds(40)]
    assert any(plan["containers"] for plan in plans)


def test_a_box_that_stays_behind_has_its_reason(options):
    items = [
        sized(11, 1, 1, id="long"),
        sized(1, 1, 1, id="dense", weight=101),
        sized(10, 10, 10, id="bulky", quantity=3),
    ]
    plan = solved(request_of(sized(10, 10, 10, max_weight=100, quantity=2), items, **options))
    assert plan["unloaded"] == [
        {"item": "long", "quantity": 1, "reason": "too_large"},
        {"item": "dense", "quantity": 1, "reason": "too_heavy", "rule": "max_weight"},
        {"item": "bulky", "quantity": 1, "reason": "no_space"},
    ]


def test_cargo_of_which_nothing_fits_is_a_result(options):
    plan = solved(request_of(sized(1, 1, 1), [sized(2, 2, 2)], **options))
    assert (plan["containers"], plan["summary"]["items_left"]) == ([], 1)


def test_weights_that_add_up_to_the_payload_exactly_are_loaded(options):
    items = [sized(1, 1, 1, quantity=3, weight=0.1)]
    plan = solved(request_of(sized(9, 9, 9, max_weight=0.3), items, **options))
    assert [each["weight"] for each in plan["containers"]] == [0.3]


def test_decimal_sizes_add_up_exactly(options):
    plan = solved(request_of(sized(0.3, 0.1, 0.1), [sized(0.1, 0.1, 0.1, quantity=3)], **options))
    assert [box["x"] for box in plan["containers"][0]["placements"]] == [0, 0.1, 0.2]


def test_volumes_may_pass_64_bits(options):
    items = [sized(4000.0001, 1200.0003, 1300.0007, quantity=6)]
    plan = solved(request_of(sized(16000, 2500, 2700), items, **options))
    assert (plan["summary"]["containers"], plan["summary"]["items_left"]) == (1, 0)


def test_boxes_are_listed_from_the_front_wall_to_the_door(options):
    plan = solved(
        request_of(sized(6000, 2000, 2000), [sized(1000, 1000, 1000, quantity=24)], **options)
    )
    corners = [(box["x"], box["z"], box["y"]) for box in plan["containers"][0]["placements"]]
    assert corners == sorted(corners)


def test_the_smallest_boxes_go_into_the_largest_container(options):
    items = [sized(0.0001, 0.0001, 0.0002, quantity=50, weight=1e9), sized(9e7, 1, 5e7)]
    plan = solved(request_of(sized(1e8, 1e8, 1e8, max_weight=6e10), items, **options))
    assert plan["unloaded"] == []
