"""Single boxes change containers until one container is spare."""

from random import Random

import numpy as np
import pytest

from harness.reference import judged
from loadplan import Request
from loadplan.model.options import Algorithm
from loadplan.solvers import Candidate, Problem
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.multi_container.emptying import empty_a_container
from loadplan.solvers.solution.shipment import Shipment
from tests.unit.solvers.loads import (
    random_request,
    request_of,
    sized,
    solved,
    trials,
    with_random_rules,
    without_timing,
)


def one_box_in_each(request):
    """The most wasteful shipment, in the first type of container that takes each box."""
    problem = Problem.of(Request.parse(request))
    loader, shipment = BalancedLoader(problem), Shipment(problem)
    for box_type in problem.loadable.nonzero()[0]:
        container = next(each for each in problem.container_types if each.admits[box_type])
        one = (np.arange(len(problem.cargo)) == box_type).astype(int)
        if (loading := loader.fill(container, one, None, trials(20))).volume:
            shipment.book(loading)
    return shipment


def shrunk(request, each=300):
    """The judged plans of the wasteful shipment, and of what is left when none can be saved."""
    first = last = one_box_in_each(request)
    while last.bookings and (better := empty_a_container(last, Random(1), trials(each), 1)):
        assert better.economy > last.economy
        last = better
    candidates = (
        Candidate(first.problem, one.bookings, Algorithm.BLOCKS, 1, 0) for one in (first, last)
    )
    return [judged(request, candidate.to_plan()) for candidate in candidates]


def cut_up(random, sides, cuts):
    if not cuts:
        return [sides]
    axis = sides.index(max(sides))
    first = random.randint(sides[axis] // 4, sides[axis] // 2)
    parts = ([*sides[:axis], size, *sides[axis + 1 :]] for size in (first, sides[axis] - first))
    return [piece for part in parts for piece in cut_up(random, part, cuts - 1)]


@pytest.mark.parametrize("support", [0, 0.8])
def test_containers_that_were_cut_into_pieces_are_put_together_again(support):
    random = Random(3)
    pieces = [piece for _ in range(8) for piece in cut_up(random, [100, 90, 110], 2)]
    items = [sized(*piece, rotation="fixed") for piece in pieces]
    request = request_of(sized(100, 90, 110), items, min_support=support)
    first, last = shrunk(request, each=20_000)
    assert (first["summary"]["containers"], last["summary"]["containers"]) == (32, 8)


def test_a_container_is_changed_for_a_cheaper_one():
    containers = [sized(10, 10, 10, id="large", cost=5), sized(10, 10, 4, id="small", cost=3)]
    _, plan = shrunk(request_of(containers, [sized(10, 10, 2, quantity=7)]))
    assert plan["summary"]["cost"] == 8


def test_boxes_that_must_stay_apart_do_not_move_but_take_others_in():
    items = [sized(1, 1, 1, group="acid"), sized(1, 1, 1, group="food"), sized(1, 1, 1, quantity=4)]
    request = request_of(sized(3, 3, 3), items) | {"groups": {"acid": {"apart_from": ["food"]}}}
    assert shrunk(request)[1]["summary"]["containers"] == 2


def test_random_rules_hold_while_containers_are_emptied():
    saved = 0
    for seed in range(60):
        random = Random(seed)
        request = with_random_rules(random, random_request(random))
        del request["groups"]  # The wasteful shipment would break them.
        for item in request["items"]:
            item |= {"quantity": min(5, item["quantity"]), "filler": False}
        for container in request["containers"]:
            container.pop("quantity", None)
        first, last = (plan["summary"] for plan in shrunk(request, each=60))
        assert last["items_loaded"] >= first["items_loaded"]
        saved += first["containers"] - last["containers"]
    assert saved > 200


def test_a_small_heavy_box_goes_on_a_large_weak_one_that_bears_it():
    """Per area it is ten times too heavy, and there are too many boxes to try every way."""
    items = [
        sized(10, 10, 8, quantity=48, weight=5, max_load_on_top=12, rotation="fixed"),
        sized(3, 3, 2, quantity=48, weight=11, stackable=False, rotation="fixed"),
    ]
    request = request_of(sized(80, 60, 10, quantity=1), items, effort=20_000, algorithm="blocks")
    assert solved(request)["summary"]["items_left"] == 0


def test_effort_gives_the_same_plan_on_several_cores():
    random = Random(5)
    items = [sized(*(random.randint(20, 70) for _ in range(3))) for _ in range(40)]
    request = request_of(
        sized(100, 100, 100), items, effort=1500, parallelism=2, algorithm="blocks"
    )
    assert without_timing(solved(request)) == without_timing(solved(request))
