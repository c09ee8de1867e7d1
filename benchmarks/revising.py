"""What a late change costs: python -m benchmarks.revising [everyday | large]

`everyday` puts half of each carton shipment's first container on board, takes 12 boxes off the line
that is loaded last, and adds 6 of a new line. `large` changes one line of 100,000 boxes.
"""

import runpy
import sys
import time
from random import Random
from typing import Any

import loadplan
from harness import reference

Json = dict[str, Any]

RUSH_ORDER = {"id": "rush", "length": 500, "width": 400, "height": 300, "weight": 12, "quantity": 6}


def changed_late(request: Json, plan: Json) -> Json:
    first, *others = plan["containers"]
    last = plan["containers"][-1]["placements"][-1]["item"]
    on_board = len(first["placements"]) // 2
    loaded = sum(box["item"] == last for box in first["placements"][:on_board])
    items = [
        item | {"quantity": max(loaded, item["quantity"] - 12)} if item["id"] == last else item
        for item in request["items"]
    ]
    start = plan | {"containers": [first | {"on_board": on_board}, *others]}
    return request | {
        "items": [*(item for item in items if item["quantity"]), RUSH_ORDER],
        "start": start,
    }


def everyday() -> None:
    rate = runpy.run_path(f"{reference.FOLDER}/rate_plan.py")["rate"]
    measures = "blocked", "out_of_reach", "can_fall", "crushing", "tipped"
    print("shipment | boxes | moved | more containers | left | seconds |", " | ".join(measures))
    for instance in reference.instances("everyday"):
        if instance["name"].startswith(("pallets", "crates")):
            continue
        request = instance["request"] | {"options": {"time_limit": 3}}
        before = loadplan.pack(request).to_dict()
        changed, started = changed_late(request, before), time.perf_counter()
        plan = loadplan.pack(changed)
        seconds, after = time.perf_counter() - started, reference.judged(changed, plan)
        summary, rating = after["summary"], rate(changed, after)
        more = summary["containers"] - before["summary"]["containers"]
        figures = (
            summary["items_loaded"],
            summary["moved"],
            more,
            summary["items_left"],
            f"{seconds:.2f}",
        )
        print(instance["name"], *figures, *(rating[each] for each in measures), sep=" | ")


def large() -> None:
    random = Random(1)
    sizes = (
        {side: random.randint(200, 500) for side in ("length", "width", "height")}
        for _ in range(100)
    )
    items = [each | {"quantity": 1000, "weight": random.randint(1, 9)} for each in sizes]
    request = {"containers": [{"preset": "40hc"}], "items": items}
    started = time.perf_counter()
    plan = loadplan.pack(request)
    print(
        f"first plan: {time.perf_counter() - started:.1f} s, {plan.summary.containers} containers"
    )
    start = plan.to_dict()
    for change in (0, -200, 200):
        changed = [items[0] | {"quantity": 1000 + change}, *items[1:]]
        started = time.perf_counter()
        summary = loadplan.pack(request | {"items": changed, "start": start}).summary
        seconds = time.perf_counter() - started
        print(
            f"{change:+} boxes: {seconds:.1f} s, {summary.containers} used, {summary.moved} moved"
        )


if __name__ == "__main__":
    loadplan.pack({"containers": [{"preset": "20ft"}], "items": [RUSH_ORDER]})  # Loads the kernels.
    for name in sys.argv[1:] or ("everyday", "large"):
        {"everyday": everyday, "large": large}[name]()
