"""Whatever the load, the queue gives the plan that `pack` gives."""

import random

import pytest

from harness.loads import await_success, submit, worked_example
from loadplan import pack
from tests.seeds import seeds

SIDES = ("length", "width", "height")


def random_load(seed):
    chance = random.Random(seed)
    containers = [
        {side: chance.randint(60, 150) for side in SIDES}
        | {"quantity": chance.choice([1, 2, None]), "max_weight": chance.choice([200, None])}
        for _ in range(chance.randint(1, 2))
    ]
    items = [
        {side: chance.randint(150, 900) / 10 for side in SIDES}
        | {
            "quantity": chance.randint(1, 12),
            "weight": chance.randint(0, 30),
            "rotation": chance.choice(["any", "upright", "fixed"]),
        }
        for _ in range(chance.randint(1, 6))
    ]
    options = {"algorithm": "hibha", "min_support": chance.choice([0, 0.8, 1])}
    return {"containers": containers, "items": items, "options": options}


def plan_of(api, request):
    path = submit(api, request)
    job = await_success(api, path)
    assert job["progress"]["done"] == job["progress"]["total"]
    return api.get(f"{path}/plan").json()


@pytest.mark.parametrize("seed", seeds(6))
def test_a_random_load_gets_the_sound_plan_of_pack(api, seed):
    request = random_load(seed)
    expected = pack(request).to_dict()
    request["options"]["iterations_per_task"] = 3 + seed
    plan = plan_of(api, request)
    assert (plan["containers"], plan["unloaded"]) == (expected["containers"], expected["unloaded"])
    assert api.post("/v1/check", json={"request": request, "plan": plan}).json()["sound"]


def test_cargo_of_which_nothing_fits_is_a_result(api):
    girder = {"id": "girder", "length": 500, "width": 200, "height": 200}
    plan = plan_of(api, worked_example() | {"items": [girder]})
    assert plan["containers"] == []
    assert plan["unloaded"] == [{"item": "girder", "quantity": 1, "reason": "too_large"}]


def test_a_time_limit_too_short_for_one_iteration_still_gives_a_plan(api):
    request = worked_example(time_limit=0.001)
    body = {"request": request, "plan": plan_of(api, request)}
    assert api.post("/v1/check", json=body).json()["sound"]


def test_a_jobs_own_plan_comes_back_from_a_review_as_it_was(api):
    request = worked_example(algorithm="laff")
    plan = plan_of(api, request)
    verdict = api.post("/v1/review", json={"request": request, "plan": plan}).json()
    assert (verdict["sound"], verdict["violations"]) == (True, [])
    assert verdict["plan"]["containers"] == plan["containers"]
