from random import Random

from loadplan import Plan, Request
from loadplan.model.checker import check_plan
from tests.seeds import seeds
from tests.unit.solvers.loads import random_request, request_of, sized, solved

SHAFT = sized(4, 3, 20, quantity=1)
EGGS = sized(4, 3, 2, id="eggs", quantity=10, max_stack=3, rotation="fixed")


def test_a_stack_ends_at_its_limit_and_the_rule_is_named(options):
    plan = solved(request_of(SHAFT, [EGGS], **options))
    assert plan["unloaded"] == [
        {"item": "eggs", "quantity": 7, "reason": "no_space", "rule": "max_stack"}
    ]


def test_a_box_of_another_line_starts_a_new_chain(options):
    items = [EGGS | {"quantity": 4}, EGGS | {"id": "quail eggs", "quantity": 4}]
    assert solved(request_of(SHAFT, items, **options))["summary"]["items_loaded"] == 8


def test_random_limits_are_kept(options):
    for seed in seeds(20):
        random = Random(1000 + seed)  # Other requests than those that are tried without limits.
        request = random_request(random, **options)
        request["items"] = [item | {"max_stack": random.randint(1, 3)} for item in request["items"]]
        plan = solved(request)
        assert "unfinished" not in [warning["code"] for warning in plan["warnings"]]


def test_the_checker_counts_the_chain():
    plan = Plan.parse(solved(request_of(SHAFT, [EGGS | {"max_stack": 10}], effort=10)))
    violations = check_plan(Request.parse(request_of(SHAFT, [EGGS | {"max_stack": 8}])), plan)
    assert [(each.rule, each.placement) for each in violations] == [
        ("max_stack", 9),
        ("max_stack", 10),
    ]
