"""Follows a batch: saves its plans in the order submitted, then prints a table of its files."""

import math
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple

import typer

from loadplan.cli.follow_jobs import Reporting
from loadplan.cli.input_requests import Order
from loadplan.cli.output_files import PlanFile
from loadplan.cli.plan_summary import counts_line
from loadplan.cli.progress import progress_bar
from loadplan.cli.tables import show_table
from loadplan.cli.terminal import show, show_documents
from loadplan.client import BatchHandle, JobHandle
from loadplan.client.connection import OutageError
from loadplan.errors import LoadplanError, ServiceError
from loadplan.model.job import Job
from loadplan.model.plan import Summary
from loadplan.model.request import Request

_HEADERS = ("File", "Result", "Containers", "Loaded", "Left", "Full", "Warnings")
_COUNT_SECONDS = 1


class _Result(NamedTuple):
    word: str
    trouble: str | None = None
    summary: Summary | None = None
    warnings: int = 0
    document: bytes = b"null"


def follow_batch(
    orders: Sequence[Order], batch: BatchHandle, reporting: Reporting, timeout: float | None
) -> None:
    """Waits up to `timeout` seconds for the plans. Exits with 1 unless every file has one."""
    if len(batch.jobs) != len(orders):
        raise LoadplanError(f"Jobs of batch {batch.id} were deleted. Submit it with another key.")
    deadline = time.monotonic() + (math.inf if timeout is None else timeout)
    results: list[_Result] = []
    with progress_bar(f"Batch {batch.id}") as advance:
        collector = _Collector(batch, deadline, reporting.as_json, advance)
        for order, job in zip(orders, batch.jobs, strict=True):
            results.append(collector.collect(order.request, job, reporting.files.get(order.source)))
        collector.count_ended()
    for order, result in zip(orders, results, strict=True):
        if result.trouble:
            reporting.complain_of(order.source, result.trouble)
    if reporting.as_json:
        show_documents([result.document for result in results], alone=False)
    else:
        show_table(_HEADERS, map(_row, orders, results), text_columns=2)
        show(_totals(results))
    if any(result.trouble for result in results):
        raise typer.Exit(1)


class _Collector:
    """Waits for one job of a batch after another, under one deadline and one progress bar."""

    def __init__(
        self, batch: BatchHandle, deadline: float, as_json: bool, bar: Callable[[int, int], None]
    ) -> None:
        self._batch = batch
        self._deadline = deadline
        self._as_json = as_json
        self._bar = bar
        self._counted_at = -math.inf
        self._final_outage: OutageError | None = None
        self._latest: Job | None = None

    def collect(self, request: Request, job: JobHandle, file: PlanFile | None) -> _Result:
        if self._final_outage:
            return _Result("unknown", str(self._final_outage))
        self._latest = None
        try:
            plan = job.wait(max(0, self._deadline - time.monotonic()), self._on_progress)
            if file:
                file.write(file.format.write(request, plan))
        except TimeoutError:
            return _Result("unfinished", f"Job {job.id} had not ended in time, and goes on.")
        except OutageError as outage:
            self._final_outage = outage
            return _Result("unknown", str(outage))
        except ServiceError as error:
            return _Result("unknown", str(error))
        except LoadplanError as error:
            return _Result(_why_no_file(self._latest), str(error))
        document = plan.to_json() if self._as_json else b""
        return _Result("succeeded", None, plan.summary, len(plan.warnings), document)

    def count_ended(self) -> None:
        if self._final_outage:
            return
        with suppress(ServiceError):  # The bar is no reason to stop waiting.
            batch = self._batch.status()
            self._bar(sum(n for status, n in batch.counts.items() if status.has_ended), batch.total)
        self._counted_at = time.monotonic()

    def _on_progress(self, job: Job) -> None:
        self._latest = job
        if time.monotonic() - self._counted_at >= _COUNT_SECONDS:
            self.count_ended()


def _why_no_file(job: Job | None) -> str:
    return "not saved" if job is None or job.status == "succeeded" else job.status


def _row(order: Order, result: _Result) -> tuple[str, ...]:
    if (plan := result.summary) is None:
        return str(order.source), result.word
    counts = (f"{count:,}" for count in (plan.containers, plan.items_loaded, plan.items_left))
    warnings = str(result.warnings or "")
    return str(order.source), result.word, *counts, f"{plan.utilisation:.2%}", warnings


def _totals(results: Sequence[_Result]) -> str:
    plans = [result.summary for result in results if result.summary]
    counts = counts_line(
        sum(plan.containers for plan in plans),
        sum(plan.items_loaded for plan in plans),
        sum(plan.items_left for plan in plans),
    )
    return f"Plans for {len(plans):,} of {len(results):,} files; {counts}."
