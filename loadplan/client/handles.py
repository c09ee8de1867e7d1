"""Jobs and batches on a server. A handle keeps no state: every method asks the server."""

import math
import re
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from urllib.parse import quote as escape

from loadplan.client.connection import Connection
from loadplan.errors import InvalidInputError, JobFailedError
from loadplan.model.batch import Batch
from loadplan.model.document import quote
from loadplan.model.job import IterationList, IterationRecord, Job, JobStatus
from loadplan.model.plan import Plan

_LONG_POLL_SECONDS = 30
_PROGRESS_POLL_SECONDS = 0.25
_BATCH_POLL_SECONDS = 0.5


class _Deadline:
    def __init__(self, seconds: float | None) -> None:
        self._at = math.inf if seconds is None else time.monotonic() + seconds

    @property
    def left(self) -> float:
        return max(0, self._at - time.monotonic())


@dataclass(frozen=True)
class JobHandle:
    _connection: Connection = field(repr=False)
    id: str

    def status(self, wait: float = 0) -> Job:
        """The job now, or as soon as it ends if that is within `wait` seconds (up to 60)."""
        return self._poll(wait, retry_for=None)

    def wait(
        self, timeout: float | None = None, on_progress: Callable[[Job], None] | None = None
    ) -> Plan:
        """Wait for the job to succeed, through any outage, and return its plan.

        Raises JobFailedError if it ends otherwise. After `timeout` seconds it raises
        TimeoutError, or ServiceError if the server is away just then.
        """
        deadline = _Deadline(timeout)
        pause = _PROGRESS_POLL_SECONDS if on_progress else _LONG_POLL_SECONDS
        while True:
            job = self._poll(round(min(pause, deadline.left), 3), deadline.left)
            if on_progress:
                on_progress(job)
            if job.status is JobStatus.SUCCEEDED:
                path = f"{self._path}/plan"
                return self._connection.call(Plan, "GET", path, retry_for=deadline.left)
            if job.status.has_ended:
                cause = f"failed: {job.error}" if job.error else f"has ended as {job.status}."
                raise JobFailedError(f"Job {self.id} {cause}")
            if not deadline.left:
                raise TimeoutError(f"Job {self.id} is still {job.status} after {timeout:g} s.")

    def plan(self) -> Plan:
        """The best plan so far. Raises ServiceError, with the status 409, when there is none."""
        return self._connection.call(Plan, "GET", f"{self._path}/plan")

    def export(self, extension: str) -> bytes:
        """The best plan so far as the content of a file, such as "csv" or "xlsx"."""
        if not re.fullmatch("[a-z]+", extension):
            rule = f'must be a format such as "csv" or "xlsx", got {quote(extension)}'
            raise InvalidInputError.at("extension", rule)
        file = "plan" if extension == "json" else f"plan.{extension}"
        return self._connection.send("GET", f"{self._path}/{file}").content

    def iterations(self) -> tuple[IterationRecord, ...]:
        """The score of each iteration that has been recorded."""
        return self._connection.call(IterationList, "GET", f"{self._path}/iterations").iterations

    def cancel(self) -> Job:
        """Stop the job. It keeps its best plan so far."""
        return self._connection.call(Job, "POST", f"{self._path}/cancel")

    def retry(self) -> Job:
        """Queue a failed or cancelled job again."""
        return self._connection.call(Job, "POST", f"{self._path}/retry", repeatable=False)

    def delete(self) -> None:
        """Remove the job and its plan for good."""
        self._connection.send("DELETE", self._path, repeatable=False)

    def _poll(self, wait: float, retry_for: float | None) -> Job:
        query = {"wait": wait or None}
        return self._connection.call(Job, "GET", self._path, query=query, retry_for=retry_for)

    @property
    def _path(self) -> str:
        return _path_of("jobs", self.id)


@dataclass(frozen=True)
class BatchHandle:
    _connection: Connection = field(repr=False)
    id: str
    jobs: tuple[JobHandle, ...] = field(repr=False)
    """In the order of submission."""

    def status(self) -> Batch:
        """The batch now: how many jobs are in each state, and the totals of their plans."""
        return self._poll(retry_for=None)

    def wait(
        self, timeout: float | None = None, on_progress: Callable[[Batch], None] | None = None
    ) -> Batch:
        """Wait, as for a job, until every job has ended. The counts tell how they did."""
        deadline = _Deadline(timeout)
        while True:
            batch = self._poll(deadline.left)
            if on_progress:
                on_progress(batch)
            if batch.done:
                return batch
            if not deadline.left:
                raise TimeoutError(f"Batch {self.id} is not done after {timeout:g} s.")
            time.sleep(min(_BATCH_POLL_SECONDS, deadline.left))

    def cancel(self) -> Batch:
        """Cancel every job that has not ended."""
        return self._connection.call(Batch, "POST", f"{batch_path(self.id)}/cancel")

    def _poll(self, retry_for: float | None) -> Batch:
        return self._connection.call(Batch, "GET", batch_path(self.id), retry_for=retry_for)


def batch_path(batch_id: str) -> str:
    return _path_of("batches", batch_id)


def _path_of(collection: str, member: str) -> str:
    return f"/v1/{collection}/{escape(member, safe='', errors='replace')}"
