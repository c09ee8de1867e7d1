"""Boxes onto pallets, and pallets into containers."""

from collections import Counter
from random import Random

import pytest

from harness.reference import judged
from loadplan import Request, pack
from loadplan.model.checker import check_plan
from loadplan.solvers import Problem, cut_into_tasks, run_task
from loadplan.solvers.instance.budget import Budget, TrialClock
from loadplan.solvers.palletising.building import Builder
from loadplan.solvers.palletising.policies import Policy
from tests.seeds import seeds
from tests.unit.solvers.loads import random_pallets, random_request, sized, solved, without_timing

EUR = sized(1200, 800, 1650, id="eur", deck_height=144, tare=25, max_weight=1500)
TRAILER = sized(13625, 2480, 2700, id="trailer", max_weight=24_500)


class StopsAtTheFirstPlan:
    has_plan = False

    def should_stop(self):
        return self.has_plan

    def advanced(self, done): ...

    def improved(self, candidate):
        self.has_plan = True


def carton(length=400, width=300, height=250, **fields):
    return sized(length, width, height, rotation="upright", **fields)


def palletised(containers, items, pallets=(EUR,), **options):
    options = {"effort": 3000} | options
    request = {"containers": containers, "pallets": list(pallets), "items": items}
    return solved(request | {"options": options})


def alone(items, pallets=(EUR,), **options):
    """Without containers, which only the product's checker can judge."""
    options = {"effort": 3000} | options
    request = Request.parse({"pallets": list(pallets), "items": items, "options": options})
    plan = pack(request)
    assert not check_plan(request, plan)
    return plan.to_dict()


def layers_of(pallet):
    layers = {}
    for box in pallet["placements"]:
        layers.setdefault(box["z"], set()).add((box["x"], box["y"], box["dx"], box["dy"]))
    return [layers[z] for z in sorted(layers)]


def lines_on(pallet):
    return Counter(box["item"] for box in pallet["placements"])


def totals(plan):
    summary = plan["summary"]
    return summary["containers"], summary["pallets"], summary["items_left"]


@pytest.mark.parametrize(
    ("container", "places"),
    [({"preset": "trailer-13.6m"}, 34), ({"preset": "20ft"}, 11), ({"preset": "40ft"}, 25)],
)
def test_a_container_takes_as_many_eur_pallets_as_planners_expect(container, places):
    plan = palletised([container], [carton(quantity=48 * places, weight=8)])
    assert totals(plan) == (1, places, 0)
    assert [pallet["quantity"] for pallet in plan["pallets"]] == [places]


@pytest.mark.parametrize("algorithm", ["hibha", "laff"])
def test_the_named_algorithm_loads_the_pallets(algorithm):
    plan = palletised([TRAILER], [carton(quantity=48 * 20)], algorithm=algorithm)
    assert (plan["algorithm"], *totals(plan)) == (algorithm, 1, 20, 0)


def test_building_lower_saves_a_truck_when_pallets_stack():
    items = [carton(quantity=64 * 33, weight=5)]
    assert totals(palletised([TRAILER], items)) == (2, 44, 0)
    plan = palletised([TRAILER], items, [EUR | {"stackable": True}])
    assert plan["summary"]["containers"] == 1
    assert any(placed["z"] for placed in plan["containers"][0]["placements"])


def test_the_least_effort_still_tries_pallets_that_stack():
    items, kinds = [carton(quantity=64 * 33, weight=5)], [EUR | {"stackable": True}]
    assert palletised([TRAILER], items, kinds, effort=100)["summary"]["containers"] == 1


def test_pallets_do_not_stack_past_what_their_boxes_bear():
    items = [carton(quantity=64 * 33, weight=5, max_load_on_top=30)]
    assert palletised([TRAILER], items, [EUR | {"stackable": True}])["summary"]["containers"] == 2


def test_pallets_are_built_lower_for_a_cheaper_container():
    offers = [TRAILER | {"cost": 10}, sized(4000, 2000, 1400, id="van", cost=1)]
    assert palletised(offers, [carton(quantity=96)])["summary"]["cost"] == 1


def test_the_door_sets_the_height():
    van = sized(4000, 2000, 2200, door={"width": 1800, "height": 1400})
    plan = palletised([van], [carton(quantity=80)])
    assert [(each["height"], each["quantity"]) for each in plan["pallets"]] == [(1394, 2)]


@pytest.mark.parametrize("algorithm", ["blocks", "hibha"])
def test_a_lighter_pallet_uses_the_rest_of_the_payload(algorithm):
    truck = sized(6000, 2400, 2400, max_weight=2600)
    plan = palletised([truck], [carton(quantity=480, weight=20)], algorithm=algorithm)
    assert plan["summary"]["containers"] == 4
    assert sorted(len(each["placements"]) for each in plan["pallets"]) == [24, 48]


def test_boxes_left_behind_top_up_the_only_truck():
    truck = sized(6000, 2400, 2400, max_weight=2600, quantity=1)
    plan = palletised([truck], [carton(id="a", quantity=480, weight=20)])
    assert plan["summary"]["items_loaded"] == (2600 - 3 * 25) // 20
    assert [(each["reason"], each["rule"]) for each in plan["unloaded"]] == [
        ("too_heavy", "max_weight")
    ]


def test_overhang_is_used_where_it_adds_boxes_and_costs_no_truck():
    kinds, box = [EUR | {"overhang": 20}], carton(410, 270)
    [built] = palletised([TRAILER], [box | {"quantity": 54}], kinds)["pallets"]
    assert (built["length"], built["width"]) == (1230, 810)
    assert min(placed["x"] for placed in built["placements"]) == -15
    narrow = sized(2400, 1600, 2000)
    assert palletised([narrow], [box | {"quantity": 4 * 36}], kinds)["summary"]["containers"] == 1


def test_layers_are_centred_and_the_top_ones_tie_the_columns():
    [built] = alone([carton(356, 267, 116, quantity=121)], [sized(1219, 1016, 1300)])["pallets"]
    layers = layers_of(built)
    assert [len(layer) for layer in layers] == [11] * 11
    assert all(layer == layers[0] for layer in layers[:8])
    assert layers[-1] != layers[-2]
    for layer in layers:
        assert min(x for x, *_ in layer) + max(x + dx for x, _, dx, _ in layer) == 1219
        assert min(y for _, y, *_ in layer) + max(y + dy for _, y, _, dy in layer) == 1016


def test_eight_cartons_that_make_a_layer_are_one_layer():
    [built] = alone([carton(quantity=8)])["pallets"]
    assert built["height"] == 144 + 250


@pytest.mark.parametrize(
    ("rule", "layers"),
    [({"max_stack": 3}, 3), ({"max_load_on_top": 10}, 2), ({"stackable": False}, 1)],
)
def test_a_line_is_stacked_no_higher_than_its_rules_allow(rule, layers):
    [built] = alone([carton(quantity=48, weight=10, **rule)])["pallets"]
    assert (len(layers_of(built)), built["quantity"]) == (layers, 6 // layers)


def test_an_incomplete_layer_goes_on_top_only_where_it_saves_a_pallet():
    def sizes(quantity):
        plan = alone([carton(quantity=quantity, weight=10)], [EUR | {"max_weight": 350}])
        return {len(each["placements"]): each["quantity"] for each in plan["pallets"]}

    assert sizes(96) == {32: 3}
    assert sizes(80) == {32: 2, 16: 1}
    assert sizes(102) == {32: 1, 35: 2}


@pytest.mark.parametrize(("mode", "pallets"), [("never", 4), ("remainders", 3), ("always", 3)])
def test_what_is_left_of_two_lines_shares_a_pallet_unless_that_is_forbidden(mode, pallets):
    items = [carton(id="light", quantity=64, weight=2), carton(id="heavy", quantity=72, weight=9)]
    plan = alone(items, mixed_pallets=mode)
    assert plan["summary"]["pallets"] == pallets
    for mixed in (each for each in plan["pallets"] if len(lines_on(each)) > 1):
        assert [box["item"] for box in mixed["placements"]] == ["heavy"] * 24 + ["light"] * 16


def test_mixing_always_puts_light_layers_on_pallets_that_are_full_by_weight():
    items = [carton(id="lead", quantity=96, weight=30), carton(id="foam", quantity=96, weight=1)]
    kinds = [EUR | {"max_weight": 750}]
    assert alone(items, kinds)["summary"]["pallets"] == 6
    assert alone(items, kinds, mixed_pallets="always")["summary"]["pallets"] == 4


def test_heavy_boxes_stand_beside_light_ones_that_their_class_would_let_them_crush():
    items = [
        carton(580, 390, 300, quantity=2, weight=5, stack_class=2),
        carton(600, 300, 200, quantity=6, weight=11, stack_class=1),
    ]
    plan = alone(items, [sized(800, 680, 1700, max_weight=400)], mixed_pallets="always")
    assert (plan["summary"]["pallets"], plan["warnings"]) == (1, [])


def test_the_first_plan_of_many_lines_is_whole_and_mixes_their_odd_boxes():
    items = [carton(300 + at, quantity=20, weight=5) for at in range(101)]
    request = {"containers": [TRAILER], "pallets": [EUR], "items": items}
    problem = Problem.of(Request.parse(request | {"options": {"time_limit": 60}}))
    [task] = cut_into_tasks(problem, 1)
    outcome = run_task(problem, task, StopsAtTheFirstPlan())
    summary = judged(request, outcome.best.to_plan())["summary"]
    assert (summary["items_left"], outcome.warnings) == (0, [])
    assert summary["pallets"] < 60


def test_without_time_to_mix_them_many_lines_get_equal_pallets_of_their_own():
    items = [carton(300 + at, quantity=100, weight=5) for at in range(101)]
    problem = Problem.of(Request.parse({"pallets": [EUR], "items": items}))
    plain, budget = Policy((), is_plain=True), Budget(TrialClock(), 0, lambda: False)
    freight = Builder(problem, Random(0), seconds=0).freight(plain, budget)
    assert freight.is_rushed
    assert freight.boxes_in(freight.pieces).tolist() == [100] * 101
    assert all(len(set(load.loading.box_types)) == 1 for load in freight.pieces)


def test_orders_that_stay_together_fill_the_floor_with_their_pallets():
    sizes = [5] * 8 + [4] * 48
    items = [
        sized(1200, 800, 1700, quantity=size, rotation="upright", stackable=False, group=f"G{at}")
        for at, size in enumerate(sizes)
    ]
    request = {"containers": [sized(12032, 2350, 2697)], "items": items, "options": {"effort": 1}}
    groups = {item["group"]: {"together": True} for item in items}
    assert solved(request | {"groups": groups})["summary"]["containers"] == 10


def test_each_line_takes_the_kind_of_pallet_that_suits_it():
    kinds = [EUR, sized(1100, 1100, 1650, id="square")]
    items = [carton(id="a", quantity=96), carton(550, 550, id="b", quantity=48)]
    plan = alone(items, kinds, mixed_pallets="never")
    assert {each["pallet"]: each["quantity"] for each in plan["pallets"]} == {"eur": 2, "square": 2}


def test_loose_boxes_travel_beside_the_pallets_and_stops_do_not_mix():
    items = [
        carton(id="first", quantity=5),
        carton(id="second", quantity=5, stop=2),
        sized(4000, 200, 200, id="pipe", quantity=3, loose=True),
    ]
    plan = palletised([TRAILER], items)
    assert [list(lines_on(each)) for each in plan["pallets"]] == [["second"], ["first"]]
    assert lines_on(plan["containers"][0]) == {"P1": 1, "P2": 1, "pipe": 3}


@pytest.mark.parametrize(
    ("container", "kind", "item", "cause"),
    [
        (TRAILER, EUR, sized(3000, 200, 200), ("too_large", "pallets")),
        (TRAILER, EUR, carton(weight=1600), ("too_heavy", "pallets")),
        (TRAILER, EUR | {"quantity": 1}, carton(quantity=60), ("no_space", "pallets")),
        (TRAILER | {"door": {"width": 900, "height": 300}}, EUR, carton(), ("door", "door")),
        (TRAILER | {"max_weight": 30}, EUR, carton(weight=10), ("too_heavy", "max_weight")),
        (sized(1300, 900, 2000, quantity=1), EUR, carton(quantity=60), ("no_space", None)),
    ],
)
def test_a_box_that_stays_behind_gets_the_true_reason(container, kind, item, cause):
    [left] = palletised([container], [item], [kind])["unloaded"]
    assert (left["reason"], left.get("rule")) == cause


def test_a_built_pallet_never_takes_the_id_of_an_item():
    plan = palletised([TRAILER], [carton(id="P1"), carton(id="PAL7", stop=2)])
    assert not {each["id"] for each in plan["pallets"]} & {"P1", "PAL7"}


def test_the_same_effort_gives_the_same_plan():
    items = [carton(380, 255, quantity=70, weight=9), carton(310, 215, 160, quantity=90, weight=3)]
    first, second = (without_timing(palletised([TRAILER], items)) for _ in range(2))
    assert first == second


@pytest.mark.parametrize("seed", seeds(30))
def test_random_cargo_on_random_pallets_is_sound_and_accounted_for(seed):
    random = Random(seed)
    options = {
        "effort": 300,
        "algorithm": random.choice(["auto", "auto", "auto", "hibha", "laff"]),
        "mixed_pallets": random.choice(["remainders", "never", "always"]),
        "arrangement": random.choice(["stable", "compact"]),
    }
    request = random_request(random, **options)
    shrink = random.choice([1, 2, 3])
    for item in request["items"]:
        item |= {side: round(item[side] / shrink, 4) for side in ("length", "width", "height")}
        item |= {"quantity": item["quantity"] * shrink, "loose": random.random() < 0.15}
        item |= {"max_stack": 2} if random.random() < 0.2 else {}
    kinds, items = random_pallets(random), request["items"]
    if random.random() < 0.2:
        plan = alone(items, kinds, **request["options"])
    else:
        plan = palletised(request["containers"], items, kinds, **request["options"])
    summary = plan["summary"]
    assert summary["items_loaded"] + summary["items_left"] == sum(i["quantity"] for i in items)
    assert "unfinished" not in {warning["code"] for warning in plan["warnings"]}
