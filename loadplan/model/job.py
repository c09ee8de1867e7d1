"""What the service says about a job. The API writes these documents and the client reads them."""

from enum import StrEnum

from pydantic import AwareDatetime, ConfigDict, Field

from loadplan.model.document import Document
from loadplan.model.plan import Summary


class JobStatus(StrEnum):
    QUEUED = "queued"
    RUNNING = "running"
    SUCCEEDED = "succeeded"
    FAILED = "failed"
    CANCELLED = "cancelled"

    @property
    def has_ended(self) -> bool:
        return self not in (JobStatus.QUEUED, JobStatus.RUNNING)


class Priority(StrEnum):
    LOW = "low"
    NORMAL = "normal"
    HIGH = "high"


class Concern(StrEnum):
    """A reason for a planner to look at a job."""

    FAILED = "failed"
    BOXES_LEFT = "boxes_left"
    DANGER = "danger"
    UNFINISHED = "unfinished"


class Answer(Document):
    # A client must keep working when a newer server adds a field.
    model_config = ConfigDict(extra="ignore")


class Progress(Answer):
    """How far a job has come, in iterations."""

    done: int = Field(description="Iterations dealt with, including any a time limit skipped.")
    total: int = Field(description="0 until a worker has cut the job into tasks.")


class Job(Answer):
    """A submitted request and its state."""

    id: str
    name: str | None
    status: JobStatus
    priority: Priority = Priority.NORMAL
    not_before: AwareDatetime | None = Field(None, description="The job starts no earlier.")
    batch: str | None = Field(None, description="The id of the batch that it came in.")
    replaces: str | None = Field(None, description="The id of the job that it is a revision of.")
    replaced_by: str | None = Field(None, description="The id of its revision that succeeded.")
    progress: Progress
    summary: Summary | None = Field(description="The best plan's summary, once there is a plan.")
    containers: dict[str, int] | None = Field(
        None, description="How many containers of each id that plan uses."
    )
    warnings: tuple[str, ...] = Field((), description="The codes of that plan's warnings.")
    attention: bool = Field(
        False,
        description="True if it has ended, and failed, left boxes or has any warning, "
        "until it is accepted.",
    )
    concerns: tuple[Concern, ...] = Field(
        (), description="What is amiss once it has ended. Ordinary advice is no concern."
    )
    needs_review: bool = Field(
        False, description="True if it has concerns, and is neither accepted nor of a comparison."
    )
    accepted_at: AwareDatetime | None = Field(None, description="When a planner let it go.")
    comparison: bool = Field(False, description="True if it was submitted in a comparison.")
    error: str | None = Field(description="Why the job failed.")
    created_at: AwareDatetime
    started_at: AwareDatetime | None
    finished_at: AwareDatetime | None


class JobPage(Answer):
    """Jobs, newest first."""

    jobs: tuple[Job, ...]
    next: str | None = Field(description="The `cursor` of the next page; null on the last.")


class IterationRecord(Answer):
    """One try of an algorithm, with its score and where it ran."""

    number: int = Field(description="Its place among its algorithm's iterations.")
    algorithm: str
    orientation: tuple[float, float, float] | None = Field(description="The frame: px, py, pz.")
    layer_thickness: float | None
    thickness_score: float | None
    utilisation: float
    loaded_volume: float
    unused_volume: float
    elapsed_ms: float
    task_id: str = Field(description="The task's id in Flower.")
    worker: str = Field(description="The worker's node name and, after a colon, the process id.")


class Stops(Answer):
    """Where each item is unloaded, which a plan does not say."""

    stops: dict[str, int]
    """By item id."""


class IterationList(Answer):
    """The iterations of a job's finished tasks."""

    iterations: tuple[IterationRecord, ...]
