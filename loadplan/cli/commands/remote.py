"""The commands that talk to a server."""

from datetime import datetime
from itertools import islice
from typing import Annotated

import typer

from loadplan.cli.flags import AsJson, Files, Output, with_flag_groups
from loadplan.cli.inputs import ReadingFlags, faults_in, is_one_file, read_orders
from loadplan.cli.outputs import PlanFile, plan_files
from loadplan.cli.summary import show_summary
from loadplan.cli.tables import show_table
from loadplan.cli.terminal import show, show_json, tell
from loadplan.cli.waiting import Reporting, follow, show_documents, wait_with_bar
from loadplan.client import Client
from loadplan.errors import JobFailedError
from loadplan.model.job import Job, JobStatus
from loadplan.model.plan import Summary
from loadplan.settings import Settings

Url = Annotated[
    str | None,
    typer.Option(help="The API's address.", show_default="LOADPLAN_URL, or port 8000 here"),
]
JobId = Annotated[str, typer.Argument(metavar="ID", help="The job's id.")]
Wait = Annotated[bool, typer.Option("--wait", help="Wait for the end, with a progress bar.")]


@with_flag_groups
def submit(
    files: Files,
    flags: ReadingFlags,
    url: Url = None,
    wait: Wait = False,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    orders = read_orders(files, flags.overrides())
    one_file = is_one_file(files)
    targets = plan_files(output, [order.path for order in orders], one_file)
    with _connect(url) as client:
        submitted = []
        for order in orders:
            with faults_in(order.path):
                submitted.append(client.submit(order.request))
            # At once, so that no id is lost if a later submission fails.
            (tell if as_json else show)(submitted[-1].id)
        if wait or output:
            follow(orders, submitted, Reporting(targets, as_json, one_file))
        elif as_json:
            show_documents([job.status().to_json() for job in submitted], one_file)


def status(job_id: JobId, url: Url = None, as_json: AsJson = False) -> None:
    with _connect(url) as client:
        job = client.job(job_id).status()
    if as_json:
        show_json(job.to_json())
        return
    for label, value in _facts(job).items():
        if value:
            show(f"{label:<10}{value}")


def result(
    job_id: JobId,
    url: Url = None,
    wait: Wait = False,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    file = PlanFile(output) if output else None
    with _connect(url) as client:
        handle = client.job(job_id)
        job = handle.status()
        if job.status is JobStatus.FAILED:
            raise JobFailedError(f"Job {job.id} failed: {job.error}")
        plan = wait_with_bar(handle, job.name or job.id) if wait else handle.plan()
        if not wait and job.status is not JobStatus.SUCCEEDED:
            tell(f"The job is {job.status}: this is its best plan so far.")
        if file:
            file.save(plan)
        if as_json:
            show_json(plan.to_json())
        else:
            show_summary(job.name or job.id, plan, handle.iterations())


def jobs(
    url: Url = None,
    status: Annotated[JobStatus | None, typer.Option(help="Only jobs in this state.")] = None,
    limit: Annotated[int, typer.Option(min=1, max=10**9, help="The most to list.")] = 20,
    as_json: AsJson = False,
) -> None:
    with _connect(url) as client:
        found = list(islice(client.jobs(status), limit))
    if as_json:
        show_documents([job.to_json() for job in found], alone=False)
    elif found:
        show_table(("Job", "Name", "Status", "Created", "Full"), map(_row, found), text_columns=4)
    else:
        show("No jobs.")


def _connect(url: str | None) -> Client:
    return Client(Settings().url if url is None else url)


def _facts(job: Job) -> dict[str, str | None]:
    done, total = job.progress.done, job.progress.total
    return {
        "Job": job.id,
        "Name": job.name,
        "Status": job.status,
        "Progress": f"{done:,} of {total:,} iterations" if total else None,
        "Best plan": _totals(job.summary) if job.summary else None,
        "Error": job.error,
        "Created": _local(job.created_at),
        "Started": _local(job.started_at),
        "Finished": _local(job.finished_at),
    }


def _totals(plan: Summary) -> str:
    return (
        f"{plan.utilisation:.2%} full; containers {plan.containers:,}, "
        f"boxes loaded {plan.items_loaded:,}, left {plan.items_left:,}"
    )


def _row(job: Job) -> tuple[str, ...]:
    full = f"{job.summary.utilisation:.2%}" if job.summary else ""
    return job.id, job.name or "", job.status, _local(job.created_at), full


def _local(moment: datetime | None) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M:%S}" if moment else ""
