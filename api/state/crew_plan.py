"""Writes a stored request and plan for the crew, who are not to learn what anything costs."""

import gzip
import json
from collections.abc import Mapping
from typing import Any

from pydantic_core import to_json

_ABOUT_COSTS = ("cost", "rate", "charge", "lower_bound", "meets_lower_bound")


def pack_crew_plan(head: Mapping[str, Any], request_json: bytes, plan_gzip: bytes) -> bytes:
    """Returns the JSON of a CrewPlan as gzip. `head` has its other fields."""
    request, plan = json.loads(request_json), json.loads(gzip.decompress(plan_gzip))
    request.pop("start", None)  # An earlier plan, which is not to be loaded.
    plan.pop("last_container", None)
    equipment = [
        line
        for document in (request, plan)
        for key in ("containers", "pallets")
        for line in document.get(key) or ()
    ]
    for part in (plan["summary"], *equipment):
        for key in _ABOUT_COSTS:
            part.pop(key, None)
    return gzip.compress(to_json({**head, "request": request, "plan": plan}), compresslevel=1)
