"""Pallets on trucks: rows from the front wall, axles after every stop, bodies and floors."""

from random import Random

import pytest

from loadplan import Request
from tests.seeds import seeds
from tests.unit.solvers.loads import (
    random_request,
    request_of,
    sized,
    solved,
    with_random_rules,
)

SEMI = {"preset": "trailer-13.6m", "vehicle": {"preset": "eu-semi"}, "quantity": 1}


def pallets(quantity, weight, **fields):
    rules = {"forklift": True, "stackable": False}
    return sized(1200, 800, 1400, quantity=quantity, weight=weight, **rules) | fields


def planned(container, *items, **options):
    request = request_of(container, list(items), **{"effort": 3000} | options)
    return solved(Request.parse(request).to_dict())


def codes(plan):
    return {warning["code"] for warning in plan["warnings"]}


def widest_gap(container):
    end = gap = 0
    for box in sorted(container["placements"], key=lambda box: box["x"]):
        gap, end = max(gap, box["x"] - end), max(end, box["x"] + box["dx"])
    return gap


@pytest.mark.parametrize("arrangement", ["stable", "compact"])
@pytest.mark.parametrize("truck", [SEMI, {"preset": "trailer-13.6m"}], ids=["written", "assumed"])
def test_heavy_pallets_start_at_the_front_wall_in_a_longer_load(truck, arrangement):
    plan = planned(truck, pallets(14, 1500), arrangement=arrangement)
    [trailer] = plan["containers"]
    assert plan["unloaded"] == []
    assert widest_gap(trailer) <= 150
    assert trailer["vehicle_loads"][0]["axles"]["drive"] <= 11500
    assert "axle_load" not in codes(plan)


def test_the_axles_are_kept_and_stated_after_every_stop():
    plan = planned(SEMI, pallets(6, 1600, stop=3), pallets(6, 900, stop=2), pallets(8, 900))
    [trailer] = plan["containers"]
    assert plan["unloaded"] == []
    assert widest_gap(trailer) <= 150
    grosses = {each["after_stop"]: each["gross"] - 14050 for each in trailer["vehicle_loads"]}
    assert grosses == {0: 22200, 1: 15000, 2: 9600}


def test_an_assumed_vehicle_warns_but_adds_no_container():
    crates = sized(6700, 2400, 1000, forklift=True, stackable=False)
    plan = planned(
        {"preset": "trailer-13.6m"}, crates | {"weight": 20000, "stop": 2}, crates | {"weight": 100}
    )
    assert len(plan["containers"]) == 1
    assert "axle_load" in codes(plan)


def test_twelve_pallets_take_the_floor_that_a_haulier_charges():
    plan = planned(SEMI, pallets(9, 900, group="Meyer"), pallets(3, 100, group="Jansen"))
    assert plan["containers"][0]["floor_metres"] == pytest.approx(4.8)
    freight = plan["freight"]
    assert freight == plan["containers"][0]["freight"]
    by_group = {each["group"]: (each["pieces"], each["floor_metres"]) for each in freight}
    assert by_group == {"Meyer": (9, pytest.approx(3.6)), "Jansen": (3, pytest.approx(1.2))}


def test_a_press_that_overloads_the_floor_is_told_its_bearers():
    plan = planned({"preset": "20ft"}, sized(1800, 1600, 1900, weight=14000, forklift=True))
    [warning] = (each for each in plan["warnings"] if each["code"] == "floor_load")
    assert warning["severity"] == "danger"
    assert "3,120 mm" in warning["message"]


@pytest.mark.parametrize("arrangement", ["stable", "compact"])
@pytest.mark.parametrize("sides", [(1800, 1400), (1400, 1800)])
def test_a_press_stands_the_way_that_spares_the_floor(sides, arrangement):
    press = sized(*sides, 2200, weight=14000, rotation="upright", stackable=False)
    for seed in range(4):
        plan = planned({"preset": "20ft"}, press, arrangement=arrangement, seed=seed, effort=100)
        [box] = plan["containers"][0]["placements"]
        assert box["dx"] == 1800
        assert box["x"] > 1000 or arrangement == "compact"


def test_dangerous_goods_are_warned_of_but_not_a_piece_that_must_lie():
    tall = sized(800, 800, 2600, weight=60, hazard_class="3", un_number="1263")
    plan = planned({"preset": "20ft"}, tall)
    assert {"tipped", "dangerous_goods"} & codes(plan) == {"dangerous_goods"}
    assert any("(UN1263 class 3)" in each["message"] for each in plan["warnings"])


@pytest.mark.parametrize(("body", "left"), [("box", 1), ("curtain", 0), ("open_top", 0)])
def test_only_a_box_is_limited_by_its_door(body, left):
    truck = sized(6000, 2400, 2400, body=body, door={"width": 1000, "height": 1000})
    assert planned(truck, pallets(1, 100))["summary"]["items_left"] == left


def random_vehicle(random, length):
    places = [-length / 8, length / 6, length * random.uniform(0.6, 0.9)]
    is_rigid = random.random() < 0.4
    axles = [
        {"x": round(x, 2), "empty": 20, "max_total": random.choice([45, 90, 400])}
        | {"min_share": random.choice([0, 0, 0.25])}
        for x in (places[::2] if is_rigid else places)
    ]
    vehicle = {"axles": axles, "max_gross": random.choice([120, 900])}
    return vehicle if is_rigid else vehicle | {"kingpin": round(length / 8, 2)}


def random_road_request(random):
    algorithm = random.choice(["blocks", "blocks", "blocks", "laff"])
    arrangement = random.choice(["stable", "compact"])
    request = random_request(random, effort=150, algorithm=algorithm, arrangement=arrangement)
    if random.random() < 0.4:
        request = with_random_rules(random, request)
    request["units"] = {"length": random.choice(["mm", "dm"]), "weight": "kg"}
    is_palletised = random.random() < 0.6
    for item in request["items"]:
        item |= {"stop": random.randint(1, 3), "forklift": is_palletised}
        item["quantity"] = min(item["quantity"], 8)
    for container in request["containers"]:
        container["body"] = random.choice(["box", "curtain", "curtain", "open_top", "flat"])
        if random.random() < 0.8:
            container.pop("axles", None)
            container["vehicle"] = random_vehicle(random, container["length"])
    return request


@pytest.mark.parametrize("seed", seeds(40))
def test_random_vehicles_bodies_and_stops_give_a_sound_plan_and_a_sound_change(seed):
    random = Random(seed)
    request = random_road_request(random)
    plan = solved(request)
    assert "unfinished" not in codes(plan)
    for item in request["items"]:
        item["quantity"] = max(1, item["quantity"] + random.randint(-2, 2))
    request["options"]["algorithm"] = "blocks"
    assert "unfinished" not in codes(solved(request | {"start": plan}))
