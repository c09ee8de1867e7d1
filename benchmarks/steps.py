"""What each step of the shipment search takes and gains, and what is lost without it.

python -m benchmarks.steps [SET ...]

Each order is planned with every step, and again without each step that ran for it. Division
needs several searches, so `fleets --workers` measures that.
"""

import argparse
import logging
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from random import Random

from benchmarks.measuring import print_table
from benchmarks.more_time import varied_order
from harness.reference import Json, instances
from loadplan import Request
from loadplan.solvers import Problem, warm_up
from loadplan.solvers.arrangement.balanced_loader import BalancedLoader
from loadplan.solvers.instance.budget import Budget, WallClock
from loadplan.solvers.multi_container import schedule
from loadplan.solvers.multi_container.parameters import ShipmentParameters
from loadplan.solvers.solution.ranking import economy_of

_SECONDS = 1.0
_FIRST_STEPS = schedule.ONE_CONTAINER[0].name, schedule.SEVERAL_CONTAINERS[0].name


def _published(name: str, every: int) -> list[Json]:
    return [each["request"] for each in instances(name)[::every]]


def _fragile(request: Json) -> Json:
    weak = {"weight": 1, "max_load_on_top": 2}
    return request | {"items": [each | weak for each in request["items"]]}


def _fleet(seed: int) -> Json:
    order = varied_order(2 * seed + 1)
    items = [item | {"quantity": item["quantity"] // 4 + 1} for item in order["items"]]
    many = [
        item | {"id": f"{item['id']}-{n}", "length": item["length"] + 7 * n}
        for item in items
        for n in range(5)
    ]
    return {"containers": [{"preset": "eur-pallet"}], "items": many} | (
        {"groups": order["groups"]} if "groups" in order else {}
    )


_SETS: dict[str, Callable[[], list[Json]]] = {
    "ivancic": lambda: _published("ivancic", 3),
    "mpv": lambda: _published("mpv", 41),
    "parcels": lambda: _published("parcel-orders", 2),
    "freight": lambda: _published("freight-orders", 1),
    "varied": lambda: [varied_order(seed) for seed in range(1, 25, 2)],
    "fleets": lambda: [_fleet(seed) for seed in range(4)],
    "fragile": lambda: list(map(_fragile, _published("br", 30))),
}


class _Traces(logging.Handler):
    def __init__(self) -> None:
        super().__init__()
        self.steps: list[schedule.StepTrace] = []

    def emit(self, record: logging.LogRecord) -> None:
        self.steps.append(vars(record)["trace"])


def _economy(problem: Problem, *left_out: str) -> tuple[int, ...]:
    budget, loader = Budget(WallClock(), _SECONDS, lambda: False), BalancedLoader(problem)
    parameters = ShipmentParameters(left_out=frozenset(left_out))
    *_, bookings = schedule.improving_plans(loader, Random(1), budget, None, parameters)
    return economy_of(problem, bookings)


def _rows(names: list[str]) -> Iterator[tuple[object, ...]]:
    log, traces = logging.getLogger(schedule.__name__), _Traces()
    log.addHandler(traces)
    log.setLevel(logging.DEBUG)
    totals, losers = (
        defaultdict[str, Counter[str]](Counter),
        defaultdict[str, Counter[str]](Counter),
    )
    for origin, request in ((name, each) for name in names for each in _SETS[name]()):
        problem, traces.steps = Problem.of(Request.parse(request)), []
        whole = _economy(problem)
        for step in [each for each in traces.steps if each.name not in _FIRST_STEPS]:
            without = _economy(problem, step.name)
            has_gained = step.boxes_added > 0 or step.cost_saved > 0
            totals[step.name].update(ran=1, gained=has_gained, better=without > whole)
            totals[step.name].update(ms=round(1000 * step.seconds))
            losers[step.name][origin] += without < whole
    for name, total in totals.items():
        worse = ", ".join(f"{count} {each}" for each, count in (+losers[name]).items())
        yield name, total["ran"], total["ms"] / 1000, total["gained"], worse or 0, total["better"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="What each step of the search gains.")
    parser.add_argument("sets", nargs="*", help=f"any of {', '.join(_SETS)} (all)")
    warm_up(print)
    headers = "Step", "Orders", "Seconds", "Gained in", "Worse without it", "Better without it"
    print_table(headers, _rows(parser.parse_args().sets or list(_SETS)))
