import random
from collections import Counter

from tests.unit.model.documents import SIDES, box, plan_for, sized
from tests.unit.model.judging import extents_of, naive_verdict, shared, violations_of

CASES = 400
RULES = {
    *("inside", "rotation", "overlap", "max_weight", "min_support", "order"),
    *("floor_only", "stackable", "max_load_on_top"),
}


def random_request(chance):
    items = [
        sized(*(chance.randint(1, 4) for _ in SIDES), id=name, quantity=100)
        | {
            "weight": chance.randint(0, 5),
            "rotation": chance.choice(["any", "upright", "fixed", ["length", "width"]]),
            "stackable": chance.random() > 0.1,
            "floor_only": chance.random() < 0.1,
            "max_load_on_top": chance.choice([None, None, chance.randint(0, 9)]),
        }
        for name in "abc"
    ]
    return {
        "containers": [sized(8, 7, 12, max_weight=chance.randint(10, 80))],
        "items": items,
        "options": {"min_support": chance.choice([0, 0.25, 0.5, 0.8, 1])},
    }


def sound_load(chance, request):
    """Drops boxes from above, and keeps those that break no rule."""
    load = []
    for _ in range(chance.randint(1, 30)):
        item = chance.choice(request["items"])
        dx, dy, dz = chance.choice(extents_of(item))
        new = box(
            item["id"], (chance.randint(0, 8 - dx), chance.randint(0, 7 - dy), 0), (dx, dy, dz)
        )
        under = [old for old in load if shared(old, new, "x") and shared(old, new, "y")]
        new["z"] = max((old["z"] + old["dz"] for old in under), default=0)
        if not naive_verdict(request, [*load, new]):
            load.append(new)
    return load


def mutate(chance, request, load):
    placed, item = chance.choice(load), chance.choice(request["items"])
    match chance.choice(["move", "move", "turn", "grow", "shuffle", "remove", "stack", "tighten"]):
        case "move":
            placed[chance.choice("xyz")] += chance.choice([-2, -1, 1, 2])
        case "turn":
            placed["dx"], placed["dz"] = placed["dz"], placed["dx"]
        case "grow":
            placed[chance.choice(["dx", "dy", "dz"])] += 1
        case "shuffle":
            chance.shuffle(load)
        case "remove" if len(load) > 1:
            load.remove(placed)
        case "stack":
            load.append(placed | {"z": placed["z"] + placed["dz"]})
        case "tighten":
            item |= chance.choice([{"weight": 12}, {"stackable": False}, {"floor_only": True}])


def test_the_checker_agrees_with_a_naive_judge_on_sound_and_mutated_plans():
    seen = Counter()
    for seed in range(CASES):
        chance = random.Random(seed)
        request = random_request(chance)
        load = sound_load(chance, request)
        assert violations_of(request, plan_for(request, load)) == [], f"seed {seed}"
        for _ in range(2):
            mutate(chance, request, load)
            found = violations_of(request, plan_for(request, load))
            verdict = {(violation.rule, violation.placement) for violation in found}
            assert verdict == naive_verdict(request, load), f"seed {seed}"
            seen.update({rule for rule, _ in verdict} or {"sound"})
    assert {outcome for outcome, count in seen.items() if count >= 10} == {*RULES, "sound"}
