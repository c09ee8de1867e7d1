"""Heavy loads of pallets on a `vehicle`: whether they load whole, and cannot slide.

python -m benchmarks.road [--generated SEED] [--algorithm NAME] [--arrangement compact] [--each]
"""

import argparse
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from random import Random

from benchmarks.measuring import print_table
from harness import reference
from harness.reference import Json
from loadplan import Request, pack

_SECONDS, _GENERATED = 2, 30
_HEAVIEST_PALLET = 1800  # kg
# A container's preset, its vehicle, and the bases of its pallets in mm.
_TRUCKS = (
    ("trailer-13.6m", "eu-semi", ((1200, 800), (1200, 1000))),
    ("trailer-53ft", "us-semi", ((1218, 1016),)),
    ("truck-18t-curtain", "eu-rigid-18t", ((1200, 800), (1200, 1000))),
)


def generated(random: Random) -> Iterator[Json]:
    """Yields loads near the payload that are legal in some rows, but not in plain full ones."""
    while True:
        preset, vehicle, bases = random.choice(_TRUCKS)
        stops = random.randint(1, 5)
        lines = [
            {"length": length, "width": width, "height": random.randint(900, 1900)}
            | {"weight": random.randint(100, 400), "quantity": random.randint(1, 6)}
            | {"stop": random.randint(1, stops), "rotation": "upright", "stackable": False}
            for length, width in random.choices(bases, k=random.randint(2, 8))
        ]
        truck = {"preset": preset, "vehicle": {"preset": vehicle}, "quantity": 1}
        request = Request.parse({"containers": [truck], "items": lines}).to_dict()
        [container], items = request["containers"], request["items"]
        weight = container["max_weight"] * random.uniform(0.75, 0.99)
        scale = weight / sum(item["weight"] * item["quantity"] for item in items)
        for item in items:
            item["weight"] = int(item["weight"] * scale)
        if max(item["weight"] for item in items) > _HEAVIEST_PALLET:
            continue
        tries = (_is_legal_in_rows(request, random.random(), random) for _ in range(30))
        if not _is_legal_in_rows(request, 0, random) and any(tries):
            yield request


def _is_legal_in_rows(request: Json, chance_of_a_single: float, random: Random) -> bool:
    """Sets the pallets down in pairs or singly, row against row, the last stop first."""
    [container] = Request.parse(request).containers
    pallets = [item for item in request["items"] for _ in range(item["quantity"])]
    pallets.sort(key=lambda pallet: (-pallet["stop"], random.random()))
    front, placed = 0, []
    while pallets:
        row = pallets[: 1 if random.random() < chance_of_a_single else 2]
        placed += [(each["stop"], each["weight"], front + each["width"] / 2) for each in row]
        front, pallets = front + max(each["width"] for each in row), pallets[len(row) :]
    vehicle = container.vehicle
    assert vehicle
    for first_stop in {stop for stop, _, _ in placed}:
        aboard = [(weight, weight * x) for stop, weight, x in placed if stop >= first_stop]
        if any(vehicle.broken_limits(vehicle.weighed(*map(sum, zip(*aboard, strict=True))))):
            return False
    return front <= container.length


def rated(request: Json) -> Counter[str]:
    plan = reference.judged(request, pack(request))
    can_slide = reference.rating("rate_shipment", request, plan)["can_slide"]
    return Counter(loads=1, whole=not plan["unloaded"], can_slide=int(can_slide))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Heavy loads of pallets within axle limits.")
    parser.add_argument("--generated", type=int, metavar="SEED", help="make up other loads")
    parser.add_argument("--algorithm", default="auto")
    parser.add_argument("--arrangement", default="stable")
    parser.add_argument("--each", action="store_true", help="also print a line for each load")
    settings = parser.parse_args()
    options = {"algorithm": settings.algorithm, "arrangement": settings.arrangement}
    requests = (
        (each["request"] for each in reference.instances("road-cases"))
        if settings.generated is None
        else islice(generated(Random(settings.generated)), _GENERATED)
    )
    total = Counter[str]()
    for number, request in enumerate(requests):
        total.update(found := rated(request | {"options": options | {"time_limit": _SECONDS}}))
        if settings.each:
            print(number, dict(found))
    print_table(list(total), [list(total.values())])
