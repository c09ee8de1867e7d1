"""The values that pass between the tables, the broker and the workers."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

# Cutting a job into tasks is itself a task, so leases and recovery cover it too.
CUT_NUMBER = 0
NO_OWNER = ""  # The owner of every job where no keys are set.


@dataclass(frozen=True)
class TaskKey:
    """Identifies a task: its job, and its number within the job."""

    job_id: str
    number: int

    def __str__(self) -> str:
        """The task's id in Celery and Flower."""
        return f"{self.job_id}-{self.number}"


@dataclass(frozen=True)
class Message:
    """A message tells the workers that a task is ready. It may be lost or repeated."""

    key: TaskKey
    label: str
    lane: int
    published_at: datetime


@dataclass(frozen=True)
class Work:
    """The run of iterations that a task stands for."""

    algorithm: str
    first: int
    count: int
    label: str


@dataclass(frozen=True)
class Claim:
    """A worker's lease on one attempt at a task.

    `work` is None for the task that cuts the job, unless that is the job's only task.
    """

    key: TaskKey
    attempt: int
    worker: str
    lease_seconds: float
    work: Work | None
    lane: int = 0
    seconds: float | None = None
    """What a `finish_by` leaves for this task or, if it is the cut, for the whole job."""
    released: Sequence[Message] = ()
    """To publish: the owner's tasks that take this one's place on the broker."""
