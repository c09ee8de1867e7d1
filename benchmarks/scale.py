"""Time and memory at the limits: many lines, fine sizes and many boxes."""

from collections.abc import Iterator
from random import Random

from benchmarks.measuring import measure_alone, print_table
from harness.br import SIDES
from harness.reference import Json

_SECONDS = 5
_CONTAINER = {"length": 12032, "width": 2350, "height": 2392, "quantity": 1}


def random_lines(lines: int, quantity: int, low: int, high: int, places: int) -> Json:
    random = Random(1)
    items = [
        {side: round(random.uniform(low, high), places) for side in SIDES} | {"quantity": quantity}
        for _ in range(lines)
    ]
    return {"containers": [_CONTAINER], "items": items}


def hard_cases() -> Iterator[tuple[object, ...]]:
    cases = {
        "10,000 lines of 1 box": random_lines(10_000, 1, 100, 300, 0),
        "10,000 lines of 50, four decimals": random_lines(10_000, 50, 100, 300, 4),
        "40 lines of 20, four decimals": random_lines(40, 20, 250, 700, 4),
    }
    for name, request in cases.items():
        for algorithm in ("hibha", "laff", "blocks", "auto"):
            options = {"algorithm": algorithm, "time_limit": _SECONDS}
            result = measure_alone(request | {"options": options})
            yield name, algorithm, result.percent, result.seconds, round(result.megabytes)


if __name__ == "__main__":
    print_table(("Cargo", "Algorithm", "Full, %", "Seconds", "MB"), hard_cases())
