"""What can go wrong when jobs are stored, read or published."""

from loadplan.errors import LoadplanError


class NotFoundError(LoadplanError):
    """The job or batch does not exist, or belongs to another owner."""


class JobNotFoundError(NotFoundError):
    def __init__(self, job_id: str) -> None:
        super().__init__(f"There is no job with the id {job_id[:64]!r}.")


class BatchNotFoundError(NotFoundError):
    def __init__(self, batch_id: str) -> None:
        super().__init__(f"There is no batch with the id {batch_id[:64]!r}.")


class ConflictError(LoadplanError):
    """The job exists, but its state does not allow what was asked."""


class NoPlanError(ConflictError):
    """The job has no plan."""


class NotRetryableError(ConflictError):
    """The job, or each job of the batch, is under way or has finished all of its tasks."""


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
