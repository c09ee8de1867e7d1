"""Every error that loadplan raises on purpose."""

from collections.abc import Iterable
from typing import NamedTuple, Self


class LoadplanError(Exception):
    """The base of the family."""


class Fault(NamedTuple):
    """One thing wrong with an input: the place, then the rule and the value."""

    field: str
    message: str

    def __str__(self) -> str:
        return f"{self.field}: {self.message}" if self.field else self.message


class InvalidInputError(LoadplanError, ValueError):
    """The input breaks one or more rules; `faults` lists them all."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    @classmethod
    def at(cls, field: str, message: str) -> Self:
        return cls([Fault(field, message)])

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class InputTooLargeError(InvalidInputError):
    """The input has more bytes than its limit allows."""


class UnsoundPlanError(LoadplanError):
    """A solver made a plan that the checker rejects. This is a defect in loadplan."""


class ServiceError(LoadplanError):
    """The API could not be reached, or answered with an error that is not about the input."""

    def __init__(self, message: str, status: int | None = None) -> None:
        super().__init__(message)
        self.status = status


class JobFailedError(LoadplanError):
    """A job that was waited for has failed or was cancelled."""
