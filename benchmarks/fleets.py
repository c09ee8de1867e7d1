"""Generated orders of many lines that fill many containers: each algorithm alone, on one core.

python -m benchmarks.fleets [--algorithms blocks auto] [--workers]
"""

import argparse
from collections.abc import Iterator, Sequence

from benchmarks.measuring import measure, print_table
from benchmarks.stack import running_stack
from harness.orders import mixed_order
from harness.reference import judged

_ALGORITHMS = ("laff", "hibha", "blocks")
_TEAMS = (1, 9), (1, 5), (2, 5)  # workers, seconds
_ORDERS = (
    ("eur-pallet", 100, 10),
    ("eur-pallet", 60, 200),
    ("eur-pallet", 300, 30),
    ("eur-pallet", 10_000, 1),
    ("40hc", 1000, 10),
)


def rows(algorithms: Sequence[str]) -> Iterator[tuple[object, ...]]:
    for preset, lines, quantity in _ORDERS:
        order = mixed_order(preset, lines, quantity)
        results = [measure(order | {"options": {"algorithm": name}}) for name in algorithms]
        cells = [
            "unfinished" if result.summary["items_left"] else result.summary["containers"]
            for result in results
        ]
        bound = max(result.summary["lower_bound"] for result in results)
        slowest = max(result.seconds for result in results)
        yield f"{lines:,} lines of {quantity}", preset, *cells, bound, slowest


def rows_by_workers() -> Iterator[tuple[object, ...]]:
    """`auto` through the real stack, with as many searches as workers."""
    columns = []
    for workers, seconds in _TEAMS:
        options = {"options": {"time_limit": seconds, "parallelism": workers}}
        with running_stack(workers) as client:
            orders = (mixed_order(*each) | options for each in _ORDERS)
            plans = [judged(order, client.submit(order).wait()) for order in orders]
        assert not any(plan["summary"]["items_left"] for plan in plans)
        columns.append([plan["summary"]["containers"] for plan in plans])
    for (_, lines, quantity), *cells in zip(_ORDERS, *columns, strict=True):
        yield f"{lines:,} lines of {quantity}", *cells
    yield "All", *map(sum, columns)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--algorithms", nargs="*", default=_ALGORITHMS)
    parser.add_argument("--workers", action="store_true", help="compare one worker with two")
    settings = parser.parse_args()
    if settings.workers:
        teams = (f"{workers} for {seconds} s" for workers, seconds in _TEAMS)
        print_table(("Order", *teams), rows_by_workers())
    else:
        headers = "Order", "Container", *settings.algorithms, "Lower bound", "Most seconds"
        print_table(headers, rows(settings.algorithms))
