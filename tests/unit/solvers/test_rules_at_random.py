"""All the rules at once: plans are sound, and the two checkers agree on damaged ones."""

from collections import Counter
from copy import deepcopy
from random import Random

import pytest

from harness import reference
from loadplan import Plan, Request, pack
from loadplan.model.checker import check_plan
from tests.seeds import seeds
from tests.unit.solvers.loads import (
    SIDES,
    random_pallets,
    random_request,
    solved,
    with_random_rules,
)

MUTATED_PLANS = 40


def ruled_request(random):
    options = {
        "effort": 200,
        "algorithm": random.choice(["blocks", "blocks", "blocks", "hibha", "laff"]),
        "arrangement": random.choice(["stable", "stable", "compact"]),
    }
    request = with_random_rules(random, random_request(random, **options))
    if options["algorithm"] == "hibha":
        # Under `effort` it runs every iteration, and each size of box adds some.
        request["containers"] = [request["containers"][0] | {"quantity": 3}]
        request["items"] = [
            item | {"quantity": min(5, item["quantity"])} for item in request["items"][:3]
        ]
    return request


def assert_finished(plan):
    assert "unfinished" not in {warning["code"] for warning in plan["warnings"]}


@pytest.mark.parametrize("seed", seeds(60))
def test_random_rules_give_a_sound_and_finished_plan(seed):
    assert_finished(solved(ruled_request(Random(seed))))


@pytest.mark.parametrize("seed", seeds(25))
def test_random_rules_hold_with_pallets(seed):
    random = Random(seed)
    request = ruled_request(random)
    for item in request["items"]:
        item |= {side: round(item[side] / 2, 4) for side in SIDES}
        item["loose"] = random.random() < 0.15
    request["pallets"] = random_pallets(random)
    if random.random() < 0.2:
        request = Request.parse(request | {"containers": []})
        plan = pack(request)
        assert check_plan(request, plan) == []
        assert_finished(plan.to_dict())
    else:
        assert_finished(solved(request))


def damage(random, request, plan):
    """Changes the plan or its request in one place."""
    loaded, item = random.choice(plan["containers"]), random.choice(request["items"])
    offer, name = request["containers"][int(loaded["id"]) - 1], random.choice("abcd")
    placed, group = random.choice(loaded["placements"]), request["groups"].setdefault(name, {})
    match random.choice(["move", "obstacle", "platform", "clearance", "class", "group", "filler"]):
        case "move":
            axis = random.choice("xyz")
            placed[axis] = round(placed[axis] + random.choice([-1, 1, 0.0001]), 4)
        case "obstacle":
            corner = {axis: random.randint(0, 3) for axis in "xyz"}
            new = corner | {"dx": 1, "dy": 1, "dz": 1, "weight": random.choice([0, 5])}
            offer["obstacles"] = [*offer.get("obstacles", []), new]
        case "platform" if offer.get("obstacles"):
            fixed = random.choice(offer["obstacles"])
            fixed["bears"] = not fixed.get("bears")
        case "clearance":
            offer["clearance"] = {random.choice(SIDES): random.choice([0.0001, 1, 3])}
        case "class":
            for each in request["items"]:
                each["stack_class"] = random.randint(0, 2)
        case "group":
            item["group"] = name
            others = [each for each in "abcd" if each != name]
            group |= random.choice([{"together": True}, {"complete": True}, {"apart_from": others}])
        case "filler":
            item["filler"] = True


def has_shared_tops(request):
    """The other checker counts support twice where the tops of two obstacles overlap."""
    tops = (
        [each["z"] + each["dz"] for each in offer.get("obstacles", []) if each.get("bears")]
        for offer in request["containers"]
    )
    return any(len(set(heights)) < len(heights) for heights in tops)


@pytest.mark.skipif(reference.FOLDER is None, reason="needs the independent checker")
@pytest.mark.thorough
def test_the_checkers_agree_on_plans_damaged_by_chance():
    seen = Counter()
    for seed in seeds(MUTATED_PLANS):
        random = Random(seed)
        sound_request = ruled_request(random)
        sound_request["options"] |= {"algorithm": "laff"}
        sound_plan = solved(sound_request)
        for _ in range(25 if sound_plan["containers"] else 0):
            request, plan = deepcopy((sound_request, sound_plan))
            damage(random, request, plan)
            if has_shared_tops(request):
                continue
            found = check_plan(Request.parse(request), Plan.parse(plan))
            # The other checker does not read a container's stated figures.
            rules = {each.rule for each in found} - {"figures", "summary"}
            assert bool(rules) == bool(reference.independent_faults(request, plan)), (seed, found)
            seen.update(rules or {"sound"})
    rules = {
        "obstacles",
        "clearance",
        "stack_class",
        "together",
        "complete",
        "apart_from",
        "filler",
    }
    assert {"sound", *rules} <= seen.keys()
