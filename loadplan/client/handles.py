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
                cause = f"failed: {job.error}" if job.error else f"has ended as {job.status}."
                raise JobFailedError(f"Job {self.id} {cause}")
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
        if not re.fullmatch("[a-z]+", extension):
            rule = f'must be a format such as "csv" or "xlsx", got {quote(extension)}'
            raise InvalidInputError.at("extension", rule)
        file = "plan" if extension == "json" else f"plan.{extension}"
        return self._connection.send("GET", f"{self._path}/{file}").content

    def iterations(self) -> tuple[IterationRecord, ...]:
        """Fetches the parameters and the score of each iteration of the finished tasks."""
        return self._connection.call(IterationList, "GET", f"{self._path}/iterations").iterations

    def cancel(self) -> Job:
        """Stops the job, which keeps its best plan so far, and returns its state."""
        return self._connection.call(Job, "POST", f"{self._path}/cancel")

    def retry(self) -> Job:
        """Queues a failed or cancelled job again, and returns its state.

        Raises:
            ServiceError: With the status 409, if it has neither failed nor been cancelled.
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
        return _path_of("jobs", self.id)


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

    def status(self) -> Batch:
        """Fetches how many jobs have each status, and the totals of those that succeeded."""
        return self._poll(retry_for=None)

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
        """Cancels every job that has not ended, and returns the batch's state."""
        return self._connection.call(Batch, "POST", f"{batch_path(self.id)}/cancel")

    def _poll(self, retry_for: float | None) -> Batch:
        return self._connection.call(Batch, "GET", batch_path(self.id), retry_for=retry_for)


def batch_path(batch_id: str) -> str:
    return _path_of("batches", batch_id)


def _path_of(collection: str, member: str) -> str:
    return f"/v1/{collection}/{escape(member, safe='', errors='replace')}"
