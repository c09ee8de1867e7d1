from random import Random

from harness import reference
from harness.orders import mixed_order
from tests.reference import needs_reference
from tests.seeds import seeds
from tests.unit.solvers.loads import random_request, request_of, sized, solved

EFFORT = {"effort": 3000}


def booked(plan):
    return sorted(container["id"] for container in plan["containers"])


def test_the_cheapest_mix_is_booked_within_the_quantities_on_offer():
    containers = [
        sized(10, 10, 10, id="small", cost=3),
        sized(30, 10, 10, id="middle", cost=7, quantity=1),
        sized(50, 10, 10, id="large", cost=13),
    ]
    plan = solved(request_of(containers, [sized(10, 10, 10, quantity=9)], **EFFORT))
    assert booked(plan) == ["large", "middle", "small"]
    assert (plan["summary"]["lower_bound"], plan["summary"]["meets_lower_bound"]) == (23, True)


def test_several_small_containers_are_booked_when_they_cost_less_than_a_large_one():
    containers = [sized(12, 12, 12, cost=1), sized(100, 100, 100, cost=20)]
    plan = solved(request_of(containers, [sized(10, 10, 10, quantity=9)], **EFFORT))
    assert (plan["summary"]["cost"], plan["summary"]["lower_bound"]) == (9, 9)


def test_at_equal_cost_the_smallest_container_that_takes_everything_is_booked():
    containers = [sized(side, side, side, id=f"cube {side}") for side in (40, 9, 20, 11)]
    plan = solved(request_of(containers, [sized(5, 5, 5, quantity=8)], **EFFORT))
    assert booked(plan) == ["cube 11"]


def test_dense_and_bulky_cargo_share_containers_when_weight_binds():
    items = [sized(2, 2, 2, quantity=16, weight=24), sized(5, 5, 5, quantity=16, weight=1)]
    plan = solved(request_of(sized(10, 10, 7, max_weight=100), items, **EFFORT))
    assert plan["summary"]["containers"] == 4


def test_loadings_are_combined_where_the_fullest_first_would_waste_a_container():
    lengths = {51: 6, 27: 6, 26: 6, 23: 12}
    items = [sized(length, 9, 9, quantity=count) for length, count in lengths.items()]
    assert solved(request_of(sized(100, 9, 9), items, effort=30_000))["summary"]["containers"] == 9


def test_a_box_that_only_one_container_takes_gets_its_place_there():
    containers = [sized(20, 5, 5, quantity=1), sized(5, 5, 5, quantity=4)]
    items = [sized(5, 5, 5, quantity=4), sized(18, 5, 5)]
    assert solved(request_of(containers, items, **EFFORT))["unloaded"] == []


def test_the_search_stops_at_the_lower_bound():
    # It would outlast the test suite if it did not.
    items = [sized(6, 6, 6, quantity=5), sized(2, 3, 4, quantity=20)]
    summary = solved(request_of(sized(10, 10, 10), items, time_limit=3600))["summary"]
    assert summary["containers"] == summary["lower_bound"] == 5


def test_a_summary_says_whether_its_cost_meets_the_lower_bound():
    for seed in seeds(30):
        request = random_request(Random(seed), algorithm="blocks", effort=300, min_support=0)
        summary = solved(request)["summary"]
        assert 0 <= summary["lower_bound"] <= summary["cost"]
        assert summary["meets_lower_bound"] == (summary["lower_bound"] == summary["cost"])


def test_a_compact_light_load_leaves_its_free_length_at_the_door():
    items = [sized(4, 3, 2, quantity=20), sized(5, 5, 2, quantity=6)]
    [container] = solved(request_of(sized(100, 10, 10), items, arrangement="compact", **EFFORT))[
        "containers"
    ]
    assert container["used_length"] <= 10


def test_thousands_of_containers_are_loaded_alike():
    plan = solved(request_of(sized(2, 2, 2), [sized(1, 2, 2, quantity=9001)], **EFFORT))
    assert (plan["summary"]["containers"], plan["summary"]["meets_lower_bound"]) == (4501, True)


def test_a_hundred_pallets_of_mixed_cartons_are_nine_tenths_full():
    order = mixed_order("eur-pallet", lines=60, quantity=40)
    summary = solved(order | {"options": {"algorithm": "blocks", "effort": 30_000}})["summary"]
    assert summary["items_left"] == 0
    assert summary["utilisation"] > 0.9


@needs_reference
def test_loads_that_other_packers_got_wrong_come_out_right():
    for case in reference.instances("reported-cases"):
        summary = solved(case["request"])["summary"]
        for key, figure in case["expect"].items():
            name, _, end = key.rpartition("_")
            holds = summary[name] >= figure if end == "min" else summary[name] <= figure
            assert holds, (case["name"], key)
