"""Orders whose plans are reproducible, and what two runs of one must share."""

import random


def order(seed, effort):
    """More cargo than fits, so that no search ends early."""
    sizes = random.Random(seed)
    items = [
        {side: sizes.randint(200, 700) for side in ("length", "width", "height")} | {"quantity": 25}
        for _ in range(6)
    ]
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
