"""The entry point for writing: the formats of a plan and of a batch's summary, and the template."""

from collections.abc import Callable, Iterable
from pkgutil import resolve_name
from typing import NamedTuple

from loadplan.errors import InvalidInputError
from loadplan.model.document import quote
from loadplan.model.job import Job
from loadplan.model.plan import Plan
from loadplan.model.request import Request
from loadplan.model.units import LengthUnit, Units, WeightUnit

PlanWriter = Callable[[Request, Plan], bytes]


class PlanFormat(NamedTuple):
    """A format in which a plan can be saved."""

    extension: str
    media_type: str
    description: str
    writer: str
    """Names a PlanWriter, so that its library is imported only when it is needed."""
    policy: str | None = None
    """For a format that a browser shows: names the function that gives its security policy."""
    cost: int = 1
    """About how many times as long as CSV it takes to write. The API queues exports by it."""

    def write(self, request: Request, plan: Plan) -> bytes:
        write: PlanWriter = resolve_name(f"{__package__}.{self.writer}")
        return write(request, plan)

    def security_policy(self) -> str | None:
        return str(resolve_name(f"{__package__}.{self.policy}")()) if self.policy else None


class SummaryFormat(NamedTuple):
    """A format in which the summary of a batch can be saved."""

    extension: str
    writer: str

    @property
    def media_type(self) -> str:
        return PLAN_FORMATS[self.extension].media_type

    @property
    def cost(self) -> int:
        return PLAN_FORMATS[self.extension].cost

    def write(self, jobs: Iterable[Job]) -> bytes:
        write: Callable[[Iterable[Job]], bytes] = resolve_name(f"{__package__}.{self.writer}")
        return write(jobs)


JSON = PlanFormat("json", "application/json", "The plan document.", "writing:write_json")
EXPORTS = (
    PlanFormat(
        "csv",
        "text/csv",
        "One row for each loaded box, in loading order. Pallets built alike share their rows.",
        "writers.plan_csv:write_csv",
    ),
    PlanFormat(
        "xlsx",
        "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        "A workbook: the summary, a sheet for each pallet and container, and the leftovers.",
        "writers.plan_xlsx:write_workbook",
        cost=8,
    ),
    PlanFormat(
        "html",
        "text/html",
        "A page that opens offline, with a 3D view. Printed, it is the loading instructions.",
        "html.document:write_html",
        policy="html.document:security_policy",
    ),
)
PLAN_FORMATS = {each.extension: each for each in (JSON, *EXPORTS)}
SUMMARY_FORMATS = {
    "csv": SummaryFormat("csv", "writers.batch_summary:write_csv"),
    "xlsx": SummaryFormat("xlsx", "writers.batch_summary:write_workbook"),
}


def write_json(_: Request, plan: Plan) -> bytes:
    return plan.to_json() + b"\n"


def write_template(length: LengthUnit = LengthUnit.CM, weight: WeightUnit = WeightUnit.KG) -> bytes:
    """An XLSX workbook to fill in as a packing list, with these units in its headers."""
    write: Callable[[Units], bytes] = resolve_name(f"{__package__}.writers.template:write_template")
    return write(Units(length=length, weight=weight))


def plan_format(file_name: str) -> PlanFormat:
    """The format that the name's extension asks for."""
    _, dot, extension = file_name.lower().rpartition(".")
    if dot and extension in PLAN_FORMATS:
        return PLAN_FORMATS[extension]
    known = " or ".join(f".{extension}" for extension in PLAN_FORMATS)
    rule = f"must end in {known}, got {quote(file_name)}"
    raise InvalidInputError.at("output", rule, option="output")
