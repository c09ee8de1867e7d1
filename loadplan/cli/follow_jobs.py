"""Follows submitted jobs to their end and reports each."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from loadplan.cli.exit_codes import Exit, exit_code_of, leave_with
from loadplan.cli.input_files import Source
from loadplan.cli.output_files import PlanFile, write_all
from loadplan.cli.plan_summary import show_summary
from loadplan.cli.progress import progress_bar
from loadplan.cli.terminal import complain, show_documents
from loadplan.client import JobHandle
from loadplan.errors import JobFailedError
from loadplan.model.job import Job
from loadplan.model.plan import Plan
from loadplan.model.request import Request


@dataclass(frozen=True)
class Reporting:
    """How plans are reported: the files to save them in, what to print, and how to exit."""

    files: Mapping[Source, Sequence[PlanFile]]
    as_json: bool
    one_job: bool
    detailed_exit_codes: bool = False
    requests: Mapping[Source, Request] = field(default_factory=dict)
    """Those that are known to be what their jobs hold. Any other is fetched."""

    def request_of(self, source: Source, job: JobHandle) -> Request:
        return self.requests.get(source) or job.request()

    def complain_of(self, source: Source, trouble: str) -> None:
        """Prints why the source has no plan, and warns of plan files from an earlier run."""
        complain(f"{source}: {trouble}")
        for file in self.files[source]:
            if file.path.is_file():
                complain(f"{file.path} is left from an earlier run.")


def follow_jobs(
    sources: Sequence[Source],
    jobs: Sequence[JobHandle],
    reporting: Reporting,
    check_servers: Callable[[], None] | None = None,
    timeout: float | None = None,
) -> None:
    """Reports every job, and then exits with the code that tells how they ended.

    `check_servers` is called at each poll, and raises when waiting has become pointless.
    """
    documents: list[bytes] = []
    codes: list[Exit] = []
    for number, (source, job) in enumerate(zip(sources, jobs, strict=True), 1):
        count = "" if reporting.one_job else f" ({number} of {len(jobs)})"
        files = reporting.files[source]
        try:
            plan = wait_with_bar(job, source.name + count, check_servers, timeout)
        except (JobFailedError, TimeoutError) as error:
            is_late = isinstance(error, TimeoutError)
            if is_late and files and job.status().summary:
                write_all(files, reporting.request_of(source, job), job.plan())
                complain(f"{source}: {error} {best_so_far_in(files)}")
            else:
                reporting.complain_of(source, str(error))
            codes.append(Exit.UNFINISHED if is_late else Exit.FAILED)
            documents.append(b"null")
            continue
        request = reporting.request_of(source, job)
        for file in files:
            file.save(request, plan)
        if reporting.detailed_exit_codes:
            codes.append(exit_code_of(job.status()))
        if reporting.as_json:
            documents.append(plan.to_json())
        else:
            show_summary(source.title(request.name), plan, job.iterations(), request)
    if reporting.as_json:
        show_documents(documents, reporting.one_job)
    leave_with(codes, reporting.detailed_exit_codes)


def best_so_far_in(files: Sequence[PlanFile]) -> str:
    return f"Its best plan so far is in {' and '.join(str(file.path) for file in files)}."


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
