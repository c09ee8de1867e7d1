"""Generated orders of many lines that fill many containers: each algorithm alone, on one core."""

import math
from collections.abc import Iterator
from random import Random

from benchmarks.br import SIDES
from benchmarks.measuring import measure, print_table
from benchmarks.reference import Json

_ALGORITHMS = ("laff", "hibha", "blocks")
_SIZES = {"eur-pallet": (200, 600), "40hc": (400, 1100)}
_KG_PER_CUBIC_METRE = (60, 340)
_ORDERS = (
    ("eur-pallet", 100, 10),
    ("eur-pallet", 60, 200),
    ("eur-pallet", 300, 30),
    ("eur-pallet", 10_000, 1),
    ("40hc", 1000, 10),
)


def mixed_order(preset: str, lines: int, quantity: int) -> Json:
    """Upright cartons, as many containers as needed, and default options."""
    random = Random(lines)
    items = []
    for _ in range(lines):
        sizes = {side: random.randint(*_SIZES[preset]) for side in SIDES}
        weight = math.prod(sizes.values()) / 1e9 * random.uniform(*_KG_PER_CUBIC_METRE)
        items.append(
            sizes | {"quantity": quantity, "weight": round(weight, 2), "rotation": "upright"}
        )
    return {"containers": [{"preset": preset}], "items": items}


def rows() -> Iterator[tuple[object, ...]]:
    for preset, lines, quantity in _ORDERS:
        order = mixed_order(preset, lines, quantity)
        results = [measure(order | {"options": {"algorithm": name}}) for name in _ALGORITHMS]
        cells = [
            "unfinished" if result.summary["items_left"] else result.summary["containers"]
            for result in results
        ]
        bound = max(result.summary["lower_bound"] for result in results)
        slowest = max(result.seconds for result in results)
        yield f"{lines:,} lines of {quantity}", preset, *cells, bound, slowest


if __name__ == "__main__":
    print_table(("Order", "Container", *_ALGORITHMS, "Lower bound", "Most seconds"), rows())
