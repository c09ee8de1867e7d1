"""Large orders: the boxes are used up evenly, and the searches of a job work together."""

from dataclasses import dataclass
from random import Random

import pytest

from harness.orders import mixed_order
from harness.reference import judged
from loadplan import Request
from loadplan.model.options import Algorithm
from loadplan.solvers import Candidate, Problem
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.multi_container import solution_pool
from loadplan.solvers.multi_container.division import parts_for, planned_in_parts
from loadplan.solvers.multi_container.even_fill import fill_evenly
from loadplan.solvers.multi_container.sequential_fill import complete
from loadplan.solvers.multi_container.solution_pool import SolutionPool
from loadplan.solvers.multi_container.value_correction import ValueCorrection
from loadplan.solvers.solution.shipment import Shipment
from tests.unit.solvers.loads import trials

ORDER = mixed_order("eur-pallet", 61, 33)


@dataclass
class Shelf:
    """An exchange between searches that take turns."""

    documents: dict
    number: int
    count: int = 2

    def searches(self):
        return self.count

    def leave(self, topic, document):
        self.documents[topic, self.number] = document

    def collect(self, topic):
        return [
            text for (of, by), text in self.documents.items() if of == topic and by != self.number
        ]


def tools(order=ORDER):
    problem = Problem.of(Request.parse(order))
    return BalancedLoader(problem), ValueCorrection(problem, Random(1))


def in_turn(loader, values, count=0):
    shipment = Shipment(loader.problem)
    complete(shipment, loader, values, trials(count))
    return shipment


def test_an_even_fill_takes_fewer_containers_for_the_same_effort():
    loader, values = tools()
    even, budget = Shipment(loader.problem), trials(15_000)
    fill_evenly(even, loader, values, budget)
    complete(even, loader, values, budget)
    assert even.is_whole
    assert even.containers < in_turn(loader, values, 15_000).containers


@pytest.mark.parametrize("parts", [2, 3, 7])
def test_the_parts_add_up_to_the_order(parts):
    problem = tools()[0].problem
    dealt = [
        SolutionPool(problem, Shelf({}, each), each).own_part(parts) for each in range(1, parts + 1)
    ]
    assert (sum(dealt) == problem.stock).all()
    assert max(part.sum() for part in dealt) - min(part.sum() for part in dealt) <= 1


def test_each_search_has_a_whole_plan_and_the_last_has_both_parts():
    documents, shipments = {}, []
    for number in (1, 2):
        loader, values = tools()
        partners = SolutionPool(loader.problem, Shelf(documents, number), number)
        assert parts_for(loader, partners) == 2
        shipments.append(planned_in_parts(loader, values, partners, 0, trials(6000)))
        plan = Candidate(
            loader.problem, shipments[-1].bookings, Algorithm.BLOCKS, number, 0
        ).to_plan()
        assert judged(ORDER, plan)["summary"]["items_left"] == 0
    first, last = ([loading.boxes.tolist() for loading, _ in each.bookings] for each in shipments)
    assert all(boxes in last for boxes in first[:20])


@pytest.mark.parametrize(
    "change",
    [
        {"containers": [{"preset": "eur-pallet", "quantity": 70}]},
        {"items": ORDER["items"][:20]},
        {
            "items": [item | {"group": "a"} for item in ORDER["items"]],
            "groups": {"a": {"complete": True}},
        },
    ],
)
def test_an_order_is_not_divided_if_it_is_small_or_its_parts_could_clash(change):
    loader, _ = tools(ORDER | change)
    assert parts_for(loader, SolutionPool(loader.problem, Shelf({}, 1), 1)) == 1


def test_a_search_takes_over_a_better_shipment_of_the_same_problem_only(monkeypatch):
    monkeypatch.setattr(solution_pool, "_LEAST_PAUSE", 0)
    (loader, values), documents = tools(), {}
    hasty, careful = in_turn(loader, values), in_turn(loader, values, 8000)
    assert careful.containers < hasty.containers
    first, second = (SolutionPool(loader.problem, Shelf(documents, each), each) for each in (1, 2))
    assert first.best_of(careful) is careful
    assert second.best_of(hasty).merit == careful.merit
    assert list(documents) == [("best", 1)]
    renumbered, _ = tools(ORDER | {"items": ORDER["items"][::-1]})
    empty = Shipment(renumbered.problem)
    assert not SolutionPool(renumbered.problem, Shelf(documents, 2), 2).best_of(empty).bookings
