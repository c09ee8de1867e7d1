"""Whether five times the time ever gives a dearer plan, or one that loads less.

python -m benchmarks.more_time [--seconds 0.5] [--orders 40] [--first 0]
"""

import argparse
from collections.abc import Iterator
from random import Random

from benchmarks.measuring import print_table
from harness.reference import Json, judged
from loadplan import pack
from loadplan.model.options import MixedPallets
from loadplan.solvers import warm_up

FACTOR = 5
COSTS = {"20ft": 1500, "40ft": 2300, "40hc": 2450, "trailer-13.6m": 2600}
DECKS = {"eur": (1200, 800, 144, 25), "eur2": (1200, 1000, 162, 35), "gma": (1219, 1016, 152, 22)}
RULES = ({}, {}, {"rotation": "upright"}, {"rotation": "upright", "max_stack": 4})
GROUPS = {"A": {"together": True}, "B": {"complete": True, "apart_from": ["A"]}}


def varied_order(seed: int) -> Json:
    """Draws an order of one to five containers. With an even seed, it goes on pallets."""
    random = Random(seed)
    has_groups, has_filler, has_stops = (random.random() < 0.35 for _ in range(3))
    lines, cubic_metres = random.randint(4, 20), random.uniform(40, 170)
    items = [_line(random, cubic_metres / lines) | {"id": f"S{at}"} for at in range(lines)]
    for item in items[1:]:
        if has_groups and random.random() < 0.3:
            item["group"] = random.choice(list(GROUPS))
        if has_filler and random.random() < 0.25:
            item["filler"] = True
    for item in items if has_stops else ():
        item["stop"] = random.randint(1, 4)
    presets = random.sample(list(COSTS), random.randint(1, 3))
    order: Json = {
        "units": {"length": "mm", "weight": "kg"},
        "containers": [{"preset": preset, "cost": COSTS[preset]} for preset in presets],
        "items": items,
        "options": {},
    }
    if {item.get("group") for item in items} >= set(GROUPS):
        order["groups"] = GROUPS
    if seed % 2 == 0:
        kinds = random.sample(list(DECKS), random.randint(1, 2))
        order["pallets"] = [_pallet(random, name) for name in kinds]
        order["options"] = {"mixed_pallets": random.choice(list(MixedPallets)).value}
    return order


def _line(random: Random, cubic_metres: float) -> Json:
    length, width, height = (random.randint(*span) for span in ((300, 750), (220, 450), (150, 450)))
    volume = length * width * height / 1e9
    return {
        "length": length,
        "width": width,
        "height": height,
        "weight": round(volume * random.uniform(80, 450), 1),
        "quantity": max(1, round(random.uniform(0.2, 1.8) * cubic_metres / volume)),
    } | random.choice(RULES)


def _pallet(random: Random, name: str) -> Json:
    return dict(zip(("length", "width", "deck_height", "tare"), DECKS[name], strict=True)) | {
        "id": name,
        "max_weight": 1200,
        "height": random.choice([1000, 1400, 1800]),
        "stackable": random.random() < 0.5,
        "overhang": random.choice([0, 0, 25]),
    }


def result(order: Json, seconds: float) -> tuple[int, float]:
    """Returns how many boxes stay behind, filler aside, and the cost. Less is better."""
    request = order | {"options": order["options"] | {"time_limit": seconds}}
    plan = judged(request, pack(request))
    filler = {item["id"] for item in order["items"] if item.get("filler")}
    left = sum(each["quantity"] for each in plan["unloaded"] if each["item"] not in filler)
    return left, plan["summary"]["cost"]


def _rows(seeds: range, seconds: float) -> Iterator[tuple[object, ...]]:
    worse, costs = 0, [0.0, 0.0]
    for seed in seeds:
        order = varied_order(seed)
        short, long = result(order, seconds), result(order, FACTOR * seconds)
        worse, costs = worse + (long > short), [costs[0] + short[1], costs[1] + long[1]]
        verdict = "worse" if long > short else "better" if long < short else ""
        yield seed, "pallets" if "pallets" in order else "loose", *short, *long, verdict
    yield "All", "", "", costs[0], "", costs[1], f"{worse} worse"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=0.5)
    parser.add_argument("--orders", type=int, default=40)
    parser.add_argument("--first", type=int, default=0, help="the seed of the first order")
    arguments = parser.parse_args()
    warm_up(print)
    seeds = range(arguments.first, arguments.first + arguments.orders)
    headers = "Order", "Cargo", "Left", "Cost", "Left, longer", "Cost, longer", "With more time"
    print_table(headers, _rows(seeds, arguments.seconds))


if __name__ == "__main__":
    main()
