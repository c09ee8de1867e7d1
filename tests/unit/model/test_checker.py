from itertools import product

import pytest

from loadplan.model.checker import check_plan
from loadplan.model.plan import Plan
from loadplan.model.request import Request
from tests.unit.model.documents import box, plan_for, request_with, sized
from tests.unit.model.judging import violations_of

CRATE = (5, 3, 4)
STACK = [(0, 0, 0), (0, 0, 4)]


def header(height, depth):
    return {"container": {"door": {"width": 10, "height": height, "depth": depth}}}


def crates(corners):
    return [box("crate", corner, CRATE) for corner in corners]


def crate_request(item=None, **parts):
    crate = sized(*CRATE, id="crate", quantity=4, weight=0.1)
    return request_with(item=crate | (item or {}), **parts)


def told(request, plan):
    return [(violation.rule, str(violation)) for violation in violations_of(request, plan)]


def rules_broken(request, *loads):
    return [violation.rule for violation in violations_of(request, plan_for(request, *loads))]


@pytest.mark.parametrize(
    ("corners", "parts"),
    [
        pytest.param([(0, 7, 0), (5, 7, 0)], {}, id="touching each other and the walls"),
        pytest.param([(0, 0, 0), (1, 0, 4)], {}, id="exactly the least support"),
        pytest.param([(0, 0, 0), (5, 0, 0), (2, 0, 4)], {}, id="bridging two"),
        pytest.param([(0, 0, 6)], {"options": {"min_support": 0}}, id="allowed to float"),
        pytest.param([*STACK, (5, 0, 0)], {"container": {"max_weight": 0.3}}, id="full payload"),
        pytest.param(STACK, {"item": {"max_load_on_top": 0.1}}, id="full load on top"),
        pytest.param(STACK, header(4, 5), id="touching the header's face"),
        pytest.param(STACK, header(8, 10), id="touching the header's underside"),
    ],
)
def test_a_load_at_the_edge_of_a_rule_is_sound(corners, parts):
    assert rules_broken(crate_request(**parts), crates(corners)) == []


def test_a_plan_that_loads_nothing_is_sound():
    assert rules_broken(crate_request()) == []


@pytest.mark.parametrize(
    ("rule", "corners", "parts", "words"),
    [
        ("inside", [(5.0001, 0, 0)], {}, 'placement 1 ("crate") sticks out'),
        ("inside", [(0, -0.0001, 0)], {}, "sticks out"),
        ("overlap", [(0, 0, 0), (4.9999, 0, 0)], {}, "overlaps placement 2"),
        (
            "min_support",
            [(0, 0, 0), (1.0001, 0, 4)],
            {},
            "79.9% of its base supported, under 80.0%",
        ),
        ("min_support", [(0, 0, 0), (0, 0, 4.0001)], {}, "has 0.0% of its base supported"),
        ("order", STACK[::-1], {}, "is listed before placement 2"),
        ("rotation", [(0, 0, 0)], {"item": {"rotation": ["width"]}}, "rotation"),
        ("rotation", [(0, 0, 0)], {"item": {"length": 5.0001}}, "size"),
        ("max_weight", STACK, {"container": {"max_weight": 0.19}}, "0.2, over its payload of 0.19"),
        ("stackable", STACK, {"item": {"stackable": False}}, "rests on unstackable placement 1"),
        ("floor_only", STACK, {"item": {"floor_only": True}}, "must stand on the floor"),
        ("max_load_on_top", STACK, {"item": {"max_load_on_top": 0}}, "bears 0.1"),
        ("door_header", STACK, header(4, 5.0001), "header: within 5.0001 of the door"),
        ("door_header", STACK, header(7.9999, 10), "nothing may stand higher than 7.9999"),
        ("container", [], {}, "it is empty"),
    ],
)
def test_a_load_that_breaks_one_rule_is_told_so(rule, corners, parts, words):
    request = crate_request(**parts)
    [(broken, message)] = told(request, plan_for(request, crates(corners)))
    assert broken == rule
    assert message.startswith("container 1: ")
    assert words in message


def test_a_box_shrunk_to_nothing_is_not_a_rotation():
    speck = box("crate", (0, 0, 0), (1e-12, 1e-12, 1e-12))
    assert rules_broken(crate_request({"rotation": "fixed"}), [speck]) == ["rotation"]


def test_no_more_boxes_or_containers_are_used_than_there_are():
    load = crates(STACK)
    assert rules_broken(crate_request({"quantity": 1}), load) == ["quantity"]
    assert rules_broken(crate_request(container={"quantity": 1}), load, load) == ["quantity"]


@pytest.mark.parametrize(
    ("rule", "path", "value"),
    [
        ("id", ("containers", 0, "id"), "van"),
        ("id", ("containers", 0, "placements", 0, "item"), "drum"),
        ("id", ("unloaded", 0, "item"), "drum"),
        ("units", ("units", "length"), "cm"),
        ("container", ("containers", 0, "height"), 11),
        ("quantity", ("unloaded", 0, "quantity"), 1),
        ("summary", ("summary", "containers"), 2),
        ("summary", ("summary", "cost"), 2),
        ("summary", ("summary", "items_loaded"), 3),
        ("summary", ("summary", "items_left"), 3),
        ("summary", ("summary", "container_volume"), 999),
        ("summary", ("summary", "loaded_volume"), 121),
        ("summary", ("summary", "unused_volume"), 0),
        ("summary", ("summary", "utilisation"), 0.121),
    ],
)
def test_a_plan_that_misstates_one_fact_is_told_so(rule, path, value):
    request = crate_request()
    part = plan = plan_for(request, crates(STACK))
    for step in path[:-1]:
        part = part[step]
    part[path[-1]] = value
    assert [broken for broken, _ in told(request, plan)] == [rule]


def test_a_negative_leftover_cannot_hide_a_box_too_many():
    request = crate_request({"quantity": 1})
    plan = plan_for(request, crates(STACK))
    plan["unloaded"] = [{"item": "crate", "quantity": -1, "reason": "no_space"}]
    assert told(request, plan) == [("quantity", 'item "crate" is left with a quantity of -1')]


def test_each_copy_of_a_repeated_container_is_counted_and_judged():
    request = crate_request()
    floating = crates([(0, 0, 1)])
    plan = Plan.parse(plan_for(request, floating, floating))
    repeated = plan.model_copy(update={"containers": (plan.containers[0],) * 2})
    found = check_plan(Request.parse(request), repeated)
    assert [(violation.container, violation.placement) for violation in found] == [(1, 1), (2, 1)]


@pytest.mark.parametrize(("shift", "rules"), [(0, []), (0.0001, ["min_support"])])
def test_support_is_exact_for_areas_past_64_bits(shift, rules):
    slab = (50_000_000, 100_000_000, 1)
    request = request_with(item=sized(*slab, id="slab", quantity=2), container=sized(1e8, 1e8, 2))
    load = [box("slab", (0, 0, 0), slab), box("slab", (10_000_000 + shift, 0, 1), slab)]
    assert rules_broken(request, load) == rules


def test_boxes_that_each_rest_on_many_are_sound():
    request = request_with(item=sized(10, 1, 1, id="beam", quantity=20), options={"min_support": 1})
    along = [box("beam", (0, y, 0), (10, 1, 1)) for y in range(10)]
    across = [box("beam", (x, 0, 1), (1, 10, 1)) for x in range(10)]
    assert rules_broken(request, along + across) == []
    assert rules_broken(request, along[:-1] + across) == ["min_support"] * 10


def test_one_hole_is_found_among_thousands_of_boxes():
    cube = sized(1, 1, 1, id="cube", quantity=8000)
    request = request_with(item=cube, container=sized(20, 20, 20))
    corners = [corner for corner in product(range(20), repeat=3) if corner != (7, 11, 13)]
    plan = plan_for(request, [box("cube", corner, (1, 1, 1)) for corner in corners])
    [violation] = violations_of(request, plan)
    assert (violation.rule, corners[violation.placement - 1]) == ("min_support", (7, 11, 14))


def test_at_most_a_thousand_violations_are_told():
    request = crate_request({"quantity": 1500})
    assert rules_broken(request, crates([(0, 0, 0)] * 1500)) == ["overlap"] * 1000
