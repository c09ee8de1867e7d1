"""`jobs` and `accept`: finding the plans that need a look, and letting them go."""

from itertools import islice
from typing import Annotated

import typer

from loadplan.cli.connecting import Url, connect
from loadplan.cli.flags import AsJson
from loadplan.cli.job_facts import concerns_of, reasons_of, row_of
from loadplan.cli.tables import show_table
from loadplan.cli.terminal import complain, show, show_documents, tell
from loadplan.client import JobHandle
from loadplan.client.connection import OutageError
from loadplan.errors import ServiceError
from loadplan.model.job import Job, JobStatus

_HEADERS = ("Job", "Name", "Status", "Created", "Full")


def jobs(
    url: Url = None,
    status: Annotated[JobStatus | None, typer.Option(help="Only jobs in this state.")] = None,
    batch: Annotated[str | None, typer.Option(metavar="ID", help="Only this batch's.")] = None,
    search: Annotated[
        str | None, typer.Option(metavar="TEXT", help="Only those whose name holds this.")
    ] = None,
    needs_review: Annotated[
        bool,
        typer.Option(
            "--needs-review",
            help="Only those that failed, left boxes, are dangerous or unfinished.",
        ),
    ] = False,
    attention: Annotated[
        bool, typer.Option("--attention", help="Only those that failed, left boxes or warn.")
    ] = False,
    limit: Annotated[int, typer.Option(min=1, max=10**9, help="The most to list.")] = 20,
    as_json: AsJson = False,
) -> None:
    with connect(url) as client:
        listed = client.jobs(
            status,
            batch,
            attention=attention or None,
            needs_review=needs_review or None,
            search=search,
        )
        found, has_more = list(islice(listed, limit)), next(listed, None)
    whys = list(map(reasons_of if attention else concerns_of, found))
    if as_json:
        show_documents([job.to_json() for job in found], alone=False)
    elif any(whys):
        rows = ((*row_of(job), why) for job, why in zip(found, whys, strict=True))
        show_table((*_HEADERS, "Why"), rows, text_columns=len(_HEADERS) + 1)
    elif found:
        show_table(_HEADERS, map(row_of, found), text_columns=4)
    else:
        show("No job needs review." if needs_review else "No jobs.")
    if has_more:
        tell(f"These are the newest {limit:,}. A higher --limit lists more.")


def accept(
    job_ids: Annotated[list[str], typer.Argument(metavar="ID", help="The jobs' ids.")],
    undo: Annotated[bool, typer.Option("--undo", help="Take the acceptance back.")] = False,
    url: Url = None,
) -> None:
    has_failed = False
    with connect(url) as client:
        for handle in list(map(client.job, job_ids)):
            try:
                job = _withdrawn(handle) if undo else handle.accept()
            except OutageError:
                raise
            except ServiceError as error:
                complain(f"{handle.id}: {error}")
                has_failed = True
            else:
                name = f" ({job.name})" if job.name else ""
                show(f"{'Withdrew the acceptance of' if undo else 'Accepted'} {job.id}{name}")
    if has_failed:
        raise typer.Exit(1)


def _withdrawn(handle: JobHandle) -> Job:
    handle.withdraw_acceptance()
    return handle.status()
