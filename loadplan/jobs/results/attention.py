"""Marks the jobs that a planner should look at in their rows, so that polling reads no plan.

`attention` is raised by any warning. `needs_review` weighs the warnings by their severity.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import RowMapping, and_, or_

from loadplan.jobs.db.tables import jobs
from loadplan.model.job import Concern, JobStatus
from loadplan.model.plan import Plan
from loadplan.model.warning import Severity, severity_of

_HAS_FAILED = jobs.c.status == JobStatus.FAILED
_IS_NOT_ACCEPTED = jobs.c.accepted_at.is_(None)
# Not before the job has ended: a first plan often leaves boxes that the final one loads.
_IS_FINAL = and_(jobs.c.finished_at.is_not(None), jobs.c.replaced_by.is_(None))
# Nobody loads the plan of a cancelled revision. A failed one is a change that was not made.
_IS_JUDGED = and_(_IS_FINAL, or_(jobs.c.is_current, jobs.c.status != JobStatus.CANCELLED))
_WAS_CANCELLED_MIDWAY = and_(jobs.c.status == JobStatus.CANCELLED, jobs.c.summary.is_not(None))
_CONCERNS = {
    Concern.FAILED: _HAS_FAILED,
    Concern.BOXES_LEFT: jobs.c.leaves_boxes,
    Concern.DANGER: jobs.c.warns_of_danger,
    Concern.UNFINISHED: or_(jobs.c.warns_of_incomplete, _WAS_CANCELLED_MIDWAY),
}

NEEDS_ATTENTION = and_(
    _IS_FINAL,
    _IS_NOT_ACCEPTED,
    or_(_HAS_FAILED, jobs.c.leaves_boxes, jobs.c.warnings.is_not(None)),
)
# A comparison is made to see which containers fall short, so that is no news.
NEEDS_REVIEW = and_(or_(*_CONCERNS.values()), _IS_JUDGED, _IS_NOT_ACCEPTED, ~jobs.c.comparison)
JUDGEMENTS = (
    NEEDS_ATTENTION.label("attention"),
    NEEDS_REVIEW.label("needs_review"),
    *(and_(_IS_JUDGED, holds).label(concern.value) for concern, holds in _CONCERNS.items()),
)


def concerns_of(row: RowMapping) -> tuple[Concern, ...]:
    """`row` must have the columns of `JUDGEMENTS`."""
    return tuple(concern for concern in _CONCERNS if row[concern.value])


def attention_columns(plan: Plan) -> dict[str, Any]:
    """Returns the values to write to `jobs` when this plan becomes the job's best."""
    warnings = (warning.to_dict() for warning in plan.warnings)
    return {"leaves_boxes": plan.summary.shortfall > 0, **warning_columns(warnings)}


def warning_columns(warnings: Iterable[Mapping[str, Any]]) -> dict[str, Any]:
    """Returns the values to write to `jobs` when its plan gets these warnings."""
    codes = list(dict.fromkeys(warning["code"] for warning in warnings))
    severities = set(map(severity_of, codes))
    return {
        "warnings": codes or None,
        "warns_of_danger": Severity.DANGER in severities,
        "warns_of_incomplete": Severity.INCOMPLETE in severities,
    }
