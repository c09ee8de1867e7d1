"""Marks the files of a plan that a revision has replaced, so that nobody loads by them."""

from collections.abc import Callable

from loadplan.model.plan import Plan
from loadplan.model.request import Request
from loadplan.model.warning import PlanWarning, Severity

REPLACED = PlanWarning(
    code="replaced",
    message="This plan has been replaced. Do not load it: ask the planner for the current one.",
    severity=Severity.DANGER,
)


def write_replaced(write: Callable[[Request, Plan], bytes], request: Request, plan: Plan) -> bytes:
    """Writes the plan with that as its first warning."""
    return write(request, plan.model_copy(update={"warnings": (REPLACED, *plan.warnings)}))
