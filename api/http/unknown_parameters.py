"""Refuses unknown query parameters, as the models refuse unknown keys in a body."""

from fastapi import Request

from loadplan.errors import Fault, InvalidInputError
from loadplan.model.document import nearest, quote


async def refuse_unknown_parameters(http: Request) -> None:
    """A dependency that raises for each query parameter that the route does not declare.

    If they were ignored, a misspelt filter or `?priority=high` would seem to have worked.
    """
    if not http.query_params:
        return
    known = [parameter.alias for parameter in http.scope["route"].dependant.query_params]
    faults = [_fault(name, known) for name in http.query_params if name not in known]
    if faults:
        raise InvalidInputError(faults)


def _fault(name: str, known: list[str]) -> Fault:
    advice = nearest(name, known) if known else "this route takes none"
    return Fault(quote(name).strip('"') or "query", f"unknown parameter {quote(name)}; {advice}")
