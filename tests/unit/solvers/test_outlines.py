from dataclasses import replace
from random import Random

import numpy as np
import pytest

from loadplan import Request, review
from loadplan.solvers import Problem, cut_into_tasks, run_task
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.multi_container.parameters import ShipmentParameters
from loadplan.solvers.multi_container.steps import Search, load_large_first
from loadplan.solvers.solution.shipment import Booking, Shipment
from tests.seeds import seeds
from tests.unit.solvers.loads import (
    random_pallets,
    random_request,
    request_of,
    sized,
    solved,
    trials,
)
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


def _piece(name, length, width, height, weight, quantity=1, **rules):
    fields = {"id": name, "weight": weight, "quantity": quantity, "rotation": "upright"}
    return sized(length, width, height, **fields, **rules)


def _on_a_rack(*items, **options):
    request = request_of({"preset": "40fr"}, list(items), algorithm="blocks", **options)
    return Request.parse(request).to_dict()


def test_crates_stand_on_the_floor_and_in_gauge_around_a_transformer_amidships():
    transformer = _piece("transformer", 4200, 2900, 3000, 18_000, stackable=False)
    plan = solved(_on_a_rack(transformer, _piece("crate", 800, 600, 600, 300, 12), effort=3000))
    [rack] = plan["containers"]
    crates = [each for each in rack["placements"] if each["item"] == "crate"]
    assert all(each["z"] == 0 <= each["y"] <= rack["width"] - each["dy"] for each in crates)
    assert abs(rack["centre_of_gravity"]["x"] / rack["length"] - 0.5) < 0.05


def test_pieces_in_single_file_are_each_centred_even_where_they_are_stacked():
    lower, upper = _piece("lower", 5000, 2700, 1500, 4000), _piece("upper", 4900, 2400, 900, 900)
    [rack] = solved(_on_a_rack(lower, upper, _piece("tank", 6000, 2000, 3100, 5000), effort=500))[
        "containers"
    ]
    assert {2 * each["y"] + each["dy"] for each in rack["placements"]} == {rack["width"]}


def test_crates_added_to_a_start_stay_within_the_gauge():
    request = _on_a_rack(_piece("machine", 3000, 2000, 1800, 5000), effort=100)
    items = [*request["items"], _piece("crate", 1200, 1000, 900, 300, 6)]
    [rack] = solved(request | {"items": items, "start": solved(request)})["containers"]
    assert rack["out_of_gauge"] == IN_GAUGE


def test_pipes_wholly_past_the_left_edge_follow_those_that_they_rest_on():
    pipe = {"id": "pipe", "shape": "cylinder", "diameter": 330, "height": 2000, "rotation": "lying"}
    request = _on_a_rack(_piece("base", 2000, 3300, 1000, 900), pipe | {"quantity": 6})
    rows = ((-460, 1000), (-130, 1000), (200, 1000), (-295, 1285.8), (35, 1285.8), (-130, 1571.6))
    pipes = [{"item": "pipe", "y": y, "z": z, "dy": 330, "dz": 330} for y, z in rows]
    base = {"item": "base", "y": -463, "z": 0, "dy": 3300, "dz": 1000}
    placements = [each | {"x": 0, "dx": 2000} for each in (*pipes[::-1], base)]
    verdict = review(request, {"containers": [{"id": "40fr", "placements": placements}]})
    assert not verdict.violations


def test_large_pieces_are_shared_out_so_that_small_ones_fill_their_gaps():
    unit = sized(30, 24, 24, contour=[[0, 0], [24, 0], [24, 16], [18, 24], [0, 24]])
    items = [_piece("machine", 20, 18, 24, 0, 6), _piece("carton", 5, 6, 4, 0, 330)]
    problem = Problem.of(Request.parse(request_of(unit, items)))
    loader, shipment = BalancedLoader(problem), Shipment(problem)
    for line in range(2):  # The worst start: each line in containers of its own.
        while (stock := shipment.stock * (problem.cargo["line"] == line)).any():
            shipment.book(loader.fill(problem.container_types[0], stock, None, trials(20)))
    search, before = Search(loader, Random(1), None, ShipmentParameters()), shipment.containers
    search.best = shipment
    for found in load_large_first(search, trials(4000)):
        search.best = found
        assert found.is_whole
    assert (before, search.best.containers) == (9, 6)


def test_large_pieces_first_saves_the_type_of_container_that_leaves_most_room():
    slope = [[0, 0], [10, 0], [10, 8], [9, 10], [0, 10]]
    units = [sized(10, 10, 10, contour=slope, id="small"), sized(30, 10, 10, contour=slope)]
    request = request_of(units[0], [_piece("crate", 10, 9, 5, 0, 6)]) | {"containers": units}
    problem = Problem.of(Request.parse(request))
    loader, shipment = BalancedLoader(problem), Shipment(problem)
    for container, crates in zip(problem.container_types, (2, 4), strict=True):
        shipment.book(loader.fill(container, np.array([crates]), None, trials(20)), most=1)
    search = Search(loader, Random(1), None, ShipmentParameters())
    search.best = shipment
    [(loading, copies)] = next(load_large_first(search, trials(500))).bookings
    assert (loading.container.sides[0], copies) == (problem.container_types[1].sides[0], 1)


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


def test_a_heavy_crate_is_centred_over_the_base_of_an_air_unit():
    plan = solved(request_of({"preset": "ake"}, [sized(900, 500, 400, weight=1000)], effort=20))
    assert abs(plan["containers"][0]["centre_of_gravity"]["y"] - 750) <= 150
    assert plan["warnings"] == []
