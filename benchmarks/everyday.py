"""How safe and easy to build the plans for everyday shipments are, by independent measures.

python -m benchmarks.everyday [--arrangement compact] [--varied SEED] [--shake] [--each]
"""

import argparse
import runpy
from collections import Counter
from random import Random

from benchmarks.measuring import print_table
from harness import reference
from harness.reference import Json
from loadplan import pack
from loadplan.model.item import SIDES

_SECONDS = 3
_MOST_SHAKEN = 560  # boxes: the simulation is slow
FAULTS = ("blocked", "under_header", "out_of_reach", "can_fall", "crushing", "off_centre")


def varied(request: Json, random: Random) -> Json:
    """The same kind of shipment, with other cartons of about the same volume in all."""

    def other(item: Json) -> Json:
        if item["weight"] > 100:
            return item
        sides = {side: 10 * round(item[side] * random.uniform(0.08, 0.125)) for side in SIDES}
        growth = 1.0
        for side in SIDES:
            growth *= sides[side] / item[side]
        weight = round(item["weight"] * growth * random.uniform(0.7, 1.1), 1)
        return item | sides | {"weight": weight, "quantity": max(1, int(item["quantity"] / growth))}

    return request | {"items": [other(item) for item in request["items"]]}


def rated(request: Json, with_shaking: bool) -> Counter[str]:
    plan = reference.judged(request, pack(request))
    found = reference.rating("rate_plan", request, plan)
    found |= reference.rating("rate_shipment", request, plan)
    found["open_lines"] *= found["boxes"]
    found["clean"] = not any(found[fault] for fault in FAULTS)
    found["containers"], found["left"] = len(plan["containers"]), plan["summary"]["items_left"]
    if with_shaking and found["boxes"] <= _MOST_SHAKEN:
        fallen = runpy.run_path(f"{reference.FOLDER}/shake_plan.py")["fallen"]
        found["dropped"] = sum(fallen(request, loaded) for loaded in plan["containers"])
        found["shaken"] = found["boxes"]
    return Counter(found)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Faults of the plans for everyday shipments.")
    parser.add_argument("--arrangement", default="stable")
    parser.add_argument("--varied", type=int, metavar="SEED", help="change the cartons' sizes")
    parser.add_argument("--shake", action="store_true", help="simulate a journey; needs MuJoCo")
    parser.add_argument("--each", action="store_true", help="also print a line for each shipment")
    settings = parser.parse_args()
    total, random = Counter[str](), Random(settings.varied)
    for instance in reference.instances("everyday"):
        request = (
            instance["request"] if settings.varied is None else varied(instance["request"], random)
        )
        options = {"time_limit": _SECONDS, "arrangement": settings.arrangement}
        found = rated(request | {"options": options}, settings.shake)
        total.update(found)
        if settings.each:
            print(instance["name"], {key: round(count) for key, count in found.items() if count})
    counts = ("clean", "containers", "left", *FAULTS, "dropped", "shaken")
    shares = f"{total['tipped'] / total['boxes']:.1%}", total["open_lines"] / total["boxes"]
    print_table((*counts, "tipped", "open_lines"), [(*(total[key] for key in counts), *shares)])
