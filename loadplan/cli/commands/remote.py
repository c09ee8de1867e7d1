"""The commands that talk to a server: `submit`, `status`, `result`, `jobs` and job control."""

import math
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from itertools import islice
from typing import Annotated

import typer

from loadplan.cli.flags import AsJson, Files, Output, OutputFormat, with_flag_groups
from loadplan.cli.follow_batch import follow_batch
from loadplan.cli.follow_jobs import Reporting, follow_jobs, wait_with_bar
from loadplan.cli.input_requests import Order, ReadingFlags, is_one_job, read_orders
from loadplan.cli.output_files import PlanFile, plan_files
from loadplan.cli.plan_summary import counts_line, show_summary
from loadplan.cli.queue_flags import QueueFlags
from loadplan.cli.tables import show_table
from loadplan.cli.terminal import printable, show, show_documents, show_json, tell
from loadplan.client import Client
from loadplan.errors import InvalidInputError, JobFailedError, ServiceError
from loadplan.model.batch import Batch
from loadplan.model.job import Job, JobStatus
from loadplan.model.plan import Summary
from loadplan.model.request import Request
from loadplan.settings import Settings

Url = Annotated[
    str | None,
    typer.Option(help="The API's address.", show_default="LOADPLAN_URL, or port 8000 here"),
]
JobId = Annotated[str, typer.Argument(metavar="ID", help="The job's id.")]
Wait = Annotated[bool, typer.Option("--wait", help="Wait for the end, with a progress bar.")]
IsBatch = Annotated[bool, typer.Option("--batch", help="The id is a batch's.")]

_BRIEF_RETRY_SECONDS = 2  # Somebody is waiting at a terminal.
_NOTICE_SECONDS = 60


@with_flag_groups
def submit(
    files: Files,
    flags: ReadingFlags,
    queueing: QueueFlags,
    url: Url = None,
    wait: Wait = False,
    output: Output = None,
    extension: OutputFormat = None,
    as_json: AsJson = False,
) -> None:
    if queueing.timeout is not None and not (wait or output):
        raise InvalidInputError.at("--timeout", "needs --wait or --output, which wait for plans")
    submission = queueing.submission()
    orders = read_orders(files, flags.overrides())
    one_job = is_one_job(files, orders)
    targets = plan_files(output, extension, orders, one_job)
    reporting = Reporting(targets, as_json, one_job)
    with _connect(url, queueing.retry_seconds, _OutageNotice()) as client:
        if one_job:
            job = client.submit(orders[0].request, **submission)
            (tell if as_json else show)(job.id)
            if wait or output:
                with _explaining_interrupt("job", job.id):
                    follow_jobs(orders, [job], reporting, timeout=queueing.timeout)
            elif as_json:
                show_json(job.status().to_json())
            return
        name = printable(files[0].resolve().name) or None if len(files) == 1 else None
        batch = client.submit_batch(map(_named, orders), name=name, **submission)
        tell(f"Submitted the batch {batch.id}")
        for job in batch.jobs:
            (tell if as_json else show)(job.id)
        if wait or output:
            with _explaining_interrupt("batch", f"--batch {batch.id}"):
                follow_batch(orders, batch, reporting, queueing.timeout)
        elif as_json:
            show_json(batch.status().to_json())


def status(job_id: JobId, batch: IsBatch = False, url: Url = None, as_json: AsJson = False) -> None:
    with _connect(url) as client:
        _show_state((client.batch(job_id) if batch else client.job(job_id)).status(), as_json)


def cancel(job_id: JobId, batch: IsBatch = False, url: Url = None, as_json: AsJson = False) -> None:
    with _connect(url) as client:
        _show_state((client.batch(job_id) if batch else client.job(job_id)).cancel(), as_json)


def retry(job_id: JobId, url: Url = None, as_json: AsJson = False) -> None:
    with _connect(url) as client:
        _show_state(client.job(job_id).retry(), as_json)


def delete(job_id: JobId, url: Url = None) -> None:
    with _connect(url) as client:
        client.job(job_id).delete()
    tell(f"Deleted the job {job_id}")


def result(
    job_id: JobId,
    url: Url = None,
    wait: Wait = False,
    output: Output = None,
    as_json: AsJson = False,
) -> None:
    file = PlanFile(output) if output else None
    with _connect(url, on_retry=_OutageNotice() if wait else None) as client:
        handle = client.job(job_id)
        job = handle.status()
        if job.status is JobStatus.FAILED:
            raise JobFailedError(f"Job {job.id} failed: {job.error}")
        plan = wait_with_bar(handle, job.name or job.id) if wait else handle.plan()
        if not wait and job.status is not JobStatus.SUCCEEDED:
            tell(f"The job is {job.status}: this is its best plan so far.")
        if file:
            file.write(handle.export(file.format.extension))
            file.announce()
        if as_json:
            show_json(plan.to_json())
        else:
            show_summary(job.name or job.id, plan, handle.iterations())


def jobs(
    url: Url = None,
    status: Annotated[JobStatus | None, typer.Option(help="Only jobs in this state.")] = None,
    batch: Annotated[str | None, typer.Option(metavar="ID", help="Only this batch's.")] = None,
    limit: Annotated[int, typer.Option(min=1, max=10**9, help="The most to list.")] = 20,
    as_json: AsJson = False,
) -> None:
    with _connect(url) as client:
        found = list(islice(client.jobs(status, batch), limit))
    if as_json:
        show_documents([job.to_json() for job in found], alone=False)
    elif found:
        show_table(("Job", "Name", "Status", "Created", "Full"), map(_row, found), text_columns=4)
    else:
        show("No jobs.")


class _OutageNotice:
    """Prints why the client is retrying, at most once a minute."""

    def __init__(self) -> None:
        self._told_at = -math.inf

    def __call__(self, error: ServiceError) -> None:
        if time.monotonic() - self._told_at >= _NOTICE_SECONDS:
            self._told_at = time.monotonic()
            tell(f"Trying again. {error}")


def _connect(
    url: str | None, seconds: float = _BRIEF_RETRY_SECONDS, on_retry: _OutageNotice | None = None
) -> Client:
    return Client(Settings().url if url is None else url, retry_seconds=seconds, on_retry=on_retry)


@contextmanager
def _explaining_interrupt(what: str, arguments: str) -> Iterator[None]:
    """On Ctrl-C, says that only the wait has ended, and how to cancel the work."""
    try:
        yield
    except KeyboardInterrupt:
        tell(f"Stopped waiting. The {what} goes on: `loadplan cancel {arguments}` stops it.")
        raise


def _named(order: Order) -> Request:
    """Names an unnamed request after its file, so that a batch's jobs can be told apart."""
    name = order.request.name or printable(order.source.name)
    return order.request.model_copy(update={"name": name})


def _show_state(state: Job | Batch, as_json: bool) -> None:
    if as_json:
        show_json(state.to_json())
        return
    for label, value in (_facts(state) if isinstance(state, Job) else _batch_facts(state)).items():
        if value:
            show(f"{label:<10}{value}")


def _batch_facts(batch: Batch) -> Mapping[str, str | None]:
    totals = batch.totals
    return {
        "Batch": batch.id,
        "Name": batch.name,
        "Jobs": ", ".join(f"{n:,} {status}" for status, n in batch.counts.items() if n),
        "Plans": counts_line(totals.containers, totals.items_loaded, totals.items_left),
        "Created": _local(batch.created_at),
    }


def _facts(job: Job) -> Mapping[str, str | None]:
    done, total = job.progress.done, job.progress.total
    return {
        "Job": job.id,
        "Name": job.name,
        "Status": job.status,
        "Progress": f"{done:,} of {total:,} iterations" if total else None,
        "Best plan": _totals(job.summary) if job.summary else None,
        "Error": job.error,
        "Batch": job.batch,
        "Priority": job.priority,
        "Due": _local(job.not_before),
        "Created": _local(job.created_at),
        "Started": _local(job.started_at),
        "Finished": _local(job.finished_at),
    }


def _totals(plan: Summary) -> str:
    counts = counts_line(plan.containers, plan.items_loaded, plan.items_left)
    return f"{plan.utilisation:.2%} full; {counts}"


def _row(job: Job) -> tuple[str, ...]:
    full = f"{job.summary.utilisation:.2%}" if job.summary else ""
    return job.id, job.name or "", job.status, _local(job.created_at), full


def _local(moment: datetime | None) -> str:
    return f"{moment.astimezone():%Y-%m-%d %H:%M:%S}" if moment else ""
