from dataclasses import replace
from random import Random

import pytest

from loadplan import Request
from loadplan.solvers import Problem, cut_into_tasks, run_task
from loadplan.solvers.solution.shipment import Booking
from tests.seeds import seeds
from tests.unit.solvers.loads import random_pallets, random_request, request_of, sized, solved
from tests.unit.solvers.test_stopping import Impatient

FLAT = sized(60, 24, 20, body="flat", out_of_gauge={"width": 5, "height": 15})
CARTONS = sized(4, 4, 4, id="carton", rotation="upright")
IN_GAUGE = {"left": 0, "right": 0, "above": 0}


def test_a_slab_stands_on_a_base_and_never_on_the_slope():
    unit = {"preset": "ake", "quantity": 1}
    slab = sized(1440, 1800, 500, id="slab", rotation="fixed")
    base = sized(1440, 1500, 500, id="base", rotation="fixed")
    assert not solved(request_of(unit, [slab, base], effort=20))["unloaded"]
    assert solved(request_of(unit, [slab], effort=20))["unloaded"][0]["rule"] == "contour"


def test_a_wide_piece_is_centred_and_cartons_stay_within_the_gauge(options):
    items = [sized(20, 30, 10, rotation="fixed"), CARTONS | {"quantity": 100}]
    plan = solved(request_of(FLAT, items, **options))
    assert [each["out_of_gauge"] for each in plan["containers"]] == [
        {"left": 3, "right": 3, "above": 0}
    ]
    assert "out_of_gauge" in [warning["code"] for warning in plan["warnings"]]


def test_the_allowance_is_not_used_unless_it_saves_a_container():
    top = FLAT | {"body": "open_top", "out_of_gauge": {"height": 8}}
    plan = solved(request_of(top, [CARTONS | {"quantity": 700}], effort=50))
    assert [each["out_of_gauge"] for each in plan["containers"]] == [IN_GAUGE] * 2


@pytest.mark.thorough
def test_random_outlines_keep_the_other_rules(options):
    for seed in seeds(8):
        random = Random(seed)
        request = random_request(random, **options)
        for each in request["containers"]:
            w, h = int(each["width"]), int(each["height"])
            corners = [[2, 0], [w - 1, 0], [w, 1], [w, h - 2], [w - 3, h], [0, h], [0, 2]]
            flat = {"body": "flat", "out_of_gauge": {"width": 2, "height": 3}}
            each |= random.choice([{"contour": corners}, flat])
        if seed % 4 == 3:
            request["pallets"] = random_pallets(random)
        again = solved(request | {"start": solved(request)})
        assert "unsound" not in [warning["code"] for warning in again["warnings"]]


def test_of_two_plans_with_pallets_the_one_within_the_gauge_ranks_higher():
    request = request_of(FLAT, [CARTONS]) | {"pallets": [sized(4, 4, 4, deck_height=1)]}
    problem = Problem.of(Request.parse(request | {"options": {"effort": 5}}))
    [task] = cut_into_tasks(problem, 1)
    within = run_task(problem, task, Impatient(10**9)).best.shipment
    [(loading, copies)] = within.bookings
    past_the_edge = loading.moved(across=-int(loading.corners[0, 1]))
    assert within.economy > replace(within, bookings=[Booking(past_the_edge, copies)]).economy
