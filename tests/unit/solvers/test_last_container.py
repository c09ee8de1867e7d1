"""A plan of several containers says what would save one, and what it says is true."""

from dataclasses import replace
from random import Random

import pytest

from loadplan import Plan, Request, pack, review
from loadplan.formats.presentation.figures import Measures
from loadplan.formats.presentation.last_container import saving_words
from loadplan.solvers import Problem, cut_into_tasks, run_task
from tests.unit.solvers.loads import random_request, request_of, sized, solved, with_random_rules
from tests.unit.solvers.test_stopping import Impatient

VAN = sized(4000, 2000, 2000, id="van", cost=300)
CUBE = sized(1000, 1000, 1000, id="cube", weight=50)
DRUM = sized(595, 595, 880, id="drum", weight=210, rotation="upright")
PALLET = sized(1000, 1000, 1900, deck_height=100, tare=20)


def planned(containers, items, **fields):
    return solved(request_of(containers, items, effort=30) | fields)


def words(document):
    plan = Plan.parse(document)
    return saving_words(plan, Measures(plan.units, plan.summary.container_volume))


def test_the_remainder_is_that_of_the_fullest_packing_and_not_of_the_shared_one():
    plan = planned(VAN, [CUBE | {"quantity": 18, "weight": 5}])
    assert min(len(each["placements"]) for each in plan["containers"]) > 2
    assert plan["last_container"] == {
        "id": "van",
        "cost": 300,
        "boxes": 2,
        "volume": 2e9,
        "weight": 10,
        "share": 0.125,
        "excess_volume": 2e9,
        "unloaded": [{"item": "cube", "quantity": 2, "reason": "no_space"}],
    }
    assert words(plan) == (
        "Leaving out 2 boxes (2 m³, 10 kg) saves a container (cost 300) in the tightest packing "
        'found: 2 × "cube". The order is 2 m³ too large to go without it.'
    )
    assert "last_container" not in planned(VAN, [CUBE | {"quantity": 16}])


@pytest.mark.parametrize(
    ("container", "item", "ending"),
    [
        (VAN | {"max_weight": 480}, CUBE | {"quantity": 10}, "20 kg too heavy to go without it."),
        (VAN, CUBE | {"quantity": 9, "stackable": False}, "stacked on some of the cargo."),
        (VAN, CUBE | {"quantity": 15, "floor_only": True}, "leaves 7 boxes (7 m³, 350 kg) behind."),
        (VAN, CUBE | {"quantity": 13, "floor_only": True}, '"cube" must stand on the floor.'),
        ({"preset": "20ft"}, DRUM | {"quantity": 60}, '"drum" may not be turned freely.'),
        (VAN, sized(1100, 1100, 1100, quantity=4), "but no place was found for them."),
    ],
)
def test_the_words_end_with_what_stands_in_the_way(container, item, ending):
    assert words(planned(container, [item])).endswith(ending)


@pytest.mark.parametrize(
    ("rule", "groups"),
    [
        ("together", {name: {"together": True} for name in "abc"}),
        ("apart_from", {"a": {"apart_from": ["b", "c"]}, "b": {"apart_from": ["c"]}}),
    ],
)
def test_a_rule_of_the_groups_is_named(rule, groups):
    items = [CUBE | {"id": name, "group": name, "quantity": 9} for name in "abc"]
    [line] = planned(VAN, items, groups=groups)["last_container"]["unloaded"]
    assert (line["quantity"], line["rule"]) == (9, rule)


def test_pallets_are_counted_with_their_boxes_and_are_never_to_be_tipped():
    items = [sized(500, 500, 600, id="carton", quantity=9 * 8)]
    last = planned(VAN, items, pallets=[PALLET | {"height": 1300}])["last_container"]
    assert (last["pallets"], last["boxes"]) == (1, 8)
    assert last["unloaded"][0]["rule"] == "stackable"


def test_filler_stands_in_nobodys_way():
    items = [CUBE | {"quantity": 17}, CUBE | {"id": "extra", "quantity": 40, "filler": True}]
    last = planned(VAN, items)["last_container"]
    assert (last["boxes"], last["excess_volume"]) == (1, 1e9)


def test_a_container_with_boxes_on_board_is_not_the_one_to_go():
    box = {"item": "cube", "x": 0, "y": 0, "z": 0, "dx": 1000, "dy": 1000, "dz": 1000}
    start = {"containers": [{"id": "van", "placements": [box], "closed": True}]}
    assert planned(VAN, [CUBE | {"quantity": 6}], start=start)["last_container"]["boxes"] == 5


def test_nothing_is_said_of_a_short_plan_a_reviewed_one_or_part_of_a_complete_group():
    items = [CUBE | {"quantity": 33, "group": "set"}]
    assert "last_container" not in planned(VAN | {"quantity": 2}, items)
    assert "last_container" not in planned(VAN, items, groups={"set": {"complete": True}})
    request = request_of(VAN, items, effort=30)
    assert review(request, pack(request)).plan.last_container is None


def test_in_random_orders_a_sound_packing_holds_just_those_boxes_in_one_container():
    told = 0
    for random in map(Random, range(17)):
        request = with_random_rules(random, random_request(random, algorithm="blocks", effort=5))
        problem = Problem.of(Request.parse(request))
        best = run_task(problem, cut_into_tasks(problem, 1)[0], Impatient(10**9)).best
        if last := (plan := best.to_plan()).last_container:
            told += 1
            tight = replace(best.fullest or best, fullest=None).to_plan()
            assert (tight.summary.cost, tight.summary.shortfall) == (plan.summary.cost, 0)
            listed = sorted(line.item for line in last.unloaded for _ in range(line.quantity))
            due = {item.id for item, n in zip(problem.items, problem.due, strict=True) if n}
            assert (last.id, listed) in [
                (each.id, sorted(box.item for box in each.placements if box.item in due))
                for each in tight.containers
            ]
    assert told >= 2
