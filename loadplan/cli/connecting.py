"""What the commands that talk to a server share: their flags, and the connection."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Annotated

import typer

from loadplan.cli.exit_codes import Exit, leave_with
from loadplan.cli.terminal import complain, tell
from loadplan.client import Client
from loadplan.client.connection import OutageError
from loadplan.errors import ServiceError
from loadplan.settings import Settings

Url = Annotated[
    str | None,
    typer.Option(help="The API's address.", show_default="LOADPLAN_URL, or port 8000 here"),
]
JobId = Annotated[str, typer.Argument(metavar="ID", help="The job's id.")]
Wait = Annotated[bool, typer.Option("--wait", help="Wait for the end, with a progress bar.")]

_BRIEF_RETRY_SECONDS = 2  # Somebody is waiting at a terminal.
_NOTICE_SECONDS = 60


class OutageNotice:
    """Prints why the client is retrying, at most once a minute."""

    def __init__(self) -> None:
        self._told_at = -math.inf

    def __call__(self, error: ServiceError) -> None:
        if time.monotonic() - self._told_at >= _NOTICE_SECONDS:
            self._told_at = time.monotonic()
            tell(f"Trying again. {error}")


@contextmanager
def connect(
    url: str | None,
    seconds: float = _BRIEF_RETRY_SECONDS,
    on_retry: OutageNotice | None = None,
    *,
    detailed: bool = False,
) -> Iterator[Client]:
    address = Settings().url if url is None else url
    try:
        with Client(address, retry_seconds=seconds, on_retry=on_retry) as client:
            yield client
    except OutageError as outage:
        complain(str(outage))
        leave_with([Exit.SERVER_AWAY], detailed)


@contextmanager
def explaining_interrupt(what: str, arguments: str) -> Iterator[None]:
    """Says on Ctrl-C that only the wait has ended, and how to cancel the work."""
    try:
        yield
    except KeyboardInterrupt:
        tell(f"Stopped waiting. The {what} goes on: `loadplan cancel {arguments}` stops it.")
        raise
