"""Follows submitted jobs to their end and reports each."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import typer

from loadplan.cli.input_files import Source
from loadplan.cli.input_requests import Order
from loadplan.cli.output_files import PlanFile
from loadplan.cli.plan_summary import show_summary
from loadplan.cli.progress import progress_bar
from loadplan.cli.terminal import complain, show_documents
from loadplan.client import JobHandle
from loadplan.errors import JobFailedError
from loadplan.model.job import Job
from loadplan.model.plan import Plan


@dataclass(frozen=True)
class Reporting:
    """How plans are reported: the files to save them in, and whether to print JSON."""

    files: Mapping[Source, PlanFile]
    as_json: bool
    one_job: bool

    def complain_of(self, source: Source, trouble: str) -> None:
        """Prints why the source has no plan, and warns if its plan file is from an earlier run."""
        complain(f"{source}: {trouble}")
        if (file := self.files.get(source)) and file.path.is_file():
            complain(f"{file.path} is left from an earlier run.")


def follow_jobs(
    orders: Sequence[Order],
    jobs: Sequence[JobHandle],
    reporting: Reporting,
    check_servers: Callable[[], None] | None = None,
    timeout: float | None = None,
) -> None:
    """Report every job, and then exit with 1 if any has failed.

    `check_servers` is called at each poll, and raises when waiting has become pointless.
    """
    documents: list[bytes] = []
    any_failed = False
    for number, (order, job) in enumerate(zip(orders, jobs, strict=True), 1):
        count = "" if reporting.one_job else f" ({number} of {len(jobs)})"
        try:
            plan = wait_with_bar(job, order.source.name + count, check_servers, timeout)
        except (JobFailedError, TimeoutError) as error:
            reporting.complain_of(order.source, str(error))
            any_failed = True
            documents.append(b"null")
            continue
        if file := reporting.files.get(order.source):
            file.save(order.request, plan)
        if reporting.as_json:
            documents.append(plan.to_json())
        else:
            show_summary(order.title, plan, job.iterations())
    if reporting.as_json:
        show_documents(documents, reporting.one_job)
    if any_failed:
        raise typer.Exit(1)


def wait_with_bar(
    job: JobHandle,
    label: str,
    check_servers: Callable[[], None] | None = None,
    timeout: float | None = None,
) -> Plan:
    """Waits for the job's plan, with a progress bar on standard error."""
    with progress_bar(label) as advance:

        def on_progress(state: Job) -> None:
            advance(state.progress.done, state.progress.total)
            if check_servers:
                check_servers()

        return job.wait(timeout, on_progress)
