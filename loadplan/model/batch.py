"""What the service says about jobs that were submitted together."""

from pydantic import AwareDatetime, Field

from loadplan.model.document import absent_if_none
from loadplan.model.job import Answer, JobStatus

# The plan of a job that runs, or was cancelled, is only the best so far.
STATUS_IN_TOTALS = JobStatus.SUCCEEDED


class Totals(Answer):
    """Sums over the plans of the jobs that have succeeded."""

    containers: int
    cost: int | float
    items_loaded: int
    items_left: int
    filler_left: int | None = absent_if_none()
    """How many of the boxes left are filler. Absent unless some are."""
    pallets: int | None = absent_if_none()
    """Absent unless one of the plans has pallets."""


class BatchFigures(Answer):
    """How far a batch has come, without the ids of its jobs."""

    id: str
    name: str | None
    total: int = Field(description="How many jobs it holds.")
    counts: dict[JobStatus, int] = Field(description="Its jobs by status, with every status named.")
    done: bool = Field(description="True once every job has ended.")
    attention: int = Field(0, description="How many of its jobs need attention.")
    needs_review: int = Field(0, description="How many of its jobs need review.")
    totals: Totals
    comparison: bool = Field(False, description="True if its jobs are alternatives for one cargo.")
    created_at: AwareDatetime
    not_before: AwareDatetime | None = Field(None, description="None of its jobs starts earlier.")
    finish_by: AwareDatetime | None = Field(None, description="When every job is to have a plan.")
    expected_finish: AwareDatetime | None = Field(
        None, description="When it will end at its present pace, or did. Null until that is known."
    )
    is_late: bool = Field(False, description="True once `finish_by` cannot be met, or was not.")


class Batch(BatchFigures):
    """Jobs that were submitted together, and how far they have come."""

    jobs: tuple[str, ...] = Field(description="The ids of its jobs, in the order submitted.")


class BatchPage(Answer):
    """Batches, newest first."""

    batches: tuple[Batch, ...]
    next: str | None = Field(description="The `cursor` of the next page; null on the last.")


class BatchFiguresPage(Answer):
    """Batches without the ids of their jobs, newest first."""

    batches: tuple[BatchFigures, ...]
    next: str | None = Field(description="The `cursor` of the next page; null on the last.")
