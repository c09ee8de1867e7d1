"""Once the cost is settled, stops and lines are shared out as a planner would."""

from random import Random

import pytest

from tests.unit.solvers.loads import request_of, sized, solved

TRUCK = sized(6000, 2400, 2200, max_weight=3000)


def stops_in(request, plan):
    stop_of = {item["id"]: item["stop"] for item in request["items"]}
    held = ({stop_of[box["item"]] for box in each["placements"]} for each in plan["containers"])
    return sorted(map(sorted, held))


def round_of(random, stops, kilograms_each, **fields):
    items = [
        sized(*(random.randrange(300, 650, 50) for _ in range(3)), stop=stop, quantity=10)
        | {"id": f"{stop}-{line}", "weight": kilograms_each / 30}
        for stop in range(1, stops + 1)
        for line in range(3)
    ]
    return request_of(TRUCK, items, algorithm="blocks", effort=4000) | fields


@pytest.mark.parametrize("seed", range(3))
def test_one_truck_calls_at_each_stop_and_neighbours_share_it(seed):
    request = round_of(Random(seed), stops=9, kilograms_each=750)
    assert stops_in(request, solved(request)) == [[1, 2, 3], [4, 5, 6], [7, 8, 9]]


def test_a_stop_is_split_rather_than_a_truck_added():
    request = round_of(Random(1), stops=3, kilograms_each=1800)
    assert stops_in(request, solved(request)) == [[1, 2], [2, 3]]


def test_groups_that_stay_apart_outrank_neighbouring_stops():
    groups = {"acid": {"apart_from": ["food"]}}
    request = round_of(Random(1), stops=4, kilograms_each=1200, groups=groups)
    for item in request["items"][:6]:
        item["group"] = "acid" if item["stop"] == 1 else "food"
    first, second = stops_in(request, solved(request))
    assert (first[0], second[0]) == (1, 2)
    assert sorted(first + second) == [1, 2, 3, 4]


def test_drums_for_two_containers_are_shared_evenly():
    drums = sized(595, 595, 880, weight=210, quantity=80, rotation="upright")
    plan = solved(request_of({"preset": "20ft"}, [drums], algorithm="blocks", effort=4000))
    assert all(37 <= len(each["placements"]) <= 43 for each in plan["containers"])


def test_heavy_cartons_are_not_lifted_above_the_shoulders_while_there_is_floor():
    heavy = sized(600, 400, 400, id="heavy", weight=35, quantity=120, rotation="upright")
    light = sized(600, 400, 400, id="light", weight=20, quantity=100, rotation="upright")
    plan = solved(request_of({"preset": "20ft"}, [heavy, light], algorithm="blocks", effort=8000))
    [container] = plan["containers"]
    assert max(box["z"] for box in container["placements"] if box["item"] == "heavy") <= 1500
