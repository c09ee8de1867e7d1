"""HTTP calls to the API: authentication, retries, and turning error responses into exceptions."""

import json
import os
import re
import weakref
from collections.abc import Callable, Mapping
from contextlib import closing
from http import HTTPStatus
from typing import Any, BinaryIO, TypeVar
from urllib.parse import quote as escape

import httpx
from tenacity import (
    RetryCallState,
    Retrying,
    retry_if_exception,
    stop_after_delay,
    wait_exponential,
    wait_random,
)

from loadplan.errors import Fault, InputTooLargeError, InvalidInputError, Remedy, ServiceError
from loadplan.model.document import Document

Answer = TypeVar("Answer", bound=Document)

_CONNECT_SECONDS = 5
_ANSWER_SECONDS = 120
_BACKOFF = wait_exponential(multiplier=0.1, max=2) + wait_random(0, 0.2)
_LONGEST_PAUSE_SECONDS = 30
_ZIP_END_MARK, _ZIP_END_BYTES = b"PK\x05\x06", 22  # The record that closes a zip.
_THIS_MACHINE = ("127.0.0.1", "::1", "localhost")
_INPUT_ERRORS = {400: InvalidInputError, 413: InputTooLargeError, 422: InvalidInputError}
_TURNED_AWAY = (HTTPStatus.TOO_MANY_REQUESTS, HTTPStatus.SERVICE_UNAVAILABLE)
_LOST_BY_A_PROXY = (HTTPStatus.BAD_GATEWAY, HTTPStatus.GATEWAY_TIMEOUT)


class OutageError(ServiceError):
    """A failure that may be temporary, so that the call is worth repeating.

    `may_have_acted` is false if the server cannot have carried the call out. `retry_after` is the
    pause that the server asked for, in seconds.
    """

    def __init__(
        self, message: str, status: int | None, *, may_have_acted: bool, retry_after: int = 0
    ) -> None:
        super().__init__(message, status)
        self.may_have_acted = may_have_acted
        self.retry_after = retry_after


class Connection:
    """The HTTP session that a client and its handles share."""

    def __init__(
        self,
        url: str,
        api_key: str | None,
        retry_seconds: float,
        on_retry: Callable[[ServiceError], None] | None,
    ) -> None:
        address = _parse_url(url)
        self._address = address.copy_with(userinfo=b"")  # Messages must not show a password.
        self._retry_seconds = retry_seconds
        self._on_retry = on_retry
        self._has_answered = False
        self._http = httpx.Client(
            base_url=address,
            headers=_authorization(api_key, address),
            # A proxy from the environment could not reach this machine's loopback.
            trust_env=address.host not in _THIS_MACHINE,
        )
        weakref.finalize(self, self._http.close)

    def call(self, answer: type[Answer], method: str, path: str, **details: Any) -> Answer:
        """Like `send`, and parses the response as the document type `answer`."""
        response = self.send(method, path, **details)
        try:
            document = answer.from_json(response.content)
        except ValueError as error:
            raise ServiceError(
                self._not_loadplan_message(response), response.status_code
            ) from error
        self._has_answered = True
        return document

    def send(
        self,
        method: str,
        path: str,
        *,
        query: Mapping[str, Any] | None = None,
        body: bytes | None = None,
        headers: Mapping[str, str] | None = None,
        repeatable: bool = True,
        retry_for: float | None = None,
        answer_seconds: float = _ANSWER_SECONDS,
        zip_into: BinaryIO | None = None,
    ) -> httpx.Response:
        """Sends a request, retries it through an outage, and returns the successful response.

        `retry_for` replaces the connection's `retry_seconds` for this call. A call that is not
        `repeatable` is sent again only if the server cannot have acted on it. The server may stay
        silent for `answer_seconds`. With `zip_into`, the body is a zip that is written to that
        file as it arrives, and a retry starts the file afresh.
        """
        given = {key: value for key, value in (query or {}).items() if value is not None}
        request = self._http.build_request(
            method,
            path,
            params=given,
            content=body,
            headers=headers,
            timeout=httpx.Timeout(min(answer_seconds, _ANSWER_SECONDS), connect=_CONNECT_SECONDS),
        )
        seconds = self._retry_seconds
        if retry_for is not None:
            # An address that has never answered may be wrong, and is not worth a night's wait.
            seconds = retry_for if self._has_answered else min(retry_for, seconds)
        retrying = Retrying(
            retry=retry_if_exception(
                lambda error: (
                    isinstance(error, OutageError) and (repeatable or not error.may_have_acted)
                )
            ),
            stop=stop_after_delay(seconds),
            wait=lambda state: min(_pause(state), seconds - (state.seconds_since_start or 0)),
            before_sleep=self._announce_retry,
            reraise=True,
        )
        return retrying(self._send_once, request, zip_into)

    def close(self) -> None:
        self._http.close()

    def _send_once(self, request: httpx.Request, zip_into: BinaryIO | None) -> httpx.Response:
        response = None
        try:
            with closing(self._http.send(request, stream=True)) as response:
                if zip_into and response.is_success:
                    is_whole = _save_zip(response, zip_into)
                else:
                    response.read()
                    is_whole = not _is_cut_json(response)
        except httpx.RequestError as error:
            if response is not None:
                raise self._cut_short(str(error)) from error
            raise OutageError(
                f"No answer from {self._address} ({error}). Is `loadplan serve` running there?",
                None,
                may_have_acted=not isinstance(error, httpx.ConnectError | httpx.ConnectTimeout),
            ) from error
        if not response.is_success:
            raise self._error_of(response)
        if not is_whole:
            raise self._cut_short("its end is missing")
        return response

    def _cut_short(self, cause: str) -> OutageError:
        message = f"The answer from {self._address} was cut short ({cause})."
        return OutageError(message, None, may_have_acted=True)

    def _announce_retry(self, state: RetryCallState) -> None:
        if self._on_retry:
            self._on_retry(_outage(state))

    def _error_of(self, response: httpx.Response) -> InvalidInputError | ServiceError:
        status = response.status_code
        try:
            problem = response.json()
            detail = str(problem.get("detail") or problem["title"])
            faults = list(map(_fault_of, problem.get("errors", ())))
        except (ValueError, LookupError, TypeError, AttributeError):
            detail = self._not_loadplan_message(response)
        else:
            if input_error := _INPUT_ERRORS.get(status):
                return input_error(faults or [Fault("", detail)])
        if status in _TURNED_AWAY + _LOST_BY_A_PROXY:
            asked = response.headers.get("Retry-After", "")
            return OutageError(
                detail,
                status,
                may_have_acted=status in _LOST_BY_A_PROXY,
                retry_after=int(asked) if re.fullmatch("[0-9]{1,9}", asked) else 0,
            )
        if status == HTTPStatus.UNAUTHORIZED:
            detail = f"{detail.rstrip('.')}. The client takes its key from LOADPLAN_API_KEY."
        return ServiceError(detail, status)

    def _not_loadplan_message(self, response: httpx.Response) -> str:
        return f"The answer from {self._address} (HTTP {response.status_code}) is not loadplan's."


def path_of(collection: str, member: str) -> str:
    step = escape(member, safe="", errors="replace")
    # Bare dots would be read as a step up or aside.
    return f"/v1/{collection}/{step if step.strip('.') else step.replace('.', '%2E')}"


def _save_zip(response: httpx.Response, file: BinaryIO) -> bool:
    """Returns whether all of it came. A proxy may end a stream that broke as if it were whole."""
    file.seek(0)
    file.truncate()
    tail = b""
    for piece in response.iter_bytes():
        file.write(piece)
        tail = (tail + piece)[-_ZIP_END_BYTES:]
    return len(tail) == _ZIP_END_BYTES and tail.startswith(_ZIP_END_MARK)


def _is_cut_json(response: httpx.Response) -> bool:
    """An answer that states neither its length nor its end shows a cut only in its content."""
    headers = response.headers
    is_framed = "Content-Length" in headers or "Transfer-Encoding" in headers
    if is_framed or not headers.get("Content-Type", "").startswith("application/json"):
        return False
    try:
        json.loads(response.content)
    except ValueError:
        return response.status_code != HTTPStatus.NO_CONTENT
    return False


def _fault_of(error: Mapping[str, Any]) -> Fault:
    """Undoes the server's wording of an upload's options, for the caller to word them its way."""
    place, option = error["field"], error.get("option")
    if option:
        place = option + place.removeprefix(f"--{option.replace('_', '-')}")
    remedies = (
        Remedy(each["option"], each.get("value"), each.get("field"), each.get("purpose", ""))
        for each in error.get("remedies", ())
    )
    return Fault(place, error.get("reason") or error["message"], *remedies, option=option)


def _outage(state: RetryCallState) -> OutageError:
    error = state.outcome and state.outcome.exception()
    assert isinstance(error, OutageError)
    return error


def _pause(state: RetryCallState) -> float:
    return _BACKOFF(state) + min(_outage(state).retry_after, _LONGEST_PAUSE_SECONDS)


def _authorization(api_key: str | None, address: httpx.URL) -> dict[str, str]:
    place = "LOADPLAN_API_KEY" if api_key is None else "api_key"
    key = (os.environ.get(place, "") if api_key is None else api_key).strip()
    if not key:
        return {}
    if not re.fullmatch("[!-~]+", key):
        raise InvalidInputError.at(place, "must be printable ASCII without spaces")
    if address.userinfo:
        raise InvalidInputError.at("url", f"must hold no user or password when {place} is set")
    return {"Authorization": f"Bearer {key}"}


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
