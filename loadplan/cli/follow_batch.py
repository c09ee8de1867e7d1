"""Follows a batch: saves each plan as its job ends, then prints a table of its files."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from typing import NamedTuple

from loadplan.cli.exit_codes import Exit, exit_code_of, leave_with
from loadplan.cli.follow_jobs import Reporting, best_so_far_in
from loadplan.cli.input_requests import Order
from loadplan.cli.job_facts import lateness_of
from loadplan.cli.output_files import write_all
from loadplan.cli.plan_summary import counts_line
from loadplan.cli.progress import progress_bar
from loadplan.cli.tables import show_table
from loadplan.cli.terminal import complain, show, show_documents
from loadplan.client import BatchHandle, Client
from loadplan.client.connection import OutageError
from loadplan.client.handles import failure_of
from loadplan.errors import LoadplanError, ServiceError
from loadplan.model.batch import Batch
from loadplan.model.job import Job
from loadplan.model.plan import Summary

_HEADERS = ("File", "Result", "Containers", "Loaded", "Left", "Full", "Warnings")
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


def follow_batch(
    client: Client,
    orders: Sequence[Order],
    batch: BatchHandle,
    reporting: Reporting,
    timeout: float | None,
) -> None:
    """Waits up to `timeout` seconds for the plans, and exits with the code of how they ended."""
    if len(batch.jobs) != len(orders):
        raise LoadplanError(f"Jobs of batch {batch.id} were deleted. Submit it with another key.")
    with progress_bar(f"Batch {batch.id}") as advance:
        collector = _Collector(client, batch, orders, reporting, advance)
        results = collector.collect(timeout)
    if collector.lateness:
        complain(collector.lateness)
    for order, result in zip(orders, results, strict=True):
        if result.trouble and result.summary:
            complain(f"{order.source}: {result.trouble}")
        elif result.trouble:
            reporting.complain_of(order.source, result.trouble)
    if reporting.as_json:
        show_documents([result.document for result in results], alone=False)
    else:
        show_table(_HEADERS, map(_row, orders, results), text_columns=2)
        show(_totals(results))
    leave_with((result.code for result in results), reporting.detailed_exit_codes)


def count_ended(batch: Batch) -> int:
    return sum(count for status, count in batch.counts.items() if status.has_ended)


class _Collector:
    """Fetches the plans of a batch in the order in which its jobs end."""

    def __init__(
        self,
        client: Client,
        batch: BatchHandle,
        orders: Sequence[Order],
        reporting: Reporting,
        bar: Callable[[int, int], None],
    ) -> None:
        self._client = client
        self._batch = batch
        self._orders = {job.id: order for job, order in zip(batch.jobs, orders, strict=True)}
        self._reporting = reporting
        self._bar = bar
        self._results: dict[str, _Result] = {}
        self._ends: dict[str, datetime | None] = {}  # A job that is retried ends again.
        self._since: datetime | None = None
        self.lateness: str | None = None

    def collect(self, timeout: float | None) -> list[_Result]:
        """Returns a result for each order, once the batch is done or the time is up."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        rest = _Result("unknown", Exit.FAILED, "Its job was deleted.")
        try:
            with suppress(TimeoutError):
                self._batch.wait(timeout, self._on_progress)
            self._take_the_rest(deadline)
        except ServiceError as error:
            code = Exit.SERVER_AWAY if isinstance(error, OutageError) else Exit.FAILED
            rest = _Result("unknown", code, str(error))
        return [self._results.get(job_id, rest) for job_id in self._orders]

    def _on_progress(self, batch: Batch) -> None:
        ended, self.lateness = count_ended(batch), lateness_of(batch)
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
                return
            except OutageError:
                if time.monotonic() >= deadline:
                    raise
                time.sleep(_OUTAGE_PAUSE_SECONDS)

    def _take(self, job: Job) -> None:
        if job.id in self._ends and self._ends[job.id] == job.finished_at:
            return
        try:
            self._results[job.id] = self._result_of(job)
        except OutageError:
            raise
        except ServiceError as error:
            self._results[job.id] = _Result("unknown", Exit.FAILED, str(error))
        except LoadplanError as error:
            self._results[job.id] = _Result("not saved", Exit.FAILED, str(error))
        self._ends[job.id] = job.finished_at

    def _result_of(self, job: Job) -> _Result:
        order, code = self._orders[job.id], exit_code_of(job)
        files = self._reporting.files[order.source]
        if code is Exit.FAILED:
            return _Result(job.status, code, str(failure_of(job)))
        goes_on = f"Job {job.id} had not ended in time, and goes on."
        if code is Exit.UNFINISHED and not (files and job.summary):
            return _Result("unfinished", code, goes_on)
        plan = self._client.job(job.id).plan()
        write_all(files, order.request, plan)
        figures = plan.summary, len(plan.warnings)
        if files and code is Exit.UNFINISHED:
            return _Result("unfinished", code, f"{goes_on} {best_so_far_in(files)}", *figures)
        document = plan.to_json() if self._reporting.as_json else b""
        return _Result("succeeded", code, None, *figures, document)


def _row(order: Order, result: _Result) -> tuple[str, ...]:
    if (plan := result.summary) is None:
        return str(order.source), result.word
    counts = (f"{count:,}" for count in (plan.containers, plan.items_loaded, plan.shortfall))
    warnings = str(result.warnings or "")
    return str(order.source), result.word, *counts, f"{plan.utilisation:.2%}", warnings


def _totals(results: Sequence[_Result]) -> str:
    plans = [result.summary for result in results if result.summary]
    counts = counts_line(
        sum(plan.containers for plan in plans),
        sum(plan.items_loaded for plan in plans),
        sum(plan.shortfall for plan in plans),
        sum(plan.pallets or 0 for plan in plans),
    )
    return f"Plans for {len(plans):,} of {len(results):,} files; {counts}."
