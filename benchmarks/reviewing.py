"""How long a review takes, from decoded JSON to a checked plan: python -m benchmarks.reviewing"""

import statistics
import time
from random import Random
from typing import Any

import loadplan

RUNS = 5


def shuffled_plan(boxes: int, container: dict[str, Any]) -> tuple[dict[str, Any], dict[str, Any]]:
    """A request of 40 lines of cartons, and its plan's placements in a random order."""
    random = Random(boxes)
    sizes = [
        {side: random.randint(150, 400) for side in ("length", "width", "height")}
        for _ in range(40)
    ]
    items = [each | {"quantity": boxes // 40, "weight": random.randint(1, 9)} for each in sizes]
    request = {
        "containers": [container],
        "items": items,
        "options": {"algorithm": "blocks", "effort": 50},
    }
    containers = loadplan.pack(request).to_dict()["containers"]
    for each in containers:
        random.shuffle(each["placements"])
    return request, {"containers": containers}


def seconds_to_review(request: dict[str, Any], plan: dict[str, Any]) -> float:
    times = []
    for _ in range(RUNS):
        started = time.perf_counter()
        verdict = loadplan.review(request, plan)
        times.append(time.perf_counter() - started)
        assert verdict.sound
    return statistics.median(times)


def main() -> None:
    hall = {"length": 40_000, "width": 10_000, "height": 7_000}
    print("| Boxes | Containers | Seconds | Times the first |\n|---|---|---|---|")
    first = 0.0
    for boxes, container in (
        (2_000, {"preset": "40hc"}),
        (100_000, {"preset": "40hc"}),
        (100_000, hall),
    ):
        request, plan = shuffled_plan(boxes, container)
        seconds = seconds_to_review(request, plan)
        first = first or seconds
        print(f"| {boxes:,} | {len(plan['containers'])} | {seconds:.3f} | {seconds / first:.0f} |")


if __name__ == "__main__":
    main()
