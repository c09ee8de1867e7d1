"""Generated orders, and what two runs of a reproducible one must share."""

import math
from random import Random

from harness.br import SIDES
from harness.reference import Json

_SIZES = {"eur-pallet": (200, 600), "40hc": (400, 1100)}
_KG_PER_CUBIC_METRE = (60, 340)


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


def order(seed, effort):
    """More cargo than fits, so that no search ends early."""
    sizes = Random(seed)
    items = [{side: sizes.randint(200, 700) for side in SIDES} | {"quantity": 25} for _ in range(6)]
    return {
        "containers": [{"length": 2400, "width": 1700, "height": 1600, "quantity": 1}],
        "items": items,
        "options": {"effort": effort, "seed": seed, "parallelism": 1},
    }


def outcome(job, timeout=90):
    """The plan without its timing, and the iterations that were recorded."""
    plan = job.wait(timeout).to_dict()
    del plan["summary"]["elapsed_ms"]
    return plan, sorted((each.algorithm, each.number) for each in job.iterations())
