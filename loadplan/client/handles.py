"""Jobs on a server. A handle keeps no state: every method asks the server."""

import math
import re
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from loadplan.client.connection import Answer, Connection, path_of
from loadplan.client.library_handle import LibraryHandle
from loadplan.client.outgoing import outgoing, start_of, starting_from, without_start
from loadplan.client.submitting import Writer, post_once, schedule_fields
from loadplan.errors import InvalidInputError, JobFailedError
from loadplan.model.document import quote
from loadplan.model.job import IterationList, IterationRecord, Job, JobStatus, Priority
from loadplan.model.layout import Layout
from loadplan.model.limits import MAX_CHECK_BYTES
from loadplan.model.plan import Plan
from loadplan.model.reading_report import ReadingReport
from loadplan.model.request import Request
from loadplan.model.revision import CrewLink, OnBoard, PlanChanges, RevisionList, Ticks
from loadplan.model.start import Start

LONG_POLL_SECONDS = 30
_PROGRESS_POLL_SECONDS = 0.25
_LATE_POLL_SECONDS = 15


class Deadline:
    """The time left of a timeout, which None makes endless."""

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
        reading: How the file was read, if the handle is from `Client.submit_file`.
    """

    _connection: Connection = field(repr=False)
    id: str
    reading: ReadingReport | None = field(default=None, repr=False, compare=False)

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
        deadline = Deadline(timeout)
        pause = _PROGRESS_POLL_SECONDS if on_progress else LONG_POLL_SECONDS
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
        file = "plan" if extension == "json" else f"plan.{checked_extension(extension)}"
        return self._connection.send("GET", f"{self._path}/{file}").content

    def request(self) -> Request:
        """Fetches the request as it is stored, which `Client.submit` takes again."""
        return self._connection.call(Request, "GET", f"{self._path}/request")

    def iterations(self) -> tuple[IterationRecord, ...]:
        """Fetches the parameters and the score of each iteration of the finished tasks."""
        return self._connection.call(IterationList, "GET", f"{self._path}/iterations").iterations

    def revise(
        self,
        request: Request | Mapping[str, Any] | None = None,
        *,
        plan: Plan | Layout | Mapping[str, Any] | None = None,
        afresh: bool = False,
        start: Plan | Layout | Mapping[str, Any] | None = None,
        priority: Priority | str | None = None,
        not_before: datetime | str | None = None,
        idempotency_key: str | None = None,
        source: str | None = None,
    ) -> "JobHandle":
        """Makes a job that replaces this one when it succeeds.

        Args:
            request: What to plan, from this job's plan and what is on board. A `start` in it is
                used instead, unless it is only the one that this job or an earlier one began from.
            plan: A finished plan, which is stored if it is sound for `request` or the job's own.
            afresh: Plan from empty containers.
            start: A plan to begin from in any case.
            priority: As for `Client.submit`, and so are the other arguments.

        Returns:
            The revision's handle.

        Raises:
            InvalidInputError: The request breaks a rule, or the plan is not sound.
            ServiceError: With the status 409, if the job is under way, replaced or being revised.
        """
        if start is not None and (request is None or plan is not None or afresh):
            raise InvalidInputError.at("start", "needs a request, and neither plan nor afresh")
        parsed = None if request is None else outgoing(request)
        if parsed and start is not None:
            parsed = starting_from(parsed, start, None, LibraryHandle(self._connection))
        elif (
            parsed
            and (own := start_of(parsed))
            and (plan is not None or afresh or self._began_from(own))
        ):
            parsed = without_start(parsed)
        schedule = schedule_fields(priority, not_before)
        fields: dict[str, Any] = {"afresh": afresh}
        if plan is not None:
            fields["plan"] = Layout.parse(plan).to_dict()

        def document(write: Writer) -> dict[str, Any]:
            return fields | ({"request": write(parsed) | schedule} if parsed else {})

        path = f"{self._path}/revisions"
        job = post_once(
            self._connection, Job, path, document, idempotency_key, source, MAX_CHECK_BYTES
        )
        return JobHandle(self._connection, job.id)

    def revisions(self) -> RevisionList:
        """Fetches the first job and its `revisions`, oldest first, and the `current` one's id."""
        return self._connection.call(RevisionList, "GET", f"{self._path}/revisions")

    def changes(self) -> PlanChanges:
        """Fetches how this revision's plan differs from the one that it replaces."""
        return self._connection.call(PlanChanges, "GET", f"{self._path}/changes")

    def on_board(self) -> OnBoard:
        """Fetches what is loaded in each of the `containers`, and the boxes to `take_off` again."""
        return self._connection.call(OnBoard, "GET", f"{self._path}/on_board")

    def set_on_board(
        self, containers: Sequence[int | None] | None = None, *, taken_off: Iterable[str] = ()
    ) -> OnBoard:
        """Records what the crew has done, and returns what is then on board.

        Args:
            containers: How many of each container's first placements are loaded. None: no change.
            taken_off: The `id` of each `take_off` whose boxes are off.
        """
        body = Ticks.parse({"containers": containers, "taken_off": tuple(taken_off)}).to_json()
        return self._connection.call(OnBoard, "PUT", f"{self._path}/on_board", body=body)

    def link(self) -> str:
        """Returns the crew's secret address, which stays the same until it is withdrawn."""
        return self._connection.call(CrewLink, "POST", f"{self._path}/link").url

    def withdraw_link(self) -> None:
        """Makes the crew's address open nothing. The next `link` is another."""
        self._connection.send("DELETE", f"{self._path}/link")

    def accept(self) -> Job:
        """Lets the plan go as it is, so that it needs no review, and returns the job's state."""
        return self._connection.call(Job, "PUT", f"{self._path}/accepted")

    def withdraw_acceptance(self) -> None:
        """Undoes `accept`."""
        self._connection.send("DELETE", f"{self._path}/accepted")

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

    def _began_from(self, plan: Start) -> bool:
        """Whether this is the start of this job, or of one that it has replaced."""
        given = plan.to_json()
        earlier = (
            job for job in self.revisions().revisions if job.replaced_by or job.id == self.id
        )
        starts = (JobHandle(self._connection, job.id).request().start for job in earlier)
        return any(start and start.to_json() == given for start in starts)

    def _poll(self, wait: float, retry_for: float | None) -> Job:
        return poll(self._connection, Job, self._path, wait, retry_for)

    @property
    def _path(self) -> str:
        return path_of("jobs", self.id)


def failure_of(job: Job) -> JobFailedError:
    """Returns the error for a job that has failed or was cancelled."""
    cause = f"failed: {job.error}" if job.error else f"has ended as {job.status}."
    return JobFailedError(f"Job {job.id} {cause}")


def checked_extension(extension: str) -> str:
    if not re.fullmatch("[a-z]+", extension):
        rule = f'must be a format such as "csv" or "xlsx", got {quote(extension)}'
        raise InvalidInputError.at("extension", rule)
    return extension


def poll(
    connection: Connection, answer: type[Answer], path: str, wait: float, retry_for: float | None
) -> Answer:
    """Fetches a state. Within a wait, a line that has gone silent is soon given up."""
    patience = math.inf if retry_for is None else wait + _LATE_POLL_SECONDS
    return connection.call(
        answer,
        "GET",
        path,
        query={"wait": wait or None},
        retry_for=retry_for,
        answer_seconds=patience,
    )
