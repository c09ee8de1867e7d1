"""Any plan can come back in: as bare placements, in any order, sound or not."""

import json
from copy import deepcopy
from random import Random

import pytest

from harness.reference import judged
from loadplan import InvalidInputError, pack, review
from tests.seeds import seeds
from tests.unit.reviewing.test_advice import random_cartons
from tests.unit.solvers.loads import SIDES, random_pallets, request_of, sized
from tests.unit.solvers.test_rules_at_random import damage, ruled_request

CUBES = request_of(sized(20, 10, 20), [sized(10, 10, 10, id="cube", quantity=3, weight=2)])


def varied_request(seed):
    random = Random(seed)
    if seed % 3 == 0:
        return random_cartons(seed) | {"containers": [sized(5896, 2350, 2393, max_weight=3000)]}
    request = ruled_request(random)
    if seed % 3 == 1:
        for item in request["items"]:
            item |= {side: round(item[side] / 2, 4) for side in SIDES}
            item["loose"] = random.random() < 0.15
        request["pallets"] = random_pallets(random)
    return request


def bare(plan, random):
    def shuffled(part, *keys):
        boxes = random.sample(part["placements"], len(part["placements"]))
        return {key: part[key] for key in keys} | {"placements": boxes}

    pallets = [shuffled(each, "id", "pallet", "quantity") for each in plan.get("pallets", ())]
    return {"containers": [shuffled(each, "id") for each in plan["containers"]], "pallets": pallets}


def figures_and_places(plan):
    parts = [*plan["containers"], *plan.get("pallets", ())]
    of_the_search = dict.fromkeys(("elapsed_ms", "lower_bound", "meets_lower_bound"))
    return (
        [part | {"placements": sorted(map(json.dumps, part["placements"]))} for part in parts],
        plan["summary"] | of_the_search,
        {line["item"]: line["quantity"] for line in plan["unloaded"]},
    )


def cubes_at(*corners):
    keys = "item", "x", "y", "z", "dx", "dy", "dz"
    boxes = [dict(zip(keys, ("cube", *corner, 10, 10, 10), strict=True)) for corner in corners]
    return {"containers": [{"id": "1", "placements": boxes}]}


@pytest.mark.parametrize("seed", seeds(21))
def test_random_placements_shuffled_give_the_same_figures_and_places_to_secure(seed):
    request = varied_request(seed)
    plan = pack(request).to_dict()
    verdict = review(request, bare(plan, Random(seed)))
    assert (verdict.violations, verdict.plan.algorithm) == ((), "manual")
    assert figures_and_places(judged(request, verdict.plan)) == figures_and_places(plan)


@pytest.mark.parametrize("seed", seeds(12))
def test_random_damage_gives_violations_that_name_the_boxes(seed):
    random, request = Random(seed), random_cartons(seed)
    plan = pack(request).to_dict()
    for change in ({"x": -1}, {"z": 10**6}, {"dx": 7}, {"y": -(10**9), "dy": 10**8}):
        layout = bare(plan, random)
        (box := layout["containers"][0]["placements"][0]).update(change)
        verdict = review(request, layout).to_dict()
        placements = verdict["plan"]["containers"][0]["placements"]
        named = [placements[each["placement"] - 1] for each in verdict["violations"]]
        assert box in named
        assert verdict["plan"]["warnings"][-1]["code"] == "unsound"


@pytest.mark.parametrize("seed", seeds(15))
def test_random_damage_of_any_kind_is_judged_as_the_independent_checker_does(seed):
    random = Random(seed)
    request = ruled_request(random)
    plan = pack(request).to_dict()
    for _ in range(10 * bool(plan["containers"])):
        changed_request, changed = deepcopy(request), deepcopy(plan)
        damage(random, changed_request, changed)
        verdict = review(changed_request, changed)
        assert verdict.sound == (not verdict.violations)
        if verdict.sound:
            judged(changed_request, verdict.plan)


def test_boxes_in_one_another_are_named_and_the_plan_says_that_it_is_unsound():
    verdict = review(CUBES, cubes_at((0, 0, 0), (5, 0, 0)))
    assert [(each.rule, each.container) for each in verdict.violations] == [("overlap", 1)]
    assert [(each.code, each.severity) for each in verdict.plan.warnings] == [("unsound", "danger")]


def test_more_boxes_than_were_ordered_break_a_rule():
    verdict = review(CUBES, cubes_at((0, 0, 0), (10, 0, 0), (0, 0, 10), (10, 0, 10)))
    assert [each.message for each in verdict.violations] == [
        'item "cube" has 4 loaded and 0 left of 3'
    ]


def test_an_unknown_item_or_container_gives_a_violation_and_no_plan():
    layout = cubes_at((0, 0, 0))
    layout["containers"][0]["id"] = "van"
    layout["containers"][0]["placements"][0]["item"] = "ball"
    verdict = review(CUBES, layout).to_dict()
    assert ([each["rule"] for each in verdict["violations"]], verdict["plan"]) == (
        ["id", "id"],
        None,
    )


def test_what_is_not_placed_is_left_with_what_can_be_said_without_a_search():
    items = [
        *CUBES["items"],
        sized(30, 1, 1, id="pole"),
        sized(10, 10, 15, id="cabinet", rotation="upright"),
        sized(1, 1, 1, id="anvil", weight=99),
    ]
    van = sized(20, 10, 20, max_weight=50, door={"width": 10, "height": 12})
    layout = cubes_at((0, 0, 0))
    layout["containers"].append({"id": "1", "placements": []})
    plan = review(request_of(van, items), layout).plan
    left = [(line.item, line.quantity, line.reason) for line in plan.unloaded]
    assert left == [
        ("cube", 2, "no_space"),
        ("pole", 1, "too_large"),
        ("cabinet", 1, "door"),
        ("anvil", 1, "too_heavy"),
    ]
    assert (plan.summary.containers, plan.summary.lower_bound) == (1, None)


@pytest.mark.parametrize(
    "changes", [{"containers": []}, {"pallets": [sized(20, 10, 20)], "containers": []}]
)
def test_a_plan_without_containers_on_offer_comes_back_as_it_is(changes):
    request = CUBES | changes | {"options": {"algorithm": "laff"}}
    plan = pack(request)
    assert figures_and_places(review(request, plan).plan.to_dict()) == figures_and_places(
        plan.to_dict()
    )


def test_weightless_pallets_have_their_centre_by_their_outer_volume():
    items = [sized(10, 10, 10, quantity=3)]
    request = request_of(sized(20, 30, 30), items) | {"pallets": [sized(20, 10, 10, deck_height=2)]}
    assert review(request, pack(request)).sound


def test_a_plan_that_cannot_be_read_is_refused_with_the_place():
    layout = cubes_at((0, 0, "high"))
    with pytest.raises(InvalidInputError, match=r"plan\.containers\[0\]\.placements\[0\]\.z"):
        review(CUBES, layout)
