"""The Python client of the HTTP API: submits jobs and fetches their plans."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import Any, Self, overload

from loadplan.client.batch_handle import BatchHandle
from loadplan.client.connection import Connection, path_of
from loadplan.client.handles import JobHandle
from loadplan.client.library_handle import LibraryHandle
from loadplan.client.outgoing import each_outgoing, outgoing, starting_from
from loadplan.client.submitting import Writer, as_text, key_header, post_once, schedule_fields
from loadplan.client.uploading import FileSource, Uploaded, form_of
from loadplan.errors import InvalidInputError, ServiceError
from loadplan.model.batch import Batch
from loadplan.model.job import Job, JobPage, JobStatus, Priority
from loadplan.model.plan import Plan
from loadplan.model.request import Request

__all__ = ["BatchHandle", "Client", "JobHandle", "LibraryHandle"]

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

    Attributes:
        library: The saved articles, containers and pallets of the key's owner.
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
        self.library = LibraryHandle(self._connection)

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
            request: A `Request`, or a dict with the fields of the JSON request. A line of a dict
                may name an entry of the library, as in `{"library": "DAF-12t"}`.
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
        parsed = starting_from(outgoing(request), start, on_board, self.library)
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
        parsed = each_outgoing(requests)
        fields = {"name": name} | schedule_fields(priority, not_before, finish_by)

        def document(write: Writer) -> dict[str, Any]:
            return fields | {"jobs": list(map(write, parsed))}

        batch = post_once(self._connection, Batch, "/v1/batches", document, idempotency_key, source)
        return self._handle_of(batch)

    @overload
    def submit_file(self, file: FileSource, *, split_by: str, **fields: Any) -> BatchHandle: ...

    @overload
    def submit_file(self, file: FileSource, **fields: Any) -> JobHandle | BatchHandle: ...

    def submit_file(
        self,
        file: FileSource,
        *,
        split_by: str | None = None,
        columns: Mapping[str, str] | None = None,
        item_master: FileSource | None = None,
        master_columns: Mapping[str, str] | None = None,
        not_before: datetime | str | None = None,
        finish_by: datetime | str | None = None,
        idempotency_key: str | None = None,
        **fields: Any,
    ) -> JobHandle | BatchHandle:
        """Sends a file for the server to read, with the owner's library, and to store as jobs.

        Args:
            file: The path or the content of a packing list, an order or a request.
            split_by: A column's header. Each of its values makes a job of that name.
            columns: The header of the column that holds each of these fields. With `split_by`,
                the field "container" gives each job its own, by preset or from the library.
            item_master: The path or the content of a table with the articles' sizes. Without it,
                an order that has none takes them from the library.
            master_columns: As `columns`, for the item master.
            not_before: As for `submit`.
            finish_by: As for `submit_batch`.
            idempotency_key: The same key, file and fields give the same jobs again, even if the
                library has changed.
            fields: The upload's other fields, such as `container="40hc"`, `name`, `priority` or
                `time_limit`. One that may be repeated takes a list too.

        Returns:
            A batch's handle with `split_by` or for several instances, else a job's. Its `reading`
            tells how the file was read.

        Raises:
            InvalidInputError: The file or a field breaks a rule, and nothing was stored.
        """
        fields |= {"split_by": split_by, "column": columns or fields.get("column")}
        fields |= {"master_column": master_columns or fields.get("master_column")}
        fields |= schedule_fields(None, not_before, finish_by)
        body, headers = form_of({"file": file, "item_master": item_master}, fields)
        headers |= key_header(idempotency_key)
        made = self._connection.call(
            Uploaded, "POST", "/v1/jobs/upload", body=body, headers=headers
        )
        if made.jobs is None:
            return JobHandle(self._connection, made.id, made.reading)
        return BatchHandle(self._connection, made.id, tuple(map(self.job, made.jobs)), made.reading)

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
        needs_review: bool | None = None,
        search: str | None = None,
    ) -> Iterator[Job]:
        """Lists the jobs that the key's owner has, fetching pages as they are needed.

        Args:
            status: Only jobs with this status, such as "running".
            batch: Only the jobs of the batch with this id.
            attention: Only jobs that failed, left boxes or have a warning; if False, only the rest.
            finished_since: Only jobs that ended at this time or later.
            current: Only current revisions, as `batch` implies; if False, only the others.
            needs_review: Only jobs with `concerns` that nobody has accepted; if False, the rest.
            search: Only jobs whose name holds this text, in any case.

        Yields:
            Each job's state, newest first.
        """
        query = {"status": status, "batch": batch, "current": current, "limit": _PAGE_SIZE}
        query |= {"attention": attention, "finished_since": as_text(finished_since)}
        query |= {"needs_review": needs_review, "q": search or None}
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


def _checked_id(text: str, kind: str) -> str:
    if not text.strip("."):
        raise InvalidInputError.at("id", f'must be a {kind}\'s id, got "{text}"')
    return text
