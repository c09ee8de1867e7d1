"""Judges plans, and reads the published instances, which are not part of this repository.

LOADPLAN_REFERENCE_DIR names a folder with `data/*.jsonl` and an independent `check_plan.py`.
"""

import json
import os
import runpy
from functools import cache
from pathlib import Path
from typing import Any

from loadplan import Plan, Request
from loadplan.model.checker import check_plan

Json = dict[str, Any]

_SETTING = os.environ.get("LOADPLAN_REFERENCE_DIR")
FOLDER = Path(_SETTING) if _SETTING else None


def instances(name: str) -> list[Json]:
    if FOLDER is None:
        raise SystemExit(f"Set LOADPLAN_REFERENCE_DIR to the folder that has data/{name}.jsonl.")
    lines = (FOLDER / "data" / f"{name}.jsonl").read_text().splitlines()
    return [json.loads(line) for line in lines]


def judged(request: Json, plan: Plan) -> Json:
    """The plan as a user receives it, once both checkers have passed it."""
    document: Json = json.loads(plan.to_json())
    faults = check_plan(Request.parse(request), Plan.parse(document))
    if FOLDER is not None:
        faults += independent_faults(request, document)
    if faults:
        raise AssertionError(f"unsound plan: {faults[:3]}")
    return document


def independent_faults(request: Json, plan: Json) -> Any:
    return _script("check_plan")["faults"](request, plan, after_stops=True)


def rating(script: str, request: Json, plan: Json) -> dict[str, float]:
    """The measures of `rate_plan` or of `rate_shipment`."""
    return dict(_script(script)["rate"](request, plan))


@cache
def _script(name: str) -> dict[str, Any]:
    return runpy.run_path(f"{FOLDER}/{name}.py")
