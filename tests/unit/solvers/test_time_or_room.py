"""Boxes that lacked time are never said to lack room, nor the other way round."""

import json
import time
from random import Random

import pytest

from harness.reference import FOLDER, judged
from loadplan import Request
from loadplan.solvers import Problem, cut_in_a_hurry, cut_into_tasks, run_task, solve
from loadplan.solvers.tasks import warm_up as warming
from tests.reference import needs_reference
from tests.unit.solvers.loads import request_of, sized, solved
from tests.unit.solvers.test_stopping import Impatient, warnings_of

TRAILER = sized(13625, 2480, 2700, max_weight=24_500)
PALLETS = [sized(1200, 800, 1650, id="eur", max_weight=1500, deck_height=144, tare=25)]
RULES = [{"complete": True}, {"together": True}, {"complete": True, "together": True}]


def grouped_order(random, **options):
    """Cartons in groups that each fill under half a trailer, loose or on pallets."""
    items, groups = [], {}
    for number in range(random.choice([1, 3, 12, 40])):
        groups[f"G{number}"] = random.choice(RULES)
        for _ in range(random.randint(1, 4)):
            sides = (random.randint(250, 600) for _ in range(3))
            quantity, weight = random.randint(1, 40), random.randint(2, 20)
            items.append(sized(*sides, quantity=quantity, weight=weight, group=f"G{number}"))
    pallets = {"pallets": PALLETS} if random.random() < 0.5 else {}
    return request_of(TRAILER, items, **options) | {"groups": groups} | pallets


def is_whole_or_says_so(plan):
    if not (left := plan["summary"]["items_left"]):
        return "unfinished" not in warnings_of(plan)
    return f"placed {left:,} of the boxes" in warnings_of(plan).get("unfinished", "")


def in_a_hurry(request):
    problem = Problem.of(Request.parse(request))
    [task], seconds = cut_in_a_hurry(problem, 2, 0.001)
    return judged(request, run_task(problem, task, Impatient(10**9), hurry=seconds).best.to_plan())


@pytest.mark.parametrize("seed", range(16))
def test_under_a_tiny_limit_all_is_loaded_or_the_plan_is_unfinished(seed):
    random = Random(seed)
    algorithm = random.choice(["auto", "auto", "blocks", "hibha", "laff"])
    request = grouped_order(random, time_limit=random.choice([0.01, 0.05]), algorithm=algorithm)
    assert is_whole_or_says_so(solved(request))


@pytest.mark.parametrize("seed", range(16))
def test_groups_that_a_stopped_task_never_reached_are_unfinished(seed):
    random = Random(seed)
    request = grouped_order(random, effort=50)
    problem = Problem.of(Request.parse(request))
    for task in cut_into_tasks(problem, 1)[-2:]:
        outcome = run_task(problem, task, Impatient(random.choice([0, 3, 10, 50])))
        assert is_whole_or_says_so(judged(request, outcome.best.to_plan())), task


@pytest.mark.parametrize("seed", range(8))
def test_a_hurried_job_loads_every_box(seed):
    assert in_a_hurry(grouped_order(Random(seed)))["summary"]["items_left"] == 0


@pytest.mark.parametrize("name", ["late-pallets-300-lines", "late-pallets-50-complete"])
@needs_reference
def test_a_large_order_on_pallets_loses_no_box_to_a_deadline(name):
    [request] = json.loads((FOLDER / f"faults/{name}.json").read_text())["jobs"]
    assert in_a_hurry(request)["summary"]["items_left"] == 0


@needs_reference
def test_a_tight_group_that_more_time_would_load_is_unfinished():
    request = json.loads((FOLDER / "faults/group-left-unexplained.json").read_text())
    assert is_whole_or_says_so(solved(request))


@pytest.mark.parametrize("rule", RULES[1:])
@pytest.mark.parametrize(
    ("item", "pallets"),
    [
        (sized(1200, 800, 1000, quantity=35, rotation="upright", stackable=False), []),
        (sized(5000, 1500, 1500, quantity=3), []),
        (sized(600, 400, 750, quantity=35 * 8, rotation="upright"), PALLETS),
    ],
)
def test_a_group_that_lacks_room_is_too_large_however_short_the_limit(item, pallets, rule):
    request = request_of(TRAILER, [item | {"group": "G"}], time_limit=0.2)
    plan = solved(request | {"groups": {"G": rule}, "pallets": pallets})
    assert "group_too_large" in warnings_of(plan)
    assert "unfinished" not in warnings_of(plan)


def test_one_container_that_a_stop_left_part_empty_is_unfinished():
    items = [sized(300 + at, 200 + at % 70, 100 + at % 50) for at in range(3000)]
    request = request_of(TRAILER | {"quantity": 1}, items, algorithm="blocks", effort=1)
    problem = Problem.of(Request.parse(request))
    [task] = cut_into_tasks(problem, 1)
    plan = judged(request, run_task(problem, task, Impatient(0)).best.to_plan())
    assert plan["summary"]["items_left"]
    assert is_whole_or_says_so(plan)


PIPES = {"shape": "cylinder", "diameter": 324, "height": 5800, "rotation": "any", "quantity": 66}


def test_the_time_in_which_the_first_kernel_is_loaded_is_not_taken_from_the_search(monkeypatch):
    warming.warm_up()
    monkeypatch.setattr(warming, "_is_warm", False)
    monkeypatch.setattr(warming, "_subjects_done", warming._subjects_done - {"LAFF"})
    make, clock = Problem.of, time.perf_counter

    def make_in_an_hour(request):
        monkeypatch.setattr(time, "perf_counter", lambda: clock() + 3600)
        return make(request)

    monkeypatch.setattr(Problem, "of", make_in_an_hour)
    request = request_of(sized(2, 2, 2), [sized(2, 2, 2, filler=True)], time_limit=60)
    assert solve(request).iterations[-1].algorithm == "blocks"


@pytest.mark.parametrize("algorithm", ["auto", "blocks"])
def test_a_plan_that_had_no_time_for_its_search_says_so(algorithm):
    one = {"preset": "20ft", "quantity": 1}
    plan = solved(request_of(one, [PIPES], time_limit=0.0001, algorithm=algorithm))
    assert "time_limit" in warnings_of(plan)


def test_filler_alone_that_a_stop_left_off_its_pallets_is_unfinished():
    items = [sized(600, 400, 400, quantity=100, filler=True)]
    problem = Problem.of(Request.parse(request_of(TRAILER, items) | {"pallets": PALLETS}))
    [task] = cut_into_tasks(problem, 1)
    plan = run_task(problem, task, Impatient(0)).best.to_plan().to_dict()
    assert plan["summary"]["items_left"]
    assert is_whole_or_says_so(plan)
