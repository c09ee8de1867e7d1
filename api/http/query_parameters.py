"""A query parameter that a route does not know is refused, as an unknown key in a body is."""

from fastapi import Request

from loadplan.errors import Fault, InvalidInputError
from loadplan.model.document import nearest, quote


async def refuse_unknown_parameters(http: Request) -> None:
    """Ignored, `?priority=high` on a submission or a misspelt filter would seem to have worked."""
    if not http.query_params:
        return
    known = [parameter.alias for parameter in http.scope["route"].dependant.query_params]
    faults = [_fault(name, known) for name in http.query_params if name not in known]
    if faults:
        raise InvalidInputError(faults)


def _fault(name: str, known: list[str]) -> Fault:
    advice = nearest(name, known) if known else "this route takes none"
    return Fault(quote(name).strip('"') or "query", f"unknown parameter {quote(name)}; {advice}")
