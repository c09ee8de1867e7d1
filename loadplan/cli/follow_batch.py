"""Follows a batch: saves each plan as its job ends, then prints a table of its jobs."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from loadplan.cli.exit_codes import Exit, exit_code_of, leave_with
from loadplan.cli.follow_jobs import Reporting, best_so_far_in
from loadplan.cli.input_files import Source
from loadplan.cli.job_facts import concerns_of, lateness_of, review_line, totals_line
from loadplan.cli.output_files import write_all
from loadplan.cli.progress import progress_bar
from loadplan.cli.tables import show_table
from loadplan.cli.terminal import complain, show, show_documents
from loadplan.client import BatchHandle, Client
from loadplan.client.connection import OutageError
from loadplan.client.handles import failure_of
from loadplan.errors import LoadplanError, ServiceError
from loadplan.model.batch import Batch
from loadplan.model.job import Job, JobStatus
from loadplan.model.plan import Summary

_HEADERS = ("Result", "Containers", "Loaded", "Left", "Full", "Warnings")
# A job's end is timed before it is committed, so ends do not appear in the order of their times.
_OVERLAP = timedelta(seconds=3)
_OUTAGE_PAUSE_SECONDS = 1


class _Result(NamedTuple):
    word: str
    code: Exit
    trouble: str | None = None
    summary: Summary | None = None
    """Of the plan that was fetched, and saved if there is a file for it."""
    warnings: int = 0
    document: bytes = b"null"
    concerns: str = ""


def follow_batch(
    client: Client,
    sources: Sequence[Source],
    batch: BatchHandle,
    reporting: Reporting,
    timeout: float | None,
    check_servers: Callable[[], None] | None = None,
) -> None:
    """Waits up to `timeout` seconds for the plans, and exits with the code of how they ended.

    `check_servers` is as for `follow_jobs`.
    """
    if len(batch.jobs) != len(sources):
        raise LoadplanError(f"Jobs of batch {batch.id} were deleted. Submit it with another key.")
    with progress_bar(f"Batch {batch.id}") as advance:
        collector = _Collector(client, batch, sources, reporting, advance, check_servers)
        results = collector.collect(timeout)
    if lateness := collector.state and lateness_of(collector.state):
        complain(lateness)
    for source, result in zip(sources, results, strict=True):
        if result.trouble and result.summary:
            complain(f"{source}: {result.trouble}")
        elif result.trouble:
            reporting.complain_of(source, result.trouble)
    if reporting.as_json:
        show_documents([result.document for result in results], alone=False)
    else:
        _show_results(sources, results)
        if collector.state:
            _show_totals(collector.state, "shipments" if sources[0].shipment else "files")
    leave_with((result.code for result in results), reporting.detailed_exit_codes)


def count_ended(batch: Batch) -> int:
    return sum(count for status, count in batch.counts.items() if status.has_ended)


class _Collector:
    """Fetches the plans of a batch in the order in which its jobs end."""

    def __init__(
        self,
        client: Client,
        batch: BatchHandle,
        sources: Sequence[Source],
        reporting: Reporting,
        bar: Callable[[int, int], None],
        check_servers: Callable[[], None] | None,
    ) -> None:
        self._client = client
        self._batch = batch
        self._sources = {job.id: source for job, source in zip(batch.jobs, sources, strict=True)}
        self._reporting = reporting
        self._bar = bar
        self._results: dict[str, _Result] = {}
        self._ends: dict[str, datetime | None] = {}  # A job that is retried ends again.
        self._since: datetime | None = None
        self._check_servers = check_servers
        self.state: Batch | None = None

    def collect(self, timeout: float | None) -> list[_Result]:
        """Returns a result for each source, once the batch is done or the time is up."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        rest = _Result("unknown", Exit.FAILED, "Its job was deleted.")
        try:
            with suppress(TimeoutError):
                self._batch.wait(timeout, self._on_progress)
            self._take_the_rest(deadline)
        except ServiceError as error:
            code = Exit.SERVER_AWAY if isinstance(error, OutageError) else Exit.FAILED
            rest = _Result("unknown", code, str(error))
        return [self._results.get(job_id, rest) for job_id in self._sources]

    def _on_progress(self, batch: Batch) -> None:
        if self._check_servers:
            self._check_servers()
        ended, self.state = count_ended(batch), batch
        self._bar(ended, batch.total)
        if batch.done or ended == len(self._ends):
            return
        since = (self._since or batch.created_at) - _OVERLAP
        with suppress(OutageError):  # The wait outlasts it, and the next round asks again.
            jobs = list(self._client.jobs(batch=batch.id, finished_since=since))
            for job in reversed(jobs):
                self._take(job)
            self._since = max(
                (job.finished_at for job in jobs if job.finished_at), default=self._since
            )

    def _take_the_rest(self, deadline: float) -> None:
        while True:
            try:
                for job in self._client.jobs(batch=self._batch.id):
                    self._take(job)
                if not (self.state and self.state.done):  # More may have ended meanwhile.
                    self.state = self._batch.status()
                return
            except OutageError:
                if time.monotonic() >= deadline:
                    raise
                time.sleep(_OUTAGE_PAUSE_SECONDS)

    def _take(self, job: Job) -> None:
        if job.id in self._ends and self._ends[job.id] == job.finished_at:
            return
        try:
            self._results[job.id] = self._result_of(job)._replace(concerns=concerns_of(job))
        except OutageError:
            raise
        except ServiceError as error:
            self._results[job.id] = _Result("unknown", Exit.FAILED, str(error))
        except LoadplanError as error:
            self._results[job.id] = _Result("not saved", Exit.FAILED, str(error))
        self._ends[job.id] = job.finished_at

    def _result_of(self, job: Job) -> _Result:
        source, code = self._sources[job.id], exit_code_of(job)
        files = self._reporting.files[source]
        if code is Exit.FAILED:
            return _Result(job.status, code, str(failure_of(job)))
        goes_on = f"Job {job.id} had not ended in time, and goes on."
        if code is Exit.UNFINISHED and not (files and job.summary):
            return _Result("unfinished", code, goes_on)
        handle = self._client.job(job.id)
        plan = handle.plan()
        if files:
            write_all(files, self._reporting.request_of(source, handle), plan)
        figures = plan.summary, len(plan.warnings)
        if files and code is Exit.UNFINISHED:
            return _Result("unfinished", code, f"{goes_on} {best_so_far_in(files)}", *figures)
        document = plan.to_json() if self._reporting.as_json else b""
        return _Result("succeeded", code, None, *figures, document)


def _show_results(sources: Sequence[Source], results: Sequence[_Result]) -> None:
    by_shipment = len({source.path for source in sources}) == 1 and sources[0].shipment
    names = (
        source.shipment if by_shipment and source.shipment else str(source) for source in sources
    )
    headers: tuple[str, ...] = ("Shipment" if by_shipment else "File", *_HEADERS)
    rows = [(name, *_row(result)) for name, result in zip(names, results, strict=True)]
    if has_concerns := any(result.concerns for result in results):
        headers += ("Review",)
        rows = [(*row, result.concerns) for row, result in zip(rows, results, strict=True)]
    show_table(headers, rows, text_columns=2, ends_in_text=has_concerns)


def _row(result: _Result) -> tuple[str, ...]:
    if (plan := result.summary) is None:
        return result.word, *[""] * (len(_HEADERS) - 1)
    counts = (f"{count:,}" for count in (plan.containers, plan.items_loaded, plan.shortfall))
    return result.word, *counts, f"{plan.utilisation:.2%}", str(result.warnings or "")


def _show_totals(batch: Batch, unit: str) -> None:
    """Prints the server's figures, which count the jobs that have succeeded."""
    if batch.needs_review:
        show(f"To review: {review_line(batch)}")
    succeeded = batch.counts[JobStatus.SUCCEEDED]
    show(f"Plans for {succeeded:,} of {batch.total:,} {unit}; {totals_line(batch)}.")
