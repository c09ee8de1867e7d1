"""Exit codes that tell how jobs stand. Those above 2 need `--detailed-exit-codes`."""

from collections.abc import Iterable
from enum import IntEnum
from typing import Annotated

import typer

from loadplan.model.batch import Batch
from loadplan.model.job import Job, JobStatus

DetailedExitCodes = Annotated[
    bool,
    typer.Option(
        "--detailed-exit-codes",
        help="Exit with 3 if a plan needs attention, 4 if work goes on, 5 if the server is away.",
    ),
]


class Exit(IntEnum):
    DONE = 0
    FAILED = 1
    ATTENTION = 3
    UNFINISHED = 4
    SERVER_AWAY = 5


# Those after which it is worth asking again come first, so that 1, 3 and 0 are final.
_PRECEDENCE = (Exit.SERVER_AWAY, Exit.UNFINISHED, Exit.FAILED, Exit.ATTENTION, Exit.DONE)


def exit_code_of(state: Job | Batch) -> Exit:
    """Returns the detailed exit code for a job or a batch as it stands."""
    statuses = (
        {state.status}
        if isinstance(state, Job)
        else {status for status, count in state.counts.items() if count}
    )
    if not all(status.has_ended for status in statuses):
        return Exit.UNFINISHED
    if statuses - {JobStatus.SUCCEEDED}:
        return Exit.FAILED
    return Exit.ATTENTION if state.attention else Exit.DONE


def leave_with(codes: Iterable[Exit], detailed: bool) -> None:
    """Ends the command with the code that takes precedence, or returns if that is 0."""
    code = min(codes, key=_PRECEDENCE.index, default=Exit.DONE)
    if not detailed:
        code = Exit.DONE if code in (Exit.DONE, Exit.ATTENTION) else Exit.FAILED
    if code:
        raise typer.Exit(code.value)
