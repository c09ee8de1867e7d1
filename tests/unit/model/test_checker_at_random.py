import random
from collections import Counter
from itertools import product

from tests.seeds import seeds
from tests.unit.model.documents import SIDES, box, plan_for, sized
from tests.unit.model.judging import extents_of, naive_verdict, shared, violations_of

CASES = 500
MUTATIONS = (
    "move",
    "move",
    "turn",
    "grow",
    "shuffle",
    "remove",
    "stack",
    "tighten",
    "reroute",
    "narrow",
)
RULES = {
    *("inside", "rotation", "overlap", "max_weight", "min_support", "order"),
    *("floor_only", "stackable", "max_load_on_top", "door", "axles", "max_offset"),
    *("stop_order", "stop_above", "stop_door", "door_header"),
}


def random_request(chance):
    stops = chance.randint(1, 3)
    items = [
        sized(*(chance.randint(1, 4) for _ in SIDES), id=name, quantity=100)
        | {
            "weight": chance.randint(0, 5),
            "rotation": chance.choice(["any", "upright", "fixed", ["length", "width"]]),
            "stackable": chance.random() > 0.1,
            "floor_only": chance.random() < 0.1,
            "max_load_on_top": chance.choice([None, None, chance.randint(0, 9)]),
            "stop": chance.randint(1, stops),
        }
        for name in "abc"
    ]
    front, rear = ({"x": x + chance.randint(0, 4), "max_load": 15} for x in (-2, 6))
    balance = chance.choice([{}, {"max_offset": 0.125}, {"axles": {"front": front, "rear": rear}}])
    door = {"width": 4, "height": 4, "depth": chance.choice([0, 1, 3])}
    return {
        "containers": [sized(8, 7, 12, max_weight=chance.randint(10, 80), door=door, **balance)],
        "items": items,
        "options": {"min_support": chance.choice([0, 0.25, 0.5, 0.8, 1])},
    }


def sound_load(chance, request):
    """Drops boxes from above, and keeps those that break no rule."""
    load = []
    items = chance.choices(request["items"], k=chance.randint(1, 30))
    for item in sorted(items, key=lambda item: -item["stop"]):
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
    match chance.choice(MUTATIONS):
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
        case "reroute":
            item["stop"] = chance.randint(1, 4)
        case "narrow":
            request["containers"][0]["door"][chance.choice(["width", "height"])] = 2


def test_the_checker_agrees_with_a_naive_judge_on_sound_and_mutated_plans():
    seen = Counter()
    for seed in seeds(CASES):
        chance = random.Random(seed)
        request = random_request(chance)
        load = sound_load(chance, request)
        if not load:
            continue
        assert violations_of(request, plan_for(request, load)) == [], f"seed {seed}"
        for _ in range(2):
            mutate(chance, request, load)
            found = violations_of(request, plan_for(request, load))
            verdict = {(violation.rule, violation.placement) for violation in found}
            assert verdict == naive_verdict(request, load), f"seed {seed}"
            seen.update({rule for rule, _ in verdict} or {"sound"})
    assert {outcome for outcome, count in seen.items() if count >= 10} == {*RULES, "sound"}


def test_the_checker_agrees_with_a_naive_judge_on_the_stops_of_many_boxes():
    rules = {"rotation": "any", "stackable": True, "floor_only": False, "max_load_on_top": None}
    request = {
        "containers": [sized(7, 7, 7, max_weight=0, door={"width": 1, "height": 1})],
        "items": [
            sized(1, 1, 1, id=str(stop), stop=stop, quantity=200, weight=0) | rules
            for stop in (1, 2, 3)
        ],
        "options": {"min_support": 0},
    }
    chance = random.Random(1)
    cells = chance.sample(list(product(range(7), repeat=3)), 150)
    load = [box(chance.choice("123"), cell, (1, 1, 1)) for cell in cells]
    found = violations_of(request, plan_for(request, load))
    assert {(each.rule, each.placement) for each in found} == naive_verdict(request, load)
