"""The header above the door."""

from random import Random

import numpy as np
import pytest

from loadplan import Plan, Request
from loadplan.model.checker import check_plan
from loadplan.solvers.arrangement.balancing import balanced
from loadplan.solvers.arrangement.rows import choosing
from loadplan.solvers.instance.budget import Budget, TrialClock
from loadplan.solvers.instance.problem import Problem
from loadplan.solvers.piece_by_piece.search import with_more_boxes
from loadplan.solvers.solution.loading import Loading
from tests.unit.solvers.loads import SIDES, request_of, sized, solved

CUBE = sized(10, 10, 10, id="cube")


def van(depth=1, **fields):
    """Four cubes long and two high. The header takes the place of one cube."""
    return sized(40, 10, 20, quantity=1, door={"width": 10, "height": 15, "depth": depth}) | fields


def axles(front, rear):
    return {"front": {"x": 0, "max_load": front}, "rear": {"x": 40, "max_load": rear}}


def loading_of(container, items, boxes):
    """`boxes` holds an item's position in `items` and a corner for each box."""
    problem = Problem.of(Request.parse(request_of(container, items)))
    unit, box_types = 10_000 / problem.scale, problem.cargo["line"].argsort()
    rows = [
        [box_types[line], *(unit * each for each in (*corner, *map(items[line].get, SIDES)))]
        for line, corner in boxes
    ]
    rows = np.array(rows, np.int64).reshape(-1, 7)
    return Loading(problem, problem.container_types[0], rows)


def corners_of(loading):
    return sorted(tuple(map(loading.problem.in_units, each)) for each in loading.corners.tolist())


@pytest.mark.parametrize("min_support", [0, 0.8])
@pytest.mark.parametrize(("depth", "loaded"), [(0, 8), (0.0001, 7), (10, 7), (10.5, 6), (40, 4)])
def test_the_header_takes_only_the_places_that_it_reaches(options, min_support, depth, loaded):
    request = request_of(van(depth), [CUBE | {"quantity": 8}], min_support=min_support, **options)
    assert solved(request)["summary"]["items_loaded"] == loaded


def test_a_lower_box_goes_under_the_header(options):
    items = [CUBE | {"quantity": 7}, sized(9, 10, 5, rotation="fixed")]
    assert solved(request_of(van(), items, **options))["unloaded"] == []


def test_the_stop_that_is_loaded_last_meets_the_header(options):
    items = [sized(10, 10, 10, id=str(stop), stop=stop, quantity=4) for stop in (1, 2)]
    plan = solved(request_of(van(), items, **options))
    assert [(left["item"], left["quantity"]) for left in plan["unloaded"]] == [("1", 1)]


def test_a_preset_keeps_its_header_clear(options):
    items = [sized(1179, 2300, 1190, quantity=10, rotation="fixed")]
    plan = solved(request_of({"preset": "20ft", "quantity": 1}, items, **options))
    assert plan["summary"]["items_loaded"] == 9


def test_the_search_piece_by_piece_keeps_clear():
    empty = loading_of(van(), [CUBE | {"quantity": 8}], [])
    problem = empty.problem
    budget = Budget(TrialClock(), 0.05, lambda: False)
    found = with_more_boxes(empty, problem.stock, Random(1), budget, is_all_or_nothing=False)
    assert len(found.boxes) == 7
    assert (30, 0, 10) not in corners_of(found)


@pytest.mark.parametrize(
    ("container", "weight"),
    [(van(21), 0), (van(11, max_offset=0), 1)],
    ids=["anywhere", "where it would balance"],
)
def test_a_box_that_only_the_header_keeps_out_is_left_for_the_door(options, container, weight):
    # It passes the door lying on its side, but is then too wide for the van.
    container = container | {"door": container["door"] | {"width": 18}}
    item = sized(20, 10, 18, weight=weight, rotation=["height", "width"])
    [left] = solved(request_of(container, [item], **options))["unloaded"]
    assert (left["reason"], left["rule"]) == ("door", "door")


def test_the_header_is_named_where_there_is_room_above_the_load(options):
    [left] = solved(request_of(van(40), [CUBE | {"quantity": 5}], **options))["unloaded"]
    assert (left["reason"], left["rule"]) == ("no_space", "door")


def test_a_heavy_load_moves_toward_the_middle_only_as_far_as_the_header():
    boxes = [(0, (0, 0, 0)), (0, (0, 0, 10))]
    loading = loading_of(van(25, max_weight=2), [CUBE | {"quantity": 2, "weight": 1}], boxes)
    assert corners_of(balanced(loading, loading.counts)) == [(5, 0, 0), (5, 0, 10)]


@pytest.mark.parametrize("suits_rows", [False, True])
def test_a_load_that_must_be_mirrored_loses_at_most_the_box_that_would_hit_the_header(
    suits_rows, monkeypatch
):
    monkeypatch.setattr(choosing, "MOST_PIECES", 7 if suits_rows else 6)
    items = [CUBE | {"weight": 100}, sized(10, 10, 10, quantity=6, weight=1)]
    corners = [(10, 0, 0), (20, 0, 0), (30, 0, 0), (0, 0, 10), (10, 0, 10), (20, 0, 10)]
    boxes = [(0, (0, 0, 0)), *((1, corner) for corner in corners)]
    loading = loading_of(van(5, axles=axles(20, 100)), items, boxes)
    assert corners_of(balanced(loading, loading.counts)) == [
        *((0, 0, 0), *[(0, 0, 10)] * suits_rows, (10, 0, 0), (10, 0, 10)),
        *((20, 0, 0), (20, 0, 10), (30, 0, 0)),
    ]


def test_the_checker_refuses_a_plan_that_was_made_without_the_header():
    items = [CUBE | {"quantity": 8}]
    plan = Plan.parse(solved(request_of(van(0), items, effort=10)))
    [violation] = check_plan(Request.parse(request_of(van(), items)), plan)
    assert (violation.rule, violation.placement) == ("door_header", 8)
