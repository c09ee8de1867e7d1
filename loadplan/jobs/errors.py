"""What can go wrong when jobs are stored, read or published."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from loadplan.errors import Fault, InvalidInputError, LoadplanError

if TYPE_CHECKING:
    from loadplan.model.checker import Violation


class NotFoundError(LoadplanError):
    """The job or batch does not exist, or belongs to another owner."""


class JobNotFoundError(NotFoundError):
    def __init__(self, job_id: str | None) -> None:
        """`job_id` is None for a job that was found, and has gone since."""
        super().__init__(
            "The job has been deleted."
            if job_id is None
            else f"There is no job with the id {job_id[:64]!r}."
        )


class BatchNotFoundError(NotFoundError):
    def __init__(self, batch_id: str) -> None:
        super().__init__(f"There is no batch with the id {batch_id[:64]!r}.")


class ConflictError(LoadplanError):
    """The job exists, but its state does not allow what was asked."""


class NoPlanError(ConflictError):
    """The job has no plan."""


class NotRetryableError(ConflictError):
    """The job, or each job of the batch, is under way or has finished all of its tasks."""


class UnsoundRevisionError(InvalidInputError):
    """The plan that was to replace a job's breaks rules of its request."""

    def __init__(self, violations: Sequence["Violation"]) -> None:
        super().__init__(Fault("plan", str(violation)) for violation in violations)
        self.violations = violations


class NotAllowedError(LoadplanError):
    """The operator does not let this owner make this submission."""


class TooManyWaitingError(LoadplanError):
    """The owner must let some jobs start before submitting more."""


class LeaseLostError(LoadplanError):
    """The attempt was presumed dead, or its job cancelled or deleted. It may write no more."""


class DatabaseUnavailableError(LoadplanError):
    """The database cannot be used at the moment."""


class BrokerUnavailableError(LoadplanError):
    """The broker cannot be used at the moment."""
