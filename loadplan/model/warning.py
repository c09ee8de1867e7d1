"""What a plan warns of: a code, how much it matters, where it applies, and words for a person."""

from enum import StrEnum

from pydantic import ConfigDict

from loadplan.model.document import Document, absent_if_none


class Severity(StrEnum):
    DANGER = "danger"
    """Someone may be hurt, goods damaged or a law broken."""
    INCOMPLETE = "incomplete"
    """The search did not finish."""
    ADVICE = "advice"
    """Ordinary work for the crew."""


_SEVERITIES = {
    **dict.fromkeys(("unsound", "unbalanced", "needs_securing", "heavy_on_light"), Severity.DANGER),
    **dict.fromkeys(("axle_load", "floor_load", "tipped", "dangerous_goods"), Severity.DANGER),
    **dict.fromkeys(("unfinished", "time_limit", "task_failed"), Severity.INCOMPLETE),
}


class PlanWarning(Document):
    """Plans that were stored before release 0.2 have only `code` and `message`."""

    model_config = ConfigDict(extra="ignore")

    code: str
    message: str
    severity: Severity | None = absent_if_none()
    containers: tuple[int, ...] | None = absent_if_none()
    """The containers that it concerns, counted from 1."""
    pallet: str | None = absent_if_none()
    """The id of the built pallet that it concerns."""
    placement: int | None = absent_if_none()
    """The placement that it names, in those containers or on that pallet, counted from 1."""


def severity_of(code: str) -> Severity:
    return _SEVERITIES.get(code, Severity.ADVICE)


def warning_of(
    code: str,
    message: str,
    *,
    containers: tuple[int, ...] | None = None,
    pallet: str | None = None,
    placement: int | None = None,
) -> PlanWarning:
    """A warning with the severity of its code."""
    return PlanWarning(
        code=code,
        message=message,
        severity=severity_of(code),
        containers=containers,
        pallet=pallet,
        placement=placement,
    )
