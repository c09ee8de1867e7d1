"""A batch as files: `plans.zip`, and `summary.EXTENSION` with a route for each format."""

from collections.abc import AsyncIterator, Iterator
from enum import StrEnum
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse

from loadplan.formats.writing import JSON, PLAN_FORMATS, SUMMARY_FORMATS, SummaryFormat
from loadplan.jobs import batch_results

from ..http.authentication import Owner
from ..http.file_names import file_name_parameters
from ..http.middleware import is_head
from ..openapi.description import file_responses
from ..state.app_state import AppState, State
from .parameters import ResourceId
from .plans_zip import zip_pieces

_ZIP = "application/zip"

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
) -> Response:
    """Streamed. If any job has not succeeded, `unfinished.txt` in the zip names it and says why."""
    name, job_ids = batch_results.read_job_ids(state.database, batch_id, owner)
    pieces = zip_pieces(state.database, [] if is_head(http) else job_ids, PLAN_FORMATS[extension])
    # nginx would otherwise spool the whole zip to its disk.
    headers = _attachment(name, batch_id, "plans.zip") | {"X-Accel-Buffering": "no"}
    return StreamingResponse(_in_turns(state, pieces), headers=headers, media_type=_ZIP)


async def _in_turns(state: AppState, pieces: Iterator[bytes]) -> AsyncIterator[bytes]:
    """Takes an export slot for each piece, so that a slow reader holds up no other export."""
    while True:
        async with state.export_slots:
            piece = await run_in_threadpool(next, pieces, None)
        if piece is None:
            return
        yield piece


def _add_summary_route(form: SummaryFormat) -> None:
    @router.get(
        f"/{{id}}/summary.{form.extension}",
        name=f"get_summary_{form.extension}",
        summary=f"Get a batch's summary as {form.extension.upper()}",
        description="One row for each job as it is now, in the order submitted.",
        response_class=Response,
        responses=file_responses("The summary.", form.media_type, problems=(404, 503)),
    )
    async def export(batch_id: ResourceId, state: State, owner: Owner) -> Response:
        async with state.export_slots:
            return await run_in_threadpool(_summary, state, batch_id, owner, form)


def _summary(state: AppState, batch_id: str, owner: str, form: SummaryFormat) -> Response:
    name, jobs = batch_results.read_members(state.database, batch_id, owner)
    headers = _attachment(name, batch_id, f"summary.{form.extension}")
    return Response(form.write(jobs), headers=headers, media_type=form.media_type)


def _attachment(name: str | None, batch_id: str, ending: str) -> dict[str, str]:
    return {"Content-Disposition": f"attachment; {file_name_parameters(name, batch_id, ending)}"}


for _form in SUMMARY_FORMATS.values():
    _add_summary_route(_form)
