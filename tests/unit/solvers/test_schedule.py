"""The shipment search runs its table of steps, and leaves a trace of each."""

import logging
from random import Random

import pytest

from loadplan import Request
from loadplan.solvers import Problem
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import Budget, TrialClock
from loadplan.solvers.multi_container import schedule
from loadplan.solvers.multi_container.parameters import ShipmentParameters
from loadplan.solvers.multi_container.solution_pool import SolutionPool
from loadplan.solvers.solution.shipment import price_of
from tests.unit.solvers.loads import request_of, sized, solved


class Shelf:
    """An exchange for tasks that run one after another."""

    def __init__(self):
        self.documents = []

    def searches(self):
        return 1

    def leave(self, topic, document):
        self.documents.append(document)

    def collect(self, topic):
        return self.documents


def planned(problem, seconds, pool=None, **parameters):
    budget, loader = Budget(TrialClock(), seconds, lambda: False), BalancedLoader(problem)
    plans = schedule.improving_plans(
        loader, Random(1), budget, pool, ShipmentParameters(**parameters)
    )
    return list(plans)[-1]


@pytest.mark.parametrize("left_out", [frozenset(), frozenset({"smaller containers"})])
def test_the_trace_adds_up_to_the_plan_and_lacks_a_step_that_is_left_out(caplog, left_out):
    items = [sized(7 + n % 5, 6 + n % 7, 5 + n, quantity=4, stackable=n > 2) for n in range(9)]
    problem = Problem.of(Request.parse(request_of(sized(24, 20, 20, cost=7), items)))
    with caplog.at_level(logging.DEBUG, schedule.__name__):
        bookings = planned(problem, 0.03, left_out=left_out)
    traces = [record.trace for record in caplog.records]
    assert ("smaller containers" in {trace.name for trace in traces}) == (not left_out)
    assert sum(trace.boxes_added for trace in traces) == 36
    assert sum(trace.cost_saved for trace in traces) == -7 * sum(copies for _, copies in bookings)


def test_a_cheaper_plan_of_another_task_is_taken_over():
    items = [sized(3 + n % 4, 4 + n % 3, 3 + n % 5, quantity=1) for n in range(42)]
    problem = Problem.of(Request.parse(request_of(sized(10, 10, 10), items)))
    shelf, theirs = Shelf(), planned(problem, 0.1)
    assert price_of(planned(problem, 0)) > price_of(theirs)
    SolutionPool(problem, shelf, 2).share(theirs)
    assert price_of(planned(problem, 0, SolutionPool(problem, shelf, 1))) == price_of(theirs)


def test_among_dozens_of_kinds_the_rest_takes_the_cheapest_that_holds_it():
    bulk = sized(10, 10, 100, id="bulk", cost=50)
    parts = [sized(10, 10, 3 * n, id=f"part-{n}", cost=3 * n) for n in range(1, 31)]
    cubes = sized(10, 10, 1, quantity=220, rotation="fixed")
    plan = solved(request_of([bulk, *parts], [cubes], algorithm="blocks", effort=3000))
    assert plan["summary"]["cost"] == 2 * 50 + 21


def test_a_round_of_few_large_pieces_loads_whole():
    """It was laid out first, the last stop at the front, so it is known to fit."""
    sides = [
        (22, 11, 9, 4),
        (32, 15, 13, 3),
        (34, 9, 17, 3),
        (21, 9, 8, 2),
        (31, 10, 11, 2),
        (16, 7, 6, 1),
        (29, 13, 16, 1),
    ]
    items = [sized(*each[:3], stop=each[3], rotation="upright") for each in sides]
    truck = sized(60, 25, 30, quantity=1)
    plan = solved(request_of(truck, items, algorithm="blocks", effort=8000, min_support=0.75))
    assert plan["unloaded"] == []
