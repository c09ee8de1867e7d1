"""Tight loads, delivery rounds and shipments in several vehicles, by independent measures.

python -m benchmarks.hard_loads rounds|shipments [--varied SEED] [--each]
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from random import Random

import numpy as np

from benchmarks.everyday import FAULTS, rated, varied
from benchmarks.measuring import measure, print_table
from harness import reference
from harness.reference import Json

_SECONDS_FOR_A_ROUND, _SECONDS_FOR_A_SHIPMENT = 2, 5
_TRUCK = {"length": 6000, "width": 2500, "height": 3000}
_ROUNDS, _LEAST_FILL, _SUPPORT, _TRIES = 32, 0.52, 0.75, 500


def generated_round(random: Random) -> Json:
    """A round that fits its truck: its pieces are set down at random, the last stop first."""
    truck = np.array(list(_TRUCK.values()))
    rng, (low, high) = np.random.default_rng(random.getrandbits(64)), np.zeros((2, 0, 3), int)
    while (high - low).prod(axis=1).sum() < _LEAST_FILL * truck.prod():
        sides = 100 * np.rint(truck * rng.uniform(0.2, 0.6, (_TRIES, 3)) / 100).astype(int)
        start = rng.permuted(np.resize(np.vstack([[0, 0, 0], high]), (_TRIES, 3)), axis=0)
        end = start + sides
        shared = (np.minimum(end[:, None], high) - np.maximum(start[:, None], low)).clip(0)
        along, across, up = (shared > 0).transpose(2, 0, 1)
        is_in_the_way = (up & (high[:, 0] > start[:, :1])) | (along & (low[:, 2] >= start[:, 2:]))
        borne = (shared[..., 0] * shared[..., 1] * (high[:, 2] == start[:, 2:])).sum(axis=1)
        stands = (start[:, 2] == 0) | (borne >= _SUPPORT * sides[:, 0] * sides[:, 1])
        is_free = stands & (end <= truck).all(axis=1) & ~(across & is_in_the_way).any(axis=1)
        if is_free.any():
            nearest = np.where(is_free, start[:, 0], truck[0]).argmin()
            low, high = np.vstack([low, start[nearest]]), np.vstack([high, end[nearest]])
        else:
            low, high = low[:0], high[:0]
    items = [
        dict(zip(_TRUCK, each, strict=True))
        | {"rotation": "upright", "stop": (len(low) - number + 1) // 2}
        for number, each in enumerate((high - low).tolist())
    ]
    containers = [_TRUCK | {"quantity": 1}]
    return {"containers": containers, "items": items, "options": {"min_support": _SUPPORT}}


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
