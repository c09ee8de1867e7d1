"""The flags that say how a submission is scheduled and waited for."""

from dataclasses import dataclass
from datetime import datetime
from typing import Annotated, Any

import typer

from loadplan.cli.remedies import flag_for
from loadplan.errors import InvalidInputError
from loadplan.model.document import quote
from loadplan.model.job import Priority


def _queueing(description: str, **details: Any) -> Any:
    return typer.Option(help=description, rich_help_panel="Queueing", **details)


@dataclass(frozen=True)
class QueueFlags:
    priority: Annotated[
        Priority | None, _queueing("Higher ones go first.", case_sensitive=False)
    ] = None
    not_before: Annotated[
        str | None, _queueing("As in 2030-03-03T22:00; local without a zone.", metavar="TIME")
    ] = None
    finish_by: Annotated[
        str | None, _queueing("Shorten searches so that all have a plan by then.", metavar="TIME")
    ] = None
    idempotency_key: Annotated[
        str | None, _queueing("The same key and files give the same jobs again.", metavar="KEY")
    ] = None
    retry_seconds: Annotated[
        int, _queueing("How long to try a server that is away.", min=0, max=10**9)
    ] = 60
    timeout: Annotated[
        int | None, _queueing("Seconds after which to stop waiting.", min=0, max=10**9)
    ] = None

    def submission(self) -> dict[str, Any]:
        """Returns the arguments for `Client.submit_batch` or, without `finish_by`, `submit`."""
        times = {"not_before": self.not_before, "finish_by": self.finish_by}
        return {
            "priority": self.priority,
            **{key: _parse_time(key, text) for key, text in times.items() if text is not None},
            "idempotency_key": self.idempotency_key,
        }


def _parse_time(key: str, text: str) -> datetime:
    try:
        return datetime.fromisoformat(text.upper()).astimezone()
    except (ValueError, OverflowError):
        rule = f"must be a date and time such as 2030-03-03T22:00, got {quote(text)}"
        raise InvalidInputError.at(flag_for(key), rule) from None
