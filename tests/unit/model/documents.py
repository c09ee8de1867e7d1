"""Small requests and plans, written as a user would write them."""

import math
from collections import Counter

import pytest

from loadplan.errors import InvalidInputError
from loadplan.model.request import Request

SIDES = ("length", "width", "height")


def sized(length, width, height, /, **fields):
    return {"length": length, "width": width, "height": height, **fields}


def request_with(*, item=None, container=None, **parts):
    """A valid request of one item and one container, but for what is given."""
    return {
        "containers": [sized(10, 10, 10) | (container or {})],
        "items": [sized(2, 3, 4) | (item or {})],
        **parts,
    }


def faults_of(document, model=Request):
    """Each refused field, with its message."""
    with pytest.raises(InvalidInputError) as refused:
        model.parse(document)
    return dict(refused.value.faults)


def box(item, corner, extents):
    return dict(
        zip(("item", "x", "y", "z", "dx", "dy", "dz"), (item, *corner, *extents), strict=True)
    )


def plan_for(request, *loads):
    """A plan with true totals, that puts each list of boxes into a container of the first type."""
    offer = request["containers"][0]
    items = {item["id"]: item for item in request["items"]}
    placed = Counter(placement["item"] for load in loads for placement in load)
    left = {name: item.get("quantity", 1) - placed[name] for name, item in items.items()}
    room = len(loads) * _volume(offer)
    cargo = sum(_volume(item) * placed[name] for name, item in items.items())
    return {
        "units": {"length": "mm", "weight": "kg"},
        "algorithm": "hibha",
        "summary": {
            "containers": len(loads),
            "cost": len(loads) * offer.get("cost", 1),
            "items_loaded": placed.total(),
            "items_left": sum(left.values()),
            "container_volume": room,
            "loaded_volume": cargo,
            "unused_volume": room - cargo,
            "utilisation": cargo / room if room else 0,
            "elapsed_ms": 1,
            "lower_bound": None,
            "meets_lower_bound": None,
        },
        "containers": [_loaded(offer, items, load) for load in loads],
        "unloaded": [
            {"item": name, "quantity": count, "reason": "no_space"}
            for name, count in left.items()
            if count > 0
        ],
        "warnings": [],
    }


def centre_of(load, cargo):
    weights = [item.get("weight", 0) for item in cargo]
    shares = weights if any(weights) else list(map(_volume, cargo))
    return {
        axis: sum(
            share * (placed[axis] + placed["d" + axis] / 2)
            for share, placed in zip(shares, load, strict=True)
        )
        / (sum(shares) or 1)
        for axis in "xyz"
    }


def _volume(thing):
    return math.prod(thing[side] for side in SIDES)


def _loaded(offer, items, load):
    cargo = [items[placement["item"]] for placement in load]
    return {
        "id": offer.get("id", "1"),
        **{side: offer[side] for side in SIDES},
        "max_weight": offer.get("max_weight"),
        "utilisation": sum(map(_volume, cargo)) / _volume(offer),
        "weight": sum(item.get("weight", 0) for item in cargo),
        "used_length": max((placement["x"] + placement["dx"] for placement in load), default=0),
        "centre_of_gravity": centre_of(load, cargo),
        "axle_loads": None,
        "placements": list(load),
    }
