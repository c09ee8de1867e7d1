"""A batch as files: `plans.zip`, and `summary.EXTENSION` with a route for each format."""

from enum import StrEnum
from functools import partial
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from loadplan.formats.writing import JSON, PLAN_FORMATS, SUMMARY_FORMATS, SummaryFormat
from loadplan.jobs.results import batch_results

from ..http.authentication import Owner
from ..http.disconnection import while_connected
from ..http.file_names import file_name_parameters
from ..http.middleware import is_head
from ..openapi.description import file_responses
from ..state.app_state import State
from ..state.export_queues import Compute
from .parameters import ResourceId
from .plans_zip import zip_pieces

_ZIP = "application/zip"
_JOB_BYTES = 400  # A row of a summary takes as long to write as this much of a plan.

PlanExtension = StrEnum("PlanExtension", list(PLAN_FORMATS))  # type: ignore[misc]
_DEFAULT_EXTENSION = PlanExtension(JSON.extension)

router = APIRouter(prefix="/v1/batches", tags=["jobs"])


@router.get(
    "/{id}/plans.zip",
    summary="Get a batch's plans as a zip",
    response_class=Response,
    responses=file_responses("A file for each plan.", _ZIP, problems=(404, 422, 503)),
)
def get_plans_zip(
    batch_id: ResourceId,
    http: Request,
    state: State,
    owner: Owner,
    extension: Annotated[
        PlanExtension, Query(alias="format", description="The format of each plan.")
    ] = _DEFAULT_EXTENSION,
    review: Annotated[
        bool, Query(description="Adds `needs-review.txt` if any job needs review, saying why.")
    ] = False,
) -> Response:
    """Streamed. If any job has not succeeded, `unfinished.txt` in the zip names it and says why."""
    name, sizes = batch_results.read_sizes(state.database, batch_id, owner)
    form = PLAN_FORMATS[extension]
    pieces = zip_pieces(state.database, state.exports, {} if is_head(http) else sizes, form, review)
    # nginx would otherwise spool the whole zip to its disk.
    headers = _attachment(name, batch_id, "plans.zip") | {"X-Accel-Buffering": "no"}
    # The response stops asking for pieces, and cancels the one under way, when its client hangs up.
    return StreamingResponse(pieces, headers=headers, media_type=_ZIP)


def _add_summary_route(form: SummaryFormat) -> None:
    @router.get(
        f"/{{id}}/summary.{form.extension}",
        name=f"get_summary_{form.extension}",
        summary=f"Get a batch's summary as {form.extension.upper()}",
        description="One row for each job as it is now, in the order submitted.",
        response_class=Response,
        responses=file_responses("The summary.", form.media_type, problems=(404, 503)),
    )
    async def export(batch_id: ResourceId, http: Request, state: State, owner: Owner) -> Response:
        def work(compute: Compute) -> Response:
            name, jobs = batch_results.read_members(state.database, batch_id, owner)
            content = compute(partial(form.write, list(jobs)))
            headers = _attachment(name, batch_id, f"summary.{form.extension}")
            return Response(content, headers=headers, media_type=form.media_type)

        count = await run_in_threadpool(batch_results.count_jobs, state.database, batch_id, owner)
        return await while_connected(http, state.exports.run(count * _JOB_BYTES * form.cost, work))


def _attachment(name: str | None, batch_id: str, ending: str) -> dict[str, str]:
    return {"Content-Disposition": f"attachment; {file_name_parameters(name, batch_id, ending)}"}


for _form in SUMMARY_FORMATS.values():
    _add_summary_route(_form)
