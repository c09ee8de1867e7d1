"""Requests on their way to the server.

One that names entries of the library is sent as it was written, for the server to complete. So a
repeat under the same key is the same submission, whatever has become of those entries.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from loadplan.errors import Fault, InvalidInputError
from loadplan.model.library import Kind, Library
from loadplan.model.library_fields import with_library
from loadplan.model.request import Request
from loadplan.model.revision import with_start
from loadplan.model.start import Start

Outgoing = Request | dict[str, Any]


def outgoing(request: Request | Mapping[str, Any]) -> Outgoing:
    """Validates the request, unless only the server can."""
    if isinstance(request, Mapping) and _names_an_entry(request):
        return dict(request)
    return Request.parse(request)


def each_outgoing(requests: Iterable[Request | Mapping[str, Any]]) -> list[Outgoing]:
    """The same for a batch. It raises with the faults of every request."""
    valid: list[Outgoing] = []
    faults: list[Fault] = []
    for index, request in enumerate(requests):
        try:
            valid.append(outgoing(request))
        except InvalidInputError as invalid:
            faults += [
                Fault(f"jobs[{index}].{place}".removesuffix("."), message)
                for place, message in invalid.faults
            ]
    if faults:
        raise InvalidInputError(faults)
    return valid


def starting_from(
    request: Outgoing, plan: object, on_board: Sequence[int] | None, library: Library
) -> Outgoing:
    """As `with_start`, for either kind of request."""
    if isinstance(request, Request):
        return with_start(request, plan, on_board)
    if plan is None and on_board is None:
        return request
    whole = Request.parse(with_library(request, library))
    return request | {"start": with_start(whole, plan, on_board).start}


def start_of(request: Outgoing) -> Start | None:
    if isinstance(request, Request):
        return request.start
    return None if request.get("start") is None else Start.parse(request["start"])


def without_start(request: Outgoing) -> Outgoing:
    if isinstance(request, Request):
        return request.model_copy(update={"start": None})
    return request | {"start": None}


def _names_an_entry(request: Mapping[str, Any]) -> bool:
    lists = (lines for kind in Kind if isinstance(lines := request.get(kind), list | tuple))
    return any(isinstance(line, Mapping) and "library" in line for lines in lists for line in lines)
