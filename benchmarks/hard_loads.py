"""Tight loads, delivery rounds and shipments in several vehicles, by independent measures.

python -m benchmarks.hard_loads rounds|shipments [--varied SEED] [--each]
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from random import Random

from benchmarks.everyday import FAULTS, rated, varied
from benchmarks.measuring import measure, print_table
from harness import reference
from harness.reference import Json

_SECONDS_FOR_A_ROUND, _SECONDS_FOR_A_SHIPMENT = 2, 5
_TRUCK = {"length": 6000, "width": 2500, "height": 3000}
_ROUNDS, _LEAST_FILL, _TRIES = 64, 0.52, 400


def generated_round(random: Random) -> Json:
    """A round that fits its truck: its pieces are set down at random, the last stop first."""
    truck, placed = list(_TRUCK.values()), list[tuple[list[int], list[int]]]()

    def overlap(low: list[int], high: list[int], other: int, axis: int) -> int:
        return max(
            0, min(high[axis], placed[other][1][axis]) - max(low[axis], placed[other][0][axis])
        )

    volume = 0
    for _ in range(_TRIES):
        sides = [100 * round(side * random.uniform(0.2, 0.6) / 100) for side in truck]
        low = [random.choice([0, *(high[axis] for _, high in placed)]) for axis in range(3)]
        high = [start + side for start, side in zip(low, sides, strict=True)]
        borne, is_free = 0, all(end <= side for end, side in zip(high, truck, strict=True))
        for other, (start, end) in enumerate(placed):
            along, across, up = (overlap(low, high, other, axis) for axis in range(3))
            is_in_the_way = (up and end[0] > low[0]) or (along and start[2] >= low[2])
            is_free &= not (across and is_in_the_way)
            borne += along * across * (end[2] == low[2])
        if is_free and (not low[2] or borne >= 0.75 * sides[0] * sides[1]):
            placed.append((low, high))
            volume += sides[0] * sides[1] * sides[2]
    if volume < _LEAST_FILL * truck[0] * truck[1] * truck[2]:
        return generated_round(random)
    items = [
        {side: high[axis] - low[axis] for axis, side in enumerate(_TRUCK)}
        | {"rotation": "upright", "stop": (len(placed) - number + 1) // 2}
        for number, (low, high) in enumerate(placed)
    ]
    containers = [_TRUCK | {"quantity": 1}]
    return {"containers": containers, "items": items, "options": {"min_support": 0.75}}


def rounds(seed: int | None) -> Iterator[Counter[str]]:
    requests = [each["request"] for each in reference.instances("delivery-rounds")]
    if seed is not None:
        random = Random(seed)
        requests = [generated_round(random) for _ in range(_ROUNDS)]
    for request in requests:
        options = request["options"] | {"time_limit": _SECONDS_FOR_A_ROUND}
        left = measure(request | {"options": options}).summary["items_left"]
        yield Counter(rounds=1, whole=not left)


def shipments(seed: int | None) -> Iterator[Counter[str]]:
    random = Random(seed)
    columns = "clean", "containers", "left", *FAULTS, "extra_calls", "line_splits"
    for each in reference.instances("hard-shipments"):
        request = each["request"] if seed is None else varied(each["request"], random)
        found = rated(request | {"options": {"time_limit": _SECONDS_FOR_A_SHIPMENT}}, False)
        yield Counter({"shipments": 1} | {key: int(found[key]) for key in columns})


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Delivery rounds and hard shipments.")
    parser.add_argument("set", choices=["rounds", "shipments"])
    parser.add_argument("--varied", type=int, metavar="SEED", help="make up other cases")
    parser.add_argument("--each", action="store_true", help="also print a line for each case")
    settings, total = parser.parse_args(), Counter[str]()
    for number, found in enumerate(
        (rounds if settings.set == "rounds" else shipments)(settings.varied)
    ):
        total.update(found)
        if settings.each:
            print(number, dict(+found), flush=True)
    print_table(list(total), [list(total.values())])
