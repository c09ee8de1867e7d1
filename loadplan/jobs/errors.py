"""What can go wrong when jobs are stored, read or published."""

from loadplan.errors import LoadplanError


class JobNotFoundError(LoadplanError):
    def __init__(self, job_id: str) -> None:
        super().__init__(f"There is no job with the id {job_id[:64]!r}.")


class NoPlanError(LoadplanError):
    """The job exists but has no plan."""


class LeaseLostError(LoadplanError):
    """The attempt was presumed dead, so it may write nothing more."""


class DatabaseUnavailableError(LoadplanError):
    """The database cannot be used at the moment."""


class BrokerUnavailableError(LoadplanError):
    """The broker cannot be used at the moment."""
