"""The Python client of the HTTP API: submits jobs and fetches their plans."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, Self

from loadplan.client.batch_handle import BatchHandle
from loadplan.client.connection import Connection
from loadplan.client.handles import JobHandle, path_of
from loadplan.client.submitting import Writer, as_text, post_once, schedule_fields
from loadplan.errors import Fault, InvalidInputError, ServiceError
from loadplan.model.batch import Batch
from loadplan.model.job import Job, JobPage, JobStatus, Priority
from loadplan.model.plan import Plan
from loadplan.model.request import Request
from loadplan.model.revision import with_start

__all__ = ["BatchHandle", "Client", "JobHandle"]

_PAGE_SIZE = 100


class Client:
    """A client of a loadplan server. Use it in a `with` block, or call `close`.

    A call that meets an outage is retried. Every submission carries an `Idempotency-Key`, so a
    retry never stores a job twice. Any method, also of a handle, raises ServiceError if the
    server stays away or answers with an error.

    Args:
        url: The API's address, such as "http://127.0.0.1:8000".
        api_key: The key to send. The default is `LOADPLAN_API_KEY`, if that is set.
        retry_seconds: How long a call is retried before it fails.
        on_retry: Called with the error before each retry.
    """

    def __init__(
        self,
        url: str,
        api_key: str | None = None,
        *,
        retry_seconds: float = 30,
        on_retry: Callable[[ServiceError], None] | None = None,
    ) -> None:
        self._connection = Connection(url, api_key, retry_seconds, on_retry)

    def submit(
        self,
        request: Request | Mapping[str, Any],
        *,
        priority: Priority | str | None = None,
        not_before: datetime | str | None = None,
        idempotency_key: str | None = None,
        source: str | None = None,
        start: Plan | Mapping[str, Any] | None = None,
        on_board: Sequence[int] | None = None,
    ) -> JobHandle:
        """Stores a job on the server, without waiting for it to run.

        Args:
            request: A `Request`, or a dict with the fields of the JSON request.
            priority: "low", "normal" (the default) or "high".
            not_before: The earliest start, as a datetime with its zone or as RFC 3339 text.
            idempotency_key: Submitting the same request with the same key gives the same job
                again. Printable ASCII without spaces; the default is a random one.
            source: Text that identifies what the request was read from, such as a file's hash.
                The same key and source give the same job, even if the file now reads differently.
            start: A plan to begin from, in place of the request's own `start`.
            on_board: For each container of the start, how many of its first placements are loaded.

        Returns:
            The job's handle.

        Raises:
            InvalidInputError: The request breaks a rule. It lists every fault.
        """
        parsed = with_start(Request.parse(request), start, on_board)
        fields = schedule_fields(priority, not_before)
        job = post_once(
            self._connection,
            Job,
            "/v1/jobs",
            lambda write: write(parsed) | fields,
            idempotency_key,
            source,
        )
        return self.job(job.id)

    def submit_batch(
        self,
        requests: Iterable[Request | Mapping[str, Any]],
        *,
        name: str | None = None,
        priority: Priority | str | None = None,
        not_before: datetime | str | None = None,
        finish_by: datetime | str | None = None,
        idempotency_key: str | None = None,
        source: str | None = None,
    ) -> BatchHandle:
        """Stores a job for each request or, if any has a fault, none.

        Args:
            requests: 1 to 10,000 requests, of at most 20 MB of JSON together.
            name: The batch's name in lists.
            priority: As for `submit`, for every job.
            not_before: As for `submit`, for every job.
            finish_by: When every job should have a plan, written like `not_before`. Searches are
                shortened to meet it.
            idempotency_key: As for `submit`, for the batch as a whole.
            source: As for `submit`, for all of the requests.

        Returns:
            The batch's handle, whose `jobs` are in the order of `requests`.

        Raises:
            InvalidInputError: A request breaks a rule. Faults are named like `jobs[3].items`.
        """
        parsed = _each_parsed(requests)
        fields = {"name": name} | schedule_fields(priority, not_before, finish_by)

        def document(write: Writer) -> dict[str, Any]:
            return fields | {"jobs": list(map(write, parsed))}

        batch = post_once(self._connection, Batch, "/v1/batches", document, idempotency_key, source)
        return self._handle_of(batch)

    def job(self, job_id: str) -> JobHandle:
        """Returns the handle of an earlier job, without asking the server whether it exists."""
        return JobHandle(self._connection, _checked_id(job_id, "job"))

    def batch(self, batch_id: str) -> BatchHandle:
        """Returns the handle of an earlier batch. An unknown id raises ServiceError (404)."""
        path = path_of("batches", _checked_id(batch_id, "batch"))
        return self._handle_of(self._connection.call(Batch, "GET", path))

    def jobs(
        self,
        status: JobStatus | str | None = None,
        batch: str | None = None,
        *,
        attention: bool | None = None,
        finished_since: datetime | str | None = None,
        current: bool | None = None,
    ) -> Iterator[Job]:
        """Lists the jobs that the key's owner has, fetching pages as they are needed.

        Args:
            status: Only jobs with this status, such as "running".
            batch: Only the jobs of the batch with this id.
            attention: Only jobs that failed, left boxes or have a warning; if False, only the rest.
            finished_since: Only jobs that ended at this time or later.
            current: Only current revisions, as `batch` implies; if False, only the others.

        Yields:
            Each job's state, newest first.
        """
        query = {"status": status, "batch": batch, "current": current, "limit": _PAGE_SIZE}
        query |= {"attention": attention, "finished_since": as_text(finished_since)}
        while True:
            page = self._connection.call(JobPage, "GET", "/v1/jobs", query=query)
            yield from page.jobs
            if page.next is None:
                return
            query["cursor"] = page.next

    def close(self) -> None:
        """Closes the connections, for the handles too. Jobs on the server go on."""
        self._connection.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _handle_of(self, batch: Batch) -> BatchHandle:
        return BatchHandle(self._connection, batch.id, tuple(map(self.job, batch.jobs)))


def _each_parsed(requests: Iterable[Request | Mapping[str, Any]]) -> list[Request]:
    parsed: list[Request] = []
    faults: list[Fault] = []
    for index, request in enumerate(requests):
        try:
            parsed.append(Request.parse(request))
        except InvalidInputError as invalid:
            faults += [
                Fault(f"jobs[{index}].{place}".removesuffix("."), message)
                for place, message in invalid.faults
            ]
    if faults:
        raise InvalidInputError(faults)
    return parsed


def _checked_id(text: str, kind: str) -> str:
    if not text.strip("."):
        raise InvalidInputError.at("id", f'must be a {kind}\'s id, got "{text}"')
    return text
