"""Marks the jobs that a planner should look at in their rows, so that polling reads no plan."""

from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import and_, or_

from loadplan.jobs.db.tables import jobs
from loadplan.model.job import JobStatus
from loadplan.model.plan import Plan

# Not before the job has ended: a first plan often leaves boxes that the final one loads.
NEEDS_ATTENTION = and_(
    jobs.c.finished_at.is_not(None),
    jobs.c.replaced_by.is_(None),
    or_(jobs.c.status == JobStatus.FAILED, jobs.c.leaves_boxes, jobs.c.warnings.is_not(None)),
)


def attention_columns(plan: Plan) -> dict[str, Any]:
    """Returns the values to write to `jobs` when this plan becomes the job's best."""
    return {
        "leaves_boxes": plan.summary.shortfall > 0,
        "warnings": warning_codes(warning.to_dict() for warning in plan.warnings),
    }


def warning_codes(warnings: Iterable[Mapping[str, Any]]) -> list[str] | None:
    """Returns each code of a plan's warnings once, or None, as `jobs.warnings` holds them."""
    return list(dict.fromkeys(warning["code"] for warning in warnings)) or None
