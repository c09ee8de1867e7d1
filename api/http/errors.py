"""Maps each exception to an HTTP status and an RFC 9457 problem document."""

import logging
from collections.abc import Callable, Coroutine, Iterable, Mapping
from http import HTTPStatus
from operator import not_
from typing import Any, Self

from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel, ConfigDict, Field
from starlette.exceptions import HTTPException

from loadplan.errors import Fault, InputTooLargeError, InvalidInputError, Remedy
from loadplan.jobs.errors import (
    ConflictError,
    DatabaseUnavailableError,
    NotAllowedError,
    NotFoundError,
    TooManyWaitingError,
    UnsoundRevisionError,
)
from loadplan.model.checker import Violation
from loadplan.model.document import quote

from .remedies import message_with_form_fields

MEDIA_TYPE = "application/problem+json"

_RETRY_AFTER_SECONDS = 5
_SECONDS_FOR_A_BACKLOG = 30
_NO_ROUTE = (HTTPStatus.NOT_FOUND, HTTPStatus.METHOD_NOT_ALLOWED)

logger = logging.getLogger(__name__)


class FieldError(BaseModel):
    """One thing wrong with the request."""

    model_config = ConfigDict(use_attribute_docstrings=True)

    field: str
    """A path into the body, a parameter or a header; `body` for the body as a whole."""
    message: str
    """The rule, and the value that breaks it."""
    option: str | None = Field(None, exclude_if=not_)
    """The field of an upload that is itself at fault. `field` then starts with its flag."""
    remedies: tuple[Remedy, ...] = Field((), exclude_if=not_)
    """Fields of an upload that would settle it. They are alternatives."""
    reason: str | None = Field(None, exclude_if=not_)
    """Where `message` goes on to word the remedies: the message without them."""

    @classmethod
    def of(cls, fault: Fault) -> Self:
        message = message_with_form_fields(fault)
        return cls(
            field=_place(fault),
            message=message,
            option=fault.option,
            remedies=fault.remedies,
            reason=None if message == fault.message else fault.message,
        )


def _place(fault: Fault) -> str:
    """Names a fault's place. An upload's field gets its flag's name, which clients match on."""
    if fault.option:
        return "--" + fault.option.replace("_", "-") + fault.field.removeprefix(fault.option)
    return fault.field or "body"


class Problem(BaseModel):
    """An error, as RFC 9457 describes it."""

    type: str
    title: str
    status: int
    detail: str
    errors: list[FieldError]
    violations: tuple[Violation, ...] = Field(
        (), exclude_if=not_, description="The rules that a revision's plan breaks."
    )


def problem_document(status: int, detail: str, faults: Iterable[Fault] = ()) -> Problem:
    return Problem(
        type="about:blank",
        title=HTTPStatus(status).phrase,
        status=status,
        detail=detail,
        errors=[FieldError.of(fault) for fault in faults],
    )


def problem(
    status: int, detail: str, faults: Iterable[Fault] = (), headers: Mapping[str, str] | None = None
) -> Response:
    """An error response. Each fault becomes an entry of its `errors`; a 503 gets `Retry-After`."""
    document = problem_document(status, detail, faults)
    response = Response(document.model_dump_json(), status, headers, MEDIA_TYPE)
    if status == HTTPStatus.SERVICE_UNAVAILABLE:
        response.headers["Retry-After"] = str(_RETRY_AFTER_SECONDS)
    return response


def _problem_of_faults(status: int, faults: tuple[Fault, ...]) -> Response:
    return problem(status, _detail(faults), faults)


def _detail(faults: tuple[Fault, ...]) -> str:
    others = f" (and {len(faults) - 1:,} more)" if len(faults) > 1 else ""
    first = Fault(faults[0].field, message_with_form_fields(faults[0]))
    return f"{first}{others}"


async def _invalid_input(_: Request, error: InvalidInputError) -> Response:
    return _problem_of_faults(HTTPStatus.UNPROCESSABLE_ENTITY, error.faults)


async def _unsound_revision(_: Request, error: UnsoundRevisionError) -> Response:
    status = HTTPStatus.UNPROCESSABLE_ENTITY
    document = problem_document(status, _detail(error.faults), error.faults)
    document.violations = tuple(error.violations)
    return Response(document.model_dump_json(), status, media_type=MEDIA_TYPE)


async def _invalid_parameters(_: Request, error: RequestValidationError) -> Response:
    faults = tuple(
        Fault(
            str(fault["loc"][-1]),
            f"{fault['msg'].replace('Input should', 'must')}, got {quote(fault['input'])}",
        )
        for fault in error.errors()
    )
    return _problem_of_faults(HTTPStatus.UNPROCESSABLE_ENTITY, faults)


async def _too_large(_: Request, error: InputTooLargeError) -> Response:
    return _problem_of_faults(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, error.faults)


async def _not_found(_: Request, error: NotFoundError) -> Response:
    return problem(HTTPStatus.NOT_FOUND, str(error))


async def _conflict(_: Request, error: ConflictError) -> Response:
    return problem(HTTPStatus.CONFLICT, str(error))


async def _not_allowed(_: Request, error: NotAllowedError) -> Response:
    return problem(HTTPStatus.FORBIDDEN, str(error))


async def _too_many_waiting(_: Request, error: TooManyWaitingError) -> Response:
    headers = {"Retry-After": str(_SECONDS_FOR_A_BACKLOG)}
    return problem(HTTPStatus.TOO_MANY_REQUESTS, str(error), headers=headers)


async def _database_unavailable(_: Request, error: DatabaseUnavailableError) -> Response:
    # The cause names hosts and users, so only the log gets it.
    logger.warning("%s", error)
    return problem(HTTPStatus.SERVICE_UNAVAILABLE, "The database is unavailable. Try again soon.")


async def _http_error(http: Request, error: HTTPException) -> Response:
    detail = error.detail
    if error.status_code in _NO_ROUTE:
        detail = f"There is no route {http.method} {quote(http.scope['path'])}. /docs lists them."
    return problem(error.status_code, detail, headers=error.headers)


async def _internal_error(_: Request, _error: Exception) -> Response:
    return problem(HTTPStatus.INTERNAL_SERVER_ERROR, "loadplan failed. The server's log says why.")


_Handler = Callable[[Request, Any], Coroutine[Any, Any, Response]]

ERROR_HANDLERS: dict[int | type[Exception], _Handler] = {
    InvalidInputError: _invalid_input,
    UnsoundRevisionError: _unsound_revision,
    RequestValidationError: _invalid_parameters,
    InputTooLargeError: _too_large,
    NotFoundError: _not_found,
    ConflictError: _conflict,
    NotAllowedError: _not_allowed,
    TooManyWaitingError: _too_many_waiting,
    DatabaseUnavailableError: _database_unavailable,
    HTTPException: _http_error,
    Exception: _internal_error,
}
