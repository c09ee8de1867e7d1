"""Submits jobs to a loadplan server and fetches what became of them."""

import math
import time
import weakref
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self, TypeVar
from urllib.parse import quote as escape

import httpx

from loadplan.errors import (
    Fault,
    InputTooLargeError,
    InvalidInputError,
    JobFailedError,
    ServiceError,
)
from loadplan.model.document import Document
from loadplan.model.job import IterationList, IterationRecord, Job, JobPage, JobStatus
from loadplan.model.plan import Plan
from loadplan.model.request import Request

__all__ = ["Client", "JobHandle"]

Answer = TypeVar("Answer", bound=Document)

_CONNECT_SECONDS = 5
_ANSWER_SECONDS = 120
_LONG_POLL_SECONDS = 30
_PROGRESS_POLL_SECONDS = 0.25
_PAGE_SIZE = 100
_THIS_MACHINE = ("127.0.0.1", "::1", "localhost")
_INPUT_ERRORS = {400: InvalidInputError, 413: InputTooLargeError, 422: InvalidInputError}


class Client:
    """A connection to the API at `url`."""

    def __init__(self, url: str) -> None:
        address = _parse_url(url)
        self._address = address.copy_with(userinfo=b"")  # Messages must not show a password.
        self._http = httpx.Client(
            base_url=address,
            timeout=httpx.Timeout(_ANSWER_SECONDS, connect=_CONNECT_SECONDS),
            # A proxy from the environment could not reach this machine's loopback.
            trust_env=address.host not in _THIS_MACHINE,
        )
        weakref.finalize(self, self._http.close)

    def submit(self, request: Request | Mapping[str, Any]) -> "JobHandle":
        """Store a job and return at once. Raises InvalidInputError with every fault."""
        body = Request.parse(request).to_json()
        return self.job(self._call(Job, "POST", "/v1/jobs", body=body).id)

    def job(self, job_id: str) -> "JobHandle":
        """A job that was submitted earlier."""
        if not job_id.strip("."):
            raise InvalidInputError.at("id", f'must be a job\'s id, got "{job_id}"')
        return JobHandle(self, job_id)

    def jobs(self, status: JobStatus | str | None = None) -> Iterator[Job]:
        """Every job, newest first. Pages are fetched as they are needed."""
        cursor = None
        while True:
            page = self._call(
                JobPage, "GET", "/v1/jobs", status=status, limit=_PAGE_SIZE, cursor=cursor
            )
            yield from page.jobs
            if (cursor := page.next) is None:
                return

    def close(self) -> None:
        self._http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _call(
        self, answer: type[Answer], method: str, path: str, body: bytes | None = None, **query: Any
    ) -> Answer:
        try:
            response = self._http.request(
                method,
                path,
                content=body,
                params={key: value for key, value in query.items() if value is not None},
                headers={"Content-Type": "application/json"} if body else None,
            )
        except httpx.RequestError as error:
            raise ServiceError(
                f"No answer from {self._address} ({error}). Is `loadplan serve` running there?"
            ) from error
        if not response.is_success:
            raise self._refusal(response)
        try:
            return answer.from_json(response.content)
        except ValueError as error:
            raise self._unexpected(response) from error

    def _refusal(self, response: httpx.Response) -> InvalidInputError | ServiceError:
        try:
            problem = response.json()
            detail = str(problem.get("detail") or problem["title"])
            faults = [Fault(each["field"], each["message"]) for each in problem.get("errors", ())]
        except (ValueError, LookupError, TypeError, AttributeError):
            return self._unexpected(response)
        if input_error := _INPUT_ERRORS.get(response.status_code):
            return input_error(faults or [Fault("", detail)])
        return ServiceError(detail, response.status_code)

    def _unexpected(self, response: httpx.Response) -> ServiceError:
        return ServiceError(
            f"The answer from {self._address} (HTTP {response.status_code}) is not loadplan's.",
            response.status_code,
        )


@dataclass(frozen=True)
class JobHandle:
    """A job on a server. It keeps no state: every method asks the server."""

    client: Client
    id: str

    def status(self, wait: float = 0) -> Job:
        """The job now, or as soon as it ends if that is within `wait` seconds (up to 60)."""
        return self._get(Job, wait=wait or None)

    def wait(
        self, timeout: float | None = None, on_progress: Callable[[Job], None] | None = None
    ) -> Plan:
        """Wait for the job to succeed, and return its plan.

        Raises JobFailedError if it ends otherwise, and TimeoutError after `timeout` seconds.
        """
        deadline = math.inf if timeout is None else time.monotonic() + timeout
        pause = _PROGRESS_POLL_SECONDS if on_progress else _LONG_POLL_SECONDS
        while True:
            job = self.status(wait=round(min(pause, max(0, deadline - time.monotonic())), 3))
            if on_progress:
                on_progress(job)
            if job.status is JobStatus.SUCCEEDED:
                return self.plan()
            if job.status.has_ended:
                cause = f"failed: {job.error}" if job.error else f"has ended as {job.status}."
                raise JobFailedError(f"Job {self.id} {cause}")
            if time.monotonic() >= deadline:
                raise TimeoutError(f"Job {self.id} is still {job.status} after {timeout:g} s.")

    def plan(self) -> Plan:
        """The best plan so far. Raises ServiceError, with the status 409, when there is none."""
        return self._get(Plan, "/plan")

    def iterations(self) -> tuple[IterationRecord, ...]:
        """The score of each iteration that has been recorded."""
        return self._get(IterationList, "/iterations").iterations

    def _get(self, answer: type[Answer], part: str = "", **query: Any) -> Answer:
        path = f"/v1/jobs/{escape(self.id, safe='', errors='replace')}{part}"
        return self.client._call(answer, "GET", path, **query)


def _parse_url(url: str) -> httpx.URL:
    # The value stays out of the message because it may hold a password.
    refusal = InvalidInputError.at("url", "must look like http://127.0.0.1:8000")
    try:
        address = httpx.URL(url)
    except (httpx.InvalidURL, ValueError):
        raise refusal from None
    if address.scheme not in ("http", "https") or not address.host or (address.port or 0) > 65535:
        raise refusal
    return address
