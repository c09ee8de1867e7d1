"""A real plan with known advice, and the same plan as a release without advice stored it."""

import json

from loadplan import Plan, Request, pack

MARKUP = "<img src=x onerror=alert(1)>"
# Four walls, each of two crates one on the other. They leave 400 mm at the side.
CRATE = {"id": "crate", "length": 600, "width": 800, "height": 600, "rotation": "fixed"}
VAN = {"id": "van", "length": 3000, "width": 1200, "height": 1300}
WALLS = [
    {"item": "crate", "x": x, "y": 0, "z": z, "dx": 600, "dy": 800, "dz": 600}
    for x in (0, 600, 1200, 1800)
    for z in (0, 600)
]
GAP = {"kind": "gap", "x": 0, "y": 800, "z": 0, "dx": 1200, "dy": 400, "dz": 1200}
FACE = {"kind": "face", "x": 2400, "y": 0, "z": 0, "dx": 0, "dy": 800, "dz": 1200}


def warning(code, message):
    return {"code": code, "message": message}


def vans(count=1, warnings=(), **fields):
    """A request and its plan as a dict, in which each van has a gap and a face, or `fields`."""
    # The payload keeps a fifth wall out.
    request = Request.parse(
        {
            "containers": [VAN | {"max_weight": len(WALLS)}],
            "items": [CRATE | {"quantity": len(WALLS) * count, "weight": 1}],
            "options": {"algorithm": "hibha"},
        }
    )
    plan = pack(request).to_dict()
    metres = {"loading_metres": 2.4, "floor_metres": 0.8}
    advice = {"placements": WALLS, "securing": [GAP, FACE]} | metres | fields
    containers = [loaded | advice for loaded in plan["containers"]]
    return request, plan | {"containers": containers, "warnings": list(warnings)}


def without_advice(plan):
    containers = [
        {
            name: value
            for name, value in loaded.items()
            if name not in ("loading_metres", "floor_metres", "freight", "securing")
        }
        for loaded in plan["containers"]
    ]
    return plan | {"containers": containers}


def stored(plan):
    return Plan.from_json(json.dumps(plan))
