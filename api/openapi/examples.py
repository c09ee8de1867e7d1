"""The examples in the OpenAPI description. They follow one small job from start to end."""

from typing import Any

from loadplan.model.request import Request

_Json = dict[str, Any]

_JOB_ID = "5f0c9a1be2d34c7f8a6b1d2e3f405162"

_TWO_CRATES: _Json = {
    "name": "Two crates",
    "units": {"length": "cm", "weight": "kg"},
    "containers": [{"id": "cage", "length": 120, "width": 80, "height": 100}],
    "items": [
        {"id": "crate", "length": 60, "width": 80, "height": 50, "quantity": 2, "weight": 40}
    ],
    "options": {"algorithm": "hibha"},
}
_VAN: _Json = {
    "name": "Rotterdam, Tuesday",
    "containers": [
        {"id": "van", "length": 4200, "width": 1750, "height": 1900, "max_weight": 1100}
    ],
    "items": [
        {"id": "pump", "length": 600, "width": 400, "height": 350, "quantity": 40, "weight": 18.5}
        | {"rotation": "upright"},
        {"id": "hose", "length": 500, "width": 500, "height": 200, "quantity": 60, "weight": 4},
    ],
    "options": {"arrangement": "stable", "min_support": 0.8, "time_limit": 5},
}
_TRAILER: _Json = {
    "name": "Groupage, two stops",
    "containers": [{"preset": "trailer-13.6m-curtain", "vehicle": {"preset": "eu-semi"}}],
    "items": [
        {"id": "wine", "length": 1200, "width": 800, "height": 1500, "quantity": 12, "weight": 620}
        | {"forklift": True, "stackable": False},
        {"id": "acid", "length": 1200, "width": 1000, "height": 1160, "quantity": 4, "weight": 1230}
        | {"forklift": True, "stop": 2, "hazard_class": "8", "un_number": "UN1789"},
    ],
    "options": {"time_limit": 2},
}
REQUESTS = {
    "Two crates": _TWO_CRATES,
    "A van with a payload limit": _VAN,
    "Pallets on a semi-trailer": _TRAILER,
}
STORED_REQUEST = Request.parse(_TWO_CRATES).to_dict()

_SUMMARY: _Json = {
    "containers": 1,
    "cost": 1,
    "items_loaded": 2,
    "items_left": 0,
    "container_volume": 960000,
    "loaded_volume": 480000,
    "unused_volume": 480000,
    "utilisation": 0.5,
    "elapsed_ms": 2,
    "lower_bound": 1,
    "meets_lower_bound": True,
}
PLAN: _Json = {
    "units": {"length": "cm", "weight": "kg"},
    "algorithm": "hibha",
    "summary": _SUMMARY,
    "containers": [
        {
            "id": "cage",
            "length": 120,
            "width": 80,
            "height": 100,
            "max_weight": None,
            "utilisation": 0.5,
            "weight": 80,
            "used_length": 60,
            "loading_metres": 0.6,
            "centre_of_gravity": {"x": 30, "y": 40, "z": 50},
            "axle_loads": None,
            "securing": [{"kind": "gap", "x": 60, "y": 0, "z": 0, "dx": 60, "dy": 80, "dz": 100}],
            "placements": [
                {"item": "crate", "x": 0, "y": 0, "z": 0, "dx": 60, "dy": 80, "dz": 50},
                {"item": "crate", "x": 0, "y": 0, "z": 50, "dx": 60, "dy": 80, "dz": 50},
            ],
        }
    ],
    "unloaded": [],
    "warnings": [],
}
PLANS_TO_CHECK = {"Two crates": {"request": _TWO_CRATES, "plan": PLAN}}
VERDICT: _Json = {"sound": True, "violations": []}
_LAYOUT = {"containers": [{key: PLAN["containers"][0][key] for key in ("id", "placements")}]}
PLANS_TO_REVIEW = {"Two crates": {"request": _TWO_CRATES, "plan": _LAYOUT}}
REVIEW: _Json = VERDICT | {"plan": PLAN | {"algorithm": "manual"}}

QUEUED_JOB: _Json = {
    "id": _JOB_ID,
    "name": "Two crates",
    "status": "queued",
    "priority": "normal",
    "not_before": None,
    "batch": None,
    "replaces": None,
    "replaced_by": None,
    "progress": {"done": 0, "total": 0},
    "summary": None,
    "containers": None,
    "warnings": [],
    "attention": False,
    "concerns": [],
    "needs_review": False,
    "accepted_at": None,
    "comparison": False,
    "error": None,
    "created_at": "2026-03-03T22:00:00.120000Z",
    "started_at": None,
    "finished_at": None,
}
FINISHED_JOB: _Json = QUEUED_JOB | {
    "status": "succeeded",
    "progress": {"done": 18, "total": 18},
    "summary": _SUMMARY,
    "containers": {PLAN["containers"][0]["id"]: 1},
    "started_at": "2026-03-03T22:00:00.130000Z",
    "finished_at": "2026-03-03T22:00:00.170000Z",
}
CANCELLED_JOB: _Json = FINISHED_JOB | {"status": "cancelled", "progress": {"done": 6, "total": 18}}
ACCEPTED_JOB: _Json = FINISHED_JOB | {"accepted_at": "2026-03-04T06:05:00Z"}
JOB_PAGE: _Json = {"jobs": [FINISHED_JOB], "next": None}

_REVISION_ID = "9b1e44c07a5d4e3f8c2a6d7e0f1b3a58"
REVISIONS = {"A request": {"request": _TWO_CRATES}, "A plan": {"plan": _LAYOUT}}
QUEUED_REVISION: _Json = QUEUED_JOB | {"id": _REVISION_ID, "replaces": _JOB_ID}
REVISION_LIST: _Json = {"revisions": [FINISHED_JOB, QUEUED_REVISION], "current": _JOB_ID}
CHANGES: _Json = {
    "replaces": _JOB_ID,
    "added": {"crate": 1},
    "dropped": {},
    "moved": {},
    "containers": [{"was": 1, "changed": True, "new": [3], "moved": []}],
    "gone": [],
}
ON_BOARD: _Json = {"containers": [1]}
_SECRET = "x" * 32
LINK: _Json = {"url": f"http://127.0.0.1:8000/crew#{_SECRET}", "secret": _SECRET}
CREW_ON_BOARD: _Json = {"revision": _JOB_ID} | ON_BOARD
CREW_PLAN: _Json = {
    "revision": _JOB_ID,
    "name": "Two crates",
    "on_board": CREW_ON_BOARD,
    "request": STORED_REQUEST,
    "plan": PLAN | {"summary": {"containers": 1, "items_loaded": 2, "items_left": 0}},
}

_READING: _Json = {
    "format": "csv",
    "encoding": "utf-8",
    "sheet": None,
    "columns": [
        {"field": "id", "header": "Item", "unit": None},
        {"field": "dimensions", "header": "Size (cm)", "unit": "cm"},
        {"field": "quantity", "header": "Cartons", "unit": None},
        {"field": "weight", "header": "Weight (kg)", "unit": "kg"},
    ],
    "ignored_columns": ["Price"],
    "skipped_rows": [],
    "units": {"length": "cm", "weight": "kg"},
    "lines": 1,
    "boxes": 2,
    "volume": 480000,
    "weight": 80,
    "warnings": [],
}
UPLOADED_JOB: _Json = QUEUED_JOB | {"reading": _READING}
CONVERSION: _Json = {"requests": [_TWO_CRATES], "reading": _READING}

BATCHES = {"A night's work": {"name": "Tuesday", "priority": "low", "jobs": [_TWO_CRATES]}}
_NO_JOBS = {"queued": 0, "running": 0, "succeeded": 0, "failed": 0, "cancelled": 0}
QUEUED_BATCH: _Json = {
    "id": "c41d7e02a9b84f6d93e5a07b18c2f6d4",
    "name": "Tuesday",
    "total": 1,
    "counts": _NO_JOBS | {"queued": 1},
    "done": False,
    "attention": 0,
    "needs_review": 0,
    "totals": {"containers": 0, "cost": 0, "items_loaded": 0, "items_left": 0},
    "jobs": [_JOB_ID],
    "created_at": "2026-03-03T22:00:00.120000Z",
}
FINISHED_BATCH: _Json = QUEUED_BATCH | {
    "counts": _NO_JOBS | {"succeeded": 1},
    "done": True,
    "totals": {"containers": 1, "cost": 1, "items_loaded": 2, "items_left": 0},
}
BATCH_PAGE: _Json = {"batches": [FINISHED_BATCH], "next": None}

ITERATIONS: _Json = {
    "iterations": [
        {
            "number": 1,
            "algorithm": "hibha",
            "orientation": [120, 100, 80],
            "layer_thickness": 50,
            "thickness_score": 0,
            "utilisation": 0.5,
            "loaded_volume": 480000,
            "unused_volume": 480000,
            "elapsed_ms": 0.03,
            "task_id": f"{_JOB_ID}-1",
            "worker": "loadplan-3fa2c1@depot:4711",
        }
    ]
}
