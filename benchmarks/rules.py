"""What the planners' rules cost, beside a plain run of the same cargo.

python -m benchmarks.rules cases
python -m benchmarks.rules costs [--seconds 1] [--instances 3] [--support 0.8] [--only RULE ...]
python -m benchmarks.rules orders [--seconds 10] [--seeds 3]
"""

import argparse
import math
import statistics
import time
from collections.abc import Callable
from copy import deepcopy
from random import Random

from harness.br import SIDES, br_request
from harness.reference import Json, instances, judged
from loadplan import pack
from loadplan.solvers import warm_up

_SURPLUS = 1.3
_OBSTACLE_SHARE = 0.01
_ORDERS = 200
# The least and the most boxes of a line.
_ORDER_SIZES = {"small": (1, 20), "medium": (5, 60), "large": (20, 120)}


def _solved(request: Json, seconds: float) -> Json:
    request = request | {"options": request.get("options", {}) | {"time_limit": seconds}}
    return judged(request, pack(request))


def cases(_: argparse.Namespace) -> None:
    for case in instances("rule-cases"):
        summary, misses = _solved(case["request"], 3)["summary"], []
        for key, limit in case["expect"].items():
            figure, _, side = key.rpartition("_")
            if (summary[figure] - limit) * (1 if side == "max" else -1) > 0:
                misses.append(f"{figure} is {summary[figure]}, against {limit}")
        print(f"{case['name']:32} {'; '.join(misses) or 'met'}")


def _plain(request: Json, random: Random) -> None:
    """The instance as published."""


def _surplus(request: Json, random: Random) -> None:
    for item in request["items"]:
        item["quantity"] = round(_SURPLUS * item["quantity"])


def _half(request: Json, random: Random) -> list[Json]:
    return random.sample(request["items"], len(request["items"]) // 2)


def _priority(request: Json, random: Random) -> None:
    _surplus(request, random)
    for item in _half(request, random):
        item["priority"] = 1


def _filler(request: Json, random: Random) -> None:
    _surplus(request, random)
    for item in _half(request, random):
        item["filler"] = True


def _obstacles(request: Json, random: Random) -> None:
    """Two that bear nothing, on the floor against the side walls."""
    [container] = request["containers"]
    length, width, height = (container[side] for side in SIDES)
    dy, dz = width // 5, height // 4
    dx = round(_OBSTACLE_SHARE * length * width * height / (dy * dz))
    x = random.randint(0, length - dx)
    container["obstacles"] = [
        {"x": x, "y": y, "z": 0, "dx": dx, "dy": dy, "dz": dz} for y in (0, width - dy)
    ]


def _bearing_obstacles(request: Json, random: Random) -> None:
    _obstacles(request, random)
    for obstacle in request["containers"][0]["obstacles"]:
        obstacle["bears"] = True


def _roof_obstacles(request: Json, random: Random) -> None:
    _obstacles(request, random)
    [container] = request["containers"]
    for obstacle in container["obstacles"]:
        obstacle["z"] = container["height"] - obstacle["dz"]


def _obstacles_anywhere(request: Json, random: Random) -> None:
    """Two of the container's own shape that bear nothing, anywhere on the floor or at the roof."""
    [container] = request["containers"]
    sides = [container[side] for side in SIDES]
    dx, dy, dz = (round(side * _OBSTACLE_SHARE ** (1 / 3)) for side in sides)
    container["obstacles"] = [
        {"x": random.randint(0, sides[0] - dx), "y": random.randint(0, sides[1] - dy), "z": z}
        | {"dx": dx, "dy": dy, "dz": dz}
        for z in (0, sides[2] - dz)
    ]


def _clearance(request: Json, random: Random) -> None:
    request["containers"][0]["clearance"] = {"length": 10, "width": 4, "height": 5}


def _stack_class(request: Json, random: Random) -> None:
    for item in request["items"]:
        item["stack_class"] = random.randint(1, 3)


def _max_stack(request: Json, random: Random) -> None:
    for item in _half(request, random):
        item["max_stack"] = 3


def _grouped(request: Json, random: Random, rule: Json) -> None:
    """Each line is a group."""
    _surplus(request, random)
    for number, item in enumerate(request["items"]):
        item["group"] = str(number)
    request["groups"] = {item["group"]: rule for item in request["items"]}


def _apart(request: Json, random: Random) -> None:
    _grouped(request, random, {})
    request["groups"] = {"0": {"apart_from": ["1"]}}


_RULES: dict[str, Callable[[Json, Random], None]] = {
    "plain": _plain,
    "obstacles": _obstacles,
    "obstacles-bearing": _bearing_obstacles,
    "obstacles-at-roof": _roof_obstacles,
    "obstacles-anywhere": _obstacles_anywhere,
    "clearance": _clearance,
    "stack_class": _stack_class,
    "max_stack": _max_stack,
    "surplus": _surplus,
    "priority": _priority,
    "filler": _filler,
    "complete": lambda request, random: _grouped(request, random, {"complete": True}),
    "apart_from": _apart,
}


def _share_kept_free(container: Json) -> float:
    inner, free = math.prod(container[side] for side in SIDES), container.get("clearance", {})
    taken = sum(each["dx"] * each["dy"] * each["dz"] for each in container.get("obstacles", []))
    return float(1 - (math.prod(container[s] - free.get(s, 0) for s in SIDES) - taken) / inner)


def _misses_what_fits_alone(request: Json, plan: Json, seconds: float) -> bool:
    """Whether a box that goes first stays behind, although all of those fit without the others."""
    levels = [(not item.get("filler"), item.get("priority", 0)) for item in request["items"]]
    numbered = [{"id": str(at)} | item for at, item in enumerate(request["items"], 1)]
    first = [item for item, level in zip(numbered, levels, strict=True) if level == max(levels)]
    left = {line["item"] for line in plan["unloaded"]}
    if len(set(levels)) == 1 or not any(str(item["id"]) in left for item in first):
        return False
    return not _solved(request | {"items": first}, seconds)["unloaded"]


def costs(arguments: argparse.Namespace) -> None:
    chosen = [
        br_request(group, instance, min_support=arguments.support)
        for group in range(1, 8)
        for instance in range(1, arguments.instances + 1)
    ]
    print(f"{'rule':20} fill %  kept free %  first cargo left")
    for name in arguments.only or _RULES:
        fills, free, misses = [], [], 0
        for seed, published in enumerate(chosen):
            request = deepcopy(published)
            _RULES[name](request, Random(seed))
            plan = _solved(request, arguments.seconds)
            fills.append(100 * plan["summary"]["utilisation"])
            free.append(100 * _share_kept_free(request["containers"][0]))
            misses += _misses_what_fits_alone(request, plan, arguments.seconds)
        fill, kept_free = statistics.mean(fills), statistics.mean(free)
        print(f"{name:20} {fill:6.2f}  {kept_free:11.2f}  {misses} of {len(chosen)}", flush=True)


def _orders(random: Random, boxes: tuple[int, int]) -> Json:
    """Orders of 1 to 8 lines, each of its own upright carton."""
    items = []
    for order in range(_ORDERS):
        for _ in range(random.randint(1, 8)):
            sizes = random.randint(300, 700), random.randint(200, 500), random.randint(150, 500)
            items.append(
                dict(zip(SIDES, sizes, strict=True))
                | {"weight": round(math.prod(sizes) * random.uniform(0.5e-7, 3e-7), 1)}
                | {"quantity": random.randint(*boxes), "rotation": "upright", "group": str(order)}
            )
    return {"containers": [{"preset": "40hc"}], "items": items}


def orders(arguments: argparse.Namespace) -> None:
    print("orders   boxes  free  together  bound  seconds")
    for name in arguments.only or _ORDER_SIZES:
        for seed in range(arguments.seeds):
            request = _orders(Random(seed), _ORDER_SIZES[name])
            free = _solved(request, arguments.seconds)["summary"]
            request["groups"] = {str(order): {"together": True} for order in range(_ORDERS)}
            request["options"], started = {"time_limit": arguments.seconds}, time.perf_counter()
            plan = pack(request)
            seconds, summary = time.perf_counter() - started, judged(request, plan)["summary"]
            assert not summary["items_left"]
            print(
                f"{name:7} {summary['items_loaded']:6} {free['containers']:5} "
                f"{summary['containers']:9} {summary['lower_bound']:6} {seconds:8.1f}",
                flush=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("benchmark", choices=("cases", "costs", "orders"))
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--instances", type=int, default=3)
    parser.add_argument("--support", type=float, default=0.8)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--only", nargs="+")
    arguments = parser.parse_args()
    arguments.seconds = arguments.seconds or (10 if arguments.benchmark == "orders" else 1)
    warm_up(print)
    {"cases": cases, "costs": costs, "orders": orders}[arguments.benchmark](arguments)


if __name__ == "__main__":
    main()
