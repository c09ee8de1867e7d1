"""Jobs and batches on a server. A handle keeps no state: every method asks the server."""

import math
import os
import re
import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import quote as escape

from loadplan.client.connection import Connection
from loadplan.errors import InvalidInputError, JobFailedError
from loadplan.model.batch import Batch
from loadplan.model.document import quote
from loadplan.model.job import IterationList, IterationRecord, Job, JobStatus
from loadplan.model.plan import Plan
from loadplan.model.request import Request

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
    """A job on a server, from `Client.submit` or `Client.job`.

    Attributes:
        id: The job's id. `Client.job(id)` gives the handle again, in any process.
    """

    _connection: Connection = field(repr=False)
    id: str

    def status(self, wait: float = 0) -> Job:
        """Fetches the job's state.

        Args:
            wait: Seconds, up to 60, for which the server may wait for the job to end.

        Returns:
            Its status and progress, and the summary of its best plan so far.
        """
        return self._poll(wait, retry_for=None)

    def wait(
        self, timeout: float | None = None, on_progress: Callable[[Job], None] | None = None
    ) -> Plan:
        """Waits for the job to succeed. Once the server has answered, it outlasts any outage.

        Args:
            timeout: The most seconds to wait. None waits for ever.
            on_progress: Called with the job's state about four times a second.

        Returns:
            The job's final plan.

        Raises:
            JobFailedError: The job failed or was cancelled.
            TimeoutError: The time is up. The job goes on.
            ServiceError: The time is up while the server is away, or the job does not exist.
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
                raise failure_of(job)
            if not deadline.left:
                raise TimeoutError(f"Job {self.id} is still {job.status} after {timeout:g} s.")

    def plan(self) -> Plan:
        """Fetches the best plan so far. Raises ServiceError (409) if there is none yet."""
        return self._connection.call(Plan, "GET", f"{self._path}/plan")

    def export(self, extension: str) -> bytes:
        """Fetches the best plan so far as a file.

        Args:
            extension: "json", "html", "csv" or "xlsx".

        Returns:
            The file's content.
        """
        file = "plan" if extension == "json" else f"plan.{_checked_extension(extension)}"
        return self._connection.send("GET", f"{self._path}/{file}").content

    def request(self) -> Request:
        """Fetches the request as it is stored, which `Client.submit` takes again."""
        return self._connection.call(Request, "GET", f"{self._path}/request")

    def iterations(self) -> tuple[IterationRecord, ...]:
        """Fetches the parameters and the score of each iteration of the finished tasks."""
        return self._connection.call(IterationList, "GET", f"{self._path}/iterations").iterations

    def cancel(self) -> Job:
        """Stops the job, which keeps its best plan so far, and returns its state."""
        return self._connection.call(Job, "POST", f"{self._path}/cancel")

    def retry(self) -> Job:
        """Queues the job's unfinished tasks again, and returns its state.

        Raises:
            ServiceError: With the status 409, unless the job has failed, was cancelled or has
                the warning `task_failed`.
        """
        return self._connection.call(Job, "POST", f"{self._path}/retry", repeatable=False)

    def delete(self) -> None:
        """Removes the job and its plan for good. If it is running, it stops."""
        self._connection.send("DELETE", self._path, repeatable=False)

    def _poll(self, wait: float, retry_for: float | None) -> Job:
        query = {"wait": wait or None}
        return self._connection.call(Job, "GET", self._path, query=query, retry_for=retry_for)

    @property
    def _path(self) -> str:
        return path_of("jobs", self.id)


@dataclass(frozen=True)
class BatchHandle:
    """A batch on a server, from `Client.submit_batch` or `Client.batch`.

    Attributes:
        id: The batch's id.
        jobs: The handles of its jobs, in the order submitted.
    """

    _connection: Connection = field(repr=False)
    id: str
    jobs: tuple[JobHandle, ...] = field(repr=False)

    def status(self, wait: float = 0) -> Batch:
        """Fetches the batch's state.

        Args:
            wait: Seconds, up to 60, for which the server may wait for every job to end.

        Returns:
            How many jobs have each status or need attention, and the totals of their plans.
        """
        return self._poll(wait, retry_for=None)

    def wait(
        self, timeout: float | None = None, on_progress: Callable[[Batch], None] | None = None
    ) -> Batch:
        """Waits until every job has ended, whether it succeeded, failed or was cancelled.

        Args:
            timeout: The most seconds to wait. None waits for ever.
            on_progress: Called with the batch's state about twice a second.

        Returns:
            The batch's final state. Its `counts` tell how the jobs ended.

        Raises:
            TimeoutError: The time is up. The jobs go on.
            ServiceError: The time is up while the server is away.
        """
        deadline = _Deadline(timeout)
        pause = _BATCH_POLL_SECONDS if on_progress else _LONG_POLL_SECONDS
        while True:
            batch = self._poll(round(min(pause, deadline.left), 3), deadline.left)
            if on_progress:
                on_progress(batch)
            if batch.done:
                return batch
            if not deadline.left:
                raise TimeoutError(f"Batch {self.id} is not done after {timeout:g} s.")

    def save_plans(self, path: str | os.PathLike[str], extension: str = "json") -> None:
        """Downloads every plan as one zip, without holding it in memory.

        Args:
            path: The file to write. It is replaced only once the whole zip has arrived.
            extension: The format of each plan: "json", "html", "csv" or "xlsx".
        """
        target = Path(path).resolve()
        unfinished = target.with_name(f".loadplan-{secrets.token_hex(8)}.part")
        route, query = f"{self._path}/plans.zip", {"format": extension}
        try:
            with unfinished.open("wb") as file:
                self._connection.send("GET", route, query=query, into=file)
            unfinished.replace(target)
        finally:
            unfinished.unlink(missing_ok=True)

    def summary(self, extension: str = "csv") -> bytes:
        """Fetches a table with one row for each job.

        Args:
            extension: "csv" or "xlsx".

        Returns:
            The file's content.
        """
        route = f"{self._path}/summary.{_checked_extension(extension)}"
        return self._connection.send("GET", route).content

    def cancel(self) -> Batch:
        """Cancels every job that has not ended, and returns the batch's state."""
        return self._connection.call(Batch, "POST", f"{self._path}/cancel")

    def retry(self) -> Batch:
        """Retries each job that `JobHandle.retry` would, and returns the batch's state.

        Raises:
            ServiceError: With the status 409, if there is no such job.
        """
        return self._connection.call(Batch, "POST", f"{self._path}/retry", repeatable=False)

    def delete(self) -> None:
        """Removes the batch, its jobs and their plans for good. Running jobs stop."""
        self._connection.send("DELETE", self._path, repeatable=False)

    def _poll(self, wait: float, retry_for: float | None) -> Batch:
        query = {"wait": wait or None}
        return self._connection.call(Batch, "GET", self._path, query=query, retry_for=retry_for)

    @property
    def _path(self) -> str:
        return path_of("batches", self.id)


def failure_of(job: Job) -> JobFailedError:
    """Returns the error for a job that has failed or was cancelled."""
    cause = f"failed: {job.error}" if job.error else f"has ended as {job.status}."
    return JobFailedError(f"Job {job.id} {cause}")


def _checked_extension(extension: str) -> str:
    if not re.fullmatch("[a-z]+", extension):
        rule = f'must be a format such as "csv" or "xlsx", got {quote(extension)}'
        raise InvalidInputError.at("extension", rule)
    return extension


def path_of(collection: str, member: str) -> str:
    return f"/v1/{collection}/{escape(member, safe='', errors='replace')}"
