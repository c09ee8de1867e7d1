"""The formats in which a plan is saved."""

from collections.abc import Callable

from loadplan.errors import InvalidInputError
from loadplan.model.document import quote
from loadplan.model.plan import Plan

PlanWriter = Callable[[Plan], bytes]

_WRITERS: dict[str, PlanWriter] = {".json": lambda plan: plan.to_json() + b"\n"}


def plan_writer(file_name: str) -> PlanWriter:
    """The writer that the name's extension asks for."""
    for extension, writer in _WRITERS.items():
        if file_name.lower().endswith(extension):
            return writer
    raise InvalidInputError.at(
        "--output", f"must end in {' or '.join(_WRITERS)}, got {quote(file_name)}"
    )
