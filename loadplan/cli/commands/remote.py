"""The commands that talk to a server: `submit`, `status`, `result` and job control."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

import typer

from loadplan.cli.connecting import JobId, OutageNotice, Url, Wait, connect, explaining_interrupt
from loadplan.cli.exit_codes import DetailedExitCodes, Exit, exit_code_of, leave_with
from loadplan.cli.flags import AsJson, Files, Output, OutputFormat, with_flag_groups
from loadplan.cli.follow_batch import count_ended, follow_batch
from loadplan.cli.follow_jobs import Reporting, follow_jobs, wait_with_bar
from loadplan.cli.input_files import Source
from loadplan.cli.input_requests import (
    Order,
    ReadingFlags,
    is_one_job,
    read_orders,
    source_of,
    sources_of,
)
from loadplan.cli.job_facts import show_state
from loadplan.cli.output_files import BatchFile, PlanFile, batch_files, plan_files
from loadplan.cli.plan_summary import show_summary
from loadplan.cli.progress import progress_bar
from loadplan.cli.queue_flags import QueueFlags
from loadplan.cli.reading_report import tell_reading
from loadplan.cli.server_library import ServerLibrary
from loadplan.cli.shipments import is_for_upload, shipments_in, upload_shipments
from loadplan.cli.terminal import complain, printable, show, show_json, tell
from loadplan.client import BatchHandle, Client, JobHandle
from loadplan.client.handles import failure_of
from loadplan.errors import InvalidInputError, LoadplanError, ServiceError
from loadplan.model.job import JobStatus
from loadplan.model.request import Request

IsBatch = Annotated[bool, typer.Option("--batch", help="The id is a batch's.")]
ResultOutput = Annotated[
    list[Path] | None,
    typer.Option(
        "--output",
        "-o",
        help="Save the plan here; of a batch, its plans as .zip or its summary as .csv or .xlsx.",
    ),
]
ZipFormat = Annotated[
    str | None,
    typer.Option("--format", metavar="EXTENSION", help="Of plans in a zip.", show_default="json"),
]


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
    detailed: DetailedExitCodes = False,
) -> None:
    if queueing.timeout is not None and not (wait or output):
        raise InvalidInputError.at("--timeout", "needs --wait or --output, which wait for plans")
    submission = queueing.submission()
    waits = bool(wait or output)
    with connect(url, queueing.retry_seconds, OutageNotice(), detailed=detailed) as client:
        if is_for_upload(files, flags):
            plan_files(output, extension, [Source(files[0])], False)  # Refused before any is sent.
            batch = upload_shipments(client, files[0], flags, submission)
            if batch.reading:
                tell_reading(Source(files[0]), batch.reading, {})
            _announce(batch, as_json)
            sources = shipments_in(client, batch, files[0]) if waits else []
            targets = plan_files(output, extension, sources, False)
            reporting = Reporting(targets, as_json, False, detailed)
        else:
            library = ServerLibrary(lambda: client)
            orders = read_orders(files, flags, library)
            if queueing.idempotency_key is not None:
                submission["source"] = source_of(orders, flags)
            sources, one_job = sources_of(orders), is_one_job(files, orders)
            targets = plan_files(output, extension, sources, one_job)
            # A key may give jobs that were made while the library had other figures.
            known = {} if library.is_used else dict(orders)
            reporting = Reporting(targets, as_json, one_job, detailed, known)
            if one_job:
                job = _submit_alone(client, orders[0].request, submission)
                (tell if as_json else show)(job.id)
                if waits:
                    with explaining_interrupt("job", job.id):
                        follow_jobs(sources, [job], reporting, timeout=queueing.timeout)
                elif as_json:
                    show_json(job.status().to_json())
                return
            name = printable(files[0].resolve().name) or None if len(files) == 1 else None
            batch = client.submit_batch(map(_named, orders), name=name, **submission)
            _announce(batch, as_json)
        if waits:
            with explaining_interrupt("batch", f"--batch {batch.id}"):
                follow_batch(client, sources, batch, reporting, queueing.timeout)
        elif as_json:
            show_json(batch.status().to_json())


def _announce(batch: BatchHandle, as_json: bool) -> None:
    tell(f"Submitted the batch {batch.id}")
    for job in batch.jobs:
        (tell if as_json else show)(job.id)


def status(
    job_id: JobId,
    batch: IsBatch = False,
    url: Url = None,
    as_json: AsJson = False,
    detailed: DetailedExitCodes = False,
) -> None:
    with connect(url, detailed=detailed) as client:
        state = _handle(client, job_id, batch).status()
    show_state(state, as_json)
    if detailed:
        leave_with([exit_code_of(state)], detailed)


def cancel(job_id: JobId, batch: IsBatch = False, url: Url = None, as_json: AsJson = False) -> None:
    with connect(url) as client:
        show_state(_handle(client, job_id, batch).cancel(), as_json)


def retry(job_id: JobId, batch: IsBatch = False, url: Url = None, as_json: AsJson = False) -> None:
    with connect(url) as client:
        show_state(_handle(client, job_id, batch).retry(), as_json)


def delete(job_id: JobId, batch: IsBatch = False, url: Url = None) -> None:
    with connect(url) as client:
        _handle(client, job_id, batch).delete()
    tell(f"Deleted the {'batch' if batch else 'job'} {job_id}")


def request(job_id: JobId, url: Url = None) -> None:
    with connect(url) as client:
        show_json(client.job(job_id).request().to_json())


def result(
    job_id: JobId,
    batch: IsBatch = False,
    url: Url = None,
    wait: Wait = False,
    output: ResultOutput = None,
    extension: ZipFormat = None,
    as_json: AsJson = False,
    detailed: DetailedExitCodes = False,
) -> None:
    if extension and not (batch and output):
        raise InvalidInputError.at("--format", "needs --batch and --output, which name the zip")
    with connect(url, on_retry=OutageNotice() if wait else None, detailed=detailed) as client:
        if batch:
            code = _batch_result(
                client.batch(job_id), wait, batch_files(output or (), extension), as_json
            )
        else:
            files = list(map(PlanFile, output or ()))
            code = _job_result(client.job(job_id), wait, files, as_json, detailed)
    # Unless asked for details, a job's best plan so far is all that the command promises.
    if batch or detailed:
        leave_with([code], detailed)


def _job_result(
    handle: JobHandle, wait: bool, files: list[PlanFile], as_json: bool, detailed: bool
) -> Exit:
    job = handle.status()
    if job.status is JobStatus.FAILED:
        raise failure_of(job)
    if wait:
        plan = wait_with_bar(handle, job.name or job.id)
        job = handle.status()
    elif detailed and job.summary is None:
        complain(f"The job has no plan: its status is {job.status}.")
        return exit_code_of(job)
    else:
        plan = handle.plan()
    if job.status is not JobStatus.SUCCEEDED:
        tell(f"The job is {job.status}: this is its best plan so far.")
    for file in files:
        file.write(handle.export(file.format.extension))
        file.announce()
    if as_json:
        show_json(plan.to_json())
    else:
        show_summary(job.name or job.id, plan, handle.iterations(), _request_of(handle))
    return exit_code_of(job)


def _request_of(handle: JobHandle) -> Request | None:
    """Fetches a job's request, or None from a server of release 0.1, which does not give it."""
    try:
        return handle.request()
    except ServiceError:
        return None


def _batch_result(handle: BatchHandle, wait: bool, files: list[BatchFile], as_json: bool) -> Exit:
    if wait:
        with progress_bar(f"Batch {handle.id}") as advance:
            state = handle.wait(None, lambda batch: advance(count_ended(batch), batch.total))
    else:
        state = handle.status()
    for file in files:
        file.save(handle)
    show_state(state, as_json)
    if others := state.total - state.counts[JobStatus.SUCCEEDED]:
        complain(f"{others:,} of the batch's {state.total:,} jobs have not succeeded.")
    return exit_code_of(state)


def _handle(client: Client, its_id: str, is_batch: bool) -> JobHandle | BatchHandle:
    return client.batch(its_id) if is_batch else client.job(its_id)


def _submit_alone(client: Client, request: Request, submission: Mapping[str, Any]) -> JobHandle:
    """Submits one job: as a batch of one if it has a time to finish by, which only batches do."""
    if "finish_by" not in submission:
        return client.submit(request, **submission)
    batch = client.submit_batch([request], name=request.name, **submission)
    if not batch.jobs:
        raise LoadplanError(f"The job of batch {batch.id} was deleted. Submit it with another key.")
    return batch.jobs[0]


def _named(order: Order) -> Request:
    """Names an unnamed request after its file, so that a batch's jobs can be told apart."""
    name = order.request.name or printable(order.source.name)
    return order.request.model_copy(update={"name": name})
