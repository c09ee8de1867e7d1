"""Batches on a server. A handle keeps no state: every method asks the server."""

import os
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from loadplan.client.connection import Connection, path_of
from loadplan.client.handles import (
    LONG_POLL_SECONDS,
    Deadline,
    JobHandle,
    checked_extension,
    poll,
)
from loadplan.model.batch import Batch
from loadplan.model.reading_report import ReadingReport

_BATCH_POLL_SECONDS = 0.5


@dataclass(frozen=True)
class BatchHandle:
    """A batch on a server, from `Client.submit_batch` or `Client.batch`.

    Attributes:
        id: The batch's id.
        jobs: The handles of its jobs, in the order submitted: of each, the revision then current.
        reading: How the file was read, if the handle is from `Client.submit_file`.
    """

    _connection: Connection = field(repr=False)
    id: str
    jobs: tuple[JobHandle, ...] = field(repr=False)
    reading: ReadingReport | None = field(default=None, repr=False, compare=False)

    def status(self, wait: float = 0) -> Batch:
        """Fetches the batch's state.

        Args:
            wait: Seconds, up to 60, for which the server may wait for every job to end.

        Returns:
            How many jobs have each status or need review, and the totals of their plans.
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
        deadline = Deadline(timeout)
        pause = _BATCH_POLL_SECONDS if on_progress else LONG_POLL_SECONDS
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
                self._connection.send("GET", route, query=query, zip_into=file)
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
        route = f"{self._path}/summary.{checked_extension(extension)}"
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
        return poll(self._connection, Batch, self._path, wait, retry_for)

    @property
    def _path(self) -> str:
        return path_of("batches", self.id)
