"""Runs other packers on a request with one container, and judges their plans as loadplan's are.

Sizes must be whole numbers. Neither packer knows of support, so their boxes may float.
Needs the `benchmark` extra.
"""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterable
from itertools import permutations
from typing import NamedTuple

import packingsolver3d
import py3dbp

from harness.br import SIDES
from harness.reference import Json, judged
from loadplan import Plan, Request
from loadplan.model.item import Item
from loadplan.model.placements import Placement


class PeerResult(NamedTuple):
    percent: float
    seconds: float
    fault: str | None
    """What the checkers hold against the plan."""


def measure_packingsolver(request: Json) -> PeerResult:
    return _measure(_pack_with_packingsolver, request)


def measure_py3dbp(request: Json) -> PeerResult:
    """It cannot be told of rotation limits, so it is judged without them."""
    items = [item | {"rotation": "any"} for item in request["items"]]
    return _measure(_pack_with_py3dbp, request | {"items": items})


PEERS = {"packingsolver3d": measure_packingsolver, "py3dbp, free rotation": measure_py3dbp}


def _measure(packer: Callable[[Request], list[Placement]], request: Json) -> PeerResult:
    request = request | {"options": request.get("options", {}) | {"min_support": 0}}
    parsed = Request.parse(request)
    started = time.perf_counter()
    boxes = packer(parsed)
    seconds = time.perf_counter() - started
    if not boxes:  # packingsolver3d may still be setting up when its time ends.
        return PeerResult(0.0, seconds, None)
    plan = _plan(parsed, boxes)
    percent = 100 * plan.summary.utilisation
    try:
        judged(request, plan)
    except AssertionError as fault:
        return PeerResult(percent, seconds, str(fault))
    return PeerResult(percent, seconds, None)


def _pack_with_packingsolver(request: Request) -> list[Placement]:
    """Its defaults are an anytime search over maximal spaces, with volume as the profit."""
    instance = packingsolver3d.Instance(
        bin_types=[packingsolver3d.BinType(*_sizes(request.containers[0]))],
        item_types=[
            packingsolver3d.ItemType(
                *_sizes(item), copies=item.quantity, rotations=_rotations(item)
            )
            for item in request.items
        ],
        objective=packingsolver3d.Objective.KNAPSACK,
    )
    result = packingsolver3d.box.solve(instance, time_limit=float(request.options.time_limit))
    return [
        Placement(request.items[box.item_type_id].id, box.x, box.y, box.z, box.lx, box.ly, box.lz)
        for box in result.placements
    ]


def _rotations(item: Item) -> list[packingsolver3d.Rotation]:
    """A rotation's name lists the item's sides as they lie along x, y and z."""
    side, allowed = dict(zip("XYZ", item.sides, strict=True)), item.allowed_extents()
    return [
        rotation
        for rotation in packingsolver3d.ALL_ROTATIONS
        if tuple(side[letter] for letter in rotation.name) in allowed
    ]


def _pack_with_py3dbp(request: Request) -> list[Placement]:
    """It makes one greedy pass and has no clock, so spare time goes to turning the container."""
    started = time.perf_counter()
    loads = []
    for axes in permutations(range(3)):
        loads.append(_py3dbp_pass(request, axes))
        seconds_per_pass = (time.perf_counter() - started) / len(loads)
        if seconds_per_pass * (len(loads) + 1) > request.options.time_limit:
            break
    return max(loads, key=_volume)


def _py3dbp_pass(request: Request, axes: tuple[int, ...]) -> list[Placement]:
    def turned_back(lengths: list) -> list[int]:
        return [int(lengths[axes.index(axis)]) for axis in range(3)]

    room = _sizes(request.containers[0])
    container = py3dbp.Bin("container", *(room[axis] for axis in axes), 1)
    packer = py3dbp.Packer()
    packer.add_bin(container)
    for item in request.items:
        for _ in range(item.quantity):
            packer.add_item(py3dbp.Item(item.id, *_sizes(item), 0))
    packer.pack(bigger_first=True, number_of_decimals=0)
    return [
        Placement(box.name, *turned_back(box.position), *turned_back(box.get_dimension()))
        for box in container.items
    ]


def _plan(request: Request, boxes: list[Placement]) -> Plan:
    offer = request.containers[0]
    room, cargo = math.prod(_sizes(offer)), _volume(boxes)
    loaded = Counter(box.item for box in boxes)
    left = Counter({item.id: item.quantity for item in request.items}) - loaded
    summary = {
        "containers": 1,
        "cost": float(offer.price),
        "items_loaded": loaded.total(),
        "items_left": left.total(),
        "container_volume": room,
        "loaded_volume": cargo,
        "unused_volume": room - cargo,
        "utilisation": cargo / room,
        "elapsed_ms": 0,
    }
    container = {
        "id": offer.id,
        **dict(zip(SIDES, _sizes(offer), strict=True)),
        "max_weight": None,
        "utilisation": cargo / room,
        "weight": 0,
        "used_length": max(box.x + box.dx for box in boxes),
        "centre_of_gravity": {axis: _centre(boxes, axis) for axis in "xyz"},
        # From the floor up, a box follows those that it rests on.
        "placements": [box._asdict() for box in sorted(boxes, key=lambda box: box.z)],
    }
    unloaded = [{"item": item, "quantity": n, "reason": "no_space"} for item, n in left.items()]
    parts = {"summary": summary, "containers": [container], "unloaded": unloaded}
    return Plan.parse({"units": request.units, "algorithm": "peer", **parts})


def _sizes(cuboid: object) -> list[int]:
    return [int(getattr(cuboid, side)) for side in SIDES]


def _volume(boxes: Iterable[Placement]) -> int:
    return sum(box.dx * box.dy * box.dz for box in boxes)


def _centre(boxes: list[Placement], axis: str) -> float:
    middles = ((getattr(box, axis) + getattr(box, f"d{axis}") / 2, box) for box in boxes)
    return sum(middle * _volume([box]) for middle, box in middles) / _volume(boxes)
