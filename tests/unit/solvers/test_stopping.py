"""A time limit or a cancel may stop a task at any point."""

from random import Random

import pytest

from harness.reference import judged
from loadplan import Request
from loadplan.solvers import Problem, cut_into_tasks, run_task
from tests.seeds import seeds
from tests.unit.solvers.loads import random_request, request_of, sized, solved


class Impatient:
    def __init__(self, questions):
        self.questions = questions

    def should_stop(self):
        self.questions -= 1
        return self.questions < 0

    def advanced(self, done):
        pass

    def improved(self, candidate):
        pass


def stopped_plans(request, questions):
    problem = Problem.of(Request.parse(request))
    for task in cut_into_tasks(problem, 1):
        yield judged(request, run_task(problem, task, Impatient(questions)).best.to_plan())


def warnings_of(plan):
    return {warning["code"]: warning["message"] for warning in plan["warnings"]}


@pytest.mark.parametrize("seed", seeds(20))
def test_a_task_that_is_stopped_anywhere_accounts_for_every_box(seed):
    random = Random(seed)
    request = random_request(random, effort=300)
    open_form = request | {"containers": [], "options": {"algorithm": "laff"}}
    boxes = sum(item["quantity"] for item in request["items"])
    for each in (request, open_form):
        for plan in stopped_plans(each, random.choice([0, 1, 2, 5, 20, 100])):
            assert plan["summary"]["items_loaded"] + plan["summary"]["items_left"] == boxes


@pytest.mark.parametrize("containers", [[sized(10, 10, 10)], []])
def test_boxes_left_beside_free_room_are_counted_in_a_warning(containers):
    items = [sized(10, 10, height, stackable=False, rotation="fixed") for height in (7, 8, 9)]
    [plan] = stopped_plans(request_of(containers, items, algorithm="laff"), len(containers))
    assert "before it had placed 2 of the boxes" in warnings_of(plan)["unfinished"]


@pytest.mark.parametrize("algorithm", ["hibha", "laff", "blocks"])
@pytest.mark.thorough
def test_a_search_that_is_not_stopped_is_never_unfinished(algorithm):
    for seed in seeds(15):
        plan = solved(random_request(Random(seed), algorithm=algorithm, effort=100))
        assert "unfinished" not in warnings_of(plan), seed
