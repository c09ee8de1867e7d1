"""Every error that loadplan raises on purpose."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self


class LoadplanError(Exception):
    """The base of the family."""


@dataclass(frozen=True)
class Remedy:
    """An option that would settle a fault or a warning. Each front end words it in its own way."""

    option: str
    """`container`, `column`, `sheet`, `decimal`, `length_unit`, `weight_unit`, `item_master`,
    `master_column`, `master_sheet` or `split_by`."""
    value: str | None = None
    """What to give it, or None if only the user knows. An empty column reads none."""
    field: str | None = None
    """For a column: the field that it would hold, if that is known."""
    purpose: str = ""
    """When to choose this remedy, as words that follow it: "to count their numbers"."""

    @property
    def names_column(self) -> bool:
        """Whether its option takes FIELD=HEADER."""
        return self.option in ("column", "master_column")


class _FieldAndMessage(NamedTuple):
    field: str
    message: str


class Fault(_FieldAndMessage):
    """One thing wrong with an input: the place, then the rule and the value.

    It unpacks and compares as `(field, message)`. Neither names a flag or a form's field: `option`
    and `remedies` hold what a front end needs to do that.
    """

    option: str | None = None
    """The option that is itself at fault, if one is. `field` then starts with its name."""
    remedies: tuple[Remedy, ...] = ()
    """Alternatives, each of which may settle the fault."""

    def __new__(
        cls, field: str, message: str, *remedies: Remedy, option: str | None = None
    ) -> Self:
        fault = super().__new__(cls, field, message)
        fault.option, fault.remedies = option, remedies
        return fault

    def moved_to(self, field: str) -> "Fault":
        """The same fault, with another name for its place."""
        return Fault(field, self.message, *self.remedies, option=self.option)

    def advice(self, verb: str, spell: Callable[[Remedy], str]) -> str:
        """The message and its remedies, but for those that only repeat the option at fault."""
        others = [remedy for remedy in self.remedies if remedy.option != self.option]
        return with_remedies(self.message, others, verb, spell)

    def __str__(self) -> str:
        message = self.advice("set", _as_argument)
        return f"{self.field}: {message}" if self.field else message


def with_remedies(
    message: str, remedies: Iterable[Remedy], verb: str, spell: Callable[[Remedy], str]
) -> str:
    """The message, then "; VERB this, or that". A final full stop stays at the end.

    `spell` writes one remedy as a front end's user would give it.
    """
    choices = ", or ".join(f"{spell(remedy)} {remedy.purpose}".rstrip() for remedy in remedies)
    if not choices:
        return message
    return f"{message.removesuffix('.')}; {verb} {choices}{'.' * message.endswith('.')}"


def _as_argument(remedy: Remedy) -> str:
    """As Python gives it to `loadplan.formats.reading.Overrides`."""
    value = "..." if remedy.value is None else repr(remedy.value)
    if remedy.names_column:
        return f"{remedy.option}s={{{repr(remedy.field) if remedy.field else '...'}: {value}}}"
    return f"{remedy.option}={value}"


class InvalidInputError(LoadplanError, ValueError):
    """The input breaks one or more rules; `faults` lists them all."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple(faults)
        super().__init__(self.faults)

    @classmethod
    def at(cls, field: str, message: str, *remedies: Remedy, option: str | None = None) -> Self:
        """An error with one fault."""
        return cls([Fault(field, message, *remedies, option=option)])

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
