from random import Random
from statistics import mean

import pytest

from harness.br import br_request
from loadplan import Request
from loadplan.solvers import solve
from tests.seeds import seeds
from tests.unit.solvers.loads import (
    SIDES,
    random_request,
    request_of,
    sized,
    solved,
    with_few_containers,
    without_timing,
    worked_example,
)

BLOCKS = {"algorithm": "blocks", "effort": 2000}


def mean_utilisation(**options):
    plans = [solved(br_request(group, 1, **BLOCKS | options)) for group in (3, 7, 10, 13)]
    return mean(plan["summary"]["utilisation"] for plan in plans)


def cut_apart(random, sides, pieces):
    """Boxes that fill a container exactly."""
    boxes = [list(sides)]
    while len(boxes) < pieces:
        box, axis = random.choice(boxes), random.randrange(3)
        if box[axis] > 1:
            boxes.append(box.copy())
            boxes[-1][axis] = random.randrange(1, box[axis])
            box[axis] -= boxes[-1][axis]
    return [sized(*random.sample(box, 3)) for box in boxes]


def test_the_less_support_is_asked_for_the_fuller_the_load():
    floating, overhanging, flush = (mean_utilisation(min_support=share) for share in (0, 0.8, 1))
    assert floating > overhanging > flush + 0.005
    assert flush > 0.91


@pytest.mark.parametrize("seed", seeds(15))
def test_with_effort_the_plan_depends_on_neither_the_order_of_items_nor_of_free_sides(seed):
    random = Random(seed)
    # Only `stable` cares which side is the height.
    arrangement, free = random.choice([("compact", SIDES), ("stable", SIDES[:2])])
    request = random_request(random, **BLOCKS | {"effort": 300, "arrangement": arrangement})
    request["items"] = [item | {"id": f"i{n}"} for n, item in enumerate(request["items"])]
    shuffled = [
        item | dict(zip(free, random.sample([item[side] for side in free], len(free)), strict=True))
        if item["rotation"] == "any"
        else item
        for item in random.sample(request["items"], len(request["items"]))
    ]
    assert solved(request)["containers"] == solved(request | {"items": shuffled})["containers"]


def test_parallel_searches_differ_and_the_best_one_wins():
    request = br_request(8, 1, **BLOCKS | {"effort": 300, "parallelism": 3})
    solution = solve(Request.parse(request))
    volumes = [iteration.loaded_volume for iteration in solution.iterations]
    assert len(set(volumes)) == 3
    assert solution.plan.summary.loaded_volume == max(volumes)
    assert without_timing(solution.plan) == without_timing(solved(request))


def test_another_seed_gives_another_plan():
    first, second = (solved(br_request(8, 1, **BLOCKS | {"effort": 50, "seed": n})) for n in (1, 2))
    assert first["containers"] != second["containers"]


def test_a_search_stops_when_nothing_better_can_exist():
    # Either search would outlast the test suite if it did not.
    assert solved(worked_example(time_limit=3600))["summary"]["utilisation"] == 1
    cubes = request_of(sized(100, 100, 100, quantity=1), [sized(7, 7, 7, quantity=3000)])
    assert solved(cubes | {"options": {"time_limit": 3600}})["summary"]["items_loaded"] == 14**3


@pytest.mark.parametrize("seed", seeds(15))
def test_auto_compares_every_algorithm_and_is_never_worse_than_one(seed):
    def merit(algorithm):
        request = with_few_containers(random_request(Random(seed), algorithm=algorithm, effort=50))
        summary = solved(request)["summary"]
        return summary["loaded_volume"], -summary["cost"], -summary["container_volume"]

    assert merit("auto") == max(map(merit, ("hibha", "laff", "blocks")))


@pytest.mark.parametrize(
    ("floor", "box", "most"),
    [
        ((5, 5), (3, 2), 4),  # a pinwheel
        ((22, 16), (5, 3), 23),
        ((1200, 1000), (400, 300), 10),
        ((19, 13), (4, 3), 20),
        ((16, 11), (3, 2), 29),
        ((14, 10), (3, 2), 23),
    ],
)
def test_one_size_of_box_fills_a_layer_as_well_as_is_possible(floor, box, most):
    items = [sized(*box, 1, quantity=99, rotation="upright")]
    plan = solved(request_of(sized(*floor, 1, quantity=1), items, effort=100_000))
    assert plan["summary"]["items_loaded"] == most


@pytest.mark.parametrize("min_support", [0, 0.8, 1])
def test_a_handful_of_boxes_cut_from_a_container_go_back_in(min_support):
    for seed in range(25):
        items = cut_apart(Random(seed), (23, 17, 13), 4 + seed % 5)
        container = sized(23, 17, 13, quantity=1)
        plan = solved(request_of(container, items, min_support=min_support, effort=30_000))
        assert plan["unloaded"] == [], seed


def test_a_small_heavy_box_may_use_all_that_a_large_one_bears():
    items = [
        sized(10, 10, 5, weight=1, max_load_on_top=20, rotation="fixed", floor_only=True),
        sized(2, 2, 2, weight=20),
    ]
    assert solved(request_of(sized(10, 10, 7, quantity=1), items, **BLOCKS))["unloaded"] == []


def test_weak_boxes_end_up_on_top_instead_of_being_left_out():
    items = [
        sized(4, 4, 4, id="eggs", quantity=25, weight=1, stackable=False),
        sized(5, 5, 3, id="tins", quantity=64, weight=9, rotation="upright"),
    ]
    assert solved(request_of(sized(20, 20, 16, quantity=1), items, **BLOCKS))["unloaded"] == []


def test_when_the_payload_binds_the_light_cargo_goes():
    items = [
        sized(5, 5, 5, id="lead", quantity=8, weight=50),
        sized(2, 2, 2, quantity=99, weight=1),
    ]
    plan = solved(request_of(sized(10, 10, 10, quantity=1, max_weight=100), items, **BLOCKS))
    assert plan["summary"]["items_loaded"] == 99


@pytest.mark.parametrize("support", [0, 0.8, 1])
def test_stragglers_of_random_stops_are_never_in_the_way(support):
    """In a full container, a stop's last boxes are loaded among those of the next."""
    for seed in range(6):
        random = Random(seed)
        request = br_request(
            random.randint(2, 9),
            20 + seed,
            effort=150,
            min_support=support,
            algorithm="blocks",
            arrangement="compact",
        )
        for number, item in enumerate(request["items"]):
            item["stop"] = 1 + number % (2 + seed % 4)
        assert solved(request)["summary"]["utilisation"] > 0.8
